#include "pads/types/time_format.h"

#include "base/ascii.h"
#include "base/integer.h"
#include "base/zone.h"

#include <stdlib.h>

enum { FIRST_YEAR_OF_1900S = 69, MOST_EPOCH_DIGITS = 12, NANO_DIGITS = 9, NANOS_PER_MILLISECOND = 1000000 };

/* A failed step may have moved it, so alternatives are tried on copies. */
typedef struct TimeScan {
    Bytes rest;
    TimeParts parts;
} TimeScan;

/* The conversions that stand for others, or NULL. */
static const char *expansion_of(char conversion) {
    switch (conversion) {
    case 'T':
    case 'X':
        return "%H:%M:%S";
    case 'R':
        return "%H:%M";
    case 'r':
        return "%I:%M:%S %p";
    case 'D':
    case 'x':
        return "%m/%d/%y";
    case 'F':
        return "%Y-%m-%d";
    case 'K':
        return "%Y-%m-%d+%H:%M:%S";
    case 'c':
        return "%a %b %e %H:%M:%S %Y";
    case 'n':
    case 't':
        return " ";
    default:
        return NULL;
    }
}

static char peek_at(const TimeScan *scan, size_t index) {
    return (char)(index < scan->rest.length ? scan->rest.data[index] : '\0');
}

static bool skip(TimeScan *scan, size_t length) {
    scan->rest = bytes_from(scan->rest, length);
    return length > 0;
}

static bool take_char(TimeScan *scan, char expected) {
    return skip(scan, scan->rest.length && peek_at(scan, 0) == expected);
}

static bool skip_blanks(TimeScan *scan) {
    size_t length = 0;
    while (peek_at(scan, length) == ' ' || peek_at(scan, length) == '\t')
        length++;
    return skip(scan, length);
}

static bool take_word(TimeScan *scan, const char *word, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (ascii_to_lower(peek_at(scan, i)) != ascii_to_lower(word[i]))
            return false;
    return skip(scan, length);
}

static bool take_name(TimeScan *scan, const char *const *names, size_t count, int32_t *number) {
    for (size_t i = 0; i < count; i++) {
        if (take_word(scan, names[i], 3)) {
            take_word(scan, names[i] + 3, strlen(names[i]) - 3);
            *number = (int32_t)i + 1;
            return true;
        }
    }
    return false;
}

static size_t take_digits(TimeScan *scan, size_t most, int64_t *number) {
    size_t length = 0;
    for (*number = 0; length < most && ascii_is_digit(peek_at(scan, length)); length++)
        *number = *number * 10 + (peek_at(scan, length) - '0');
    skip(scan, length);
    return length;
}

static bool take_number(TimeScan *scan, size_t least_digits, size_t most_digits, int32_t least, int32_t most,
                        int32_t *number) {
    int64_t value;
    const size_t length = take_digits(scan, most_digits, &value);
    *number = (int32_t)value;
    return length >= least_digits && value >= least && value <= most;
}

static bool take_padded(TimeScan *scan, int32_t least, int32_t most, int32_t *number) {
    take_char(scan, ' ');
    return take_number(scan, 1, 2, least, most, number);
}

static bool take_short_year(TimeScan *scan) {
    int32_t *year = &scan->parts.year;
    const bool is_valid = take_number(scan, 2, 2, 0, 99, year);
    *year += *year >= FIRST_YEAR_OF_1900S ? 1900 : 2000;
    return is_valid;
}

/* Digits beyond nanoseconds are dropped. */
static bool take_fraction(TimeScan *scan) {
    int64_t nanos;
    const size_t length = take_digits(scan, NANO_DIGITS, &nanos);
    for (size_t i = length; i < NANO_DIGITS; i++)
        nanos *= 10;
    scan->parts.nanos = (int32_t)nanos;
    while (ascii_is_digit(peek_at(scan, 0)))
        skip(scan, 1);
    return length > 0;
}

/* A count of them, so "5" is .005: within the second, or since 1970. */
static bool take_milliseconds(TimeScan *scan, bool is_epoch) {
    int64_t count;
    const size_t length = take_digits(scan, is_epoch ? MOST_EPOCH_DIGITS + 3 : 3, &count);
    scan->parts.nanos = (int32_t)(count % 1000) * NANOS_PER_MILLISECOND;
    if (is_epoch) {
        scan->parts.epoch = count / 1000;
        scan->parts.has_epoch = true;
    }
    return length > 0 && !ascii_is_digit(peek_at(scan, 0));
}

