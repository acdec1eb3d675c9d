/* ascii.h: classes of ASCII characters, the same under every locale. */
#ifndef BASE_ASCII_H
#define BASE_ASCII_H

#include "base/bytes.h"

static inline bool ascii_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool ascii_is_upper(char c) { return c >= 'A' && c <= 'Z'; }
static inline bool ascii_is_lower(char c) { return c >= 'a' && c <= 'z'; }
static inline bool ascii_is_letter(char c) { return ascii_is_lower(c) || ascii_is_upper(c); }
static inline bool ascii_is_alphanumeric(char c) { return ascii_is_letter(c) || ascii_is_digit(c); }
static inline bool ascii_is_space(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }
static inline char ascii_to_lower(char c) { return (char)(ascii_is_upper(c) ? c + ('a' - 'A') : c); }
static inline char ascii_to_upper(char c) { return (char)(ascii_is_lower(c) ? c - ('a' - 'A') : c); }

static inline bool ascii_equal_ignoring_case(Bytes a, Bytes b) {
    size_t same = 0;
    while (a.length == b.length && same < a.length &&
           ascii_to_lower(a.data[same]) == ascii_to_lower(b.data[same]))
        same++;
    return same == a.length && same == b.length;
}

/* Negative for anything but a hexadecimal digit. */
static inline int ascii_hex_value(char c) {
    const char lower = ascii_to_lower(c);
    return ascii_is_digit(c) ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

#endif
