/* decimal.h: exact decimal numbers of up to 38 digits.
 *
 * A result with more digits than that, or with more than DECIMAL_MAX_SCALE places, loses fraction
 * digits, rounded half to even. An operation returns false when even the whole part does not fit.
 */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include "base/floating.h"

enum { DECIMAL_DIGITS = 38, DECIMAL_MAX_SCALE = 76 };

/* coefficient / 10^scale, with scale >= 0. Trailing zeros are allowed, so equal values may differ here. */
typedef struct Decimal {
    Int128 coefficient;
    int32_t scale;
} Decimal;

typedef enum Rounding {
    ROUND_FLOOR,
    ROUND_CEILING,
    ROUND_TOWARD_ZERO,
    ROUND_HALF_CEILING,
    ROUND_HALF_EVEN
} Rounding;

bool decimal_add(Decimal a, Decimal b, Decimal *sum);
bool decimal_subtract(Decimal a, Decimal b, Decimal *difference);
bool decimal_multiply(Decimal a, Decimal b, Decimal *product);

/* The divisor is not zero. The whole quotient is cut toward zero, and the remainder goes with it. */
bool decimal_divide(Decimal dividend, Decimal divisor, Decimal *quotient);
bool decimal_divide_whole(Decimal dividend, Decimal divisor, Int128 *quotient);
Decimal decimal_remainder(Decimal dividend, Decimal divisor);

int decimal_compare(Decimal a, Decimal b);
Decimal decimal_trimmed(Decimal value); /* Without trailing zeros in the fraction. */

/* To `places` fraction digits; a negative number rounds to tens, hundreds and so on. */
bool decimal_round(Decimal value, int32_t places, Rounding rounding, Decimal *rounded);
Int128 decimal_to_integer(Decimal value, Rounding rounding);

/* Each gives the nearest value. */
double decimal_to_double(Decimal value);
float decimal_to_float(Decimal value);
bool decimal_from_double(double value, Decimal *decimal); /* The value is finite. */
bool decimal_from_scientific(Scientific magnitude, bool is_negative, Decimal *decimal);

typedef enum DecimalParse { DECIMAL_PARSED, DECIMAL_MALFORMED, DECIMAL_TOO_LARGE } DecimalParse;

/* Reads all of the text: an optional sign, then digits with at most one point. Without a point the
 * scale is 0, so this reads integers too. */
DecimalParse decimal_parse(Bytes text, Decimal *value);
void decimal_append(Buffer *out, Decimal value); /* No exponent and no trailing zeros: 1.5, 20, -0.25. */

#endif