static void take_optional_fraction(TimeScan *scan) {
    if (ascii_is_digit(peek_at(scan, 1)) && take_char(scan, '.'))
        take_fraction(scan);
}

static bool take_zone(TimeScan *scan) {
    scan->parts.has_offset = skip(scan, zone_parse_offset(scan->rest, &scan->parts.offset));
    return scan->parts.has_offset;
}

static bool take_meridiem(TimeScan *scan, bool needs_m) {
    const char letter = ascii_to_lower(peek_at(scan, 0));
    const bool has_m = ascii_to_lower(peek_at(scan, 1)) == 'm';
    if ((letter != 'a' && letter != 'p') || (!has_m && (needs_m || ascii_is_letter(peek_at(scan, 1)))))
        return false;
    scan->parts.meridiem = letter;
    return skip(scan, 1 + (size_t)has_m);
}

static bool take_format(TimeScan *scan, Bytes format);

static bool take_conversion(TimeScan *scan, char conversion) {
    TimeParts *parts = &scan->parts;
    int32_t weekday;
    switch (conversion) {
    case 'Y':
        return take_number(scan, 4, 4, 1, 9999, &parts->year);
    case 'y':
        return take_short_year(scan);
    case 'm':
        return take_padded(scan, 1, 12, &parts->month);
    case 'b':
    case 'B':
    case 'h':
        return take_name(scan, calendar_month_names, COUNT_OF(calendar_month_names), &parts->month);
    case 'd':
    case 'e':
        return take_padded(scan, 1, 31, &parts->day);
    case 'j':
        return take_number(scan, 1, 3, 1, 366, &parts->day_of_year);
    case 'a':
    case 'A':
        return take_name(scan, calendar_day_names, COUNT_OF(calendar_day_names), &weekday);
    case 'H':
    case 'k':
        return take_padded(scan, 0, 23, &parts->hour);
    case 'I':
    case 'l':
        return take_padded(scan, 1, 12, &parts->hour);
    case 'M':
        return take_number(scan, 1, 2, 0, 59, &parts->minute);
    case 'S':
        return take_number(scan, 1, 2, 0, 60, &parts->second);
    case 'f':
    case 'N':
        return take_fraction(scan);
    case 'L':
    case 'Q':
        return take_milliseconds(scan, conversion == 'Q');
    case 'p':
        return take_meridiem(scan, true);
    case 'z':
    case 'Z':
        return take_zone(scan);
    case 's':
        parts->has_epoch = take_digits(scan, MOST_EPOCH_DIGITS, &parts->epoch) > 0;
        return parts->has_epoch && !ascii_is_digit(peek_at(scan, 0));
    case '%':
        return take_char(scan, '%');
    default:
        return expansion_of(conversion) && take_format(scan, bytes_of(expansion_of(conversion)));
    }
}

static bool take_format(TimeScan *scan, Bytes format) {
    for (size_t i = 0; i < format.length; i++) {
        const char symbol = format.data[i];
        if (symbol == ' ')
            skip_blanks(scan);
        else if (symbol == '%' && i + 1 < format.length ? !take_conversion(scan, format.data[++i])
                                                        : !take_char(scan, symbol))
            return false;
    }
    return true;
}

/* Free form. Each `ends_` function says whether the rest of the text is that, and moves only if so. */

static bool take_free_clock(TimeScan *scan) {
    TimeParts *parts = &scan->parts;
    if (take_word(scan, "noon", 4)) {
        parts->hour = 12;
        return true;
    }
    if (take_word(scan, "midnight", 8))
        return true;
    if (!take_number(scan, 1, 2, 0, 23, &parts->hour))
        return false;
    const bool has_minutes = take_char(scan, ':');
    if (has_minutes && !take_number(scan, 2, 2, 0, 59, &parts->minute))
        return false;
    TimeScan ahead = *scan;
    if (has_minutes && take_char(&ahead, ':') && take_number(&ahead, 2, 2, 0, 60, &ahead.parts.second)) {
        *scan = ahead;
        take_optional_fraction(scan);
    }
    ahead = *scan;
    skip_blanks(&ahead);
    if (!take_meridiem(&ahead, false))
        return has_minutes;
    *scan = ahead;
    return parts->hour <= 12;
}

static bool take_joiner(TimeScan *scan) {
    const bool has_comma = take_char(scan, ',');
    const bool has_gap = skip_blanks(scan) || has_comma;
    const bool has_word =
        take_word(scan, "at", 2) ||
        (!has_gap && (take_char(scan, '+') || take_char(scan, ':') || take_char(scan, 'T')));
    skip_blanks(scan);
    return has_gap || has_word;
}

