#include "galaxlite/exec/aggregate/exact_sum.h"

#include "base/wide.h"
#include "galaxlite/spill/encoding.h"

#include <math.h>

/* Terms are rounded to this many places, which leaves a Wide room for 10^17 of the largest. */
enum { EXCESS_SCALE = 60 };

typedef struct DecimalExcess {
    Wide positive, negative;
} DecimalExcess;

enum { FRACTION_BITS = 52, LEAST_EXPONENT = -1074, EXCESS_LIMBS = 36 };

/* Two's complement, lowest limb first. Bit 0 is the least double. */
typedef struct BinaryExcess {
    uint64_t limbs[EXCESS_LIMBS];
} BinaryExcess;

static void save_parts(Buffer *out, Int128 coefficient, int32_t scale, const void *excess, size_t size) {
    const Uint128 folded = (Uint128)coefficient << 1 ^ (coefficient < 0 ? ~(Uint128)0 : 0);
    varint_append(out, (uint64_t)folded);
    varint_append(out, (uint64_t)(folded >> 64));
    varint_append(out, (uint64_t)scale);
    counted_append(out, (Bytes){excess, excess ? size : 0});
}

/* False when there is no excess. */
static bool read_parts(const char **cursor, Int128 *coefficient, int32_t *scale, void *excess) {
    Uint128 folded = varint_read(cursor);
    folded |= (Uint128)varint_read(cursor) << 64;
    *coefficient = (Int128)(folded >> 1 ^ -(folded & 1));
    *scale = (int32_t)varint_read(cursor);
    const Bytes saved = counted_read(cursor);
    memcpy(excess, saved.data, saved.length);
    return saved.length != 0;
}

static bool rescale(Int128 *coefficient, int32_t digits) {
    Int128 product;
    if (digits > INTEGER_MAX_POWER ||
        __builtin_mul_overflow(*coefficient, (Int128)integer_power_of_ten(digits), &product))
        return false;
    *coefficient = product;
    return true;
}

static void add_to_decimal_excess(DecimalExcess *excess, Int128 coefficient, int32_t scale) {
    Wide *side = coefficient < 0 ? &excess->negative : &excess->positive;
    *side = wide_add(*side, wide_shift_digits(wide_of(integer_magnitude(coefficient)), EXCESS_SCALE - scale));
}

static DecimalExcess *decimal_excess(DecimalSum *sum, Arena *storage) {
    if (!sum->excess)
        sum->excess = ARENA_NEW(storage, DecimalExcess);
    return sum->excess;
}

void decimal_sum_add_rescaling(DecimalSum *sum, Decimal term, Arena *storage) {
    if (term.scale > EXCESS_SCALE)
        decimal_round(term, EXCESS_SCALE, ROUND_HALF_EVEN, &term);
    if (term.scale > sum->scale && rescale(&sum->coefficient, term.scale - sum->scale))
        sum->scale = term.scale;
    else if (term.scale < sum->scale && rescale(&term.coefficient, sum->scale - term.scale))
        term.scale = sum->scale;
    Int128 total;
    if (term.scale != sum->scale || __builtin_add_overflow(sum->coefficient, term.coefficient, &total)) {
        if (sum->coefficient)
            add_to_decimal_excess(decimal_excess(sum, storage), sum->coefficient, sum->scale);
        total = term.coefficient;
    }
    sum->coefficient = total;
    sum->scale = term.scale;
}

/* Drops fraction digits until at most DECIMAL_DIGITS are left, and rounds half to even. */
static bool narrow(Wide magnitude, Decimal *value) {
    const Wide limit = wide_of(integer_power_of_ten(DECIMAL_DIGITS));
    Uint128 last_dropped = 0;
    bool dropped_more = false;
    for (value->scale = EXCESS_SCALE; value->scale > 0 && wide_compare(magnitude, limit) >= 0;
         value->scale--) {
        dropped_more |= last_dropped != 0;
        last_dropped = wide_divide(&magnitude, 10);
    }
    if (last_dropped > 5 || (last_dropped == 5 && (dropped_more || (magnitude.limbs[0] & 1))))
        magnitude = wide_add(magnitude, wide_of(1));
    value->coefficient = (Int128)wide_low(magnitude);
    *value = decimal_trimmed(*value);
    return wide_compare(magnitude, wide_of(INT128_MAX)) <= 0;
}

bool decimal_sum_value(const DecimalSum *sum, Decimal *value) {
    *value = (Decimal){sum->coefficient, sum->scale};
    if (!sum->excess && integer_magnitude(sum->coefficient) < integer_power_of_ten(DECIMAL_DIGITS))
        return true;
    DecimalExcess total = sum->excess ? *sum->excess : (DecimalExcess){0};
    add_to_decimal_excess(&total, sum->coefficient, sum->scale);
    if (wide_compare(total.positive, total.negative) >= 0)
        return narrow(wide_subtract(total.positive, total.negative), value);
    if (!narrow(wide_subtract(total.negative, total.positive), value))
        return false;
    value->coefficient = -value->coefficient;
    return true;
}

void decimal_sum_save(const DecimalSum *sum, Buffer *out) {
    save_parts(out, sum->coefficient, sum->scale, sum->excess, sizeof *sum->excess);
}

