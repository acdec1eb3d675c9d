/* fast_values.h: the common forms of base values, read inline.
 *
 * Each returns where the value ends, NULL where the careful reader fails too, or P_UNDECIDED for any form
 * that it leaves to the careful reader. Text is taken to be ASCII. Without `stores` a value is only checked.
 */
#ifndef PADS_FAST_VALUES_H
#define PADS_FAST_VALUES_H

#include "pads/fast_scan.h"
#include "pads/handle.h"

#define P_UNDECIDED ((const Pbyte *)1)

/* Digits. */

enum { P_MOST_QUICK_DIGITS = 15 };

/* A bit for each of 16 bytes that is not from `zero` to `zero + 9`, and one after them. */
P_INLINE Puint64 P_outside_zone(const Pbyte *at, Pbyte zero) {
    typedef signed char Psigned_vector __attribute__((vector_size(16)));
    const Psigned_vector lowered = (Psigned_vector)(P_vector_at(at) + (Pbyte)(0x80 - zero));
    return P_bits_of((Pvector)(lowered > INT8_MIN + 9)) | 1 << 16;
}

P_INLINE Puint32 P_count_in_zone(const Pbyte *at, Pbyte zero) {
    return (Puint32)__builtin_ctzll(P_outside_zone(at, zero));
}

P_INLINE Puint32 P_count_digits(const Pbyte *at, const Pbyte *end) {
    const Puint32 count = P_count_in_zone(at, '0');
    return P_is_rare(count > end - at) ? (Puint32)(end - at) : count;
}

/* The low halves of eight bytes as digits, the first highest. */
P_INLINE Puint64 P_eight_digits(Puint64 word) {
    word = (word & 0x0F0F0F0F0F0F0F0F) * (10 * 256 + 1) >> 8;
    word = (word & 0x00FF00FF00FF00FF) * (100 * 65536 + 1) >> 16;
    return (word & 0x0000FFFF0000FFFF) * (10000 * 4294967296 + 1) >> 32;
}

/* Of 1 to 16 digits. */
P_INLINE Puint64 P_digits_value(const Pbyte *at, Puint32 count) {
    const Puint64 head = P_eight_digits(P_word_at(at) << (-(8 * count) & 63));
    return count <= 8 ? head : head * 100000000 + P_eight_digits(P_word_at(at + count - 8));
}

P_INLINE Puint64 P_power_of_ten(Puint32 exponent) {
    static const Puint64 POWERS[] = {1,
                                     10,
                                     100,
                                     1000,
                                     10000,
                                     100000,
                                     1000000,
                                     10000000,
                                     100000000,
                                     1000000000,
                                     10000000000,
                                     100000000000,
                                     1000000000000,
                                     10000000000000,
                                     100000000000000,
                                     1000000000000000};
    return POWERS[exponent];
}

/* Integers, in a rep of any size. */

P_INLINE void P_put_integer(void *rep, size_t size, Puint64 value) {
    __builtin_memcpy(rep, (const char *)&value + (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0 : 8 - size),
                     size);
}

/* False if it does not fit. */
P_INLINE _Bool P_put_magnitude(void *rep, size_t size, _Bool is_signed, _Bool is_negative,
                               Puint64 magnitude) {
    P_put_integer(rep, size, is_negative ? -magnitude : magnitude);
    return magnitude <= (UINT64_MAX >> (64 - 8 * size + is_signed)) + is_negative &&
           (is_signed || !is_negative);
}

P_INLINE _Bool P_put_digits(_Bool stores, void *rep, size_t size, _Bool is_signed, _Bool is_negative,
                            const Pbyte *digits, Puint32 count) {
    const Puint32 always_fitting = size == 1 ? 2 : size == 2 ? 4 : size == 4 ? 9 : 16;
    return (!stores && count <= always_fitting) ||
           P_put_magnitude(rep, size, is_signed, is_negative, P_digits_value(digits, count));
}

/* For a byte that is no digit. */
P_INLINE _Bool P_may_start_number(const P_t *pads, Pbyte byte) {
    return byte <= '-' && (byte == '+' || byte == '-' || (byte <= ' ' && pads->settings.blanks_ok));
}

