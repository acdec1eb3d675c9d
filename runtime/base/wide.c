#include "base/wide.h"

int wide_compare(Wide a, Wide b) {
    for (size_t i = WIDE_LIMBS; i-- > 0;)
        if (a.limbs[i] != b.limbs[i])
            return a.limbs[i] < b.limbs[i] ? -1 : 1;
    return 0;
}

Wide wide_add(Wide a, Wide b) {
    Uint128 carry = 0;
    for (size_t i = 0; i < WIDE_LIMBS; i++, carry >>= 64) {
        carry += (Uint128)a.limbs[i] + b.limbs[i];
        a.limbs[i] = (uint64_t)carry;
    }
    return a;
}

Wide wide_subtract(Wide a, Wide b) {
    uint64_t borrow = 0;
    for (size_t i = 0; i < WIDE_LIMBS; i++) {
        const Uint128 difference = (Uint128)a.limbs[i] - b.limbs[i] - borrow;
        a.limbs[i] = (uint64_t)difference;
        borrow = (uint64_t)(difference >> 127);
    }
    return a;
}

Wide wide_multiply(Wide a, Uint128 b) {
    Wide product = {{0}};
    for (size_t shift = 0; b != 0; shift++, b >>= 64) {
        Uint128 carry = 0;
        for (size_t i = shift; i < WIDE_LIMBS; i++, carry >>= 64) {
            carry += (Uint128)a.limbs[i - shift] * (uint64_t)b + product.limbs[i];
            product.limbs[i] = (uint64_t)carry;
        }
    }
    return product;
}

Wide wide_shift_digits(Wide value, int32_t digits) {
    for (; digits > INTEGER_MAX_POWER; digits -= INTEGER_MAX_POWER)
        value = wide_multiply(value, integer_power_of_ten(INTEGER_MAX_POWER));
    return wide_multiply(value, integer_power_of_ten(digits));
}

static uint64_t divide_limb_by_bits(uint64_t limb, Uint128 divisor, Uint128 *remainder) {
    uint64_t quotient = 0;
    for (uint32_t bit = 64; bit-- > 0;) {
        *remainder = *remainder << 1 | (limb >> bit & 1);
        if (*remainder >= divisor) {
            *remainder -= divisor;
            quotient |= UINT64_C(1) << bit;
        }
    }
    return quotient;
}

Uint128 wide_divide(Wide *value, Uint128 divisor) {
    Uint128 remainder = 0;
    for (size_t i = WIDE_LIMBS; i-- > 0;) {
        if (remainder > UINT64_MAX) {
            value->limbs[i] = divide_limb_by_bits(value->limbs[i], divisor, &remainder);
            continue;
        }
        const Uint128 dividend = remainder << 64 | value->limbs[i];
        value->limbs[i] = dividend < divisor ? 0 : (uint64_t)(dividend / divisor);
        remainder = dividend - value->limbs[i] * divisor;
    }
    return remainder;
}
