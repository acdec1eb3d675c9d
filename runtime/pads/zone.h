/* zone.h: time zones. A zone is read-only, so threads may share it. NULL stands for UTC. */
#ifndef PADS_ZONE_H
#define PADS_ZONE_H

#include "base/arena.h"
#include "pads/handle.h"

/* By offset (+02:00, -0500), abbreviation (EST) or tz name (Europe/Paris). NULL when it is unknown. */
const Pzone *zone_load(Arena *arena, const char *name);

bool zone_is_utc(const Pzone *zone);

/* Offsets are in seconds east of UTC. A clock reading that occurs twice is taken the first time, and
 * one that is skipped has the offset from before the change. */
int32_t zone_offset_at(const Pzone *zone, int64_t instant);
int32_t zone_offset_of_reading(const Pzone *zone, int64_t local_seconds);

/* Reads Z, UTC, +2, +02, +0200, +02:00, GMT+2 or a common abbreviation; returns the bytes used, or 0. */
size_t zone_parse_offset(Bytes text, int32_t *offset);

#endif
