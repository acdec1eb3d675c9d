#include "base/integer.h"

Uint128 integer_power_of_ten(int32_t exponent) {
    static const uint64_t powers[WORD_DIGITS + 1] = {1U,
                                                     10U,
                                                     100U,
                                                     1000U,
                                                     10000U,
                                                     100000U,
                                                     1000000U,
                                                     10000000U,
                                                     100000000U,
                                                     1000000000U,
                                                     10000000000U,
                                                     100000000000U,
                                                     1000000000000U,
                                                     10000000000000U,
                                                     100000000000000U,
                                                     1000000000000000U,
                                                     10000000000000000U,
                                                     100000000000000000U,
                                                     1000000000000000000U,
                                                     10000000000000000000U};
    if (exponent <= WORD_DIGITS)
        return powers[exponent];
    return (Uint128)powers[WORD_DIGITS] * powers[exponent - WORD_DIGITS];
}

int32_t integer_digit_count(Uint128 value) {
    const uint64_t high = (uint64_t)(value >> 64);
    const int32_t bits = high ? 128 - __builtin_clzll(high) : 64 - __builtin_clzll((uint64_t)value | 1);
    const int32_t estimate = bits * 1233 >> 12; /* 1233 / 4096 is just under log10(2). */
    return estimate + (value >= integer_power_of_ten(estimate));
}

void integer_append_padded(Buffer *out, uint64_t value, uint32_t least_digits) {
    uint32_t digits = (uint32_t)integer_digit_count(value | 1);
    if (digits < least_digits)
        digits = least_digits;
    char *text = buffer_reserve(out, digits);
    for (uint32_t i = digits; i > 0; i--, value /= 10)
        text[i - 1] = (char)('0' + value % 10);
    out->length += digits;
}

void integer_append(Buffer *out, Int128 value) {
    const uint64_t word_base = UINT64_C(10000000000000000000);
    const Uint128 magnitude = integer_magnitude(value);
    if (value < 0)
        buffer_append_char(out, '-');
    if (magnitude <= UINT64_MAX) {
        integer_append_padded(out, (uint64_t)magnitude, 1);
        return;
    }
    integer_append_padded(out, (uint64_t)(magnitude / word_base), 1);
    integer_append_padded(out, (uint64_t)(magnitude % word_base), WORD_DIGITS);
}
