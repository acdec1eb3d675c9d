#include "pads/window.h"

#include "pads/codepage.h"

enum { FIRST_LENGTH = 64 };

const Pcodepage *encoding_codepage(const P_t *pads, Encoding encoding) {
    const Psettings *settings = &pads->settings;
    if (encoding == ENCODING_EBCDIC && !settings->is_ebcdic)
        return &CODEPAGE_037;
    return encoding == ENCODING_ASCII && settings->is_ebcdic ? NULL : settings->codepage;
}

/* Shows up to `length` bytes, of those that are held. */
static void show_held(Window *window, size_t length) {
    Handle *handle = window->handle;
    const int64_t cursor = handle->visible.place.offset;
    const size_t held = (size_t)(handle->held.end - cursor);
    length = length < held ? length : held;
    length = length < window->limit ? length : window->limit;
    window->data = held_at(handle, cursor);
    if (window->is_translated) {
        handle->translated.length = window->length;
        char *room = buffer_reserve(&handle->translated, length - window->length);
        for (size_t i = window->length; i < length; i++)
            *room++ = codepage_narrow(window->codepage, window->data[i]);
        window->data = handle->translated.data;
    }
    window->length = length;
}

Window window_open(P_t *pads, Encoding encoding) {
    cursor_frame(pads);
    Window window = {.handle = handle_of(pads),
                     .limit = (size_t)(pads->place.data_end - pads->place.offset),
                     .codepage = encoding_codepage(pads, encoding)};
    window.is_translated = window.codepage && codepage_is_ebcdic(window.codepage);
    show_held(&window, window.is_translated || !cursor_has_records(pads) ? FIRST_LENGTH : window.limit);
    return window;
}

void window_cap(Window *window, size_t cap) {
    if (cap == 0 || cap >= window->limit)
        return;
    window->limit = cap;
    window->length = window->length < cap ? window->length : cap;
}

bool window_grow(Window *window) {
    const size_t before = window->length;
    if (before == window->limit)
        return false;
    Handle *handle = window->handle;
    if (!cursor_has_records(&handle->visible))
        input_fill(handle, handle->visible.place.offset + (int64_t)framing_next_try(before));
    show_held(window, 2 * before + FIRST_LENGTH);
    if (window->length == before)
        window->limit = before;
    return window->length > before;
}

bool window_need(Window *window, size_t length) {
    while (window->length < length)
        if (!window_grow(window))
            return false;
    return true;
}

size_t window_find_byte(Window *window, size_t from, char byte) {
    while (from < window->length || window_grow(window)) {
        const char *found = memchr(window->data + from, byte, window->length - from);
        if (found)
            return (size_t)(found - window->data);
        from = window->length;
    }
    return window->length;
}

bool window_ends_record(const Window *window) {
    const Pmark *place = &window->handle->visible.place;
    return place->has_end && place->offset + (int64_t)window->length == place->data_end;
}

Subject window_subject(const Window *window) {
    const Pmark *place = &window->handle->visible.place;
    return (Subject){window_bytes(window), place->offset == place->data_begin, window_ends_record(window),
                     window->length < window->limit};
}

bool window_match_regex(Window *window, const Pregexp_t *regex, size_t *length) {
    Verdict verdict;
    while ((verdict = regexp_match(regex, &window->handle->regex_scratch, window_subject(window), length)) ==
           VERDICT_NEEDS_MORE)
        window_grow(window);
    return verdict == VERDICT_YES;
}

bool window_search_regex(Window *window, const Pregexp_t *regex, size_t *begin) {
    Verdict verdict;
    while ((verdict = regexp_search(regex, &window->handle->regex_scratch, window_subject(window), begin)) ==
           VERDICT_NEEDS_MORE)
        window_grow(window);
    return verdict == VERDICT_YES;
}
