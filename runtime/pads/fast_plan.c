/* Turns what a query can see into the plan of a fast reader: adds what the description's own expressions
 * need, works out what must be checked, and finds where reading can stop. */
#include "base/arena.h"
#include "pads/fast_route.h"
#include "pads/format.h"
#include "pads/library.h"

enum { FIRST_ARRAY_BYTES = 768, FEWEST_FIRST_ELEMENTS = 4 };

typedef struct Need {
    const Pdemand *demand;
    _Bool is_whole;  /* Everything in it is stored. */
    _Bool is_strict; /* Any damage in it must be noticed. */
    _Bool is_placed; /* Something depends on where it ends. */
} Need;

typedef struct Planned {
    const Ptype *type;
    Need need;
    const Pplan *parts;
} Planned;

/* Parts are shared, which also closes the cycles of recursive types. */
typedef struct Planner {
    P_t *pads;
    Arena *arena;
    Planned *planned;
    size_t planned_count;
} Planner;

static Need settled(Need need) {
    need.is_whole |= need.demand && need.demand->whole;
    need.is_strict |= need.is_whole || (need.demand && need.demand->checked);
    need.is_placed |= need.is_strict;
    if (need.is_whole)
        need.demand = NULL;
    return need;
}

static const Ptype *unwrapped(const Ptype *type) {
    while (type && (type->kind == P_KIND_ALIAS || type->kind == P_KIND_POINTER))
        type = type->members->type;
    return type;
}

static const Pdemand *step_demand(const Ptype *type, const Pstep *step, const Pdemand *demand) {
    if (type->kind == P_KIND_ALIAS || type->kind == P_KIND_POINTER)
        return demand;
    return demand && demand->members && step->member >= 0 ? demand->members[step->member] : NULL;
}

/* Whether a wanted value ends the step that may be only the start of what the data holds, as 3 is of 3.5.
 * Such damage shows in what follows, which is therefore checked too. */
static _Bool may_stop_short(const Ptype *owner, const Pstep *step, const Pdemand *owner_demand,
                            Puint32 depth) {
    enum { DEEPEST = 4 };
    const Pdemand *demand = step_demand(owner, step, owner_demand);
    const Ptype *type = unwrapped(step->type);
    if (depth > DEEPEST || step->kind != P_STEP_FIELD || step->has_width || !demand || !type ||
        type->kind == P_KIND_ARRAY)
        return 0;
    if (type->kind == P_KIND_BASE || type->kind == P_KIND_ENUM)
        return type->kind == P_KIND_ENUM ||
               (type->value_kind != P_VALUE_STRING && type->value_kind != P_VALUE_BYTES);
    for (Puint32 i = type->step_count; i-- > 0;) {
        if (may_stop_short(type, &type->steps[i], demand, depth + 1))
            return 1;
        if (type->kind == P_KIND_STRUCT && type->steps[i].kind != P_STEP_COMPUTED)
            break;
    }
    return 0;
}

static _Bool ends_record_short(const Ptype *type, const Pdemand *demand) {
    Puint32 count = type->is_record && type->kind == P_KIND_STRUCT ? type->step_count : 0;
    while (count && type->steps[count - 1].kind == P_STEP_COMPUTED)
        count--;
    return count && may_stop_short(type, &type->steps[count - 1], demand, 0);
}

/* A failed test shows in the value of anything but a struct or an array. */
static _Bool needs_tests(const Ptype *type, Need need) {
    type = unwrapped(type);
    const _Bool is_leaf = !type || type->kind == P_KIND_BASE || type->kind == P_KIND_ENUM;
    return need.is_strict ||
           (need.demand &&
            (is_leaf || ends_record_short(type, need.demand) ||
             (need.demand->value && type->kind != P_KIND_STRUCT && type->kind != P_KIND_ARRAY)));
}

static _Bool is_read(const Pstep *step, Need need) {
    if (step->kind == P_STEP_LITERAL)
        return 0;
    const _Bool may_fail = step->kind == P_STEP_COMPUTED ? step->tests != NULL : !step->is_infallible;
    return need.demand || need.is_whole || step->carries_year || (need.is_strict && may_fail);
}

static void need_whole(Need *needs, const Pint32 *steps) {
    for (; steps && *steps >= 0; steps++)
        needs[*steps] = settled((Need){.is_whole = 1});
}

static _Bool holds_records(const Ptype *type) {
    for (Puint32 i = 0; i < type->step_count; i++) {
        if (type->steps[i].holds_records)
            return 1;
    }
    return 0;
}

