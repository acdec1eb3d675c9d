/* input.c: the bytes that a handle holds.
 *
 * They are always contiguous. Storage that is full is never moved, since strings point into it: what is
 * still needed is copied to new storage, and the old is retired until the next release.
 */
#include "pads/state.h"

enum { PADDING = 64, SMALLEST_STORAGE = 8 << 10, ORDINARY_STORAGE = 128 << 10, LARGEST_DOUBLED = 64 << 20 };

static const char NO_BYTES[PADDING];

static void free_retired(Handle *handle) {
    handle->held_before_skip = (HeldInput){0};
    handle->near_miss.expected = NULL;
    while (handle->retired_count)
        buffer_free(&handle->retired[--handle->retired_count]);
}

/* Storage starts small, so that reading one record at a saved mark is cheap. */
static void replace_storage(Handle *handle) {
    HeldInput *held = &handle->held;
    const size_t kept = (size_t)(held->end - handle->keep_from);
    size_t capacity = handle->storage.capacity ? ORDINARY_STORAGE : SMALLEST_STORAGE;
    if (capacity < 2 * kept + PADDING)
        capacity = 2 * kept + PADDING;
    /* Old storage stays while a record points into it, so the last steps to the limit are taken in one. */
    const int64_t size = held->stream->size;
    if (kept > LARGEST_DOUBLED && kept < LARGEST_RECORD &&
        (size < 0 || size - handle->keep_from > LARGEST_RECORD))
        capacity = LARGEST_RECORD + ORDINARY_STORAGE;
    const Buffer storage = {memory_alloc(capacity), kept, capacity};
    memcpy(storage.data, held_at(handle, handle->keep_from), kept);
    memset(storage.data + kept, 0, PADDING);
    handle->retired = memory_resize(handle->retired, (handle->retired_count + 1) * sizeof(Buffer));
    handle->retired[handle->retired_count++] = handle->storage;
    handle->storage = storage;
    held->data = storage.data;
    held->begin = handle->keep_from;
}

static void read_more(Handle *handle) {
    Buffer *storage = &handle->storage;
    if (storage->capacity - storage->length <= PADDING)
        replace_storage(handle);
    Stream *stream = handle->held.stream;
    char *room = storage->data + storage->length;
    const size_t capacity = storage->capacity - storage->length - PADDING;
    size_t length = 0;
    const Step step = handle->is_positional ? stream->read_at(stream, handle->held.end, room, capacity,
                                                              &length, &handle->failure)
                                            : stream->read(stream, room, capacity, &length, &handle->failure);
    if (step != STEP_ITEM) {
        handle->held.is_all = true;
        handle->has_failed = step == STEP_ERROR;
        return;
    }
    memset(room + length, 0, PADDING);
    storage->length += length;
    handle->held.end += (int64_t)length;
}

bool input_fill(Handle *handle, int64_t offset) {
    HeldInput *held = &handle->held;
    const int64_t cursor = handle->visible.place.offset;
    while (held->end < offset && !held->is_all) {
        if (held->end - cursor > LARGEST_RECORD) {
            framing_fail_too_long(handle->input_name, cursor, &handle->failure);
            handle->has_failed = held->is_all = true;
        } else {
            read_more(handle);
        }
    }
    handle->wanted_more |= held->end < offset;
    return held->end >= offset;
}

static int64_t first_needed(const P_t *pads) {
    const Pmark *place = &pads->place;
    if (!place->is_framed)
        return place->offset;
    if (cursor_has_records(pads))
        return place->frame_begin;
    return framing_spans_lines(&pads->settings) ? place->counted : place->offset;
}

Pmark mark_at_record(int64_t offset, int64_t line) {
    return (Pmark){.offset = offset, .line = line, .line_begin = offset, .counted = offset};
}

