#include "tests/readers/probe.h"

#include "pads/show.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { DEEPEST_DEMAND = 8 };

typedef struct Dice {
    uint64_t state;
    uint32_t density; /* The percentage of members that are demanded. */
} Dice;

static uint32_t roll(Dice *dice, uint32_t sides) {
    dice->state = dice->state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(dice->state >> 33) % sides;
}

static const Pdemand *random_demand(Arena *arena, Dice *dice, const Ptype *type, uint32_t depth) {
    while (type && (type->kind == P_KIND_ALIAS || type->kind == P_KIND_POINTER))
        type = type->members->type;
    Pdemand *demand = ARENA_NEW(arena, Pdemand);
    const bool is_leaf = !type || type->kind == P_KIND_BASE || type->kind == P_KIND_ENUM;
    demand->whole = roll(dice, 25) == 0;
    demand->checked = roll(dice, 15) == 0;
    demand->value = roll(dice, 5) < (is_leaf ? 4 : 1);
    if (is_leaf || depth == DEEPEST_DEMAND)
        return demand;
    demand->leading_elements = type->kind == P_KIND_ARRAY ? roll(dice, 3) : 0;
    const Pdemand **members = ARENA_ARRAY(arena, const Pdemand *, type->member_count);
    for (uint32_t i = 0; i < type->member_count; i++) {
        const bool is_shown = type->members[i].rep_offset != P_NO_OFFSET || type->kind == P_KIND_UNION;
        if (is_shown && (roll(dice, 100) < dice->density || (type->kind != P_KIND_STRUCT && roll(dice, 4))))
            members[i] = random_demand(arena, dice, type->members[i].type, depth + 1);
    }
    demand->members = members;
    return demand;
}

/* Prints one step of the way to a disagreement, innermost first. */
__attribute__((format(printf, 1, 2))) static bool disagree(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    return false;
}

static bool values_agree(Parsed fast, Parsed careful) {
    Buffer texts[2] = {0};
    show_value(&texts[0], fast.type, fast.rep);
    show_value(&texts[1], careful.type, careful.rep);
    const bool agree = bytes_equal(buffer_bytes(&texts[0]), buffer_bytes(&texts[1]));
    if (!agree)
        printf("fast %.*s, careful %.*s\n", BYTES_ARG(buffer_bytes(&texts[0])),
               BYTES_ARG(buffer_bytes(&texts[1])));
    buffer_free(&texts[0]);
    buffer_free(&texts[1]);
    return agree;
}

static bool agrees(Parsed fast, Parsed careful, const Pdemand *demand);

static const Pdemand *member_demand(const Pdemand *demand, uint32_t index) {
    return demand->whole ? demand : demand->members ? demand->members[index] : NULL;
}

static bool member_agrees(Parsed fast, Parsed careful, const Pdemand *demand, uint32_t index) {
    return agrees(parsed_member(fast, index), parsed_member(careful, index), member_demand(demand, index)) ||
           disagree("in %s\n", fast.type->members[index].name);
}

static bool arrays_agree(Parsed fast, Parsed careful, const Pdemand *demand) {
    uint32_t lengths[] = {((Parray_rep *)fast.rep)->length, ((Parray_rep *)careful.rep)->length};
    for (size_t i = 0; i < 2 && demand->leading_elements && !demand->value && !demand->whole; i++)
        lengths[i] = lengths[i] < demand->leading_elements ? lengths[i] : demand->leading_elements;
    if (lengths[0] != lengths[1])
        return disagree("fast length %u, careful %u\n", lengths[0], lengths[1]);
    for (uint32_t i = 0; i < lengths[0] && member_demand(demand, 0); i++) {
        if (!agrees(parsed_element(fast, i), parsed_element(careful, i), member_demand(demand, 0)))
            return disagree("in element %u\n", i);
    }
    return true;
}