static bool is_at_end(TimeScan scan) {
    skip_blanks(&scan);
    return scan.rest.length == 0;
}

static bool commit(TimeScan *scan, TimeScan finished) {
    *scan = (TimeScan){.parts = finished.parts};
    return true;
}

/* A zone, then the year of a date that had none, as in "Sat Feb 3 07:08:09 EST 2001"; both are optional. */
static bool ends_with_zone_and_year(TimeScan *scan) {
    TimeScan ahead = *scan;
    skip_blanks(&ahead);
    if (!ahead.parts.has_offset)
        take_zone(&ahead);
    if (ahead.parts.month && !ahead.parts.year && !is_at_end(ahead) && !take_format(&ahead, BYTES(" %Y")))
        return false;
    return is_at_end(ahead) && commit(scan, ahead);
}

static bool ends_with_date(TimeScan *scan, bool may_have_clock) {
    static const char *const DATES[] = {
        "%Y-%m-%d", "%Y/%m/%d",  "%Y.%m.%d", "%d/%b/%Y", "%d-%b-%Y",  "%d %b %Y", "%m/%d/%Y",
        "%m-%d-%Y", "%b %d, %Y", "%b %d %Y", "%Y-%b-%d", "%Y%m%d",    "%m/%d/%y", "%m-%d-%y",
        "%d/%b/%y", "%d-%b-%y",  "%b %d",    "%d %b",    "%b %d, %y", "%b %d %y", "%d %b %y"};
    for (size_t i = 0; i < COUNT_OF(DATES); i++) {
        TimeScan ahead = *scan;
        if (!take_format(&ahead, bytes_of(DATES[i])))
            continue;
        TimeScan timed = ahead;
        if (may_have_clock && take_joiner(&timed) && take_free_clock(&timed) &&
            ends_with_zone_and_year(&timed))
            return commit(scan, timed);
        if (ends_with_zone_and_year(&ahead))
            return commit(scan, ahead);
    }
    return false;
}

static bool take_free_form(TimeScan *scan) {
    skip_blanks(scan);
    if (take_conversion(scan, 'a'))
        take_joiner(scan);
    if (ends_with_date(scan, true))
        return true;
    if (!take_free_clock(scan))
        return false;
    TimeScan ahead = *scan;
    if (take_joiner(&ahead) && ends_with_date(&ahead, false))
        return commit(scan, ahead);
    ahead = *scan;
    skip_blanks(&ahead);
    if (take_zone(&ahead) && take_joiner(&ahead) && ends_with_date(&ahead, false))
        return commit(scan, ahead);
    return ends_with_zone_and_year(scan);
}

static size_t finish(Bytes text, const TimeScan *scan, TimeParts *parts) {
    *parts = scan->parts;
    if (parts->meridiem && parts->hour <= 12)
        parts->hour = parts->hour % 12 + (parts->meridiem == 'p' ? 12 : 0);
    return text.length - scan->rest.length;
}

size_t time_parse(Bytes text, Bytes format, TimeParts *parts) {
    TimeScan scan = {.rest = text};
    const bool fits = bytes_is(format, "%&") ? take_free_form(&scan) : take_format(&scan, format);
    return fits ? finish(text, &scan, parts) : BYTES_NOT_FOUND;
}

static bool take_iso_clock(TimeScan *scan, bool has_colons) {
    TimeParts *parts = &scan->parts;
    if (!take_number(scan, 2, 2, 0, 24, &parts->hour) || (has_colons && !take_char(scan, ':')) ||
        !take_number(scan, 2, 2, 0, 59, &parts->minute))
        return false;
    if (ascii_is_digit(peek_at(scan, has_colons)) && (!has_colons || take_char(scan, ':'))) {
        if (!take_number(scan, 2, 2, 0, 60, &parts->second))
            return false;
        take_optional_fraction(scan);
    }
    if (take_word(scan, "Z", 1))
        parts->has_offset = true;
    else if (!ascii_is_letter(peek_at(scan, 0)) && ascii_is_digit(peek_at(scan, 2)))
        take_zone(scan);
    return parts->hour < 24 || (parts->minute | parts->second | parts->nanos) == 0;
}

