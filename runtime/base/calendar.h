/* calendar.h: instants and the proleptic Gregorian calendar, in which year 0 precedes year 1. */
#ifndef BASE_CALENDAR_H
#define BASE_CALENDAR_H

#include "base/buffer.h"

enum { SECONDS_PER_DAY = 86400, NANOS_PER_SECOND = 1000000000 };

typedef struct DateTime {
    int64_t seconds;      /* Since 1970 in UTC. With no zone: the clock reading, counted as if it were UTC. */
    int32_t nanos;        /* From 0 to 999,999,999. */
    int16_t zone_minutes; /* East of UTC; 0 with no zone. */
    bool has_zone;
} DateTime;

/* What a calendar and a clock in the value's own zone show. */
typedef struct CivilTime {
    int64_t year;
    int32_t month, day, hour, minute, second;
} CivilTime;

/* In English, from January and from Monday. */
extern const char *const calendar_month_names[12];
extern const char *const calendar_day_names[7];

int32_t calendar_days_in_month(int64_t year, int32_t month);
int64_t calendar_days_since_1970(int64_t year, int32_t month, int32_t day);
int64_t calendar_seconds_since_1970(CivilTime civil); /* Reading it as UTC. */
CivilTime calendar_civil(DateTime time);
int32_t calendar_second_of_day(DateTime time); /* On the clock of its own zone. */

/* The parts of the ISO 8601 form, spelled as XML Schema's canonical forms. */
void calendar_append_year(Buffer *out, int64_t year);      /* 2004 */
void calendar_append_date(Buffer *out, DateTime time);     /* 2004-10-16 */
void calendar_append_clock(Buffer *out, DateTime time);    /* 10:02:10.5 */
void calendar_append_fraction(Buffer *out, int32_t nanos); /* .5, or nothing for 0 */
void calendar_append_zone(Buffer *out, DateTime time);     /* Z, +02:00, or nothing */

#endif
