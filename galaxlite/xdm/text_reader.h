/* text_reader.h: taking small pieces off the front of a text. Each step leaves the text as it was
 * when it finds nothing to take. */
#ifndef GALAXLITE_XDM_TEXT_READER_H
#define GALAXLITE_XDM_TEXT_READER_H

#include "base/ascii.h"
#include "base/calendar.h"

static inline bool take_char(Bytes *text, char c) {
    if (text->length == 0 || text->data[0] != c)
        return false;
    *text = bytes_from(*text, 1);
    return true;
}

static inline bool take_text(Bytes *text, Bytes prefix) {
    if (!bytes_starts_with(*text, prefix))
        return false;
    *text = bytes_from(*text, prefix.length);
    return true;
}

/* Takes all before the delimiter, or else all, and drops the delimiter. */
static inline Bytes take_until(Bytes *text, Bytes delimiter) {
    const size_t end = bytes_find(*text, delimiter);
    const Bytes taken = end == BYTES_NOT_FOUND ? *text : bytes_slice(*text, 0, end);
    *text = bytes_from(*text, end == BYTES_NOT_FOUND ? text->length : end + delimiter.length);
    return taken;
}

/* Returns how many digits it took. Too large a number reads as UINT64_MAX. */
static inline size_t take_number(Bytes *text, uint64_t *number) {
    size_t count = 0;
    for (*number = 0; count < text->length && ascii_is_digit(text->data[count]); count++)
        *number =
            *number >= UINT64_MAX / 10 ? UINT64_MAX : *number * 10 + (uint64_t)(text->data[count] - '0');
    *text = bytes_from(*text, count);
    return count;
}

/* The digits of a fraction of a second. False if there are none. */
static inline bool take_nanos(Bytes *text, int32_t *nanos) {
    size_t count = 0;
    *nanos = 0;
    for (int32_t unit = NANOS_PER_SECOND / 10; count < text->length && ascii_is_digit(text->data[count]);
         unit /= 10)
        *nanos += unit * (text->data[count++] - '0');
    *text = bytes_from(*text, count);
    return count > 0;
}

#endif
