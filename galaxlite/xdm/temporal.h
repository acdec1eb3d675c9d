/* temporal.h: dates, times and durations.
 *
 * Years have up to nine digits, and seconds up to nine places; further places are dropped.
 */
#ifndef GALAXLITE_XDM_TEMPORAL_H
#define GALAXLITE_XDM_TEMPORAL_H

#include "galaxlite/xdm/item.h"

enum { TEMPORAL_MAX_YEAR = 999999999, MAX_ZONE_MINUTES = 14 * 60, NANO_PLACES = 9 };

/* Seconds since 1970 in UTC. */
static inline int64_t temporal_instant(DateTime time, int32_t implicit_zone) {
    return time.has_zone ? time.seconds : time.seconds - (int64_t)implicit_zone * 60;
}

/* The same clock reading in another zone, or in none. */
static inline DateTime temporal_in_zone(DateTime time, bool has_zone, int32_t zone_minutes) {
    const int64_t seconds = time.seconds + (int64_t)(time.zone_minutes - zone_minutes) * 60;
    return (DateTime){seconds, time.nanos, (int16_t)zone_minutes, has_zone};
}

/* The reading, in the zone of `like` and with its fraction of a second. */
DateTime temporal_at(CivilTime civil, DateTime like);

/* Keeps only the parts that the type has. */
Item temporal_item(ItemType type, DateTime time);

/* Moves a date, time or dateTime by a duration of months or of seconds. `result` may be `value`. */
bool temporal_add(const Item *value, Duration duration, Item *result, Error *err);

static inline Int128 duration_nanos(Duration duration) {
    return (Int128)duration.seconds * NANOS_PER_SECOND + duration.nanos;
}

static inline Item item_seconds(int64_t seconds) {
    return (Item){.type = TYPE_DAY_TIME_DURATION, .duration = {.seconds = seconds}};
}

/* An xs:yearMonthDuration of so many months, or an xs:dayTimeDuration of so many nanoseconds. */
bool duration_item(ItemType type, Int128 amount, Item *result, Error *err);
bool fail_duration_overflow(Error *err) __attribute__((cold));

/* The text is trimmed. */
bool temporal_parse(Bytes text, ItemType type, DateTime *time, Error *err);
bool duration_parse(Bytes text, ItemType type, Duration *duration, Error *err);

void temporal_append(Buffer *out, ItemType type, DateTime time);
void duration_append(Buffer *out, ItemType type, Duration duration);

#endif
