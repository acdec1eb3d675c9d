#include "galaxlite/xdm/temporal.h"

#include <stdlib.h>

DateTime temporal_at(CivilTime civil, DateTime like) {
    like.seconds = calendar_seconds_since_1970(civil) - (int64_t)like.zone_minutes * 60;
    return like;
}

static int64_t seconds_since_midnight(DateTime time) {
    const int64_t seconds = (time.seconds + (int64_t)time.zone_minutes * 60) % SECONDS_PER_DAY;
    return seconds < 0 ? seconds + SECONDS_PER_DAY : seconds;
}

static CivilTime gregorian_part(ItemType type, CivilTime civil) {
    switch (type) {
    case TYPE_G_YEAR_MONTH:
        return (CivilTime){civil.year, civil.month, 1};
    case TYPE_G_YEAR:
        return (CivilTime){civil.year, 1, 1};
    case TYPE_G_MONTH_DAY:
        return (CivilTime){1972, civil.month, civil.day};
    case TYPE_G_MONTH:
        return (CivilTime){1972, civil.month, 1};
    default:
        return (CivilTime){1972, 12, civil.day};
    }
}

Item temporal_item(ItemType type, DateTime time) {
    if (type == TYPE_TIME) {
        const int64_t clock = seconds_since_midnight(time);
        time = temporal_at((CivilTime){1972, 12, 31}, time);
        time.seconds += clock;
    } else if (type == TYPE_DATE) {
        time.seconds -= seconds_since_midnight(time);
        time.nanos = 0;
    } else if (type > TYPE_TIME) {
        time = temporal_at(gregorian_part(type, calendar_civil(time)), time);
        time.nanos = 0;
    }
    return (Item){.type = type, .time = time};
}

static DateTime add_months(DateTime time, int32_t months) {
    CivilTime civil = calendar_civil(time);
    const int64_t total = civil.year * 12 + civil.month - 1 + months;
    civil.year = total / 12 - (total % 12 < 0);
    civil.month = (int32_t)(total - civil.year * 12) + 1;
    const int32_t last_day = calendar_days_in_month(civil.year, civil.month);
    if (civil.day > last_day)
        civil.day = last_day;
    return temporal_at(civil, time);
}

static bool is_in_range(DateTime time) {
    const int64_t surely_within = (int64_t)TEMPORAL_MAX_YEAR * 365 * SECONDS_PER_DAY;
    return (time.seconds > -surely_within && time.seconds < surely_within) ||
           (time.seconds > -2 * surely_within && time.seconds < 2 * surely_within &&
            llabs(calendar_civil(time).year) <= TEMPORAL_MAX_YEAR);
}

bool temporal_add(const Item *value, Duration duration, Item *result, Error *err) {
    DateTime time = duration.months ? add_months(value->time, duration.months) : value->time;
    if (value->type == TYPE_TIME)
        duration.seconds %= SECONDS_PER_DAY;
    time.nanos += duration.nanos;
    const int32_t carry = (time.nanos >= NANOS_PER_SECOND) - (time.nanos < 0);
    time.nanos -= carry * NANOS_PER_SECOND;
    if (__builtin_add_overflow(time.seconds + carry, duration.seconds, &time.seconds) || !is_in_range(time))
        return fail(err, "FODT0001", NO_SPAN, "the year of the result has more than nine digits");
    *result = temporal_item(value->type == TYPE_DATE_TIME_STAMP ? TYPE_DATE_TIME : value->type, time);
    return true;
}

bool fail_duration_overflow(Error *err) { return fail(err, "FODT0002", NO_SPAN, "the duration is too long"); }

bool duration_item(ItemType type, Int128 amount, Item *result, Error *err) {
    const bool is_months = type == TYPE_YEAR_MONTH_DURATION;
    if (integer_magnitude(amount) > (is_months ? INT32_MAX : (Uint128)INT64_MAX * NANOS_PER_SECOND))
        return fail_duration_overflow(err);
    *result = (Item){.type = type, .duration = {0}};
    if (is_months) {
        result->duration.months = (int32_t)amount;
        return true;
    }
    const int64_t seconds =
        amount == (int64_t)amount ? (int64_t)amount / NANOS_PER_SECOND : (int64_t)(amount / NANOS_PER_SECOND);
    result->duration = (Duration){seconds, (int32_t)(amount - (Int128)seconds * NANOS_PER_SECOND)};
    return true;
}