P_INLINE const Pbyte *P_quick_integer(const P_t *pads, _Bool stores, void *rep, size_t size, _Bool is_signed,
                                      const Pbyte *at, const Pbyte *end) {
    const _Bool is_negative = is_signed && *at == '-' && at < end;
    const Pbyte *digits = at + is_negative;
    if ((Pbyte)(*digits - '0') > 9)
        return P_UNLIKELY(P_may_start_number(pads, *at)) && at < end ? P_UNDECIDED : NULL;
    const Puint32 count = P_count_digits(digits, end);
    if (P_UNLIKELY(count - 1 >= P_MOST_QUICK_DIGITS ||
                   !P_put_digits(stores, rep, size, is_signed, is_negative, digits, count)))
        return P_UNDECIDED;
    return digits + count;
}

/* Of 0 to 8 digits. */
P_INLINE Puint64 P_few_digits_value(const Pbyte *at, Puint32 count) {
    return P_eight_digits(P_word_at(at) << (32 - 4 * count) << (32 - 4 * count));
}

/* An integer that may be absent, which then gives `at`. Whether it is, and its length, vary too freely
 * for a branch on either. */
P_INLINE const Pbyte *P_quick_optional_integer(const P_t *pads, _Bool stores, void *rep, size_t size,
                                               _Bool is_signed, const Pbyte *at, const Pbyte *end) {
    const Puint32 count = P_count_digits(at, end), low_count = count < 8 ? count : 8;
    if (P_UNLIKELY((count > P_MOST_QUICK_DIGITS) | (*at == '+') | (*at == '-') | pads->settings.blanks_ok))
        return P_UNDECIDED;
    if (!stores && size == sizeof(Puint64))
        return at + count;
    const Puint64 value = P_few_digits_value(at, count - low_count) * 100000000 +
                          P_few_digits_value(at + count - low_count, low_count);
    return P_put_magnitude(rep, size, is_signed, 0, value) ? at + count : P_UNDECIDED;
}

/* Of 1 to 16 bytes. */
P_INLINE const Pbyte *P_quick_fixed_integer(const P_t *pads, _Bool stores, void *rep, size_t size,
                                            _Bool is_signed, Puint32 width, const Pbyte *at,
                                            const Pbyte *end) {
    if (P_UNLIKELY(end - at < width))
        return P_UNDECIDED;
    if (!P_UNLIKELY(P_count_in_zone(at, '0') < width))
        return P_put_digits(stores, rep, size, is_signed, 0, at, width) ? at + width : P_UNDECIDED;
    Puint32 start = pads->settings.blanks_ok ? (Puint32)__builtin_ctzll(~P_hits_16(at, ' ', ' ')) : 0;
    const _Bool is_negative = is_signed && at[start] == '-';
    start += is_negative || at[start] == '+';
    if (start >= width || start + P_count_in_zone(at + start, '0') < width ||
        !P_put_digits(stores, rep, size, is_signed, is_negative, at + start, width - start))
        return P_UNDECIDED;
    return at + width;
}

/* Numbers with a fraction: digits / 10^scale. */

typedef struct Pnumeral {
    const Pbyte *end; /* NULL unless it is an optional minus, digits, and maybe a point and more digits. */
    Puint64 digits;
    Puint32 scale;
    _Bool is_negative;
} Pnumeral;

P_INLINE Pnumeral P_numeral_at(_Bool stores, Pbyte point, const Pbyte *at, const Pbyte *end) {
    Pnumeral numeral = {.is_negative = *at == '-' && at < end};
    at += numeral.is_negative;
    const Puint64 stops = P_outside_zone(at, '0') | (Puint64)3 << (P_within(at, end, 16) - at);
    const Puint32 whole = (Puint32)__builtin_ctzll(stops);
    const _Bool has_point = (at[whole] == point) & (at + whole < end);
    const Puint32 length = (Puint32)__builtin_ctzll(stops & (stops - has_point));
    numeral.scale = length - whole - has_point;
    if (P_UNLIKELY(!whole || length > P_MOST_QUICK_DIGITS || numeral.scale < has_point))
        return numeral;
    numeral.end = at + length;
    if (stores && length <= 8) {
        /* The whole part moves up a byte, over the point. */
        const Puint64 word = P_word_at(at), below = UINT64_MAX >> (64 - 8 * whole);
        const Puint64 joined = has_point ? (word & below) << 8 | (word & ~below << 8) : word;
        numeral.digits = P_eight_digits(joined << (64 - 8 * length));
    } else if (stores) {
        numeral.digits = P_digits_value(at, whole) * P_power_of_ten(numeral.scale) +
                         (has_point ? P_digits_value(at + whole + 1, numeral.scale) : 0);
    }
    return numeral;
}

