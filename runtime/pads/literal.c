/* literal.c: matching and scanning for literals. */
#include "pads/codepage.h"
#include "pads/window.h"

/* The literal as it shows in the window. False if the character set cannot hold it. */
static bool spell(const Window *window, Pliteral literal, Bytes *text) {
    *text = (Bytes){literal.text, literal.length};
    if (!window->codepage || literal.length == 1)
        return true;
    Buffer *scratch = &window->handle->scratch;
    scratch->length = 0;
    size_t plain = 0;
    while (plain < literal.length && (uint8_t)literal.text[plain] < 0x80)
        plain++;
    if (plain == literal.length)
        return true;
    const bool fits = codepage_encode(window->is_translated ? NULL : window->codepage, *text, scratch);
    *text = buffer_bytes(scratch);
    return fits;
}

static Pspan span_at(const P_t *pads, size_t begin, size_t length) {
    const int64_t offset = pads->place.offset + (int64_t)begin;
    return (Pspan){offset, offset + (int64_t)length};
}

static bool starts_with(Window *window, Bytes text) {
    for (size_t i = 0; i < text.length; i++)
        if (window_peek(window, i) != (uint8_t)text.data[i])
            return false;
    return true;
}

Psearch P_match(P_t *pads, Pliteral literal, Pspan *found) {
    Window window = window_open(pads, ENCODING_AMBIENT);
    Bytes text;
    if (literal.is_regex) {
        const Pregexp_t *regex = handle_find_regex(window.handle, literal.text);
        if (!regex)
            return P_BAD_REGEX;
        window_cap(&window, window.handle->disc.match_max);
        if (!window_match_regex(&window, regex, &text.length))
            return P_ABSENT;
    } else if (!spell(&window, literal, &text) || !starts_with(&window, text)) {
        return P_ABSENT;
    }
    *found = span_at(pads, 0, text.length);
    return P_FOUND;
}

Psearch P_accept(P_t *pads, Pliteral literal) {
    Pspan found;
    const Psearch search = P_match(pads, literal, &found);
    if (search == P_FOUND)
        P_move_to(pads, found.end);
    return search;
}

/* A search of what the window shows so far. Under VERDICT_NEEDS_MORE, nothing begins before `begin`. */
typedef struct Sighting {
    Verdict verdict;
    size_t begin, length;
} Sighting;

static Sighting look_for_regex(const Window *window, const Pregexp_t *regex) {
    RegexpScratch *scratch = &window->handle->regex_scratch;
    Subject subject = window_subject(window);
    Sighting sighting = {0};
    sighting.verdict = regexp_search(regex, scratch, subject, &sighting.begin);
    if (sighting.verdict == VERDICT_YES) {
        subject.bytes = bytes_from(subject.bytes, sighting.begin);
        subject.starts_record &= sighting.begin == 0;
        sighting.verdict = regexp_match(regex, scratch, subject, &sighting.length);
    }
    return sighting;
}

static Sighting look_for(const Window *window, Pliteral literal) {
    if (literal.is_regex)
        return look_for_regex(window, handle_find_regex(window->handle, literal.text));
    Bytes text;
    if (!spell(window, literal, &text))
        return (Sighting){VERDICT_NO};
    const size_t begin = text.length ? bytes_find(window_bytes(window), text) : 0;
    if (begin != BYTES_NOT_FOUND)
        return (Sighting){VERDICT_YES, begin, text.length};
    if (window->length == window->limit)
        return (Sighting){VERDICT_NO};
    return (Sighting){VERDICT_NEEDS_MORE,
                      window->length < text.length ? 0 : window->length - text.length + 1};
}

/* Grows the window until the earliest of the literals is certain. */
static Psearch scan(P_t *pads, const Pliteral *literals, size_t count, size_t cap, Pspan *found) {
    for (size_t i = 0; i < count; i++) {
        const Psearch search = P_match(pads, literals[i], found);
        if (search != P_ABSENT)
            return search == P_FOUND && i > 0 ? P_FOUND_SECOND : search;
    }
    Window window = window_open(pads, ENCODING_AMBIENT);
    window_cap(&window, cap);
    for (;; window_grow(&window)) {
        Sighting best = look_for(&window, literals[0]);
        const Sighting second = count > 1 ? look_for(&window, literals[1]) : (Sighting){VERDICT_NO};
        const bool second_leads =
            second.verdict != VERDICT_NO && (best.verdict == VERDICT_NO || second.begin < best.begin);
        best = second_leads ? second : best;
        if (best.verdict == VERDICT_NO)
            return P_ABSENT;
        if (best.verdict == VERDICT_YES) {
            *found = span_at(pads, best.begin, best.length);
            return second_leads ? P_FOUND_SECOND : P_FOUND;
        }
    }
}

Psearch P_scan(P_t *pads, Pliteral literal, Pspan *found) {
    return scan(pads, &literal, 1, handle_of(pads)->disc.scan_max, found);
}

Psearch P_scan_in_panic(P_t *pads, Pliteral literal, Pspan *found) {
    return scan(pads, &literal, 1, handle_of(pads)->disc.panic_max, found);
}

Psearch P_scan_either(P_t *pads, Pliteral first, Pliteral second, Pspan *found) {
    return scan(pads, (Pliteral[]){first, second}, 2, handle_of(pads)->disc.scan_max, found);
}
