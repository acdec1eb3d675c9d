/* text_reader.h: taking small pieces off the front of a text. Each step leaves the text as it was
 * when it finds nothing to take. */
#ifndef BASE_TEXT_READER_H
#define BASE_TEXT_READER_H

#include "base/ascii.h"
#include "base/calendar.h"
#include "base/utf8.h"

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

/* Works from the back: `after` gets what follows the last delimiter, and the text keeps what precedes it. */
static inline bool take_after_last(Bytes *text, char delimiter, Bytes *after) {
    for (size_t begin = text->length; begin > 0; begin--) {
        if (text->data[begin - 1] == delimiter) {
            *after = bytes_from(*text, begin);
            text->length = begin - 1;
            return true;
        }
    }
    return false;
}

/* The text is not empty. */
static inline uint32_t take_codepoint(Bytes *text) {
    size_t size = 0;
    const uint32_t codepoint = utf8_next(*text, &size);
    *text = bytes_from(*text, size);
    return codepoint;
}

static inline bool take_space(Bytes *text) {
    const size_t length = text->length;
    while (text->length > 0 && ascii_is_space(text->data[0]))
        *text = bytes_from(*text, 1);
    return text->length < length;
}

/* Drops white space, then takes all up to the next. */
static inline bool take_word(Bytes *text, Bytes *word) {
    take_space(text);
    *word = bytes_slice(*text, 0, 0);
    while (word->length < text->length && !ascii_is_space(text->data[word->length]))
        word->length++;
    *text = bytes_from(*text, word->length);
    return word->length > 0;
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
