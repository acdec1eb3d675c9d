/* integers.h: integers whose size is known only at run time. */
#ifndef PADS_INTEGERS_H
#define PADS_INTEGERS_H

#include "base/integer.h"

/* From up to 16 bytes of input. */
static inline Uint128 integer_from_bytes(const char *bytes, size_t size, bool is_big_endian) {
    Uint128 value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | (uint8_t)bytes[is_big_endian ? i : size - 1 - i];
    return value;
}

static inline Int128 integer_sign_extended(Uint128 bits, size_t size) {
    const size_t unused = 8 * (sizeof bits - size);
    return (Int128)(bits << unused) >> unused;
}

/* From and to a rep of 1, 2, 4 or 8 bytes. */
static inline Int128 integer_load(const void *rep, size_t size, bool is_signed) {
    const Uint128 bits = integer_from_bytes(rep, size, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    return is_signed ? integer_sign_extended(bits, size) : (Int128)bits;
}

static inline void integer_store(void *rep, size_t size, Int128 value) {
    const size_t skipped = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? sizeof value - size : 0;
    memcpy(rep, (const char *)&value + skipped, size);
}

#endif
