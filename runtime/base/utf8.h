/* utf8.h: reading and writing UTF-8. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include "base/buffer.h"

#define UTF8_INVALID UINT32_MAX

static inline bool utf8_is_continuation(char byte) { return ((uint8_t)byte & 0xC0) == 0x80; }

/* Decodes the character at *offset and steps over it. A byte that starts no valid character gives
 * UTF8_INVALID and is stepped over alone. */
uint32_t utf8_next(Bytes text, size_t *offset);

void utf8_append(Buffer *out, uint32_t codepoint);
size_t utf8_length(Bytes text);       /* In characters; the text must be valid. */
size_t utf8_ascii_prefix(Bytes text); /* How many bytes come before the first that is not ASCII. */
bool utf8_is_valid(Bytes text);

static inline bool utf8_is_ascii(Bytes text) { return utf8_ascii_prefix(text) == text.length; }

/* Appends text for a terminal: control characters other than tab, and invalid bytes, become \xNN. */
void utf8_append_printable(Buffer *out, Bytes text);

#endif
