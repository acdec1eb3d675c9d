#include "base/decimal.h"

#include "base/ascii.h"
#include "base/wide.h"

#include <math.h>

/* A result before it is cut to size. */
typedef struct Exact {
    Wide magnitude;
    int32_t scale;
    bool is_negative;
    bool has_more; /* Nonzero digits follow the magnitude's last. */
} Exact;

/* What dropped digits amount to, in units of the last digit kept. */
typedef enum Rest { REST_NONE, REST_BELOW_HALF, REST_HALF, REST_ABOVE_HALF } Rest;

static Rest rest_of(Uint128 remainder, Uint128 unit, bool has_more) {
    if (remainder == unit / 2)
        return has_more ? REST_ABOVE_HALF : REST_HALF;
    if (remainder > unit / 2)
        return REST_ABOVE_HALF;
    return remainder != 0 || has_more ? REST_BELOW_HALF : REST_NONE;
}

static bool rounds_away_from_zero(Rounding rounding, Rest rest, bool is_negative, bool is_odd) {
    switch (rounding) {
    case ROUND_FLOOR:
        return rest != REST_NONE && is_negative;
    case ROUND_CEILING:
        return rest != REST_NONE && !is_negative;
    case ROUND_HALF_CEILING:
        return rest == REST_ABOVE_HALF || (rest == REST_HALF && !is_negative);
    case ROUND_HALF_EVEN:
        return rest == REST_ABOVE_HALF || (rest == REST_HALF && is_odd);
    default:
        return false;
    }
}

static bool signed_integer(Uint128 magnitude, bool is_negative, Int128 *value) {
    *value = (Int128)(is_negative ? -magnitude : magnitude);
    return magnitude <= (Uint128)INT128_MAX + is_negative;
}

static bool fits_128_bits(Wide value) { return wide_compare(value, wide_of(wide_low(value))) == 0; }

/* Never more than must go, so that the digits are dropped in a few steps. */
static int32_t excess_digits(const Exact *exact) {
    int32_t excess = integer_digit_count(wide_low(exact->magnitude)) - DECIMAL_DIGITS;
    for (int32_t i = 2; i < WIDE_LIMBS; i++)
        if (exact->magnitude.limbs[i])
            excess = WORD_DIGITS * i + integer_digit_count(exact->magnitude.limbs[i]) - DECIMAL_DIGITS;
    if (excess < exact->scale - DECIMAL_MAX_SCALE)
        excess = exact->scale - DECIMAL_MAX_SCALE;
    if (excess > exact->scale)
        excess = exact->scale;
    return excess < WORD_DIGITS ? excess : WORD_DIGITS;
}

static bool cut_to_size(Exact exact, Decimal *result) {
    Rest rest = exact.has_more ? REST_BELOW_HALF : REST_NONE;
    for (int32_t excess; (excess = excess_digits(&exact)) > 0; exact.scale -= excess) {
        const Uint128 unit = integer_power_of_ten(excess);
        rest = rest_of(wide_divide(&exact.magnitude, unit), unit, rest != REST_NONE);
    }
    if (rounds_away_from_zero(ROUND_HALF_EVEN, rest, exact.is_negative, exact.magnitude.limbs[0] & 1))
        exact.magnitude = wide_add(exact.magnitude, wide_of(1));
    result->scale = exact.scale;
    return fits_128_bits(exact.magnitude) &&
           signed_integer(wide_low(exact.magnitude), exact.is_negative, &result->coefficient);
}

static int32_t common_scale(Decimal a, Decimal b) { return a.scale > b.scale ? a.scale : b.scale; }

static Wide magnitude_at_scale(Decimal value, int32_t scale) {
    return wide_shift_digits(wide_of(integer_magnitude(value.coefficient)), scale - value.scale);
}

/* Brings both to one scale, unless that would overflow. */
static bool align(Decimal *a, Decimal *b) {
    if (a->scale == b->scale)
        return true;
    Decimal *coarse = a->scale < b->scale ? a : b;
    const int32_t shift = common_scale(*a, *b) - coarse->scale;
    Int128 shifted;
    if (shift > INTEGER_MAX_POWER ||
        __builtin_mul_overflow(coarse->coefficient, (Int128)integer_power_of_ten(shift), &shifted))
        return false;
    *coarse = (Decimal){shifted, coarse->scale + shift};
    return true;
}