size_t time_parse_iso(Bytes text, TimeParts *parts) {
    TimeScan scan = {.rest = text};
    if (!take_conversion(&scan, 'Y'))
        return BYTES_NOT_FOUND;
    const bool is_extended = take_char(&scan, '-');
    if (!take_number(&scan, 2, 2, 1, 12, &scan.parts.month) || (is_extended && !take_char(&scan, '-')) ||
        !take_number(&scan, 2, 2, 1, 31, &scan.parts.day) || ascii_is_digit(peek_at(&scan, 0)))
        return BYTES_NOT_FOUND;
    const bool clock_follows_blank =
        ascii_is_digit(peek_at(&scan, 1)) && ascii_is_digit(peek_at(&scan, 2)) && peek_at(&scan, 3) == ':';
    if ((take_word(&scan, "T", 1) || (clock_follows_blank && take_char(&scan, ' '))) &&
        !take_iso_clock(&scan, peek_at(&scan, 2) == ':'))
        return BYTES_NOT_FOUND;
    return finish(text, &scan, parts);
}

bool time_next_alternative(const char **formats, Bytes *format) {
    const char *begin = *formats;
    if (!begin)
        return false;
    const char *end = begin;
    while (*end && !(end[0] == '%' && end[1] == '|'))
        end += end[0] == '%' && end[1] ? 2 : 1;
    *format = (Bytes){begin, (size_t)(end - begin)};
    *formats = *end ? end + 2 : NULL;
    return true;
}

static void append_fraction(Buffer *out, int32_t nanos) {
    int digits = NANO_DIGITS;
    for (; digits > 3 && nanos % 1000 == 0; digits -= 3)
        nanos /= 1000;
    buffer_printf(out, "%0*d", digits, nanos);
}

static void append_conversion(Buffer *out, char conversion, DateTime time) {
    const CivilTime civil = calendar_civil(time);
    const int64_t days = calendar_days_since_1970(civil.year, civil.month, civil.day);
    const int clock_hour = (civil.hour + 11) % 12 + 1;
    switch (conversion) {
    case 'Y':
        calendar_append_year(out, civil.year);
        break;
    case 'y':
        buffer_printf(out, "%02d", (int)(civil.year % 100));
        break;
    case 'm':
        buffer_printf(out, "%02d", civil.month);
        break;
    case 'b':
    case 'B':
    case 'h':
        buffer_printf(out, conversion == 'B' ? "%s" : "%.3s", calendar_month_names[civil.month - 1]);
        break;
    case 'd':
    case 'e':
        buffer_printf(out, conversion == 'd' ? "%02d" : "%2d", civil.day);
        break;
    case 'j':
        buffer_printf(out, "%03d", (int)(days - calendar_days_since_1970(civil.year, 1, 1) + 1));
        break;
    case 'a':
    case 'A':
        buffer_printf(out, conversion == 'A' ? "%s" : "%.3s", calendar_day_names[((days + 3) % 7 + 7) % 7]);
        break;
    case 'H':
    case 'I':
        buffer_printf(out, "%02d", conversion == 'H' ? civil.hour : clock_hour);
        break;
    case 'k':
    case 'l':
        buffer_printf(out, "%2d", conversion == 'k' ? civil.hour : clock_hour);
        break;
    case 'M':
    case 'S':
        buffer_printf(out, "%02d", conversion == 'M' ? civil.minute : civil.second);
        break;
    case 'f':
    case 'N':
        append_fraction(out, time.nanos);
        break;
    case 'L':
        buffer_printf(out, "%03d", time.nanos / NANOS_PER_MILLISECOND);
        break;
    case 'Q':
        integer_append(out, (Int128)time.seconds * 1000 + time.nanos / NANOS_PER_MILLISECOND);
        break;
    case 'p':
        buffer_append_text(out, civil.hour < 12 ? "AM" : "PM");
        break;
    case 'z':
    case 'Z':
        buffer_printf(out, "%c%02d%02d", time.zone_minutes < 0 ? '-' : '+', abs(time.zone_minutes) / 60,
                      abs(time.zone_minutes) % 60);
        break;
    case 's':
        integer_append(out, time.seconds);
        break;
    case '&':
        time_append(out, BYTES("%F %T %z"), time);
        break;
    default:
        time_append(out,
                    expansion_of(conversion) ? bytes_of(expansion_of(conversion)) : (Bytes){&conversion, 1},
                    time);
    }
}

void time_append(Buffer *out, Bytes format, DateTime time) {
    for (size_t i = 0; i < format.length; i++) {
        if (format.data[i] == '%' && i + 1 < format.length)
            append_conversion(out, format.data[++i], time);
        else
            buffer_append_char(out, format.data[i]);
    }
}
