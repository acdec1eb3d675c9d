#include "pads/rounds.h"

#include "base/memory.h"
#include "pads/input.h"
#include "pads/state.h"
#include "pads/steps.h"

#include <string.h>

static const Ptype *element_type(const Pwalk *walk) { return walk->rules->type->members->type; }

static _Bool reads_tentatively(const Pwalk *walk) {
    return walk->rules->is_longest || walk->rules->has_ended;
}

static _Bool is_full(const Pwalk *walk) {
    return walk->rules->has_maximum && walk->rep->length >= walk->rules->maximum;
}

static void panic(Pwalk *walk) {
    walk->pd->pstate |= P_Panic;
    walk->is_over = 1;
}

static void note_lost(P_t *pads, Pwalk *walk, Psearch search, PerrCode_t code, const char *expected) {
    if (search == P_BAD_REGEX)
        P_note_here(pads, walk->pd, P_INVALID_REGEXP, "a valid regular expression");
    else
        P_note_here(pads, walk->pd, code, expected);
    panic(walk);
}

static void skip_extra(P_t *pads, Pwalk *walk, Pint64 to, PerrCode_t code, const char *expected) {
    const Ppos_t begin = P_position(pads);
    P_move_to(pads, to);
    if (to > begin.offset && P_Test_SynCheck(walk->mask))
        P_note_since(pads, walk->pd, code, begin, expected);
}

/* P_FOUND is the terminator, and P_FOUND_SECOND the separator. */
static Psearch scan_for_either(P_t *pads, const Parray_rules *rules, Pspan *found) {
    if (rules->terminator.text && rules->separator.text)
        return P_scan_either(pads, rules->terminator, rules->separator, found);
    if (rules->terminator.text)
        return P_scan(pads, rules->terminator, found);
    const Psearch search = rules->separator.text ? P_scan(pads, rules->separator, found) : P_ABSENT;
    return search == P_FOUND ? P_FOUND_SECOND : search;
}

static void read_separator(P_t *pads, Pwalk *walk) {
    const Parray_rules *rules = walk->rules;
    walk->has_separator = 1;
    if (P_accept(pads, rules->separator) == P_FOUND)
        return;
    Pspan found;
    const Psearch search = rules->ends_without_separator ? P_ABSENT : scan_for_either(pads, rules, &found);
    walk->is_terminated = search == P_FOUND;
    if (search != P_BAD_REGEX && (rules->ends_without_separator || rules->is_longest)) {
        walk->is_over = 1;
    } else if (search == P_FOUND) {
        skip_extra(pads, walk, found.begin, P_ARRAY_EXTRA_BEFORE_TERM, rules->expected_separator);
        walk->is_over = 1;
    } else if (search == P_FOUND_SECOND) {
        skip_extra(pads, walk, found.begin, P_ARRAY_EXTRA_BEFORE_SEP, rules->expected_separator);
        P_move_to(pads, found.end);
    } else {
        note_lost(pads, walk, search, P_ARRAY_SEP_ERR, rules->expected_separator);
    }
    if (walk->pd->nerr && !walk->nerr_before)
        near_miss_cite(pads, (Pbase_pd *)walk->pd);
}

static _Bool is_at_terminator(P_t *pads, Pwalk *walk) {
    Pspan found;
    walk->is_terminated =
        walk->rules->terminator.text && P_match(pads, walk->rules->terminator, &found) == P_FOUND;
    return walk->is_terminated;
}

static _Bool is_at_end(P_t *pads, Pwalk *walk, _Bool ends_at_eor) {
    if (walk->is_final && walk->rules->holds_records)
        ends_at_eor = 0;
    return is_at_terminator(pads, walk) || is_full(walk) || P_at_eof(pads) || (ends_at_eor && P_at_eor(pads));
}

static void check_bounds(P_t *pads, Pwalk *walk) {
    const Parray_rules *rules = walk->rules;
    if (rules->minimum < 0)
        P_note_here(pads, walk->pd, P_ARRAY_MIN_NEGATIVE, "a length that is not negative");
    if (rules->has_maximum && rules->maximum < 0) {
        P_note_here(pads, walk->pd, P_ARRAY_MAX_NEGATIVE, "a length that is not negative");
        panic(walk);
    } else if (rules->has_maximum && rules->minimum > rules->maximum) {
        P_note_here(pads, walk->pd, P_ARRAY_MIN_BIGGER_THAN_MAX_ERR, "a minimum length within the maximum");
    }
}

static void open_array(P_t *pads, Pwalk *walk) {
    *walk->pd = (Parray_pd){0};
    *walk->rep = (Parray_rep){0};
    P_begin(pads, walk->pd);
    if (P_Test_SynCheck(walk->mask))
        check_bounds(pads, walk);
    if (!walk->is_over)
        walk->is_over = P_has_given_up(pads, walk->pd) || is_at_end(pads, walk, walk->rules->type->is_record);
}

