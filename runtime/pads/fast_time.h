/* fast_time.h: times in their usual, fully padded spelling. Results are as in fast_values.h.
 *
 * padsc compiles a constant format into calls of the steps here, which return NULL or false for whatever
 * they leave to the careful reader.
 */
#ifndef PADS_FAST_TIME_H
#define PADS_FAST_TIME_H

#include "pads/fast_values.h"

typedef struct Pclock {
    Puint32 year, month, day, hour, minute, second, nanos;
    Pint32 zone_minutes;
    _Bool is_misnamed; /* The day of the week is none. */
} Pclock;

/* Whether each of 16 bytes is at most `spans[i]` above `lows[i]`. */
P_INLINE _Bool P_has_shape(const Pbyte *at, const char *lows, const char *spans) {
    return P_bits_of((Pvector)((Pvector)(P_vector_at(at) - P_vector_at(lows)) <= P_vector_at(spans))) ==
           0xFFFF;
}

P_INLINE Puint32 P_two_digits(const Pbyte *at) { return (Puint32)(at[0] * 10 + at[1] - '0' * 11); }
P_INLINE Puint32 P_four_digits(const Pbyte *at) { return P_two_digits(at) * 100 + P_two_digits(at + 2); }
P_INLINE Puint32 P_short_year(const Pbyte *at) {
    return P_two_digits(at) + (P_two_digits(at) >= 69 ? 1900 : 2000);
}

/* Or 0. */
P_INLINE Puint32 P_padded_day(const Pbyte *at) {
    const Puint32 tens = at[0] == ' ' ? 0 : (Pbyte)(at[0] - '0'), units = (Pbyte)(at[1] - '0');
    return units <= 9 ? tens * 10 + units : 0;
}

P_INLINE _Bool P_names_weekday(const Pbyte *at) {
    static const char NAMES[] = "mon tue wed thu fri sat sun    ";
    const Puint32 name = ((Puint32)P_word_at(at) | 0x202020) & 0xFFFFFF;
    _Bool is_named = 0;
    for (size_t day = 0; day < 7; day++)
        is_named |= name == (P_word_at(NAMES + 4 * day) & 0xFFFFFF);
    return is_named;
}

/* From 1, or 0. The sum of their last two letters tells the months apart. */
P_INLINE Puint32 P_month_named(const Pbyte *at) {
    static const char NAMES[32 + 2][4] = {
        [15] = "jan\1", [7] = "feb\2",   [19] = "mar\3",  [2] = "apr\4",   [26] = "may\5", [3] = "jun\6",
        [1] = "jul\7",  [28] = "aug\10", [21] = "sep\11", [23] = "oct\12", [5] = "nov\13", [8] = "dec\14"};
    const Puint32 entry = (Puint32)P_word_at(NAMES[(at[1] + at[2]) % 32]);
    return (((Puint32)P_word_at(at) | 0x202020) ^ entry) & 0xFFFFFF ? 0 : entry >> 24;
}

P_INLINE const Pbyte *P_take_fraction(Pclock *clock, const Pbyte *at, const Pbyte *end) {
    const Puint32 count = P_count_digits(at, end);
    if (P_UNLIKELY(count < 1 || count > 9))
        return NULL;
    clock->nanos = (Puint32)(P_digits_value(at, count) * P_power_of_ten(9 - count));
    return at + count;
}

P_INLINE const Pbyte *P_take_milliseconds(Pclock *clock, const Pbyte *at, const Pbyte *end) {
    const Puint32 count = P_count_digits(at, end);
    if (P_UNLIKELY(count < 1 || count > 3))
        return NULL;
    clock->nanos = (Puint32)P_digits_value(at, count) * 1000000;
    return at + count;
}

