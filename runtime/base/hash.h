/* hash.h: hashes for in-memory tables. They are seeded afresh in each process, so that no input can
 * be prepared to collide; nothing visible may depend on their values. */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include "base/integer.h"

uint64_t hash_seed(void);

/* Mixes `value` into the running hash, which starts as hash_seed(). */
static inline uint64_t hash_word(uint64_t hash, uint64_t value) {
    const Uint128 product = (Uint128)(hash ^ value) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

uint64_t hash_bytes(uint64_t hash, Bytes bytes);

#endif