/* Adds b's magnitude with the given sign. */
static bool add_widely(Decimal a, Decimal b, bool b_is_negative, Decimal *sum) {
    const int32_t scale = common_scale(a, b);
    const Wide left = magnitude_at_scale(a, scale);
    const Wide right = magnitude_at_scale(b, scale);
    const bool a_is_negative = a.coefficient < 0;
    if (a_is_negative == b_is_negative)
        return cut_to_size((Exact){wide_add(left, right), scale, a_is_negative}, sum);
    if (wide_compare(left, right) >= 0)
        return cut_to_size((Exact){wide_subtract(left, right), scale, a_is_negative}, sum);
    return cut_to_size((Exact){wide_subtract(right, left), scale, b_is_negative}, sum);
}

bool decimal_add(Decimal a, Decimal b, Decimal *sum) {
    if (!align(&a, &b) || __builtin_add_overflow(a.coefficient, b.coefficient, &sum->coefficient))
        return add_widely(a, b, b.coefficient < 0, sum);
    sum->scale = a.scale;
    return true;
}

bool decimal_subtract(Decimal a, Decimal b, Decimal *difference) {
    if (!align(&a, &b) || __builtin_sub_overflow(a.coefficient, b.coefficient, &difference->coefficient))
        return add_widely(a, b, b.coefficient > 0, difference);
    difference->scale = a.scale;
    return true;
}

static bool signs_differ(Decimal a, Decimal b) { return (a.coefficient < 0) != (b.coefficient < 0); }

bool decimal_multiply(Decimal a, Decimal b, Decimal *product) {
    product->scale = a.scale + b.scale;
    if (product->scale <= DECIMAL_MAX_SCALE &&
        !__builtin_mul_overflow(a.coefficient, b.coefficient, &product->coefficient))
        return true;
    const Wide magnitude = wide_multiply(magnitude_at_scale(a, a.scale), integer_magnitude(b.coefficient));
    return cut_to_size((Exact){magnitude, product->scale, signs_differ(a, b)}, product);
}

/* Drops trailing zeros, and a place for each, while places are left. */
static uint64_t without_zeros(uint64_t digits, int32_t *places) {
    for (; *places >= 4 && digits % 10000 == 0; *places -= 4)
        digits /= 10000;
    for (; *places > 0 && digits % 10 == 0; --*places)
        digits /= 10;
    return digits;
}

/* Long division of one word by another, a word of digits at a step. False leaves the rest to the general
 * code. */
static bool divide_words(Decimal dividend, Decimal divisor, Decimal *quotient) {
    if ((integer_magnitude(dividend.coefficient) | integer_magnitude(divisor.coefficient)) > UINT64_MAX)
        return false;
    const uint64_t by = (uint64_t)integer_magnitude(divisor.coefficient);
    uint64_t remainder = (uint64_t)integer_magnitude(dividend.coefficient) % by;
    Uint128 digits = (uint64_t)integer_magnitude(dividend.coefficient) / by;
    int32_t scale = dividend.scale - divisor.scale;
    for (int32_t room; remainder != 0 && (room = DECIMAL_DIGITS - integer_digit_count(digits)) > 0;) {
        int32_t count = room < WORD_DIGITS ? room : WORD_DIGITS;
        const Uint128 shifted = remainder * integer_power_of_ten(count);
        uint64_t next = (uint64_t)(shifted / by);
        remainder = (uint64_t)shifted - next * by;
        if (remainder == 0)
            next = without_zeros(next, &count);
        digits = digits * integer_power_of_ten(count) + next;
        scale += count;
    }
    digits += (Uint128)remainder * 2 + (digits & 1) > by;
    quotient->scale = scale;
    return scale >= 0 && scale <= DECIMAL_MAX_SCALE &&
           signed_integer(digits, signs_differ(dividend, divisor), &quotient->coefficient);
}