void P_begin_rounds(P_t *pads, Pwalk *walk, const Parray_rules *rules, Pbase_m mask, void *pd, void *rep) {
    walk->rules = rules;
    walk->mask = mask;
    walk->pd = pd;
    walk->rep = rep;
    walk->result = P_READ_OK_NO_DATA;
    if (walk->mode == P_WALK_ALL || walk->mode == P_WALK_OPEN) {
        open_array(pads, walk);
    } else if (walk->mode == P_WALK_ONE && !P_PS_isPartial(walk->pd)) {
        walk->is_idle = walk->is_over = 1;
        walk->result = P_READ_ALREADY_DONE_ERR;
    } else if (walk->mode == P_WALK_ONE) {
        /* A fast reader may have taken the remaining elements. */
        walk->is_over = P_at_eof(pads);
    }
}

static void *grown(P_t *pads, const void *items, size_t count, size_t capacity, size_t size) {
    void *block = P_alloc(pads, memory_product(capacity, size));
    return count ? memcpy(block, items, count * size) : block;
}

static void make_room(P_t *pads, Pwalk *walk) {
    const Ptype *element = element_type(walk);
    const size_t length = walk->rep->length;
    if (length == walk->capacity) {
        walk->capacity = length > UINT32_MAX / 2 ? UINT32_MAX : length ? 2 * walk->capacity : 2;
        if (length == walk->capacity)
            memory_exhausted();
        walk->rep->elts = grown(pads, walk->rep->elts, length, walk->capacity, element->rep_size);
        walk->pd->elts = grown(pads, walk->pd->elts, length, walk->capacity, element->pd_size);
    }
    walk->element = (char *)walk->rep->elts + length * element->rep_size;
    walk->element_pd = (char *)walk->pd->elts + length * element->pd_size;
}

static void drop_element(Pwalk *walk) {
    walk->pd->length = --walk->rep->length;
    walk->result = P_READ_OK_NO_DATA;
}

/* A followed file may take long to show whether more is coming, so the next call finds out. */
static _Bool leaves_end_open(const P_t *pads, const Pwalk *walk) {
    const Parray_rules *rules = walk->rules;
    return walk->mode == P_WALK_ONE && walk->is_final && rules->holds_records && !rules->terminator.text &&
           !rules->has_maximum && input_is_followed(pads);
}

/* Decides whether the round that was just made is the last. */
static void end_round(P_t *pads, Pwalk *walk) {
    const Parray_rules *rules = walk->rules;
    if (P_PS_isPanic(walk->pd) || P_has_given_up(pads, walk->pd)) {
        walk->is_over = 1;
        return;
    }
    const _Bool ends_at_eor = rules->type->is_record || (!rules->terminator.text && !rules->has_maximum);
    walk->is_over |= !leaves_end_open(pads, walk) && is_at_end(pads, walk, ends_at_eor);
    if (walk->is_over || (rules->separator.text && !walk->has_separator) ||
        P_has_moved(pads, &walk->round_mark))
        return;
    if (walk->result != P_READ_OK_NO_DATA)
        drop_element(walk);
    walk->is_over = 1;
}

static _Bool begin_round(P_t *pads, Pwalk *walk) {
    const Parray_rules *rules = walk->rules;
    walk->has_run = 1;
    walk->has_separator = 0;
    walk->round_start = P_position(pads);
    walk->round_mark = P_mark(pads);
    walk->nerr_before = walk->pd->nerr;
    walk->is_at_empty_line =
        walk->is_main && rules->holds_records && !rules->separator.text && P_at_empty_line(pads);
    if (rules->separator.text && walk->pd->numRead)
        read_separator(pads, walk);
    walk->is_over |= P_has_given_up(pads, walk->pd);
    if (walk->is_over)
        return 0;
    if (walk->mode == P_WALK_ALL)
        make_room(pads, walk);
    return 1;
}

static _Bool begin_repeat(P_t *pads, Pwalk *walk) {
    Pspan found;
    walk->has_run = 1;
    if (!walk->follows_another || !walk->rules->separator.text)
        return 1;
    if (P_scan(pads, walk->rules->separator, &found) != P_FOUND) {
        walk->result = P_READ_ERR;
        return 0;
    }
    P_move_to(pads, found.end);
    return 1;
}

_Bool P_next_round(P_t *pads, Pwalk *walk) {
    if (walk->has_run && walk->mode != P_WALK_AGAIN)
        end_round(pads, walk);
    if (walk->is_over || walk->mode == P_WALK_OPEN || (walk->has_run && walk->mode != P_WALK_ALL))
        return 0;
    if (!(walk->mode == P_WALK_AGAIN ? begin_repeat(pads, walk) : begin_round(pads, walk)))
        return 0;
    pads->speculation += reads_tentatively(walk);
    return 1;
}

