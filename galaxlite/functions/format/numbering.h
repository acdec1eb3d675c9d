/* numbering.h: whole numbers as digits, letters, Roman numerals or English words. */
#ifndef GALAXLITE_FUNCTIONS_FORMAT_NUMBERING_H
#define GALAXLITE_FUNCTIONS_FORMAT_NUMBERING_H

#include "galaxlite/functions/format/digits.h"

typedef struct Numbering {
    Bytes token; /* 001, a, I, Ww... */
    bool is_ordinal;
    bool is_decimal;     /* The token is a digit pattern. */
    DigitPattern digits; /* Otherwise plain, for the numbers that the token cannot write. */
} Numbering;

/* False for a malformed digit pattern. An unknown token stands for plain digits. */
bool numbering_parse(Bytes token, bool is_ordinal, Arena *arena, Numbering *numbering);

void numbering_append(Buffer *out, const Numbering *numbering, Int128 number);

/* Writes English words as a token's case asks: W or N in capitals, w or n without, Ww or Nn in title case. */
void append_in_case_of(Buffer *out, Bytes words, Bytes token);

static inline bool is_word_token(Bytes token) {
    return bytes_is(token, "w") || bytes_is(token, "W") || bytes_is(token, "Ww");
}

#endif
