/* Functions on dates, times and durations, and the clock. */
#include "galaxlite/functions/builtin.h"

#include "galaxlite/xdm/temporal.h"

typedef enum Part { PART_YEAR, PART_MONTH, PART_DAY, PART_HOUR, PART_MINUTE, PART_SECOND } Part;

static Item part_item(const Call *call, const int64_t parts[], int32_t nanos) {
    const int64_t value = parts[call->builtin->variant];
    if (call->builtin->variant != PART_SECOND)
        return item_integer(value);
    return item_decimal(nanos ? (Decimal){(Int128)value * NANOS_PER_SECOND + nanos, NANO_PLACES}
                              : (Decimal){value, 0});
}

static bool part_of_time(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *value = optional_argument(call, 0);
    if (!value)
        return return_empty(result);
    if (call->builtin->variant < PART_HOUR) {
        const CivilTime civil = calendar_civil(value->time);
        return return_item(call, part_item(call, (int64_t[]){civil.year, civil.month, civil.day}, 0), result);
    }
    const int32_t clock = calendar_second_of_day(value->time);
    const int64_t parts[] = {[PART_HOUR] = clock / 3600, clock / 60 % 60, clock % 60};
    return return_item(call, part_item(call, parts, value->time.nanos), result);
}

static bool part_of_duration(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *value = optional_argument(call, 0);
    if (!value)
        return return_empty(result);
    const int32_t months = value->duration.months;
    const int64_t seconds = value->duration.seconds;
    const int64_t parts[] = {months / 12,         months % 12,       seconds / SECONDS_PER_DAY,
                             seconds / 3600 % 24, seconds / 60 % 60, seconds % 60};
    return return_item(call, part_item(call, parts, value->duration.nanos), result);
}

static bool zone_of_time(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *value = optional_argument(call, 0);
    if (!value || !value->time.has_zone)
        return return_empty(result);
    return return_item(call, item_seconds((int64_t)value->time.zone_minutes * 60), result);
}

static bool join_date_and_time(const Call *call, Seq *result, Error *err) {
    const Item *date = optional_argument(call, 0);
    const Item *time = optional_argument(call, 1);
    if (!date || !time)
        return return_empty(result);
    DateTime like = time->time.has_zone ? time->time : date->time;
    if (date->time.has_zone && date->time.zone_minutes != like.zone_minutes)
        return fail(err, "FORG0008", NO_SPAN, "the date and the time are in different time zones");
    like.nanos = time->time.nanos;
    const CivilTime day = calendar_civil(date->time);
    const CivilTime clock = calendar_civil(time->time);
    const CivilTime both = {day.year, day.month, day.day, clock.hour, clock.minute, clock.second};
    return return_item(call, temporal_item(TYPE_DATE_TIME, temporal_at(both, like)), result);
}

static int64_t implicit_zone_seconds(const Call *call) {
    return (int64_t)call->scope->run->execution->implicit_zone * 60;
}

static bool adjust_to_zone(const Call *call, Seq *result, Error *err) {
    const Item *value = optional_argument(call, 0);
    const Item implicit = item_seconds(implicit_zone_seconds(call));
    const Item *zone = call->count > 1 ? optional_argument(call, 1) : &implicit;
    const int64_t minutes = zone ? zone->duration.seconds / 60 : 0;
    if (zone && (zone->duration.nanos || zone->duration.seconds % 60 ||
                 integer_magnitude(minutes) > MAX_ZONE_MINUTES))
        return fail(err, "FODT0003", NO_SPAN,
                    "the time zone %.*s is not whole minutes within 14 hours of UTC",
                    BYTES_ARG(atomic_text(zone, call->arena)));
    if (!value)
        return return_empty(result);
    DateTime time = value->time;
    if (zone && time.has_zone)
        time.zone_minutes = (int16_t)minutes;
    else
        time = temporal_in_zone(time, zone != NULL, (int32_t)minutes);
    return return_item(call, temporal_item((ItemType)call->builtin->variant, time), result);
}

static bool current(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(
        call, temporal_item((ItemType)call->builtin->variant, call->scope->run->execution->now), result);
}