static bool divide_widely(Decimal dividend, Decimal divisor, Decimal *quotient) {
    const Uint128 by = integer_magnitude(divisor.coefficient);
    /* One digit more than is kept, to round by. */
    int32_t scale = DECIMAL_DIGITS + 1 + integer_digit_count(by) - divisor.scale -
                    integer_digit_count(integer_magnitude(dividend.coefficient)) + dividend.scale;
    if (scale < 0)
        return false;
    scale += scale == 0;
    Exact exact = {magnitude_at_scale(dividend, scale + divisor.scale), scale,
                   signs_differ(dividend, divisor)};
    exact.has_more = wide_divide(&exact.magnitude, by) != 0;
    return cut_to_size(exact, quotient);
}

bool decimal_divide(Decimal dividend, Decimal divisor, Decimal *quotient) {
    if (divide_words(dividend, divisor, quotient))
        return true;
    if (dividend.coefficient == 0)
        *quotient = dividend;
    else if (!divide_widely(dividend, divisor, quotient))
        return false;
    *quotient = decimal_trimmed(*quotient);
    return true;
}

/* Returns the remainder. */
static Decimal divide_with_remainder(Decimal dividend, Decimal divisor, Wide *quotient) {
    const int32_t scale = common_scale(dividend, divisor);
    const Wide by = magnitude_at_scale(divisor, scale);
    *quotient = magnitude_at_scale(dividend, scale);
    if (wide_compare(*quotient, by) < 0) {
        *quotient = wide_of(0);
        return dividend;
    }
    /* One of the two kept its scale, so the smaller fits in 128 bits. */
    const Int128 remainder = (Int128)wide_divide(quotient, wide_low(by));
    return (Decimal){dividend.coefficient < 0 ? -remainder : remainder, scale};
}

bool decimal_divide_whole(Decimal dividend, Decimal divisor, Int128 *quotient) {
    if (divisor.coefficient > 0 && align(&dividend, &divisor)) {
        *quotient = dividend.coefficient / divisor.coefficient;
        return true;
    }
    Wide magnitude;
    divide_with_remainder(dividend, divisor, &magnitude);
    return fits_128_bits(magnitude) &&
           signed_integer(wide_low(magnitude), signs_differ(dividend, divisor), quotient);
}

Decimal decimal_remainder(Decimal dividend, Decimal divisor) {
    if (divisor.coefficient > 0 && align(&dividend, &divisor))
        return (Decimal){dividend.coefficient % divisor.coefficient, dividend.scale};
    Wide quotient;
    return divide_with_remainder(dividend, divisor, &quotient);
}

int decimal_compare(Decimal a, Decimal b) {
    if (signs_differ(a, b) || align(&a, &b))
        return (a.coefficient > b.coefficient) - (a.coefficient < b.coefficient);
    const int32_t scale = common_scale(a, b);
    const int order = wide_compare(magnitude_at_scale(a, scale), magnitude_at_scale(b, scale));
    return a.coefficient < 0 ? -order : order;
}

Decimal decimal_trimmed(Decimal value) {
    if (value.coefficient == (uint64_t)value.coefficient) {
        value.coefficient = without_zeros((uint64_t)value.coefficient, &value.scale);
        return value;
    }
    for (; value.scale > 0 && value.coefficient % 10 == 0; value.scale--)
        value.coefficient /= 10;
    return value;
}

bool decimal_round(Decimal value, int32_t places, Rounding rounding, Decimal *rounded) {
    *rounded = value;
    if (places >= value.scale || value.coefficient == 0)
        return true;
    const int64_t dropped = (int64_t)value.scale - places;
    const Uint128 magnitude = integer_magnitude(value.coefficient);
    Uint128 kept = 0;
    Rest rest = REST_BELOW_HALF;
    if (dropped <= INTEGER_MAX_POWER) {
        const Uint128 unit = integer_power_of_ten((int32_t)dropped);
        kept = magnitude / unit;
        rest = rest_of(magnitude - kept * unit, unit, false);
    }
    kept += rounds_away_from_zero(rounding, rest, value.coefficient < 0, kept & 1);
    if (places < 0 && kept != 0 &&
        (places < -INTEGER_MAX_POWER || __builtin_mul_overflow(kept, integer_power_of_ten(-places), &kept)))
        return false;
    rounded->scale = places > 0 ? places : 0;
    return signed_integer(kept, value.coefficient < 0, &rounded->coefficient);
}

