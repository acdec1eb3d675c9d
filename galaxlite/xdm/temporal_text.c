/* The lexical forms of dates, times and durations. */
#include "galaxlite/xdm/temporal.h"

#include "base/text_reader.h"
#include "galaxlite/xdm/lexical.h"

#include <stdlib.h>

/* Y, M and D stand for year, month and day, and C for the clock. A zone may follow. */
static const char *const layouts[] = {
    [TYPE_DATE_TIME] = "Y-M-DTC", [TYPE_DATE_TIME_STAMP] = "Y-M-DTC",
    [TYPE_DATE] = "Y-M-D",        [TYPE_TIME] = "C",
    [TYPE_G_YEAR_MONTH] = "Y-M",  [TYPE_G_YEAR] = "Y",
    [TYPE_G_MONTH_DAY] = "--M-D", [TYPE_G_DAY] = "---D",
    [TYPE_G_MONTH] = "--M",
};

static bool take_two_digits(Bytes *text, uint64_t least, uint64_t most, int32_t *value) {
    uint64_t number;
    if (take_number(text, &number) != 2 || number < least || number > most)
        return false;
    *value = (int32_t)number;
    return true;
}

static bool take_year(Bytes *text, int64_t *year) {
    const bool is_negative = take_char(text, '-');
    const bool is_padded = bytes_starts_with(*text, BYTES("0"));
    uint64_t number;
    const size_t count = take_number(text, &number);
    *year = (number > INT64_MAX ? INT64_MAX : (int64_t)number) * (is_negative ? -1 : 1);
    return count == 4 || (count > 4 && !is_padded);
}

static bool take_clock(Bytes *text, CivilTime *civil, int32_t *nanos) {
    return take_two_digits(text, 0, 24, &civil->hour) && take_char(text, ':') &&
           take_two_digits(text, 0, 59, &civil->minute) && take_char(text, ':') &&
           take_two_digits(text, 0, 59, &civil->second) &&
           (!take_char(text, '.') || take_nanos(text, nanos)) &&
           (civil->hour < 24 || (civil->minute == 0 && civil->second == 0 && *nanos == 0));
}

static bool take_zone(Bytes *text, DateTime *time) {
    time->has_zone = text->length > 0;
    if (!time->has_zone || take_char(text, 'Z'))
        return true;
    const bool is_west = take_char(text, '-');
    int32_t hours;
    int32_t minutes;
    if (!(is_west || take_char(text, '+')) || !take_two_digits(text, 0, 14, &hours) ||
        !take_char(text, ':') || !take_two_digits(text, 0, 59, &minutes))
        return false;
    minutes += hours * 60;
    time->zone_minutes = (int16_t)(is_west ? -minutes : minutes);
    return minutes <= MAX_ZONE_MINUTES;
}

static bool take_part(Bytes *text, char part, CivilTime *civil, int32_t *nanos) {
    switch (part) {
    case 'Y':
        return take_year(text, &civil->year);
    case 'M':
        return take_two_digits(text, 1, 12, &civil->month);
    case 'D':
        return take_two_digits(text, 1, (uint64_t)calendar_days_in_month(civil->year, civil->month),
                               &civil->day);
    case 'C':
        return take_clock(text, civil, nanos);
    default:
        return take_char(text, part);
    }
}

bool temporal_parse(Bytes text, ItemType type, DateTime *time, Error *err) {
    Bytes rest = text;
    CivilTime civil = {1972, 1, 1};
    DateTime read = {0};
    for (const char *part = layouts[type]; *part; part++)
        if (!take_part(&rest, *part, &civil, &read.nanos))
            return fail_invalid_value(text, type, err);
    if (!take_zone(&rest, &read) || rest.length > 0)
        return fail_invalid_value(text, type, err);
    if (llabs(civil.year) > TEMPORAL_MAX_YEAR)
        return fail(err, "FODT0001", NO_SPAN, "the year has more than nine digits: %.*s", BYTES_ARG(text));
    *time = temporal_item(type, temporal_at(civil, read)).time;
    return true;
}

