/* lanes.h: copying text sixteen bytes at a time, up to one that needs an escape. */
#ifndef BASE_LANES_H
#define BASE_LANES_H

#include "base/buffer.h"

#include <endian.h>

typedef uint8_t Lanes __attribute__((vector_size(16)));
typedef uint64_t LaneWords __attribute__((vector_size(16)));

static inline uint64_t lanes_word(const char *at, size_t size) {
    uint64_t word = 0;
    memcpy(&word, at, size);
    return le64toh(word);
}

/* Fewer than sixteen bytes, then zeros. The loads overlap, so that none goes past the end. */
static inline Lanes lanes_of_short(const char *at, size_t count) {
    uint64_t low = 0;
    uint64_t high = 0;
    if (count >= 8) {
        low = lanes_word(at, 8);
        high = lanes_word(at + count - 8, 8) >> 8 >> 8 * (15 - count);
    } else if (count >= 4) {
        low = lanes_word(at, 4) | lanes_word(at + count - 4, 4) << 8 * (count - 4);
    } else if (count) {
        low = lanes_word(at, 1) | lanes_word(at + count / 2, 1) << 8 * (count / 2) |
              lanes_word(at + count - 1, 1) << 8 * (count - 1);
    }
    return (Lanes)(LaneWords){htole64(low), htole64(high)};
}

/* The place of the first lane that is set, or 16. */
static inline size_t lanes_first(Lanes flags) {
#ifdef __SSE2__
    typedef char Signed __attribute__((vector_size(16)));
    return (size_t)__builtin_ctz((unsigned)__builtin_ia32_pmovmskb128((Signed)flags) | 1U << sizeof flags);
#else
    const LaneWords halves = (LaneWords)flags;
    return halves[0]   ? (size_t)__builtin_ctzll(le64toh(halves[0])) / 8
           : halves[1] ? 8 + (size_t)__builtin_ctzll(le64toh(halves[1])) / 8
                       : sizeof flags;
#endif
}

/* Appends the text from `begin` up to the first byte that `special` flags. Returns that byte's offset, or
 * else the text's length. */
static inline __attribute__((always_inline)) size_t lanes_copy_until(Buffer *out, Bytes text, size_t begin,
                                                                     Lanes (*special)(Lanes)) {
    const Bytes rest = bytes_from(text, begin);
    char *copy = buffer_reserve(out, rest.length + sizeof(Lanes));
    size_t done = 0;
    for (; rest.length - done >= sizeof(Lanes); done += sizeof(Lanes)) {
        Lanes bytes;
        memcpy(&bytes, rest.data + done, sizeof bytes);
        memcpy(copy + done, &bytes, sizeof bytes);
        const size_t count = lanes_first(special(bytes));
        if (count < sizeof(Lanes)) {
            out->length += done + count;
            return begin + done + count;
        }
    }
    if (done < rest.length) {
        const Lanes bytes = lanes_of_short(rest.data + done, rest.length - done);
        memcpy(copy + done, &bytes, sizeof bytes);
        const size_t count = lanes_first(special(bytes));
        done = done + count < rest.length ? done + count : rest.length;
    }
    out->length += done;
    return begin + done;
}

#endif
