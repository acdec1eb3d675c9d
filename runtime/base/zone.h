/* zone.h: time zones. A zone is read-only, so threads may share it. NULL stands for UTC. */
#ifndef BASE_ZONE_H
#define BASE_ZONE_H

#include "base/arena.h"

typedef struct Pzone TimeZone; /* Generated parsers know it by its tag. */

/* By offset (+02:00, -0500), abbreviation (EST) or tz name (Europe/Paris). NULL when it is unknown. */
const TimeZone *zone_load(Arena *arena, const char *name);

bool zone_is_utc(const TimeZone *zone);

/* Offsets are in seconds east of UTC. A clock reading that occurs twice is taken the first time, and
 * one that is skipped has the offset from before the change. */
int32_t zone_offset_at(const TimeZone *zone, int64_t instant);
int32_t zone_offset_of_reading(const TimeZone *zone, int64_t local_seconds);

/* Such as CEST, or +04 where there is no usual one; empty for a zone that was given as an offset. */
Bytes zone_abbreviation_at(const TimeZone *zone, int64_t instant);

/* The first zone of a country (us, FR) that has the offset at the instant, or NULL. */
const TimeZone *zone_in_country(Arena *arena, Bytes country, int64_t instant, int32_t offset);

/* Reads Z, UTC, +2, +02, +0200, +02:00, GMT+2 or a common abbreviation; returns the bytes used, or 0. */
size_t zone_parse_offset(Bytes text, int32_t *offset);

#endif