/* Fills `needs`, and returns how many of the steps are reached. A step only names earlier ones. */
static Puint32 find_needs(const Ptype *type, Need need, Need *needs) {
    const _Bool tests = needs_tests(type, need);
    const _Bool is_struct = type->kind == P_KIND_STRUCT;
    /* The end of a record is known without reading it. */
    const _Bool is_placed =
        type->is_record && !holds_records(type) ? tests : need.is_placed || type->is_record;
    for (Puint32 i = 0; i < type->step_count; i++) {
        const Pstep *step = &type->steps[i];
        needs[i] =
            settled((Need){step_demand(type, step, need.demand), need.is_whole,
                           need.is_strict || step->is_tentative, is_placed || type->kind == P_KIND_ARRAY});
    }
    if (tests)
        need_whole(needs, type->steps[type->step_count].tests);
    Puint32 reached = is_placed || !is_struct ? type->step_count : 0;
    for (Puint32 i = type->step_count; i-- > 0;) {
        const Pstep *step = &type->steps[i];
        if (i >= reached && i + 1 < type->step_count && step[1].kind == P_STEP_LITERAL &&
            step[1].literal.length && may_stop_short(type, step, need.demand, 0))
            reached = i + 2;
        needs[i].is_placed |= is_struct && i + 1 < reached;
        if (is_read(step, needs[i]) && i >= reached)
            reached = i + 1;
        if (step->kind == P_STEP_COMPUTED ? is_read(step, needs[i]) : i < reached)
            need_whole(needs, step->reads);
        if (needs_tests(step->type, needs[i]))
            need_whole(needs, step->tests);
    }
    return reached;
}

static void link_visits(const Ptype *type, Pplan *parts) {
    Puint32 next = type->step_count;
    for (Puint32 i = type->step_count; i-- > 0;) {
        parts[i].next_visit = next;
        if (parts[i].is_read || (parts[i].tests && type->steps[i].tests))
            next = i;
    }
    parts[type->step_count].next_visit = next;
}

static Pplan plan_value(Planner *planner, const Ptype *type, Need need);

static const Pplan *plan_parts(Planner *planner, const Ptype *type, Need need) {
    for (const Planned *known = planner->planned; known < planner->planned + planner->planned_count;
         known++) {
        if (known->type == type && known->need.demand == need.demand &&
            known->need.is_whole == need.is_whole && known->need.is_strict == need.is_strict &&
            known->need.is_placed == need.is_placed)
            return known->parts;
    }
    Pplan *parts = ARENA_ARRAY(planner->arena, Pplan, type->step_count + 1);
    Need *needs = ARENA_ARRAY(planner->arena, Need, type->step_count);
    ARENA_APPEND(planner->arena, planner->planned, planner->planned_count, ((Planned){type, need, parts}));
    const Puint32 reached = find_needs(type, need, needs);
    for (Puint32 i = 0; i < type->step_count; i++) {
        parts[i] = plan_value(planner, type->steps[i].type, needs[i]);
        parts[i].is_read = is_read(&type->steps[i], needs[i]);
    }
    link_visits(type, parts);
    if (type->kind == P_KIND_STRUCT)
        route_struct(planner->pads, type, parts, reached, need.is_strict);
    return parts;
}

static void plan_array(Pplan *plan, const Ptype *type, Need need) {
    const Pdemand *demand = need.demand;
    const Puint32 fitting = FIRST_ARRAY_BYTES / type->members->type->rep_size;
    const _Bool stores = need.is_whole || plan->parts->stores || step_demand(type, type->steps, demand);
    const _Bool may_stop =
        !type->steps->carries_year && (type->is_record ? !holds_records(type) : !need.is_placed);
    const _Bool stops = may_stop && !need.is_strict && demand && !demand->value && demand->leading_elements;
    plan->leading = stops ? demand->leading_elements : UINT32_MAX;
    plan->index_mask = stores ? UINT32_MAX : 0;
    plan->capacity = !stores ? 1 : fitting > FEWEST_FIRST_ELEMENTS ? fitting : FEWEST_FIRST_ELEMENTS;
    if (plan->leading < plan->capacity)
        plan->capacity = plan->leading;
}

static Pplan plan_value(Planner *planner, const Ptype *type, Need need) {
    Pplan plan = {.is_read = 1, .stores = need.is_whole, .tests = needs_tests(type, need)};
    if (!type || !type->steps) {
        plan.stores |= need.demand && (need.demand->value || !need.demand->checked);
        return plan;
    }
    plan.parts = plan_parts(planner, type, need);
    if (type->kind == P_KIND_ARRAY)
        plan_array(&plan, type, need);
    return plan;
}

const void *P_demand_mask(P_t *pads, const Ptype *type, const Pdemand *demand) {
    Planner planner = {.pads = pads, .arena = (Arena *)pads->arena};
    const Pplan plan = plan_value(&planner, type, settled((Need){.demand = demand, .is_placed = 1}));
    return arena_copy(planner.arena, &plan, sizeof plan);
}

const void *P_full_mask(P_t *pads, const Ptype *type) {
    void *mask = P_alloc(pads, type->mask_size);
    P_mask_init(pads, type, mask, P_CheckAndSet);
    return mask;
}
