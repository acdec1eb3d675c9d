#include "pads/steps.h"

#include "pads/filling.h"
#include "pads/state.h"
#include "pads/window.h"

#include <string.h>

/* Set in the handle's depth from the moment nesting is too deep until the outermost body ends, so that
 * unions on the way out do not try each other branch at each level. */
#define DEPTH_EXCEEDED (UINT32_C(1) << 31)
#define TOO_DEEP "less deeply nested data"

_Bool P_has_given_up(const P_t *pads, const void *pd) {
    return pads->speculation && ((const Pbase_pd *)pd)->nerr;
}

_Bool P_tests_clean(const void *pd, Pbase_m mask) {
    return P_Test_SemCheck(mask) && !((const Pbase_pd *)pd)->nerr;
}

_Bool P_tests_whole(const P_t *pads, const void *pd, Pbase_m mask) {
    return P_Test_SemCheck(mask) && !P_has_given_up(pads, pd);
}

void P_fail_test(P_t *pads, void *pd, PerrCode_t code, const char *expected) {
    P_note_since(pads, pd, code, ((Pbase_pd *)pd)->start, expected);
    handle_of(pads)->late.tested_pd = pd;
    handle_of(pads)->late.failed_test = expected;
}

int P_peek(P_t *pads) {
    Window window = window_open(pads, ENCODING_AMBIENT);
    return window_peek(&window, 0);
}

void P_swap_bytes(void *value, size_t size) {
    for (Pbyte *low = value, *high = low + size - 1; low < high; low++, high--) {
        const Pbyte byte = *low;
        *low = *high;
        *high = byte;
    }
}

void P_cite_regex(void *pd, const char *expected) {
    Pbase_pd *header = pd;
    if (header->errCode == P_REGEXP_NOT_FOUND)
        header->expected = expected;
}

void P_cite_format(void *pd, const char *expected) {
    Pbase_pd *header = pd;
    if (header->errCode >= P_INVALID_TIMESTAMP && header->errCode <= P_INVALID_TIME)
        header->expected = expected;
}

static void inherit_panic(Pbase_pd *pd, const Pbase_pd *child) { pd->pstate |= child->pstate & P_Panic; }

_Bool P_field_is_due(P_t *pads, void *pd, const Ptype *type, void *field_pd, void *field) {
    Pbase_pd *parent = pd;
    if (!P_PS_isPanic(parent) && !P_has_given_up(pads, parent))
        return 1;
    fill_skipped(pads, type, field_pd, field);
    parent->nerr += !pads->speculation;
    return 0;
}

void P_end_field(P_t *pads, void *pd, void *field_pd) {
    Pbase_pd *field = field_pd;
    if (!field->nerr)
        return;
    if (field->errCode == P_REGEXP_NOT_FOUND)
        near_miss_cite(pads, field);
    P_note_child(pd, P_STRUCT_FIELD_ERR, field);
    inherit_panic(pd, field);
}

static void note_missing_literal(P_t *pads, Pbase_pd *pd, Psearch search, const char *expected) {
    if (search == P_BAD_REGEX)
        P_note_here(pads, pd, P_INVALID_REGEXP, "a valid regular expression");
    else
        P_note_here(pads, pd, P_MISSING_LITERAL, expected);
    pd->pstate |= P_Panic;
}

void P_struct_literal(P_t *pads, void *pd, Pliteral literal, const char *expected) {
    Pbase_pd *header = pd;
    if (P_has_given_up(pads, header))
        return;
    const _Bool was_clean = !header->nerr;
    Psearch search = P_accept(pads, literal);
    Pspan found;
    /* An attempt is lost either way, so it does not pay for the scan. */
    const _Bool scans = search == P_ABSENT && !pads->speculation;
    if (scans)
        search =
            P_PS_isPanic(header) ? P_scan_in_panic(pads, literal, &found) : P_scan(pads, literal, &found);
    if (scans && search == P_FOUND) {
        const Ppos_t begin = P_position(pads);
        P_move_to(pads, found.begin);
        if (!P_PS_isPanic(header))
            P_note_since(pads, header, P_STRUCT_EXTRA_BEFORE_SEP, begin, expected);
        P_move_to(pads, found.end);
    }
    if (search == P_FOUND)
        header->pstate &= ~(Pflags_t)P_Panic;
    else if (!P_PS_isPanic(header))
        note_missing_literal(pads, header, search, expected);
    if (was_clean && header->nerr)
        near_miss_cite(pads, header);
}