void temporal_append(Buffer *out, ItemType type, DateTime time) {
    const char *part = layouts[type];
    if (type < TYPE_TIME) {
        calendar_append_date(out, time);
        part += strlen("Y-M-D");
    }
    for (; *part; part++) {
        if (*part == 'Y')
            calendar_append_year(out, calendar_civil(time).year);
        else if (*part == 'M' || *part == 'D')
            integer_append_padded(
                out, (uint64_t)(*part == 'M' ? calendar_civil(time).month : calendar_civil(time).day), 2);
        else if (*part == 'C')
            calendar_append_clock(out, time);
        else
            buffer_append_char(out, *part);
    }
    calendar_append_zone(out, time);
}

/* Takes a number with its letter, if they come next, and adds it to the total in the given unit. */
static bool take_amount(Bytes *text, char letter, uint32_t unit, Uint128 *total) {
    Bytes rest = *text;
    uint64_t number;
    int32_t nanos = 0;
    if (take_number(&rest, &number) == 0 ||
        (letter == 'S' && take_char(&rest, '.') && !take_nanos(&rest, &nanos)) || !take_char(&rest, letter))
        return false;
    *total += (Uint128)number * unit * NANOS_PER_SECOND + (uint32_t)nanos;
    *text = rest;
    return true;
}

bool duration_parse(Bytes text, ItemType type, Duration *duration, Error *err) {
    Bytes rest = text;
    const int32_t sign = take_char(&rest, '-') ? -1 : 1;
    /* Both are counted in billionths. */
    Uint128 months = 0;
    Uint128 seconds = 0;
    if (!take_char(&rest, 'P') || rest.length == 0 || bytes_ends_with(rest, BYTES("T")))
        return fail_invalid_value(text, type, err);
    if (type != TYPE_DAY_TIME_DURATION) {
        take_amount(&rest, 'Y', 12, &months);
        take_amount(&rest, 'M', 1, &months);
    }
    if (type != TYPE_YEAR_MONTH_DURATION) {
        take_amount(&rest, 'D', SECONDS_PER_DAY, &seconds);
        if (take_char(&rest, 'T')) {
            take_amount(&rest, 'H', 3600, &seconds);
            take_amount(&rest, 'M', 60, &seconds);
            take_amount(&rest, 'S', 1, &seconds);
        }
    }
    if (rest.length > 0)
        return fail_invalid_value(text, type, err);
    if (months / NANOS_PER_SECOND > INT32_MAX || seconds / NANOS_PER_SECOND > INT64_MAX)
        return fail_duration_overflow(err);
    *duration =
        (Duration){sign * (int64_t)(seconds / NANOS_PER_SECOND), sign * (int32_t)(seconds % NANOS_PER_SECOND),
                   sign * (int32_t)(months / NANOS_PER_SECOND)};
    return true;
}

static void append_amount(Buffer *out, int64_t amount, char letter) {
    if (amount == 0)
        return;
    integer_append(out, llabs(amount));
    buffer_append_char(out, letter);
}

void duration_append(Buffer *out, ItemType type, Duration duration) {
    if (duration.months == 0 && duration_nanos(duration) == 0) {
        buffer_append_text(out, type == TYPE_YEAR_MONTH_DURATION ? "P0M" : "PT0S");
        return;
    }
    buffer_append_text(out, duration.months < 0 || duration_nanos(duration) < 0 ? "-P" : "P");
    append_amount(out, duration.months / 12, 'Y');
    append_amount(out, duration.months % 12, 'M');
    append_amount(out, duration.seconds / SECONDS_PER_DAY, 'D');
    const int64_t clock = duration.seconds % SECONDS_PER_DAY;
    if (clock != 0 || duration.nanos != 0)
        buffer_append_char(out, 'T');
    append_amount(out, clock / 3600, 'H');
    append_amount(out, clock / 60 % 60, 'M');
    if (clock % 60 != 0 || duration.nanos != 0) {
        integer_append(out, llabs(clock % 60));
        calendar_append_fraction(out, abs(duration.nanos));
        buffer_append_char(out, 'S');
    }
}
