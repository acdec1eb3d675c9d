/* The quick readers that are too long to inline. */
#include "base/zone.h"
#include "pads/fast_time.h"

const Pbyte *P_quick_ip(Puint32 *rep, const Pbyte *at, const Pbyte *end) {
    const Puint64 dots = P_hits_16(at, '.', '.');
    Puint64 stops = P_outside_zone(at, '0') | UINT64_MAX << 16;
    if (stops & 1)
        return NULL;
    Puint32 address = 0, begin = 0;
    _Bool is_plain = 1;
    for (int group = 0; group < 4; group++, stops &= stops - 1) {
        const Puint32 stop = (Puint32)__builtin_ctzll(stops), length = stop - begin;
        const Puint32 digits = ((Puint32)P_word_at(at + begin) & 0x0F0F0F0F) << (-(8 * length) & 31);
        const Puint32 number = (digits >> 8 & 0xF) * 100 + (digits >> 16 & 0xF) * 10 + (digits >> 24);
        is_plain &= (length - 1 < 3) & (number <= UINT8_MAX) & ((dots >> stop & 1) == (group < 3));
        address = address << 8 | number;
        begin = stop + 1;
    }
    *rep = address;
    const Pbyte *next = at + begin - 1;
    return is_plain && next <= end && (Pbyte)((*next | 0x20) - 'a') >= 26 ? next : P_UNDECIDED;
}

void P_apply_zone(const Pzone *zone, Pinstant *rep) {
    const Pint32 offset = zone_offset_of_reading(zone, rep->seconds);
    rep->seconds -= offset;
    rep->zone_minutes = (Pint16)(offset / 60);
}

static _Bool may_continue_time(Pbyte byte) {
    return (Pbyte)((byte | 0x20) - 'a') < 26 || (Pbyte)(byte - '0') <= 9 || byte == '+' || byte == '-' ||
           byte == '.';
}

const Pbyte *P_quick_isotime(const P_t *pads, _Bool stores, Pinstant *rep, const Pbyte *at,
                             const Pbyte *end) {
    if (end - at < 19 ||
        !P_has_shape(at, "0000-00-00 00:00", "\11\11\11\11\0\11\11\0\11\11\64\11\11\0\11\11") ||
        (at[10] != 'T' && at[10] != ' ') || at[16] != ':' || P_count_in_zone(at + 17, '0') < 2)
        return P_UNDECIDED;
    Pclock clock = {P_four_digits(at),     P_two_digits(at + 5),  P_two_digits(at + 8),
                    P_two_digits(at + 11), P_two_digits(at + 14), P_two_digits(at + 17)};
    at += 19;
    if (at < end && *at == '.' && !(at = P_take_fraction(&clock, at + 1, end)))
        return P_UNDECIDED;
    const _Bool has_zone = at < end && may_continue_time(*at);
    if ((has_zone && !(at = P_take_zone(&clock, at, end))) || !P_put_instant(stores, rep, &clock))
        return P_UNDECIDED;
    if (!has_zone && stores && pads->settings.zone)
        P_apply_zone(pads->settings.zone, rep);
    return at;
}

/* Only where it is not near New Year, which a mean year's length cannot place. */
_Bool P_put_yearless(P_t *pads, _Bool stores, Pinstant *rep, Pclock *clock) {
    enum { DAY = 86400, MEAN_YEAR = 31556952, MARGIN = 2 * DAY, SOON = 180 * DAY };
    const Pint64 last = pads->place.last_yearless, into_year = last % MEAN_YEAR;
    Pinstant instant;
    clock->year = (Puint32)(1970 + last / MEAN_YEAR);
    if (into_year < MARGIN || into_year > MEAN_YEAR - MARGIN || !P_put_instant(1, &instant, clock))
        return 0;
    const Pint64 reading = instant.seconds + (Pint64)instant.zone_minutes * 60;
    if (reading < last - SOON || reading > last + SOON)
        return 0;
    pads->place.last_yearless = reading | 1;
    if (stores)
        *rep = instant;
    return 1;
}