_Bool P_computed_is_due(P_t *pads, const void *pd, void *field_pd, size_t pd_size, void *field, size_t size) {
    memset(field_pd, 0, pd_size);
    memset(field, 0, size);
    if (!P_has_given_up(pads, pd))
        return 1;
    P_note_skipped(pads, field_pd);
    return 0;
}

void P_adopt(P_t *pads, const Ptype *type, void *pd, void *rep) {
    Pbase_pd clean;
    P_begin(pads, &clean);
    P_finish(pads, &clean);
    if (type) {
        memset(pd, 0, type->pd_size);
        fill_made(pads, type, &clean, pd, rep);
    } else {
        *(Pbase_pd *)pd = clean;
    }
}

Pstring P_string_of(const char *text) { return (Pstring){(char *)text, text ? strlen(text) : 0}; }

Pliteral P_literal_of(Pstring text) { return (Pliteral){text.str ? text.str : "", text.len, 0}; }

Pliteral P_regex_of(P_t *pads, Pstring text) {
    char *terminated = memcpy(P_alloc(pads, text.len + 1), P_literal_of(text).text, text.len);
    terminated[text.len] = '\0';
    return P_REGEX(terminated);
}

void P_begin_alternates(P_t *pads, Poverlay *overlay, void *pd) {
    P_begin(pads, pd);
    *overlay = (Poverlay){.start = P_mark(pads)};
}

void P_end_alternative(P_t *pads, Poverlay *overlay, void *pd) {
    Pbase_pd *header = pd;
    if (!P_PS_isPanic(header) && (!overlay->has_place || P_offset(pads) > overlay->furthest.offset)) {
        overlay->furthest = P_mark(pads);
        overlay->has_place = 1;
    }
    header->pstate &= ~(Pflags_t)P_Panic;
    P_restore(pads, &overlay->start);
}

void P_end_alternates(P_t *pads, const Poverlay *overlay, void *pd) {
    Pbase_pd *header = pd;
    if (overlay->has_place)
        P_restore(pads, &overlay->furthest);
    else if (header->nerr)
        header->pstate |= P_Panic;
}

static void set_tag(Punion_pd *pd, void *rep, Puint32 tag) {
    pd->tag = tag;
    memcpy(rep, &tag, sizeof tag);
}

void P_begin_switch(P_t *pads, const Ptype *type, void *pd, void *rep) {
    P_begin(pads, pd);
    memset(rep, 0, type->rep_size);
    ((Punion_pd *)pd)->tag = ((Punion_pd *)pd)->furthest = 0;
}

void P_end_arm(void *pd, void *rep, Puint32 tag) {
    Punion_pd *chosen = pd;
    set_tag(chosen, rep, tag);
    if (chosen->val.nerr)
        P_note_child(pd, P_UNION_MATCH_ERR, &chosen->val);
}

void P_begin_choice(P_t *pads, Pchoice *choice, const Ptype *type, _Bool is_longest, void *pd, void *rep) {
    P_begin_switch(pads, type, pd, rep);
    choice->type = type;
    choice->pd = pd;
    choice->rep = rep;
    choice->is_longest = is_longest;
    choice->start = P_mark(pads);
    choice->best_pd = NULL;
    choice->expected = NULL;
    choice->expected_at = choice->start.offset;
    choice->wanted = 0;
    choice->furthest_pd = NULL;
}

