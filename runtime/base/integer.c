#include "base/integer.h"

enum { DIGITS_PER_WORD = 19 };

void integer_append_padded(Buffer *out, uint64_t value, uint32_t least_digits) {
    uint32_t digits = 1;
    for (uint64_t rest = value; rest >= 10; rest /= 10)
        digits++;
    if (digits < least_digits)
        digits = least_digits;
    char *text = buffer_reserve(out, digits);
    for (uint32_t i = digits; i > 0; i--, value /= 10)
        text[i - 1] = (char)('0' + value % 10);
    out->length += digits;
}

void integer_append(Buffer *out, Int128 value) {
    const uint64_t word_base = UINT64_C(10000000000000000000);
    const Uint128 magnitude = value < 0 ? -(Uint128)value : (Uint128)value;
    if (value < 0)
        buffer_append_char(out, '-');
    if (magnitude <= UINT64_MAX) {
        integer_append_padded(out, (uint64_t)magnitude, 1);
        return;
    }
    integer_append_padded(out, (uint64_t)(magnitude / word_base), 1);
    integer_append_padded(out, (uint64_t)(magnitude % word_base), DIGITS_PER_WORD);
}
