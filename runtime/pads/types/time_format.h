/* time_format.h: dates and times in strptime-style formats, in English under every locale.
 *
 * Beyond strptime's conversions there are %f (a fraction of a second), %L and %Q (milliseconds within the
 * second and since 1970), %K (%Y-%m-%d+%H:%M:%S), %| between alternatives, and %& for an alternative in free
 * form.
 */
#ifndef PADS_TYPES_TIME_FORMAT_H
#define PADS_TYPES_TIME_FORMAT_H

#include "base/calendar.h"

/* What a text states. Each number is in its range, but the day may be beyond its month. */
typedef struct TimeParts {
    int32_t year, month, day, day_of_year; /* 0 when not stated. */
    int32_t hour, minute, second, nanos;
    int32_t offset; /* In seconds east of UTC. */
    int64_t epoch;
    bool has_offset, has_epoch;
    char meridiem; /* 'a', 'p' or 0. */
} TimeParts;

/* Steps through the alternatives of `*formats`; false after the last. */
bool time_next_alternative(const char **formats, Bytes *format);

/* These read from the start of the text and return the bytes used, or BYTES_NOT_FOUND. */
size_t time_parse(Bytes text, Bytes format, TimeParts *parts);
size_t time_parse_iso(Bytes text, TimeParts *parts);

void time_append(Buffer *out, Bytes format, DateTime time);

#endif
