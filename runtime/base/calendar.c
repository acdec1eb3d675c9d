#include "base/calendar.h"

#include "base/integer.h"

/* The arithmetic counts years from March, which puts the leap day last, in cycles of 400 years. */
enum { DAYS_PER_CYCLE = 146097, DAYS_FROM_MARCH_0000_TO_1970 = 719468 };

const char *const calendar_month_names[12] = {"January",   "February", "March",    "April",
                                              "May",       "June",     "July",     "August",
                                              "September", "October",  "November", "December"};
const char *const calendar_day_names[7] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                           "Friday", "Saturday", "Sunday"};

static int64_t floor_divide(int64_t dividend, int64_t divisor) {
    return dividend / divisor - (dividend % divisor < 0);
}

int32_t calendar_days_in_month(int64_t year, int32_t month) {
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (month == 2 && is_leap);
}

static int64_t days_before_year_of_cycle(int64_t year) {
    return year * 365 + year / 4 - year / 100 + year / 400;
}

static int32_t days_before_month_from_march(int32_t month) { return (153 * month + 2) / 5; }

int64_t calendar_days_since_1970(int64_t year, int32_t month, int32_t day) {
    const int64_t march_year = year - (month <= 2);
    const int64_t cycle = floor_divide(march_year, 400);
    return cycle * DAYS_PER_CYCLE + days_before_year_of_cycle(march_year - cycle * 400) +
           days_before_month_from_march((month + 9) % 12) + day - 1 - DAYS_FROM_MARCH_0000_TO_1970;
}

int64_t calendar_seconds_since_1970(CivilTime civil) {
    const int32_t clock = civil.hour * 3600 + civil.minute * 60 + civil.second;
    return calendar_days_since_1970(civil.year, civil.month, civil.day) * SECONDS_PER_DAY + clock;
}

static int64_t local_seconds(DateTime time) { return time.seconds + (int64_t)time.zone_minutes * 60; }

int32_t calendar_second_of_day(DateTime time) {
    const int32_t rest = (int32_t)(local_seconds(time) % SECONDS_PER_DAY);
    return rest < 0 ? rest + SECONDS_PER_DAY : rest;
}

/* Counted in quarter days, centuries and years have whole lengths, and each takes one division. */
CivilTime calendar_civil(DateTime time) {
    enum { DAYS_PER_FOUR_YEARS = 1461 };
    const int64_t days = floor_divide(local_seconds(time), SECONDS_PER_DAY) + DAYS_FROM_MARCH_0000_TO_1970;
    const int64_t century = floor_divide(4 * days + 3, DAYS_PER_CYCLE);
    const uint32_t quarters = (uint32_t)(4 * days + 3 - century * DAYS_PER_CYCLE) | 3;
    const uint32_t day_of_year = quarters % DAYS_PER_FOUR_YEARS / 4;
    const int32_t from_march = (int32_t)((5 * day_of_year + 2) / 153);
    const uint32_t clock = (uint32_t)calendar_second_of_day(time);
    return (CivilTime){.year = century * 100 + quarters / DAYS_PER_FOUR_YEARS + (from_march >= 10),
                       .month = from_march < 10 ? from_march + 3 : from_march - 9,
                       .day = (int32_t)day_of_year - days_before_month_from_march(from_march) + 1,
                       .hour = (int32_t)(clock / 3600),
                       .minute = (int32_t)(clock / 60 % 60),
                       .second = (int32_t)(clock % 60)};
}

static void append_part(Buffer *out, char before, int32_t value) {
    char *text = buffer_reserve(out, 3);
    text[0] = before;
    text[1] = (char)('0' + value / 10);
    text[2] = (char)('0' + value % 10);
    out->length += 3;
}

void calendar_append_year(Buffer *out, int64_t year) {
    if (year < 0)
        buffer_append_char(out, '-');
    integer_append_padded(out, (uint64_t)(year < 0 ? -year : year), 4);
}

void calendar_append_date(Buffer *out, DateTime time) {
    const CivilTime civil = calendar_civil(time);
    calendar_append_year(out, civil.year);
    append_part(out, '-', civil.month);
    append_part(out, '-', civil.day);
}

void calendar_append_fraction(Buffer *out, int32_t nanos) {
    if (nanos == 0)
        return;
    uint32_t digits = 9;
    for (; nanos % 10 == 0; nanos /= 10)
        digits--;
    buffer_append_char(out, '.');
    integer_append_padded(out, (uint64_t)nanos, digits);
}

void calendar_append_clock(Buffer *out, DateTime time) {
    const int32_t clock = calendar_second_of_day(time);
    integer_append_padded(out, (uint64_t)(clock / 3600), 2);
    append_part(out, ':', clock / 60 % 60);
    append_part(out, ':', clock % 60);
    calendar_append_fraction(out, time.nanos);
}

void calendar_append_zone(Buffer *out, DateTime time) {
    if (!time.has_zone)
        return;
    if (time.zone_minutes == 0) {
        buffer_append_char(out, 'Z');
        return;
    }
    const int32_t minutes = time.zone_minutes < 0 ? -time.zone_minutes : time.zone_minutes;
    append_part(out, time.zone_minutes < 0 ? '-' : '+', minutes / 60);
    append_part(out, ':', minutes % 60);
}
