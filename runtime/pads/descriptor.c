/* descriptor.c: filling parse descriptors. */
#include "pads/state.h"

static Ploc_t empty_span(Ppos_t at) { return (Ploc_t){at, {at.num, at.byte - 1, at.offset - 1}}; }

void P_begin(P_t *pads, void *pd) {
    const Ppos_t start = P_position(pads);
    *(Pbase_pd *)pd =
        (Pbase_pd){.errCode = P_NO_ERR, .loc = {start, start}, .start = start, .stop = start.offset};
}

Perror_t P_finish(P_t *pads, void *pd) {
    Pbase_pd *header = pd;
    header->stop = pads->place.offset;
    return header->nerr ? P_ERR : P_OK;
}

static Pfinding whole_span(Ploc_t loc) {
    const int64_t length = loc.e.offset - loc.b.offset + 1;
    return (Pfinding){length < UINT32_MAX ? (uint32_t)length : UINT32_MAX, .is_whole = true};
}

Pfinding cursor_finding(const P_t *pads, size_t skipped, size_t length) {
    const Pmark *place = &pads->place;
    const int64_t room = place->data_end - place->offset - (int64_t)(skipped + length);
    return (Pfinding){length < UINT32_MAX ? (uint32_t)length : UINT32_MAX,
                      room < 0           ? 0
                      : room < UINT8_MAX ? (uint8_t)room
                                         : UINT8_MAX,
                      .is_past_input = cursor_has_records(pads) && place->frame_begin == place->frame_end};
}

static void note(Pbase_pd *pd, PerrCode_t code, Ploc_t loc, const char *expected, uint32_t wanted,
                 Pfinding finding) {
    if (pd->nerr == 0) {
        pd->errCode = code;
        pd->loc = loc;
        pd->expected = expected;
        pd->wanted = wanted;
        pd->ahead = 0;
        pd->finding = finding;
    }
    pd->nerr += pd->nerr < UINT32_MAX;
}

void P_note_here(P_t *pads, void *pd, PerrCode_t code, const char *expected) {
    const Ploc_t here = empty_span(P_position(pads));
    note(pd, code, here, expected, 0, cursor_finding(pads, 0, 0));
}

void P_note_since(P_t *pads, void *pd, PerrCode_t code, Ppos_t begin, const char *expected) {
    const Ploc_t span = cursor_span_since(pads, begin);
    note(pd, code, span, expected, 0, whole_span(span));
}

void P_note_child(void *pd, PerrCode_t code, const void *child_pd) {
    const Pbase_pd *child = child_pd;
    Pbase_pd *header = pd;
    const bool is_first = header->nerr == 0;
    note(header, code, child->loc, child->expected, child->wanted, child->finding);
    if (is_first)
        header->ahead = child->ahead;
}

void near_miss_note(P_t *pads, const Pbase_pd *attempt) {
    NearMiss *miss = &handle_of(pads)->near_miss;
    const int64_t start = pads->place.offset;
    const int64_t reached = attempt->loc.b.offset + attempt->ahead;
    const bool is_bettered = miss->expected && miss->start == start && miss->reached >= reached;
    if (reached > start && attempt->expected && !is_bettered)
        *miss = (NearMiss){start,           reached,           attempt->expected,
                           attempt->wanted, pads->speculation, attempt->finding};
}

void near_miss_cite(P_t *pads, Pbase_pd *pd) {
    const NearMiss *miss = &handle_of(pads)->near_miss;
    if (!miss->expected || miss->start != pd->loc.b.offset || pd->ahead ||
        miss->speculation < pads->speculation)
        return;
    pd->expected = miss->expected;
    pd->ahead = miss->reached - miss->start;
    pd->wanted = miss->wanted;
    pd->finding = miss->finding;
}

void P_note_skipped(P_t *pads, void *pd) {
    P_begin(pads, pd);
    P_note_here(pads, pd, P_at_eof(pads) ? P_AT_EOF : P_PANIC_SKIPPED, NULL);
    ((Pbase_pd *)pd)->pstate = P_Panic;
}

/* The cursor is at the end of a record's data, and no sound end of record follows. */
static void note_faulty_frame(P_t *pads, Pbase_pd *pd) {
    const Pmark *place = &pads->place;
    const int64_t length = place->data_end - place->data_begin;
    const Ploc_t data = cursor_span_since(pads, (Ppos_t){place->line, length > 0, place->data_begin});
    if (place->is_final)
        note(pd, P_EOF_BEFORE_EOR, data, "a valid record length", 0, whole_span(data));
    else
        note(pd, P_EOF_BEFORE_EOR, data, "a whole record", (uint32_t)length + place->missing,
             whole_span(data));
}

void P_end_record(P_t *pads, void *pd) {
    Pbase_pd *header = pd;
    const bool is_lost = P_PS_isPanic(header);
    header->pstate &= ~(Pflags_t)P_Panic;
    const Ppos_t begin = P_position(pads);
    Pmark *place = &pads->place;
    if (!cursor_has_records(pads) || P_at_eof(pads)) {
        P_note_here(pads, pd, P_EOF_BEFORE_EOR, "the end of a record");
        return;
    }
    place->offset = place->data_end;
    if (begin.offset < place->data_end && !is_lost && !place->is_final) {
        P_note_since(pads, pd, P_EXTRA_BEFORE_EOR, begin, "the end of the record");
        if (header->nerr == 1)
            near_miss_cite(pads, header);
    }
    if (!place->has_end)
        note_faulty_frame(pads, header);
    P_skip_record(pads);
}

/* Drops the input as it goes, yet leaves alone the storage that the source's strings point into. */
static void skip_to_end(P_t *pads) {
    Handle *handle = handle_of(pads);
    Pmark *place = &pads->place;
    input_fill(handle, place->offset + INPUT_QUOTED_AHEAD);
    handle->held_before_skip = handle->held;
    const size_t in_use = handle->retired_count + 1;
    while (!P_at_eof(pads)) {
        if (cursor_has_records(pads)) {
            P_skip_record(pads);
        } else {
            place->offset = handle->held.end;
            place->spare_bits = 0;
            cursor_count_lines(handle);
        }
        if (handle->retired_count > in_use)
            handle->keep_from = place->offset;
        while (handle->retired_count > in_use)
            buffer_free(&handle->retired[--handle->retired_count]);
    }
}

/* Blank lines at the end of a text file are not data. */
static void skip_last_line_ends(P_t *pads) {
    if (pads->place.has_end && P_at_eor(pads) && pads->place.data_begin != pads->place.data_end)
        P_skip_record(pads);
    while (P_at_empty_line(pads))
        P_skip_record(pads);
}

static void note_leftover(P_t *pads, Pbase_pd *pd) {
    pads->place.spare_bits = 0;
    if (pads->place.is_framed || P_at_empty_line(pads))
        skip_last_line_ends(pads);
    if (P_at_eof(pads))
        return;
    if (P_at_eor(pads) && !pads->place.has_end) {
        P_end_record(pads, pd);
        return;
    }
    const Ppos_t begin = P_position(pads);
    skip_to_end(pads);
    P_note_since(pads, pd, P_EXTRA_BEFORE_EOR, begin, "the end of the input");
}

void P_end_source(P_t *pads, void *pd) {
    Pbase_pd *leftover = &handle_of(pads)->late.leftover;
    *leftover = (Pbase_pd){0};
    note_leftover(pads, leftover);
    if (leftover->nerr)
        P_note_child(pd, leftover->errCode, leftover);
}

LateErrors input_late_errors(P_t *pads) { return handle_of(pads)->late; }