/* Every spelling of a number starts with a digit, a sign, a point, a blank, "inf" or "nan". */
P_INLINE const Pbyte *P_no_numeral(const P_t *pads, const Pbyte *at, const Pbyte *end) {
    const _Bool may_be_one =
        (Pbyte)(*at - '0') <= 9 || *at == '.' || (*at | 0x20) == 'i' || (*at | 0x20) == 'n';
    return at < end && (may_be_one || P_may_start_number(pads, *at)) ? P_UNDECIDED : NULL;
}

/* A quotient of two exact numbers is rounded correctly. */
P_INLINE const Pbyte *P_quick_float(const P_t *pads, _Bool stores, void *rep, size_t size, const Pbyte *at,
                                    const Pbyte *end) {
    const Pnumeral numeral = P_numeral_at(stores, '.', at, end);
    if (P_UNLIKELY(!numeral.end))
        return P_no_numeral(pads, at, end);
    if (P_UNLIKELY((*numeral.end | 0x20) == 'e' || (*numeral.end | 0x20) == 'x' ||
                   (size == sizeof(float) && (numeral.digits >> 24 || numeral.scale > 10))))
        return P_UNDECIDED;
    const Pint64 divisor =
        numeral.is_negative ? -(Pint64)P_power_of_ten(numeral.scale) : (Pint64)P_power_of_ten(numeral.scale);
    if (stores && size == sizeof(float))
        *(float *)rep = (float)(Pint64)numeral.digits / (float)divisor;
    else if (stores)
        *(double *)rep = (double)(Pint64)numeral.digits / (double)divisor;
    return numeral.end;
}

P_INLINE const Pbyte *P_quick_fixed_float(const P_t *pads, _Bool stores, void *rep, size_t size,
                                          Puint32 width, const Pbyte *at, const Pbyte *end) {
    const Puint32 start = pads->settings.blanks_ok ? (Puint32)__builtin_ctzll(~P_hits_16(at, ' ', ' ')) : 0;
    const Pbyte *stop = at + width;
    return end - at >= width && start < width &&
                   P_quick_float(pads, stores, rep, size, at + start, stop) == stop
               ? stop
               : P_UNDECIDED;
}

P_INLINE void P_put_decimal(Pdecimal *rep, _Bool is_negative, Puint64 magnitude, Puint32 scale) {
    rep->coefficient = is_negative ? -(Pint64)magnitude : (Pint64)magnitude;
    rep->scale = (Pint32)scale;
}

P_INLINE const Pbyte *P_quick_decimal(const P_t *pads, _Bool stores, Pdecimal *rep, Pbyte point, Pbyte group,
                                      const Pbyte *at, const Pbyte *end) {
    const Pnumeral numeral = P_numeral_at(stores, point, at, end);
    if (P_UNLIKELY(!numeral.end))
        return *at == point ? P_UNDECIDED : *at > '9' ? NULL : P_no_numeral(pads, at, end);
    if (P_UNLIKELY(group && *numeral.end == group))
        return P_UNDECIDED;
    P_put_decimal(rep, numeral.is_negative, numeral.digits, numeral.scale);
    return numeral.end;
}

/* Strings. */

/* The text up to `stop`, which may be NULL. */
P_INLINE const Pbyte *P_quick_text(P_t *pads, _Bool stores, Pstring *rep, const Pbyte *at,
                                   const Pbyte *stop) {
    if (stores && stop)
        P_store_string(pads, rep, at, (size_t)(stop - at));
    return stop;
}