static bool agrees(Parsed fast, Parsed careful, const Pdemand *demand) {
    if (!demand || !careful.rep)
        return true;
    const bool is_damaged = ((Pbase_pd *)careful.pd)->nerr;
    fast = parsed_unwrapped(fast);
    careful = parsed_unwrapped(careful);
    const Pkind kind = careful.type->kind;
    const bool is_leaf = kind == P_KIND_BASE || kind == P_KIND_ENUM;
    if (is_damaged && (is_leaf || demand->checked || demand->whole))
        return disagree("the fast reader missed an error\n");
    if (is_leaf)
        return !(demand->value || demand->whole) || values_agree(fast, careful);
    if (kind == P_KIND_ARRAY)
        return arrays_agree(fast, careful, demand);
    if (kind != P_KIND_STRUCT && *(uint32_t *)fast.rep != *(uint32_t *)careful.rep)
        return disagree("the branches differ\n");
    for (uint32_t i = 0; i < careful.type->member_count; i++) {
        if ((kind == P_KIND_STRUCT || i == parsed_branch(careful)) &&
            !member_agrees(fast, careful, demand, i))
            return false;
    }
    return true;
}

typedef struct Tally {
    uint64_t clean, taken;
} Tally;

/* Reads the element at the cursor without moving it. Unframed input is sometimes cut short, as by a buffer.
 */
static const Pbyte *read_fast(Probe *probe, Dice *dice, const void *plan, Parsed fast) {
    const Pbyte *input = (const Pbyte *)probe->input.data, *at = input + P_position(probe->pads).offset;
    const Pbyte *end = input + probe->input.length;
    if (probe->format->framing == P_FRAMING_RECORDS && !probe->pads->place.has_end)
        return NULL;
    if (probe->format->framing == P_FRAMING_RECORDS)
        end = input + probe->pads->place.data_end;
    else if (roll(dice, 8) == 0)
        end = at + roll(dice, end - at < 200 ? (uint32_t)(end - at) + 1 : 200);
    return probe->format->read_fast(probe->pads, probe->rep, plan, fast.rep, at, end);
}

static bool agrees_under(Probe *probe, Dice *dice, const Pdemand *demand, Tally *tally) {
    const Ptype *type = probe->format->array->members->type;
    probe_open(probe);
    const void *plan = P_demand_mask(probe->pads, type, demand);
    for (;;) {
        const Ppos_t start = P_position(probe->pads);
        Parsed careful,
            fast = {type, NULL, memset(arena_alloc(probe->arena, type->rep_size), 0x5A, type->rep_size)};
        const Pmark before = P_mark(probe->pads);
        const Pbyte *next = read_fast(probe, dice, plan, fast);
        const int64_t fast_date = probe->pads->place.last_yearless;
        if (next)
            P_restore(probe->pads, &before);
        else if (fast_date != before.last_yearless)
            return disagree("giving up changed the last date\n");
        const Pread_res_t result = probe_next(probe, &careful);
        if (result == P_READ_ALREADY_DONE_ERR)
            return true;
        if (next && fast_date != probe->pads->place.last_yearless)
            return disagree("the last dates differ at record %" PRId64 "\n", start.num);
        tally->clean += result == P_READ_OK_DATA;
        tally->taken += result == P_READ_OK_DATA && next;
        const bool ends_alike = probe->format->framing == P_FRAMING_RECORDS ||
                                (const char *)next == probe->input.data + ((Pbase_pd *)careful.pd)->stop;
        if (next && (result == P_READ_OK_NO_DATA || !ends_alike || !agrees(fast, careful, demand)))
            return disagree("at record %" PRId64 ", offset %" PRId64 "\n", start.num, start.offset);
    }
}

bool probe_agree(Probe *probe, uint32_t seed, uint32_t rounds) {
    Tally tally = {0};
    for (uint32_t round = 0; round < rounds && probe->format->read_fast; round++) {
        const ArenaMark mark = arena_mark(probe->arena);
        Dice dice = {(uint64_t)seed << 32 | round, 15 + round % 4 * 25};
        const Pdemand *demand =
            round == 0   ? &(Pdemand){.whole = true}
            : round == 1 ? &(Pdemand){.checked = true}
                         : random_demand(probe->arena, &dice, probe->format->array->members->type, 0);
        if (!agrees_under(probe, &dice, demand, &tally))
            return disagree("in round %u\n", round);
        arena_rewind(probe->arena, mark);
    }
    printf("%" PRIu64 " of %" PRIu64 " clean elements were read fast\n", tally.taken, tally.clean);
    return true;
}