static bool implicit_timezone(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, item_seconds(implicit_zone_seconds(call)), result);
}

const Builtin date_functions[] = {
    {"fn:years-from-duration", "(xs:duration?) as xs:integer?", 1, part_of_duration, 0, PART_YEAR},
    {"fn:months-from-duration", "(xs:duration?) as xs:integer?", 1, part_of_duration, 0, PART_MONTH},
    {"fn:days-from-duration", "(xs:duration?) as xs:integer?", 1, part_of_duration, 0, PART_DAY},
    {"fn:hours-from-duration", "(xs:duration?) as xs:integer?", 1, part_of_duration, 0, PART_HOUR},
    {"fn:minutes-from-duration", "(xs:duration?) as xs:integer?", 1, part_of_duration, 0, PART_MINUTE},
    {"fn:seconds-from-duration", "(xs:duration?) as xs:decimal?", 1, part_of_duration, 0, PART_SECOND},
    {"fn:year-from-dateTime", "(xs:dateTime?) as xs:integer?", 1, part_of_time, 0, PART_YEAR},
    {"fn:month-from-dateTime", "(xs:dateTime?) as xs:integer?", 1, part_of_time, 0, PART_MONTH},
    {"fn:day-from-dateTime", "(xs:dateTime?) as xs:integer?", 1, part_of_time, 0, PART_DAY},
    {"fn:hours-from-dateTime", "(xs:dateTime?) as xs:integer?", 1, part_of_time, 0, PART_HOUR},
    {"fn:minutes-from-dateTime", "(xs:dateTime?) as xs:integer?", 1, part_of_time, 0, PART_MINUTE},
    {"fn:seconds-from-dateTime", "(xs:dateTime?) as xs:decimal?", 1, part_of_time, 0, PART_SECOND},
    {"fn:year-from-date", "(xs:date?) as xs:integer?", 1, part_of_time, 0, PART_YEAR},
    {"fn:month-from-date", "(xs:date?) as xs:integer?", 1, part_of_time, 0, PART_MONTH},
    {"fn:day-from-date", "(xs:date?) as xs:integer?", 1, part_of_time, 0, PART_DAY},
    {"fn:hours-from-time", "(xs:time?) as xs:integer?", 1, part_of_time, 0, PART_HOUR},
    {"fn:minutes-from-time", "(xs:time?) as xs:integer?", 1, part_of_time, 0, PART_MINUTE},
    {"fn:seconds-from-time", "(xs:time?) as xs:decimal?", 1, part_of_time, 0, PART_SECOND},
    {"fn:timezone-from-dateTime", "(xs:dateTime?) as xs:dayTimeDuration?", 1, zone_of_time},
    {"fn:timezone-from-date", "(xs:date?) as xs:dayTimeDuration?", 1, zone_of_time},
    {"fn:timezone-from-time", "(xs:time?) as xs:dayTimeDuration?", 1, zone_of_time},
    {"fn:adjust-dateTime-to-timezone", "(xs:dateTime?, xs:dayTimeDuration?) as xs:dateTime?", 1,
     adjust_to_zone, 0, TYPE_DATE_TIME},
    {"fn:adjust-date-to-timezone", "(xs:date?, xs:dayTimeDuration?) as xs:date?", 1, adjust_to_zone, 0,
     TYPE_DATE},
    {"fn:adjust-time-to-timezone", "(xs:time?, xs:dayTimeDuration?) as xs:time?", 1, adjust_to_zone, 0,
     TYPE_TIME},
    {"fn:dateTime", "(xs:date?, xs:time?) as xs:dateTime?", 2, join_date_and_time},
    {"fn:current-dateTime", "() as xs:dateTimeStamp", 0, current, 0, TYPE_DATE_TIME_STAMP},
    {"fn:current-date", "() as xs:date", 0, current, 0, TYPE_DATE},
    {"fn:current-time", "() as xs:time", 0, current, 0, TYPE_TIME},
    {"fn:implicit-timezone", "() as xs:dayTimeDuration", 0, implicit_timezone},
    {0},
};