P_INLINE const Pbyte *P_quick_string(P_t *pads, _Bool stores, Pstring *rep, Pbyte stop, const Pbyte *at,
                                     const Pbyte *end) {
    const Pbyte *found = P_find(at, end, stop);
    return P_UNLIKELY(found == end) && stop ? NULL : P_quick_text(pads, stores, rep, at, found);
}

static inline Pvector P_white_bytes(Pvector bytes) {
    return (Pvector)((bytes == ' ') | ((Pvector)(bytes - '\t') <= 4));
}

P_INLINE const Pbyte *P_quick_sized_text(P_t *pads, _Bool stores, Pstring *rep, Pint64 width, const Pbyte *at,
                                         const Pbyte *end) {
    return P_UNLIKELY((Puint64)width > (Puint64)(end - at)) ? P_UNDECIDED
                                                            : P_quick_text(pads, stores, rep, at, at + width);
}

P_INLINE Pbyte P_blank(const P_t *pads) { return pads->settings.is_ebcdic ? 0x40 : ' '; }

P_INLINE const Pbyte *P_quick_padded(P_t *pads, _Bool stores, Pstring *rep, Pint64 width, const Pbyte *at,
                                     const Pbyte *end) {
    if (P_UNLIKELY((Puint64)width > (Puint64)(end - at)))
        return P_UNDECIDED;
    if (stores) {
        size_t length = (size_t)width;
        while (length && (at[length - 1] == P_blank(pads) || !at[length - 1]))
            length--;
        P_store_string(pads, rep, at, length);
    }
    return at + width;
}

P_INLINE const Pbyte *P_quick_blank(const P_t *pads, Pstring *rep, Pint64 width, const Pbyte *at,
                                    const Pbyte *end) {
    if (P_UNLIKELY(width < 1 || width > end - at))
        return P_UNDECIDED;
    *rep = (Pstring){(char *)at, 0};
    return (*at == P_blank(pads) || !*at) && __builtin_memcmp(at, at + 1, (size_t)width - 1) == 0 ? at + width
                                                                                                  : NULL;
}

/* A quoted string that may hold escapes. */
const Pbyte *P_quick_escaped(P_t *pads, _Bool stores, Pstring *rep, Pbyte quote, Pbyte escape,
                             const Pbyte *at, const Pbyte *end);

P_INLINE const Pbyte *P_quick_quoted(P_t *pads, _Bool stores, Pstring *rep, Pbyte quote, Pbyte escape,
                                     const Pbyte *at, const Pbyte *end) {
    if (*at != quote || at == end)
        return NULL;
    const Pbyte *close = P_find_either(at + 1, end, quote, escape ? escape : quote);
    if (P_UNLIKELY(close == end || *close != quote || (escape == quote && close[1] == quote)))
        return escape ? P_quick_escaped(pads, stores, rep, quote, escape, at, end) : P_UNDECIDED;
    return P_quick_text(pads, stores, rep, at + 1, close) + 1;
}

P_INLINE const Pbyte *P_quick_cell(P_t *pads, _Bool stores, Pstring *rep, Pbyte separator, const Pbyte *at,
                                   const Pbyte *end) {
    if (*at == '"' && at < end)
        return P_quick_quoted(pads, stores, rep, '"', '"', at, end);
    return P_quick_text(pads, stores, rep, at, P_find(at, end, separator));
}

P_INLINE const Pbyte *P_quick_zip(P_t *pads, _Bool stores, Pstring *rep, const Pbyte *at, const Pbyte *end) {
    if ((Pbyte)(*at - '0') > 9)
        return NULL;
    return P_UNLIKELY(P_count_digits(at, end) != 5 || at[5] == '-')
               ? P_UNDECIDED
               : P_quick_text(pads, stores, rep, at, at + 5);
}

/* Four groups of up to three digits and at most 255, which neither a dot nor a letter follows. */
const Pbyte *P_quick_ip(Puint32 *rep, const Pbyte *at, const Pbyte *end);

P_INLINE const Pbyte *P_quick_address(P_t *pads, _Bool stores, Pstring *rep, const Pbyte *at,
                                      const Pbyte *end) {
    Puint32 address;
    const Pbyte *next = P_quick_ip(&address, at, end);
    return next && next != P_UNDECIDED ? P_quick_text(pads, stores, rep, at, next) : P_UNDECIDED;
}

#endif