/* Z, +hhmm or +hh:mm. */
P_INLINE const Pbyte *P_take_zone(Pclock *clock, const Pbyte *at, const Pbyte *end) {
    if (*at == 'Z')
        return at < end && (Pbyte)((at[1] | 0x20) - 'a') >= 26 ? at + 1 : NULL;
    const Pbyte *minutes = at[3] == ':' ? at + 4 : at + 3;
    if (P_UNLIKELY(end - minutes < 2 || (*at != '+' && *at != '-') || (Pbyte)(at[1] - '0') > 1 ||
                   (Pbyte)(at[2] - '0') > 9 || (Pbyte)(minutes[0] - '0') > 5 ||
                   (Pbyte)(minutes[1] - '0') > 9 || (Pbyte)(minutes[2] - '0') <= 9))
        return NULL;
    const Pint32 east = (Pint32)(P_two_digits(at + 1) * 60 + P_two_digits(minutes));
    clock->zone_minutes = *at == '-' ? -east : east;
    return east <= 14 * 60 ? minutes + 2 : NULL;
}

P_INLINE _Bool P_put_instant(_Bool stores, Pinstant *rep, const Pclock *clock) {
    static const Pbyte LENGTHS[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    static const Puint16 DAYS_SINCE_MARCH[] = {306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275};
    enum { P_DAYS_BEFORE_1970 = 719469 };
    if (P_UNLIKELY(clock->is_misnamed || !clock->year || clock->month - 1 >= 12 ||
                   clock->day - 1 >= LENGTHS[clock->month - 1] || clock->hour > 23 || clock->minute > 59 ||
                   clock->second > 59))
        return 0;
    if (!stores)
        return 1;
    const Puint32 year = clock->year - (clock->month < 3);
    const Puint32 days =
        year * 1461 / 4 - year / 100 + year / 400 + DAYS_SINCE_MARCH[clock->month - 1] + clock->day;
    const Pint32 minutes = (Pint32)(clock->hour * 60 + clock->minute) - clock->zone_minutes;
    rep->seconds = (((Pint64)days - P_DAYS_BEFORE_1970) * 1440 + minutes) * 60 + clock->second;
    rep->nanos = (Pint32)clock->nanos;
    rep->zone_minutes = (Pint16)clock->zone_minutes;
    return 1;
}

/* Makes an instant of a clock reading that was taken for UTC. */
void P_apply_zone(const Pzone *zone, Pinstant *rep);

/* For a date that states no year, and falls soon before or after the last such date, in its year. */
_Bool P_put_yearless(P_t *pads, _Bool stores, Pinstant *rep, Pclock *clock);

/* What a classic type keeps of an instant, if 32 bits hold it. */
P_INLINE _Bool P_put_classic(Puint32 *rep, const Pinstant *instant, _Bool keeps_date, _Bool keeps_clock) {
    const Pint64 reading = instant->seconds + (Pint64)instant->zone_minutes * 60;
    const Pint64 kept = !keeps_date    ? reading % 86400
                        : !keeps_clock ? reading - reading % 86400
                                       : instant->seconds;
    *rep = (Puint32)kept;
    return reading >= 0 && kept == *rep;
}

const Pbyte *P_quick_isotime(const P_t *pads, _Bool stores, Pinstant *rep, const Pbyte *at, const Pbyte *end);

/* One or two digits may be the day of a date. */
P_INLINE const Pbyte *P_quick_unixtime(_Bool stores, Pint64 *rep, const Pbyte *at, const Pbyte *end) {
    const Puint32 count = P_count_digits(at, end);
    /* All times from 2001 to 2286, for which the next field need not wait for the count. */
    if (!P_UNLIKELY(count != 10)) {
        if (stores)
            *rep = (Pint64)P_digits_value(at, 10);
        return at + 10;
    }
    if (P_UNLIKELY(count < 3 || count > P_MOST_QUICK_DIGITS) && (!count || count > 2 || at[count] == '/'))
        return count ? P_UNDECIDED : NULL;
    if (stores)
        *rep = (Pint64)P_digits_value(at, count);
    return at + count;
}

#endif
