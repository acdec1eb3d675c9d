/* digits.h: digit patterns such as #,##0, which all the format functions share. */
#ifndef GALAXLITE_FUNCTIONS_FORMAT_DIGITS_H
#define GALAXLITE_FUNCTIONS_FORMAT_DIGITS_H

#include "base/integer.h"

typedef struct Separator {
    size_t position; /* How many digits stand between it and the decimal point. */
    uint32_t character;
} Separator;

typedef struct DigitPattern {
    uint32_t zero; /* Of the family of digits to write. */
    size_t mandatory, optional;
    Separator *separators; /* From left to right. */
    size_t separator_count;
    size_t interval;  /* Of regular separators, which go on beyond the pattern; or 0. */
    bool is_fraction; /* It stands after the point, and so is read from the left. */
} DigitPattern;

/* A pattern starts with only `zero` and `is_fraction` set, and grows from left to right. These return
 * false when an optional digit is nearer the point than a mandatory one, or separators are adjacent. */
bool digit_pattern_add_digit(DigitPattern *pattern, bool is_optional);
bool digit_pattern_add_separator(DigitPattern *pattern, uint32_t character, Arena *arena);
bool digit_pattern_finish(DigitPattern *pattern); /* False when a separator touches the point. */

/* Reads the kind that fn:format-integer takes, in which any punctuation separates. */
bool digit_pattern_parse(Bytes token, bool is_fraction, Arena *arena, DigitPattern *pattern);
bool has_decimal_digit(Bytes text);

/* Writes ASCII digits in the pattern's family, padded and grouped. */
void digit_pattern_append(Buffer *out, const DigitPattern *pattern, Bytes digits);
void digit_pattern_append_number(Buffer *out, const DigitPattern *pattern,
                                 Int128 number); /* Its magnitude. */

#endif
