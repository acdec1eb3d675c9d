/* codepage.h: character sets of one byte per character. */
#ifndef PADS_CODEPAGE_H
#define PADS_CODEPAGE_H

#include "base/buffer.h"
#include "pads/handle.h"

struct Pcodepage {
    uint16_t characters[256];
};

extern const Pcodepage CODEPAGE_037;

typedef enum CharsetKind { CHARSET_UNKNOWN, CHARSET_ONE_BYTE, CHARSET_WIDE } CharsetKind;

/* Looks up an iconv name, and fills the page for a one-byte set. */
CharsetKind codepage_load(const char *name, Pcodepage *page);

static inline bool codepage_is_ebcdic(const Pcodepage *page) { return page->characters[0xF0] == '0'; }

/* The byte as Latin-1, in which literals and regexes are compared; 0xFF for any other character. */
static inline char codepage_narrow(const Pcodepage *page, char byte) {
    const uint16_t character = page->characters[(uint8_t)byte];
    return (char)(character < 0x100 ? character : 0xFF);
}

Bytes codepage_decode(const Pcodepage *page, Bytes bytes, Arena *arena); /* No copy if nothing changes. */

/* From UTF-8, whose stray bytes count as Latin-1; a NULL page is Latin-1 too. False if the page lacks a
 * character. */
bool codepage_encode(const Pcodepage *page, Bytes text, Buffer *out);

#endif