static void give_back(P_t *pads, Pwalk *walk) {
    drop_element(walk);
    walk->pd->numRead--;
    P_restore(pads, &walk->round_mark);
    walk->pd->nerr = walk->nerr_before;
    if (!walk->pd->nerr) {
        walk->pd->errCode = P_NO_ERR;
        walk->pd->loc.b = walk->pd->start;
    }
}

_Bool P_count_element(P_t *pads, Pwalk *walk) {
    const _Bool is_damaged = ((const Pbase_pd *)walk->element_pd)->nerr != 0;
    pads->speculation -= reads_tentatively(walk);
    walk->result = is_damaged ? P_READ_ERR : P_READ_OK_DATA;
    if (walk->mode == P_WALK_AGAIN)
        return 0;
    walk->pd->length = ++walk->rep->length;
    walk->pd->numRead++;
    if (!is_damaged || !walk->is_at_empty_line)
        return 1;
    give_back(pads, walk);
    P_skip_record(pads);
    return 0;
}

void P_omit_element(Pwalk *walk) { drop_element(walk); }

void P_end_at_element(P_t *pads, Pwalk *walk, _Bool is_consumed) {
    if (!is_consumed)
        give_back(pads, walk);
    walk->is_over = 1;
}

static void note_damaged_element(P_t *pads, Pwalk *walk) {
    const Pbase_pd *element = walk->element_pd;
    Parray_pd *pd = walk->pd;
    if (!pd->neerr++)
        pd->firstError = walk->rep->length - 1;
    if (pd->nerr)
        return;
    P_note_since(pads, pd, P_ARRAY_ELEM_ERR, walk->has_separator ? walk->round_start : pd->start,
                 element->expected);
    pd->ahead = element->loc.b.offset + element->ahead - pd->loc.b.offset;
    pd->wanted = element->wanted;
    pd->finding = element->finding;
}

static void recover(P_t *pads, Pwalk *walk) {
    Pspan found;
    const _Bool has_anchor = walk->rules->terminator.text || !is_full(walk);
    const Psearch search = has_anchor ? scan_for_either(pads, walk->rules, &found) : P_ABSENT;
    if (search == P_FOUND || search == P_FOUND_SECOND)
        P_move_to(pads, found.begin);
    else
        panic(walk);
}

_Bool P_keep_element(P_t *pads, Pwalk *walk) {
    const Pbase_pd *element = walk->element_pd;
    if (!element->nerr)
        return 1;
    if (walk->rules->is_longest) {
        P_end_at_element(pads, walk, 0);
        near_miss_note(pads, element);
        return 0;
    }
    note_damaged_element(pads, walk);
    if (pads->speculation)
        return 0;
    if (P_PS_isPanic(element))
        recover(pads, walk);
    return !walk->is_over;
}

static void find_terminator(P_t *pads, Pwalk *walk) {
    const Parray_rules *rules = walk->rules;
    Pspan found;
    const Psearch search = P_scan(pads, rules->terminator, &found);
    if (search == P_FOUND)
        skip_extra(pads, walk, found.begin, P_ARRAY_EXTRA_BEFORE_TERM, rules->expected_terminator);
    else
        note_lost(pads, walk, search, P_ARRAY_TERM_ERR, rules->expected_terminator);
}

static void close_array(P_t *pads, Pwalk *walk) {
    const Parray_rules *rules = walk->rules;
    Parray_pd *pd = walk->pd;
    pd->pstate &= ~(Pflags_t)P_Partial;
    if (rules->terminator.text && !walk->is_terminated && !P_PS_isPanic(pd) && !P_has_given_up(pads, pd))
        find_terminator(pads, walk);
    const Pint64 end = P_offset(pads);
    const Pfinding at_end = cursor_finding(pads, 0, 0);
    if (rules->type->is_record && !P_has_given_up(pads, pd))
        P_end_record(pads, pd);
    if (walk->rep->length < rules->minimum && P_Test_SynCheck(walk->mask) && !P_PS_isPanic(pd) &&
        !P_has_given_up(pads, pd)) {
        P_fail_test(pads, pd, P_ARRAY_SIZE_ERR, "more elements");
        if (pd->nerr == 1) {
            pd->ahead = end - pd->loc.b.offset;
            pd->finding = at_end;
        }
    }
    if (walk->mode == P_WALK_ALL && !walk->rep->length) {
        walk->rep->elts = P_no_elements(pads, element_type(walk)->rep_size);
        pd->elts = P_no_elements(pads, element_type(walk)->pd_size);
    }
}

_Bool P_end_rounds(P_t *pads, Pwalk *walk) {
    if (walk->is_idle || walk->mode == P_WALK_AGAIN)
        return 0;
    if (walk->is_over)
        close_array(pads, walk);
    else
        walk->pd->pstate |= P_Partial;
    P_finish(pads, walk->pd);
    return walk->is_over && !P_PS_isPanic(walk->pd);
}
