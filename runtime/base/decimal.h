/* decimal.h: exact decimal numbers of up to 38 digits.
 *
 * A result with more digits than that loses fraction digits, rounded half to even. An operation
 * returns false when even the whole part does not fit.
 */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include "base/integer.h"

/* coefficient / 10^scale, with scale >= 0. Trailing zeros are allowed, so equal values may differ here. */
typedef struct Decimal {
    Int128 coefficient;
    int32_t scale;
} Decimal;

bool decimal_add(Decimal a, Decimal b, Decimal *sum);
bool decimal_multiply(Decimal a, Decimal b, Decimal *product);
bool decimal_divide(Decimal dividend, Decimal divisor, Decimal *quotient); /* The divisor is not zero. */
int decimal_compare(Decimal a, Decimal b);
double decimal_to_double(Decimal value);
void decimal_append(Buffer *out, Decimal value); /* No exponent and no trailing zeros: 1.5, 20, -0.25. */

#endif
