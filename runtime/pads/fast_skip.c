/* The hops of a skip, in a version for every processor and one for wide vectors. */
#include "pads/fast.h"

#if defined(__x86_64__) && defined(__SSE2__)
#include <immintrin.h>
#define WIDE __attribute__((target("avx2,bmi,bmi2,popcnt")))
#endif

/* A bit for each of 64 bytes that is `byte`. */
typedef Puint64 Comparer(const Pbyte *at, Pbyte byte);

/* The bit of the hit that `*left` others precede; or 0, after taking these hits off `*left`. */
typedef Puint64 Selector(Puint64 hits, Puint32 *left);

P_INLINE const Pbyte *find_delimiters(const Phop *hop, const Pbyte *at, const Pbyte *end, Comparer *compare,
                                      Selector *select) {
    for (Puint32 left = hop->count - 1; at < end; at += 64) {
        const Puint64 hits = compare(at, hop->delimiter);
        const Puint64 last = hop->count == 1 ? hits : select(hits, &left);
        if (hop->has_guard && (compare(at, hop->guard) & (last - 1) & ~last))
            return NULL;
        if (last)
            return at + (Puint32)__builtin_ctzll(last);
    }
    return NULL;
}

P_INLINE const Pbyte *take_hops(const Pskip *skip, const Pbyte *at, const Pbyte *end, Comparer *compare,
                                Selector *select) {
    for (const Phop *hop = skip->hops, *last = hop + skip->hop_count; hop < last; hop++) {
        if (hop->count && !(at = find_delimiters(hop, at, end, compare, select)))
            return NULL;
        if (end - at < hop->advance || (P_word_at(at) & hop->text_mask) != hop->text)
            return NULL;
        at += hop->advance;
    }
    return at;
}

static inline Puint64 compare_narrow(const Pbyte *at, Pbyte byte) { return P_hits_64(at, byte, byte); }

static inline Puint64 select_by_steps(Puint64 hits, Puint32 *left) {
    for (; hits && *left; --*left)
        hits &= hits - 1;
    return hits;
}

static const Pbyte *hop_anywhere(const Pskip *skip, const Pbyte *at, const Pbyte *end) {
    return take_hops(skip, at, end, compare_narrow, select_by_steps);
}

#ifdef WIDE

WIDE static inline Puint64 compare_wide(const Pbyte *at, Pbyte byte) {
    const __m256i wanted = _mm256_set1_epi8((char)byte);
    const __m256i low = _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)at), wanted);
    const __m256i high = _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)(at + 32)), wanted);
    return (Puint32)_mm256_movemask_epi8(low) | (Puint64)(Puint32)_mm256_movemask_epi8(high) << 32;
}

WIDE static inline Puint64 select_by_deposit(Puint64 hits, Puint32 *left) {
    const Puint64 last = *left < 64 ? _pdep_u64((Puint64)1 << *left, hits) : 0;
    *left -= (Puint32)__builtin_popcountll(hits);
    return last;
}

WIDE static const Pbyte *hop_widely(const Pskip *skip, const Pbyte *at, const Pbyte *end) {
    return take_hops(skip, at, end, compare_wide, select_by_deposit);
}

#endif

Phopper *P_best_hopper(void) {
#ifdef WIDE
    /* These processors take hundreds of cycles to deposit bits. */
    const _Bool deposits_slowly = __builtin_cpu_is("amdfam15h") || __builtin_cpu_is("amdfam17h");
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && !deposits_slowly)
        return hop_widely;
#endif
    return hop_anywhere;
}
