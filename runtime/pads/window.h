/* window.h: the input from the cursor on, as literals and base types see it.
 *
 * A window starts short where input must be fetched or translated, and grows on demand, which may move
 * `data`. EBCDIC shows as Latin-1. A handle has one live window at a time.
 */
#ifndef PADS_WINDOW_H
#define PADS_WINDOW_H

#include "pads/state.h"

typedef enum Encoding { ENCODING_AMBIENT, ENCODING_ASCII, ENCODING_EBCDIC } Encoding;

enum { WINDOW_END = -1 };

typedef struct Window {
    Handle *handle;
    const char *data;
    size_t length;
    size_t limit;              /* It grows no further than this. */
    const Pcodepage *codepage; /* What stored strings are decoded with, or NULL. */
    bool is_translated;
} Window;

const Pcodepage *encoding_codepage(const P_t *pads, Encoding encoding);

Window window_open(P_t *pads, Encoding encoding);
void window_cap(Window *window, size_t cap); /* 0 is no cap. */

bool window_grow(Window *window);                /* False when there is no more. */
bool window_need(Window *window, size_t length); /* Grows to at least that length, if it can. */

static inline Bytes window_bytes(const Window *window) { return (Bytes){window->data, window->length}; }

/* The byte at an index, or WINDOW_END. */
static inline int window_peek(Window *window, size_t index) {
    return index < window->length || window_need(window, index + 1) ? (uint8_t)window->data[index]
                                                                    : WINDOW_END;
}

/* The index of the first such byte at or after `from`; without one, the whole window's length. */
size_t window_find_byte(Window *window, size_t from, char byte);

bool window_ends_record(const Window *window); /* Whether an end of record follows `length` bytes. */
Subject window_subject(const Window *window);

bool window_match_regex(Window *window, const Pregexp_t *regex, size_t *length);
bool window_search_regex(Window *window, const Pregexp_t *regex, size_t *begin);

#endif
