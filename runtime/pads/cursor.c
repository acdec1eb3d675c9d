/* cursor.c: records and positions.
 *
 * A record is framed only when something looks at it, so that finishing one never waits for the next.
 */
#include "pads/state.h"

static void enter_no_record(Pmark *place) { framing_enter(place, &(RecordFrame){0}); }

void cursor_find_frame(Handle *handle) {
    Pmark *place = &handle->visible.place;
    const Precords *records = &handle->visible.settings.records;
    if (records->discipline == P_RECORDS_NONE) {
        enter_no_record(place);
        place->data_end = place->frame_end = INT64_MAX;
        return;
    }
    for (;;) {
        const Bytes bytes = {held_at(handle, place->offset), (size_t)(handle->held.end - place->offset)};
        /* What precedes a failure may be part of a record, and is not passed off as a whole one. */
        const bool may_grow = !handle->held.is_all || handle->has_failed;
        RecordFrame frame;
        const Verdict verdict =
            framing_find(records, &handle->regex_scratch, bytes, may_grow, place->block_left, &frame);
        if (verdict == VERDICT_YES) {
            framing_enter(place, &frame);
            return;
        }
        if (verdict == VERDICT_NO || handle->held.is_all) {
            enter_no_record(place);
            return;
        }
        input_fill(handle, place->offset + (int64_t)framing_next_try(bytes.length));
    }
}

static void count_lines_to(const Handle *handle, Pmark *place, int64_t offset) {
    if (offset <= place->counted || !framing_spans_lines(&handle->visible.settings))
        return;
    const int64_t from = place->counted > handle->held.begin ? place->counted : handle->held.begin;
    const char newline = (char)handle->visible.settings.records.terminator;
    const char *end = held_at(handle, offset);
    for (const char *at = held_at(handle, from); (at = memchr(at, newline, (size_t)(end - at)));) {
        at++;
        place->line++;
        place->line_begin = offset - (end - at);
    }
    place->counted = offset;
}

void cursor_count_lines(Handle *handle) {
    count_lines_to(handle, &handle->visible.place, handle->visible.place.offset);
}

static Ppos_t position_in(const Pmark *place, int64_t offset) {
    const bool is_empty = place->data_begin == place->data_end;
    return (Ppos_t){place->line, is_empty ? 0 : offset - place->line_begin + 1, offset};
}

Ppos_t P_position(P_t *pads) {
    cursor_frame(pads);
    cursor_count_lines(handle_of(pads));
    return position_in(&pads->place, pads->place.offset);
}

Ppos_t cursor_position_at(P_t *pads, int64_t offset) {
    Pmark ahead = pads->place;
    count_lines_to(handle_of(pads), &ahead, offset);
    return position_in(&ahead, offset);
}

Ploc_t cursor_span_since(P_t *pads, Ppos_t begin) {
    const Pmark *place = &pads->place;
    if (place->offset <= begin.offset)
        return (Ploc_t){begin, {begin.num, begin.byte - 1, begin.offset - 1}};
    if (!place->is_framed)
        return (Ploc_t){begin, {place->line - 1, place->offset - place->line_begin, place->offset - 1}};
    cursor_count_lines(handle_of(pads));
    return (Ploc_t){begin, {place->line, place->offset - place->line_begin, place->offset - 1}};
}

static uint32_t spare_bits(const Pmark *place) {
    return place->bits_offset == place->offset ? place->spare_bits : 0;
}

bool P_has_moved(const P_t *pads, const Pmark *mark) {
    const Pmark *place = &pads->place;
    if (!mark->is_framed && place->is_framed && place->frame_begin == mark->offset)
        return place->offset != place->data_begin;
    return place->offset != mark->offset || spare_bits(place) != spare_bits(mark);
}

bool P_at_eof(P_t *pads) {
    cursor_frame(pads);
    const Pmark *place = &pads->place;
    if (cursor_has_records(pads))
        return place->frame_begin == place->frame_end;
    return !spare_bits(place) && !input_fill(handle_of(pads), place->offset + 1);
}

bool P_at_eor(P_t *pads) {
    cursor_frame(pads);
    const Pmark *place = &pads->place;
    return place->offset == place->data_end && place->frame_begin != place->frame_end && !spare_bits(place);
}

bool P_at_empty_line(P_t *pads) {
    const Pdiscipline discipline = pads->settings.records.discipline;
    return (discipline == P_RECORDS_LINES || discipline == P_RECORDS_QUOTED ||
            discipline == P_RECORDS_START) &&
           P_at_eor(pads) && pads->place.data_begin == pads->place.data_end;
}

bool P_skip_record(P_t *pads) {
    cursor_frame(pads);
    Pmark *place = &pads->place;
    if (!cursor_has_records(pads) || place->frame_begin == place->frame_end)
        return false;
    const bool has_end = place->has_end;
    count_lines_to(handle_of(pads), place, place->frame_end - 1);
    place->line++;
    place->offset = place->frame_end;
    place->is_framed = false;
    place->spare_bits = 0;
    if (place->is_final)
        enter_no_record(place);
    return has_end;
}