_Bool P_branch_is_due(P_t *pads, Pchoice *choice) {
    if (choice->pd->tag)
        return 0;
    pads->speculation++;
    return 1;
}

static void remember_rejection(P_t *pads, Pchoice *choice, Puint32 tag) {
    const Pbase_pd *branch = &choice->pd->val;
    const Pint64 reached = branch->loc.b.offset + branch->ahead;
    /* A value that was read and then refused says more than one that could not be started. */
    const _Bool is_refused = branch->finding.is_whole && branch->finding.length;
    const _Bool is_further = reached > choice->expected_at ||
                             (reached == choice->expected_at && is_refused && !choice->furthest_pd);
    if (!branch->expected || (choice->expected && !is_further))
        return;
    choice->expected = branch->expected;
    choice->expected_at = reached;
    choice->wanted = branch->wanted;
    choice->finding = branch->finding;
    if (reached <= choice->start.offset && !is_refused)
        return;
    if (!choice->furthest_pd)
        choice->furthest_pd = P_alloc(pads, choice->type->pd_size);
    memcpy(choice->furthest_pd, choice->pd, choice->type->pd_size);
    choice->furthest_pd->furthest = tag;
}

static void remember_if_longest(P_t *pads, Pchoice *choice, Puint32 tag) {
    if (!choice->best_pd) {
        choice->best_pd = P_alloc(pads, choice->type->pd_size);
        choice->best_rep = P_alloc(pads, choice->type->rep_size);
    } else if (P_offset(pads) <= choice->best_end.offset) {
        return;
    }
    memcpy(choice->best_pd, choice->pd, choice->type->pd_size);
    memcpy(choice->best_rep, choice->rep, choice->type->rep_size);
    set_tag(choice->best_pd, choice->best_rep, tag);
    choice->best_end = P_mark(pads);
}

void P_end_branch(P_t *pads, Pchoice *choice, Puint32 tag) {
    pads->speculation--;
    if (choice->pd->val.nerr) {
        remember_rejection(pads, choice, tag);
    } else if (choice->is_longest) {
        remember_if_longest(pads, choice, tag);
    } else {
        set_tag(choice->pd, choice->rep, tag);
        return;
    }
    memset(choice->rep, 0, choice->type->rep_size);
    P_restore(pads, &choice->start);
}

void P_end_choice(P_t *pads, Pchoice *choice, const char *expected) {
    Punion_pd *pd = choice->pd;
    if (choice->best_pd) {
        memcpy(pd, choice->best_pd, choice->type->pd_size);
        memcpy(choice->rep, choice->best_rep, choice->type->rep_size);
        P_restore(pads, &choice->best_end);
    }
    if (pd->tag && choice->furthest_pd)
        near_miss_note(pads, &choice->furthest_pd->val);
    if (pd->tag)
        return;
    if (choice->furthest_pd)
        memcpy(pd, choice->furthest_pd, choice->type->pd_size);
    P_note_here(pads, pd, P_UNION_MATCH_ERR, expected);
    pd->pstate |= P_Panic;
    if (!choice->expected || (expected && !pd->furthest && !choice->wanted))
        return;
    pd->expected = choice->expected;
    pd->ahead = choice->expected_at - pd->loc.b.offset;
    pd->wanted = choice->wanted;
    pd->finding = choice->finding;
}

void P_read_literal(P_t *pads, Pbase_pd *pd, Pliteral literal, const char *expected) {
    P_begin(pads, pd);
    const Psearch search = P_accept(pads, literal);
    if (search != P_FOUND)
        note_missing_literal(pads, pd, search, expected);
    P_finish(pads, pd);
}

static Pint64 fail_enum(P_t *pads, Pbase_pd *pd, const char *expected) {
    if (!pd->nerr) {
        P_note_here(pads, pd, P_ENUM_MATCH_ERR, expected);
        pd->ahead = pd->start.offset - pd->loc.b.offset;
        if (pd->ahead)
            pd->finding = (Pfinding){(Puint32)-pd->ahead, .is_whole = 1};
    }
    pd->pstate |= P_Panic;
    return 0;
}