Int128 decimal_to_integer(Decimal value, Rounding rounding) {
    decimal_round(value, 0, rounding, &value); /* A value with a fraction has room to be rounded up. */
    return value.coefficient;
}

static Scientific scientific_of(Decimal value) {
    return (Scientific){integer_magnitude(value.coefficient), -value.scale};
}

double decimal_to_double(Decimal value) {
    const double magnitude = scientific_to_double(scientific_of(value));
    return value.coefficient < 0 ? -magnitude : magnitude;
}

float decimal_to_float(Decimal value) {
    const float magnitude = scientific_to_float(scientific_of(value));
    return value.coefficient < 0 ? -magnitude : magnitude;
}

bool decimal_from_double(double value, Decimal *decimal) {
    if (fabs(value) >= 0x1p127)
        return false;
    if (value == trunc(value)) {
        *decimal = (Decimal){(Int128)value, 0};
        return true;
    }
    return decimal_from_scientific(double_expansion(value, DECIMAL_DIGITS), value < 0, decimal);
}

bool decimal_from_scientific(Scientific magnitude, bool is_negative, Decimal *decimal) {
    const int32_t zeros = magnitude.exponent > 0 ? magnitude.exponent : 0;
    if (zeros > DECIMAL_DIGITS)
        return false;
    const Exact exact = {wide_shift_digits(wide_of(magnitude.digits), zeros), zeros - magnitude.exponent,
                         is_negative};
    if (!cut_to_size(exact, decimal))
        return false;
    *decimal = decimal_trimmed(*decimal);
    return true;
}

/* The digits are well formed. */
static DecimalParse parse_long(Bytes digits, bool is_negative, Decimal *value) {
    Exact exact = {.is_negative = is_negative};
    bool in_fraction = false;
    for (size_t i = 0; i < digits.length; i++) {
        const char c = digits.data[i];
        const bool is_full = exact.magnitude.limbs[3] != 0 || exact.scale > DECIMAL_MAX_SCALE;
        if (c == '.') {
            in_fraction = true;
        } else if (is_full) {
            exact.has_more |= c != '0';
        } else {
            exact.magnitude = wide_add(wide_multiply(exact.magnitude, 10), wide_of((uint8_t)(c - '0')));
            exact.scale += in_fraction;
        }
    }
    return cut_to_size(exact, value) ? DECIMAL_PARSED : DECIMAL_TOO_LARGE;
}

DecimalParse decimal_parse(Bytes text, Decimal *value) {
    const bool is_negative = text.length > 0 && text.data[0] == '-';
    const Bytes digits = bytes_from(text, is_negative || (text.length > 0 && text.data[0] == '+'));
    size_t point = BYTES_NOT_FOUND;
    uint64_t magnitude = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (ascii_is_digit(digits.data[i]))
            magnitude = magnitude * 10 + (uint64_t)(digits.data[i] - '0');
        else if (digits.data[i] == '.' && point == BYTES_NOT_FOUND)
            point = i;
        else
            return DECIMAL_MALFORMED;
    }
    const size_t count = digits.length - (point != BYTES_NOT_FOUND);
    if (count == 0)
        return DECIMAL_MALFORMED;
    if (count > WORD_DIGITS)
        return parse_long(digits, is_negative, value);
    *value = (Decimal){is_negative ? -(Int128)magnitude : (Int128)magnitude,
                       point == BYTES_NOT_FOUND ? 0 : (int32_t)(count - point)};
    return DECIMAL_PARSED;
}

void decimal_append(Buffer *out, Decimal value) {
    if (value.scale > 0)
        value = decimal_trimmed(value);
    const size_t first_digit = out->length + (value.coefficient < 0);
    integer_append(out, value.coefficient);
    if (value.scale == 0)
        return;
    const size_t scale = (size_t)value.scale;
    const size_t count = out->length - first_digit;
    const size_t zeros = count > scale ? 0 : scale + 1 - count;
    const size_t moved = count > scale ? scale : count;
    char *fraction = buffer_reserve(out, zeros + 1) - moved;
    memmove(fraction + zeros + 1, fraction, moved);
    memset(fraction, '0', zeros + 1);
    out->length += zeros + 1;
    out->data[out->length - scale - 1] = '.';
}
