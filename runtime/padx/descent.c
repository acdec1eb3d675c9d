#include "padx/descent.h"

struct Descent {
    const ViewMember *member;
    uint32_t place;
    const Route *condition; /* Or NULL. */
    uint32_t position;      /* Or 0. */
    const Descent *next;
};

static bool compile_predicates(Descent *descent, const Expr *step, int32_t implicit_zone, Arena *arena) {
    const StepPosition nth = step_position(step);
    const uint32_t condition_count = nth.position ? nth.index : step->operand_count;
    const ViewType *type = view_type_content(descent->member->type);
    const Variable *start;
    descent->position = nth.position;
    if (condition_count + (nth.position != 0) != step->operand_count || condition_count > 1)
        return false;
    if (condition_count == 0)
        return true;
    if (type && !type->has_no_level && route_start(step->operands[0], &start) && !start)
        descent->condition = route_compile(step->operands[0], GOAL_CONDITION, type, implicit_zone, arena);
    return descent->condition != NULL;
}

const Descent *descent_compile(const ChildPath *path, const ViewType *type, int32_t implicit_zone,
                               Arena *arena) {
    Descent *steps = ARENA_ARRAY(arena, Descent, path->count);
    for (uint32_t i = 0; i < path->count; i++) {
        const ViewMember *member = type && !type->has_no_level && !view_type_is_keyed(type)
                                       ? view_type_member(type, path->steps[i]->step.test->name.local)
                                       : NULL;
        if (!member)
            return NULL;
        steps[i] = (Descent){member, (uint32_t)(member - type->members),
                             .next = i + 1 < path->count ? &steps[i + 1] : NULL};
        if (!compile_predicates(&steps[i], path->steps[i], implicit_zone, arena))
            return NULL;
        type = view_type_content(member->type);
    }
    return path->count ? steps : NULL;
}

static Flow arrive(const Descent *descent, const ViewNode *parent, uint64_t place, const Value *value,
                   Run *run, Sink *sink, Error *err) {
    const ArenaMark mark = arena_mark(&run->arena);
    ViewNode *node = arena_alloc(&run->arena, sizeof *node);
    *node = (ViewNode){ROLE_VALUE, *value, parent->record, parent, place, .name = &descent->member->name};
    const Item item = item_node(node_of_view(node));
    const Flow flow =
        descent->next ? descent_push(descent->next, node, run, sink, err) : sink_accept(sink, &item, err);
    run_release(run, mark);
    return flow;
}

Flow descent_push(const Descent *descent, const ViewNode *start, Run *run, Sink *sink, Error *err) {
    const Value *parent = &start->value;
    const bool is_array = parent->type->kind == P_KIND_ARRAY;
    if (parent->type->kind == P_KIND_UNION && rep_tag(parent->rep) != descent->member->layout->tag)
        return FLOW_MORE;
    const uint32_t count = is_array ? value_length(parent) : 1;
    uint32_t passed = 0;
    Flow flow = FLOW_MORE;
    for (uint32_t i = 0; i < count && flow == FLOW_MORE; i++) {
        Value value;
        if (!value_member(parent, descent->member, i, &value) ||
            (descent->condition && !route_holds(descent->condition, value.rep)))
            continue;
        if (!descent->position || ++passed == descent->position)
            flow = arrive(descent, start, is_array ? i : descent->place, &value, run, sink, err);
        if (descent->position && passed == descent->position)
            break;
    }
    return flow;
}
