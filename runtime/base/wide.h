/* wide.h: unsigned integers of 115 digits, for the intermediate results of decimal arithmetic. The
 * caller sees to it that nothing overflows. */
#ifndef BASE_WIDE_H
#define BASE_WIDE_H

#include "base/integer.h"

enum { WIDE_LIMBS = 6 };

typedef struct Wide {
    uint64_t limbs[WIDE_LIMBS]; /* The lowest first. */
} Wide;

static inline Wide wide_of(Uint128 value) { return (Wide){{(uint64_t)value, (uint64_t)(value >> 64)}}; }
static inline Uint128 wide_low(Wide value) { return (Uint128)value.limbs[1] << 64 | value.limbs[0]; }

int wide_compare(Wide a, Wide b);
Wide wide_add(Wide a, Wide b);
Wide wide_subtract(Wide a, Wide b);
Wide wide_multiply(Wide a, Uint128 b);
Wide wide_shift_digits(Wide value, int32_t digits); /* Times 10^digits. */

/* Divides in place by a number from 1 to 2^127, and returns the remainder. */
Uint128 wide_divide(Wide *value, Uint128 divisor);

#endif