Pint64 P_read_enum(P_t *pads, const Ptype *type, const Pliteral *spellings, Pbase_pd *pd,
                   const char *expected) {
    P_begin(pads, pd);
    for (Puint32 i = 0; i < type->member_count; i++) {
        if (P_accept(pads, spellings[i]) == P_FOUND)
            return type->members[i].tag;
    }
    return fail_enum(pads, pd, expected);
}

Pint64 P_find_enum(P_t *pads, const Ptype *type, Pint64 value, Pbase_pd *pd, const char *expected) {
    for (Puint32 i = 0; i < type->member_count && !pd->nerr; i++) {
        if (type->members[i].tag == value)
            return value;
    }
    return fail_enum(pads, pd, expected);
}

_Bool P_body_is_due(P_t *pads, const Ptype *body, void *pd, void *rep) {
    Ppointer_pd *pointer = pd;
    void *value = P_alloc(pads, body->rep_size);
    memcpy(rep, &value, sizeof value);
    P_begin(pads, pointer);
    pointer->val = P_alloc(pads, body->pd_size);
    if (pads->depth < P_MAX_DEPTH) {
        pads->depth++;
        return 1;
    }
    pads->depth |= DEPTH_EXCEEDED;
    fill_skipped(pads, body, pointer->val, value);
    P_note_here(pads, pointer, P_RECUR_VAL_ERR, TOO_DEEP);
    pointer->pstate |= P_Panic;
    return 0;
}

void P_end_body(P_t *pads, void *pd) {
    Ppointer_pd *pointer = pd;
    Pbase_pd *body = pointer->val;
    /* A union that found no branch, or settled for a later one, only did so for want of depth. */
    if ((pads->depth & DEPTH_EXCEEDED) && (!body->nerr || body->errCode == P_UNION_MATCH_ERR)) {
        body->nerr = 0;
        P_fail_test(pads, body, P_RECUR_VAL_ERR, TOO_DEEP);
    }
    if (body->nerr)
        P_note_child(pointer, P_RECUR_VAL_ERR, body);
    inherit_panic(pd, body);
    if (--pads->depth == DEPTH_EXCEEDED)
        pads->depth = 0;
}

Pmark P_begin_try(P_t *pads) {
    pads->speculation++;
    return P_mark(pads);
}

Perror_t P_end_try(P_t *pads, const Pmark *start, const void *pd) {
    pads->speculation--;
    P_restore(pads, start);
    return ((const Pbase_pd *)pd)->nerr ? P_ERR : P_OK;
}

Perror_t P_end_transform(P_t *pads, const Ptype *logical, const void *physical_pd, void *pd, void *rep) {
    const Pbase_pd *physical = physical_pd;
    Pbase_pd *header = pd;
    const Pbase_pd reported = *header;
    const Pbase_pd clean = {
        .errCode = P_NO_ERR, .loc.b = physical->start, .start = physical->start, .stop = physical->stop};
    fill_made(pads, logical, &clean, pd, rep);
    *header = clean;
    if (!reported.nerr)
        return P_OK;
    if (reported.loc.b.num) {
        header->loc = reported.loc;
        header->expected = reported.expected;
        header->ahead = reported.ahead;
        header->finding = reported.finding;
    } else {
        P_fail_test(pads, header, P_TRANSFORM_FAILED, NULL);
    }
    if (!header->expected)
        header->expected = physical->nerr ? physical->expected : "a value that can be converted";
    header->errCode = reported.errCode > P_NO_ERR ? reported.errCode : P_TRANSFORM_FAILED;
    header->nerr = reported.nerr;
    header->pstate = reported.pstate;
    return P_ERR;
}

void *P_no_elements(P_t *pads, size_t element_size) {
    return memset(P_alloc(pads, element_size), 0, element_size);
}