void decimal_sum_absorb(DecimalSum *sum, const char **cursor, Arena *storage) {
    Decimal term;
    DecimalExcess other;
    if (read_parts(cursor, &term.coefficient, &term.scale, &other)) {
        DecimalExcess *excess = decimal_excess(sum, storage);
        excess->positive = wide_add(excess->positive, other.positive);
        excess->negative = wide_add(excess->negative, other.negative);
    }
    decimal_sum_add(sum, term, storage);
}

static bool shift_left(Int128 *coefficient, int32_t bits) {
    if (bits >= 127)
        return *coefficient == 0;
    const Int128 shifted = (Int128)((Uint128)*coefficient << bits);
    if (shifted >> bits != *coefficient)
        return false;
    *coefficient = shifted;
    return true;
}

static void add_limbs(BinaryExcess *excess, const BinaryExcess *term) {
    Uint128 carry = 0;
    for (size_t i = 0; i < EXCESS_LIMBS; i++, carry >>= 64) {
        carry += (Uint128)excess->limbs[i] + term->limbs[i];
        excess->limbs[i] = (uint64_t)carry;
    }
}

static void add_to_binary_excess(BinaryExcess *excess, Int128 coefficient, int32_t exponent) {
    BinaryExcess term = {0};
    const int32_t lowest = exponent / 64, bits = exponent % 64;
    term.limbs[lowest] = (uint64_t)coefficient << bits;
    Int128 rest = coefficient >> (64 - bits);
    for (int32_t i = lowest + 1; i < EXCESS_LIMBS; i++, rest >>= 64)
        term.limbs[i] = (uint64_t)rest;
    add_limbs(excess, &term);
}

static BinaryExcess *binary_excess(BinarySum *sum, Arena *storage) {
    if (!sum->excess)
        sum->excess = ARENA_NEW(storage, BinaryExcess);
    return sum->excess;
}

static inline void add_binary(BinarySum *sum, Int128 coefficient, int32_t exponent, Arena *storage) {
    if (coefficient == 0)
        return;
    if (sum->coefficient == 0 ||
        (exponent < sum->exponent && shift_left(&sum->coefficient, sum->exponent - exponent)))
        sum->exponent = exponent;
    else if (exponent > sum->exponent && shift_left(&coefficient, exponent - sum->exponent))
        exponent = sum->exponent;
    Int128 total;
    if (exponent != sum->exponent || __builtin_add_overflow(sum->coefficient, coefficient, &total)) {
        add_to_binary_excess(binary_excess(sum, storage), sum->coefficient, sum->exponent);
        total = coefficient;
    }
    sum->coefficient = total;
    sum->exponent = exponent;
}

static Int128 split_double(double value, int32_t *exponent) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const int32_t biased = (int32_t)(bits << 1 >> (FRACTION_BITS + 1));
    const uint64_t hidden_bit = UINT64_C(1) << FRACTION_BITS;
    const int64_t significand = (int64_t)((bits & (hidden_bit - 1)) | (biased ? hidden_bit : 0));
    *exponent = biased ? biased - 1 : 0;
    return signbit(value) ? -significand : significand;
}

void binary_sum_add(BinarySum *sum, double term, Arena *storage) {
    int32_t exponent;
    const Int128 coefficient = split_double(term, &exponent);
    add_binary(sum, coefficient, exponent, storage);
}

/* The two leading limbs have more bits than a double, so the lowest can stand for all below it. */
static double round_excess(const BinaryExcess *excess) {
    const uint64_t *limbs = excess->limbs;
    int32_t top = EXCESS_LIMBS - 1;
    Int128 leading = (Int128)((Uint128)limbs[top] << 64 | limbs[top - 1]);
    for (; top > 1 && leading == (int64_t)leading; top--)
        leading = (Int128)((Uint128)leading << 64 | limbs[top - 2]);
    for (int32_t i = 0; i < top - 1; i++)
        leading |= limbs[i] != 0;
    return ldexp((double)leading, 64 * (top - 1) + LEAST_EXPONENT);
}

double binary_sum_value(const BinarySum *sum, double last_term) {
    if (!sum->excess && last_term == 0)
        return ldexp((double)sum->coefficient, sum->exponent + LEAST_EXPONENT);
    BinaryExcess total = sum->excess ? *sum->excess : (BinaryExcess){0};
    add_to_binary_excess(&total, sum->coefficient, sum->exponent);
    int32_t exponent;
    const Int128 coefficient = split_double(last_term, &exponent);
    add_to_binary_excess(&total, coefficient, exponent);
    return round_excess(&total);
}

void binary_sum_save(const BinarySum *sum, Buffer *out) {
    save_parts(out, sum->coefficient, sum->exponent, sum->excess, sizeof *sum->excess);
}

void binary_sum_absorb(BinarySum *sum, const char **cursor, Arena *storage) {
    Int128 coefficient;
    int32_t exponent;
    BinaryExcess other;
    if (read_parts(cursor, &coefficient, &exponent, &other))
        add_limbs(binary_excess(sum, storage), &other);
    add_binary(sum, coefficient, exponent, storage);
}
