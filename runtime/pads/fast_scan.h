/* fast_scan.h: searching bytes sixteen at a time.
 *
 * The compiler turns these vectors into SSE2, NEON or plain code. Every search may read up to 64 bytes
 * after `end`, and returns `end` when it finds nothing before it.
 */
#ifndef PADS_FAST_SCAN_H
#define PADS_FAST_SCAN_H

#include "pads/value.h"

#define P_INLINE static inline __attribute__((always_inline))
#define P_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* Keeps the test a branch. As a conditional move it would delay the next field, which starts where this
 * one ends. */
P_INLINE _Bool P_is_rare(_Bool condition) {
    if (!P_UNLIKELY(condition))
        return 0;
    __asm__ volatile("");
    return 1;
}

typedef Pbyte Pvector __attribute__((vector_size(16)));

P_INLINE Pvector P_vector_at(const void *at) {
    Pvector bytes;
    __builtin_memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

/* Eight bytes, the first lowest. */
P_INLINE Puint64 P_word_at(const void *at) {
    Puint64 word;
    __builtin_memcpy(&word, at, sizeof word);
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

/* A bit for each byte of a comparison's result. */
P_INLINE Puint64 P_bits_of(Pvector hits) {
#ifdef __SSE2__
    typedef char Pchars __attribute__((vector_size(16)));
    return (Puint32)__builtin_ia32_pmovmskb128((Pchars)hits);
#else
    const Puint64 high_bits = 0x8080808080808080, gather = 0x0002040810204081;
    return (P_word_at(&hits) & high_bits) * gather >> 56 |
           (P_word_at((const char *)&hits + 8) & high_bits) * gather >> 56 << 8;
#endif
}

P_INLINE const Pbyte *P_within(const Pbyte *at, const Pbyte *end, size_t most) {
    return (size_t)(end - at) > most ? at + most : end;
}

/* Of two results, either of which may be NULL. */
P_INLINE const Pbyte *P_further(const Pbyte *a, const Pbyte *b) {
    return (uintptr_t)a > (uintptr_t)b ? a : b;
}

P_INLINE const Pbyte *P_first_hit(const Pbyte *at, const Pbyte *end, Puint64 hits) {
    at += (Puint32)__builtin_ctzll(hits);
    return P_is_rare(at >= end) ? end : at;
}

P_INLINE const Pbyte *P_find_in(const Pbyte *at, const Pbyte *end, Pvector (*stops)(Pvector)) {
    for (;; at += 32) {
        const Puint64 hits = P_bits_of(stops(P_vector_at(at))) | P_bits_of(stops(P_vector_at(at + 16))) << 16;
        if (!P_UNLIKELY(!hits))
            return P_first_hit(at, end, hits);
        if (end - at <= 32)
            return end;
    }
}

P_INLINE Puint64 P_hits_16(const Pbyte *at, Pbyte a, Pbyte b) {
    const Pvector bytes = P_vector_at(at);
    return P_bits_of((Pvector)((bytes == a) | (bytes == b)));
}

P_INLINE Puint64 P_hits_64(const Pbyte *at, Pbyte a, Pbyte b) {
    return P_hits_16(at, a, b) | P_hits_16(at + 16, a, b) << 16 | P_hits_16(at + 32, a, b) << 32 |
           P_hits_16(at + 48, a, b) << 48;
}

/* Either byte. */
P_INLINE const Pbyte *P_find_far(const Pbyte *at, const Pbyte *end, Pbyte a, Pbyte b) {
    for (;; at += 64) {
        const Puint64 hits = P_hits_64(at, a, b);
        if (hits)
            return P_first_hit(at, end, hits);
        if (end - at <= 64)
            return end;
    }
}

P_INLINE const Pbyte *P_find_either(const Pbyte *at, const Pbyte *end, Pbyte a, Pbyte b) {
    const Puint64 hits = P_hits_16(at, a, b) | P_hits_16(at + 16, a, b) << 16;
    if (!P_UNLIKELY(!hits))
        return P_first_hit(at, end, hits);
    return end - at <= 32 ? end : P_find_far(at + 32, end, a, b);
}

P_INLINE const Pbyte *P_find(const Pbyte *at, const Pbyte *end, Pbyte stop) {
    for (;; at += 32) {
        const Puint64 hits = P_hits_16(at, stop, stop) | P_hits_16(at + 16, stop, stop) << 16;
        if (!P_UNLIKELY(!hits))
            return P_first_hit(at, end, hits);
        if (end - at <= 32)
            return end;
    }
}

#endif