void input_adopt(P_t *pads, const Stream *stream) {
    Handle *handle = handle_of(pads);
    handle->input_name = stream->name;
    handle->modified = stream->modified;
    if (stream->is_unicode && !pads->settings.is_ebcdic)
        pads->settings.codepage = NULL;
}

void input_from_stream(P_t *pads, Stream *stream, const Pmark *from) {
    Handle *handle = handle_of(pads);
    input_adopt(pads, stream);
    free_retired(handle);
    buffer_free(&handle->storage);
    handle->storage = (Buffer){0};
    pads->place = from ? *from : mark_at_record(stream->first_offset, 1);
    handle->keep_from = first_needed(pads);
    handle->held = (HeldInput){NO_BYTES, handle->keep_from, handle->keep_from, false, stream};
    handle->is_positional = stream->read_at != NULL;
    handle->has_failed = false;
    const bool is_in_record = pads->place.is_framed && cursor_has_records(pads);
    if (!input_fill(handle, is_in_record ? pads->place.frame_end : pads->place.offset))
        pads->place = mark_at_record(handle->held.end, pads->place.line);
}

void input_from_bytes(P_t *pads, Bytes bytes, int64_t offset, const Pmark *mark) {
    Handle *handle = handle_of(pads);
    handle->held =
        (HeldInput){bytes.data ? bytes.data : NO_BYTES, offset, offset + (int64_t)bytes.length, true, NULL};
    handle->has_failed = false;
    handle->near_miss.expected = NULL;
    pads->place = *mark;
}

void input_release(P_t *pads) {
    Handle *handle = handle_of(pads);
    if (pads->place.is_framed)
        cursor_count_lines(handle);
    handle->keep_from = first_needed(pads);
    free_retired(handle);
}

Bytes input_bytes(const P_t *pads, int64_t begin, int64_t end) {
    const Handle *handle = (const Handle *)pads;
    const HeldInput *held = begin < handle->held.begin ? &handle->held_before_skip : &handle->held;
    if (end > held->end)
        end = held->end;
    if (begin < held->begin || begin >= end)
        return BYTES("");
    return (Bytes){held->data + (begin - held->begin), (size_t)(end - begin)};
}

Bytes input_buffered(P_t *pads, size_t least) {
    Handle *handle = handle_of(pads);
    cursor_frame(pads);
    const int64_t cursor = pads->place.offset;
    input_fill(handle, cursor + (int64_t)least);
    return (Bytes){held_at(handle, cursor), (size_t)(handle->held.end - cursor)};
}

bool input_is_followed(const P_t *pads) {
    const Stream *stream = ((const Handle *)pads)->held.stream;
    return stream && stream->is_followed;
}

bool input_failed(const P_t *pads, Error *err) {
    const Handle *handle = (const Handle *)pads;
    if (handle->has_failed)
        *err = handle->failure;
    return handle->has_failed;
}

void P_visit_bytes(P_t *pads, const Pbyte *at, const Pbyte *end, bool is_record) {
    Handle *handle = handle_of(pads);
    const int64_t length = end - at;
    handle->held_before_visit = handle->held;
    handle->place_before_visit = pads->place;
    handle->held = (HeldInput){(const char *)at, 0, length, true, NULL};
    handle->wanted_more = false;
    pads->place = (Pmark){.data_end = is_record ? length : INT64_MAX,
                          .frame_end = length + 1,
                          .last_yearless = pads->place.last_yearless,
                          .is_framed = true,
                          .has_end = is_record};
}

bool P_return_from_bytes(P_t *pads) {
    Handle *handle = handle_of(pads);
    handle->held = handle->held_before_visit;
    handle->place_before_visit.last_yearless = pads->place.last_yearless;
    pads->place = handle->place_before_visit;
    return !handle->wanted_more;
}

Bytes input_at_error(const P_t *pads, const Pbase_pd *pd) {
    return input_bytes(pads, pd->loc.b.offset + pd->ahead, INT64_MAX);
}
