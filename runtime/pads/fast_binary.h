/* fast_binary.h: binary and mainframe numbers, read inline. Results are as in fast_values.h. */
#ifndef PADS_FAST_BINARY_H
#define PADS_FAST_BINARY_H

#include "pads/fast.h"
#include "pads/fast_values.h"

/* Of 1 to 8 bytes. */
P_INLINE Puint64 P_binary_value(const Pbyte *at, Puint32 width, _Bool is_signed, _Bool is_big_endian) {
    const Puint32 spare = 64 - 8 * width;
    const Puint64 top = is_big_endian ? __builtin_bswap64(P_word_at(at)) : P_word_at(at) << spare;
    return is_signed ? (Puint64)((Pint64)top >> spare) : top >> spare;
}

P_INLINE const Pbyte *P_quick_binary(void *rep, size_t size, Puint32 width, _Bool is_signed,
                                     _Bool is_big_endian, const Pbyte *at, const Pbyte *end) {
    if (P_UNLIKELY(end - at < width))
        return P_UNDECIDED;
    P_put_integer(rep, size, P_binary_value(at, width, is_signed, is_big_endian));
    return at + width;
}

P_INLINE const Pbyte *P_quick_bytes(Pstring *rep, Pint64 size, const Pbyte *at, const Pbyte *end) {
    if (P_UNLIKELY((Puint64)size > (Puint64)(end - at)))
        return P_UNDECIDED;
    *rep = (Pstring){(char *)at, (size_t)size};
    return at + size;
}

/* The `count` bits after the first `offset`, which is below 8. A byte with bits to spare is not passed. */
P_INLINE const Pbyte *P_take_bits(P_t *pads, Puint64 *rep, Puint32 offset, Puint32 count, const Pbyte *at,
                                  const Pbyte *end) {
    if (P_UNLIKELY(8 * (end - at) < offset + count))
        return P_surprise(pads);
    *rep = __builtin_bswap64(P_word_at(at)) << offset >> (64 - count);
    return at + (offset + count) / 8;
}

P_INLINE const Pbyte *P_quick_comp(Pdecimal *rep, Puint32 width, Puint32 scale, _Bool is_signed,
                                   _Bool is_big_endian, const Pbyte *at, const Pbyte *end) {
    if (P_UNLIKELY(end - at < width))
        return P_UNDECIDED;
    const Puint64 value = P_binary_value(at, width, is_signed, is_big_endian);
    rep->coefficient = is_signed ? (Pint128)(Pint64)value : (Pint128)value;
    rep->scale = (Pint32)scale;
    return at + width;
}

/* Decimal digits in nibbles. */

P_INLINE _Bool P_are_digit_nibbles(Puint64 nibbles) {
    return !(nibbles & (nibbles << 1 | nibbles << 2) & 0x8888888888888888);
}

P_INLINE Puint64 P_nibbles_value(Puint64 nibbles) {
    nibbles -= (nibbles >> 4 & 0x0F0F0F0F0F0F0F0F) * (16 - 10);
    nibbles -= (nibbles >> 8 & 0x00FF00FF00FF00FF) * (256 - 100);
    nibbles -= (nibbles >> 16 & 0x0000FFFF0000FFFF) * (65536 - 10000);
    return nibbles - (nibbles >> 32) * (4294967296 - 100000000);
}

/* COMP-3, of up to 15 digits. */
P_INLINE const Pbyte *P_quick_packed(Pdecimal *rep, Puint32 digits, Puint32 scale, _Bool is_signed,
                                     const Pbyte *at, const Pbyte *end) {
    const Puint32 width = digits / 2 + 1;
    const Puint64 bytes = P_binary_value(at, width, 0, 1), nibbles = bytes >> 4, sign = bytes & 0xF;
    const _Bool is_negative = (sign == 0xB) | (sign == 0xD);
    if (P_UNLIKELY(end - at < width || sign <= 9 || (is_negative && !is_signed) || nibbles >> 4 * digits ||
                   !P_are_digit_nibbles(nibbles)))
        return P_UNDECIDED;
    P_put_decimal(rep, is_negative, P_nibbles_value(nibbles), scale);
    return at + width;
}

/* The classic packed integers, of up to 15 digits. */
P_INLINE const Pbyte *P_quick_bcd(void *rep, size_t size, _Bool is_signed, Puint32 digits, const Pbyte *at,
                                  const Pbyte *end) {
    const Puint32 width = digits / 2 + 1;
    const Puint64 bytes = P_binary_value(at, width, 0, 1), nibbles = bytes >> (digits % 2 ? 4 : 8);
    const _Bool is_negative = is_signed && digits % 2 && (bytes & 0xF) == 0xD;
    if (P_UNLIKELY(end - at < width || !P_are_digit_nibbles(nibbles) ||
                   !P_put_magnitude(rep, size, is_signed, is_negative, P_nibbles_value(nibbles))))
        return P_UNDECIDED;
    return at + width;
}

/* Up to 16 EBCDIC digits, the last of which may have a sign in its zone. */
P_INLINE _Bool P_are_zoned_digits(const Pbyte *at, Puint32 digits) {
    return P_count_in_zone(at, 0xF0) >= digits - 1 && at[digits - 1] >= 0xC0 && (at[digits - 1] & 0xF) <= 9;
}

P_INLINE const Pbyte *P_quick_ebc(void *rep, size_t size, _Bool is_signed, Puint32 digits, const Pbyte *at,
                                  const Pbyte *end) {
    if (P_UNLIKELY(
            end - at < digits || !P_are_zoned_digits(at, digits) ||
            !P_put_magnitude(rep, size, is_signed, at[digits - 1] >> 4 == 0xD, P_digits_value(at, digits))))
        return P_UNDECIDED;
    return at + digits;
}

/* DISPLAY, of up to 16 digits. In ASCII, a last digit of {A-I is positive and one of }J-R negative. */
P_INLINE const Pbyte *P_quick_zoned(const P_t *pads, Pdecimal *rep, Puint32 digits, Puint32 scale,
                                    _Bool is_signed, const Pbyte *at, const Pbyte *end) {
    if (P_UNLIKELY(end - at < digits))
        return P_UNDECIDED;
    const Pbyte last = at[digits - 1];
    if (last >= 0xC0) {
        if (P_UNLIKELY(!P_are_zoned_digits(at, digits) || (!is_signed && last < 0xF0)))
            return P_UNDECIDED;
        P_put_decimal(rep, last >> 4 == 0xD, P_digits_value(at, digits), scale);
        return at + digits;
    }
    const _Bool is_letter = last >= 'A' && last <= 'R', is_punched = is_letter || last == '{' || last == '}';
    if (P_UNLIKELY(pads->settings.is_ebcdic || P_count_in_zone(at, '0') < digits - (is_signed && is_punched)))
        return P_UNDECIDED;
    const Puint32 units = is_letter ? (Puint32)(last - 'A') % 9 + 1 : is_punched ? 0 : last & 0xF;
    P_put_decimal(rep, last >= 'J' && last != '{', P_digits_value(at, digits) - (last & 0xF) + units, scale);
    return at + digits;
}

#endif
