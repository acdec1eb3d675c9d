#include "base/hash.h"

#include <sys/auxv.h>

static uint64_t load_64(const char *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

static uint64_t load_32(const char *at) {
    uint32_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

uint64_t hash_seed(void) {
    /* The kernel gives each process sixteen random bytes; folding both halves reveals neither. */
    const char *random = (const char *)getauxval(AT_RANDOM);
    return hash_word(load_64(random), load_64(random + 8));
}

static uint64_t hash_pair(uint64_t hash, uint64_t first, uint64_t second) {
    const Uint128 product = (Uint128)(first ^ hash) * (second ^ (hash << 32 | hash >> 32));
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

uint64_t hash_bytes(uint64_t hash, Bytes bytes) {
    const char *at = bytes.data;
    const size_t length = bytes.length;
    hash = hash_word(hash, length);
    if (length > 16) {
        for (size_t i = 0; i + 16 < length; i += 16)
            hash = hash_pair(hash, load_64(at + i), load_64(at + i + 8));
        return hash_pair(hash, load_64(at + length - 16), load_64(at + length - 8));
    }
    if (length >= 8)
        return hash_pair(hash, load_64(at), load_64(at + length - 8));
    if (length >= 4)
        return hash_word(hash, load_32(at) << 32 | load_32(at + length - 4));
    if (length == 0)
        return hash;
    const uint8_t *few = (const uint8_t *)at;
    return hash_word(hash, (uint64_t)few[0] << 16 | (uint64_t)few[length / 2] << 8 | few[length - 1]);
}
