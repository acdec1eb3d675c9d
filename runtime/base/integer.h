/* integer.h: 128-bit integers, and integers as text. */
#ifndef BASE_INTEGER_H
#define BASE_INTEGER_H

#include "base/buffer.h"

/* Aligned like a pointer, so that they fit arenas and leave no holes in structs. */
__extension__ typedef __int128 Int128 __attribute__((aligned(8)));
__extension__ typedef unsigned __int128 Uint128 __attribute__((aligned(8)));

#define INT128_MAX ((Int128)(~(Uint128)0 >> 1))
#define INT128_MIN (-INT128_MAX - 1)

/* The greatest powers of ten that fit in 64 and in 128 bits. */
enum { WORD_DIGITS = 19, INTEGER_MAX_POWER = 38 };

static inline Uint128 integer_magnitude(Int128 value) { return value < 0 ? -(Uint128)value : (Uint128)value; }

Uint128 integer_power_of_ten(int32_t exponent); /* From 0 to INTEGER_MAX_POWER. */
int32_t integer_digit_count(Uint128 value);     /* 0 for zero. */

void integer_append(Buffer *out, Int128 value);
void integer_append_padded(Buffer *out, uint64_t value, uint32_t least_digits); /* With leading zeros. */

#endif
