/* time.c: the date and time types. */
#include "base/ascii.h"
#include "base/zone.h"
#include "pads/show.h"
#include "pads/types/field.h"
#include "pads/types/time_format.h"

/* In days. A log may step back a little, even across New Year, without a year having passed. */
enum { HALF_YEAR = 183, NEARLY_A_YEAR = 363 };

static int64_t reading_in_year(const TimeParts *parts, int64_t year) {
    const CivilTime civil = {year,
                             parts->month ? parts->month : 1,
                             parts->day ? parts->day : 1,
                             parts->hour,
                             parts->minute,
                             parts->second};
    const int64_t later_days = parts->day_of_year && !parts->month ? parts->day_of_year - 1 : 0;
    return calendar_seconds_since_1970(civil) + later_days * SECONDS_PER_DAY;
}

static int64_t year_of(int64_t seconds) { return calendar_civil((DateTime){.seconds = seconds}).year; }

/* The first date is in the year that is set, or else is the latest that the file's age allows. Each
 * later one is in the year of the one before, or the next when it falls far behind. */
static int64_t infer_year(P_t *pads, const TimeParts *parts, bool *steps_back) {
    const int64_t last = pads->place.last_yearless;
    if (last == 0 && pads->settings.year)
        return pads->settings.year;
    if (last == 0) {
        const int64_t latest = handle_of(pads)->modified + SECONDS_PER_DAY;
        return year_of(latest) - (reading_in_year(parts, year_of(latest)) > latest);
    }
    const int64_t year = year_of(last);
    const int64_t days_ahead = (reading_in_year(parts, year) - last) / SECONDS_PER_DAY;
    *steps_back = days_ahead >= NEARLY_A_YEAR;
    return year - *steps_back + (days_ahead < -HALF_YEAR);
}

/* A clock reading counted as if it were UTC, and the offset of the clock. */
typedef struct LocalTime {
    int64_t reading;
    int32_t offset;
} LocalTime;

static bool resolve(P_t *pads, const TimeParts *parts, const Pzone *zone, LocalTime *time) {
    if (parts->has_epoch) {
        time->offset = parts->has_offset ? parts->offset : zone_offset_at(zone, parts->epoch);
        time->reading = parts->epoch + time->offset;
        return true;
    }
    const bool is_yearless = !parts->year && (parts->month || parts->day_of_year);
    bool steps_back = false;
    const int64_t year = is_yearless   ? infer_year(pads, parts, &steps_back)
                         : parts->year ? parts->year
                                       : 1970;
    if ((parts->month && parts->day > calendar_days_in_month(year, parts->month)) ||
        parts->day_of_year > 337 + calendar_days_in_month(year, 2))
        return false;
    time->reading = reading_in_year(parts, year);
    time->offset = parts->has_offset ? parts->offset : zone_offset_of_reading(zone, time->reading);
    if (is_yearless && !steps_back)
        pads->place.last_yearless = time->reading | 1; /* Never 0, and the second does not matter. */
    return true;
}

/* How far a time that cannot be read seems to go, for the error's location. */
static size_t measure_attempt(Bytes text, size_t blanks) {
    size_t length = 0;
    for (; length < text.length; length++) {
        const char byte = text.data[length];
        if (byte == ' ' ? blanks-- == 0 : !ascii_is_alphanumeric(byte) && (!byte || !strchr("/:-+.", byte)))
            break;
    }
    return length ? length : 1;
}

static bool accept_instant(Reading *field, size_t length, const TimeParts *parts) {
    LocalTime time;
    if (length == BYTES_NOT_FOUND || !resolve(field->pads, parts, field->pads->settings.zone, &time))
        return false;
    reading_accept(field, length,
                   &(Pinstant){time.reading - time.offset, parts->nanos, (int16_t)(time.offset / 60)});
    return true;
}

static DateTime instant_of(const Writing *field) {
    const Pinstant *instant = field->rep;
    return (DateTime){instant->seconds, instant->nanos, instant->zone_minutes, true};
}

static void read_datetime(Reading *field, const char *formats) {
    static const char EXPECTED[] = "a valid time in the described format";
    if (!reading_has_any(field, EXPECTED))
        return;
    const Bytes text = reading_head(field);
    size_t blanks = 0;
    for (Bytes format; time_next_alternative(&formats, &format);) {
        TimeParts parts;
        if (accept_instant(field, time_parse(text, format, &parts), &parts))
            return;
        blanks = 0;
        for (size_t i = 0; i < format.length; i++)
            blanks += format.data[i] == ' ';
    }
    reading_reject(field, P_INVALID_TIMESTAMP, measure_attempt(text, blanks), EXPECTED);
}

static void write_datetime(const Writing *field, const char *formats) {
    Bytes format = {0};
    time_next_alternative(&formats, &format);
    DateTime time = instant_of(field);
    if (bytes_find(format, BYTES("%z")) == BYTES_NOT_FOUND &&
        bytes_find(format, BYTES("%Z")) == BYTES_NOT_FOUND)
        time.zone_minutes = (int16_t)(zone_offset_at(field->pads->settings.zone, time.seconds) / 60);
    Buffer *draft = writing_draft(field);
    time_append(draft, format, time);
    writing_put_text(field, buffer_bytes(draft));
}

DEFINE_TYPE(Pdatetime, datetime, (Pinstant * rep, const char *format), (&field, format));

static void read_isotime(Reading *field) {
    static const char EXPECTED[] = "a valid ISO 8601 time";
    if (!reading_has_any(field, EXPECTED))
        return;
    const Bytes text = reading_head(field);
    TimeParts parts;
    if (!accept_instant(field, time_parse_iso(text, &parts), &parts))
        reading_reject(field, P_INVALID_TIMESTAMP, measure_attempt(text, 0), EXPECTED);
}

static void write_isotime(const Writing *field) {
    Buffer *draft = writing_draft(field);
    show_date_time(draft, instant_of(field));
    writing_put_text(field, buffer_bytes(draft));
}

DEFINE_TYPE(Pisotime, isotime, (Pinstant * rep), (&field));

static void read_unixtime(Reading *field) {
    static const char EXPECTED[] = "a timestamp";
    if (!reading_has_any(field, EXPECTED))
        return;
    size_t length = 0;
    int64_t seconds = 0;
    bool overflows = false;
    for (int byte; is_digit(byte = reading_peek(field, length)); length++)
        overflows |= __builtin_mul_overflow(seconds, 10, &seconds) ||
                     __builtin_add_overflow(seconds, byte - '0', &seconds);
    if (length == 0 || (length <= 2 && reading_peek(field, length) == '/' &&
                        ascii_is_letter((char)reading_peek(field, length + 1)))) {
        const Bytes text = reading_head(field);
        TimeParts parts;
        LocalTime time;
        length = length ? time_parse(text, BYTES("%d/%b/%Y:%H:%M:%S"), &parts) : BYTES_NOT_FOUND;
        if (length != BYTES_NOT_FOUND && resolve(field->pads, &parts, field->pads->settings.zone, &time))
            reading_accept_integer(field, length, time.reading - time.offset);
        else
            reading_reject(field, P_INVALID_TIMESTAMP, measure_attempt(text, 0), EXPECTED);
    } else if (overflows) {
        reading_reject(field, P_RANGE, length, describe_range(sizeof seconds, true));
    } else {
        reading_accept(field, length, &seconds);
    }
}

static void write_unixtime(const Writing *field) {
    const int64_t seconds = *(const int64_t *)field->rep;
    if (seconds >= 0)
        Pint64_write(field->pads, &seconds);
    else
        Pdatetime_write(field->pads, &(Pinstant){.seconds = seconds}, "%d/%b/%Y:%H:%M:%S");
}

DEFINE_TYPE(Punixtime, unixtime, (Pint64 * rep), (&field));

/* The classic types. */

typedef enum Kept { KEEPS_timestamp, KEEPS_date, KEEPS_time } Kept;

typedef struct Classic {
    Kept kept;
    const char *in_formats, *out_format; /* The second may be NULL. */
    const char *zone;                    /* NULL for the ambient one. */
} Classic;

static int64_t part_kept(Kept kept, LocalTime time) {
    const int64_t clock = (time.reading % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    return kept == KEEPS_time   ? clock
           : kept == KEEPS_date ? time.reading - clock
                                : time.reading - time.offset;
}

static void read_classic(Reading *field, Delimiter delimiter, Classic type) {
    static const PerrCode_t CODES[] = {P_INVALID_TIMESTAMP, P_INVALID_DATE, P_INVALID_TIME};
    static const char *const EXPECTED[] = {"a timestamp from 1970 to 2105", "a date from 1970 to 2105",
                                           "a time of day"};
    size_t length;
    if (!reading_delimit(field, delimiter, &length))
        return;
    const Pzone *zone = field->pads->settings.zone;
    if (type.zone && !handle_find_zone(field->window.handle, type.zone, &zone)) {
        reading_reject_past(field, P_BAD_PARAM, length, "a time zone that is known");
        return;
    }
    if (!(field->mask & P_Set)) {
        reading_accept_integer(field, length, 0);
        return;
    }
    for (Bytes format; time_next_alternative(&type.in_formats, &format);) {
        TimeParts parts;
        LocalTime time;
        if (time_parse((Bytes){field->window.data, length}, format, &parts) != length ||
            !resolve(field->pads, &parts, zone, &time))
            continue;
        const int64_t seconds = part_kept(type.kept, time);
        if (seconds >= 0 && seconds <= UINT32_MAX) {
            reading_accept_integer(field, length, seconds);
            return;
        }
    }
    reading_reject_past(field, CODES[type.kept], length, EXPECTED[type.kept]);
}

static bool suits(Bytes text, Delimiter delimiter) {
    if (delimiter.kind == DELIMITER_STOP)
        return !text.length || !memchr(text.data, (int)delimiter.number, text.length);
    return delimiter.kind != DELIMITER_WIDTH || (int64_t)text.length == delimiter.number;
}

/* When the output format does not suit the delimiter, the input formats are tried. */
static void write_classic(const Writing *field, Delimiter delimiter, Classic type) {
    Handle *handle = handle_of(field->pads);
    const Pzone *zone = handle->out_zone;
    if (type.zone && !handle_find_zone(handle, type.zone, &zone))
        writing_fail(field);
    DateTime time = {.seconds = *(const uint32_t *)field->rep, .has_zone = true};
    if (type.kept == KEEPS_timestamp)
        time.zone_minutes = (int16_t)(zone_offset_at(zone, time.seconds) / 60);
    for (Bytes format; time_next_alternative(&type.out_format, &format) ||
                       time_next_alternative(&type.in_formats, &format);) {
        Buffer *draft = writing_draft(field);
        time_append(draft, format, time);
        if (suits(buffer_bytes(draft), delimiter)) {
            writing_put_text(field, buffer_bytes(draft));
            return;
        }
    }
    writing_fail(field);
}

#define DISC (handle_of(pads)->disc)

#define DEFINE_DELIMITED(stem, suffix, parameter, delimiter) \
    DEFINE_TEXT_TYPES( \
        stem##suffix, classic, (Puint32 * rep, parameter), \
        (&field, delimiter, (Classic){KEEPS_##stem, DISC.in_formats.stem, DISC.out_formats.stem, NULL})); \
    DEFINE_TEXT_TYPES( \
        stem##_explicit##suffix, classic, (Puint32 * rep, parameter, const char *format, const char *zone), \
        (&field, delimiter, (Classic){KEEPS_##stem, format, DISC.out_formats.stem##_explicit, zone}))

#define DEFINE_CLASSIC(stem) \
    DEFINE_DELIMITED(stem, , Pchar stop, BY_STOP); \
    DEFINE_DELIMITED(stem, _FW, Pint64 width, BY_WIDTH); \
    DEFINE_DELIMITED(stem, _ME, const char *regex, BY_MATCH); \
    DEFINE_DELIMITED(stem, _SE, const char *regex, BY_SEARCH); \
    DEFINE_DELIMITED(stem, _CME, const Pregexp_t *regex, BY_COMPILED_MATCH); \
    DEFINE_DELIMITED(stem, _CSE, const Pregexp_t *regex, BY_COMPILED_SEARCH)

DEFINE_CLASSIC(timestamp);
DEFINE_CLASSIC(date);
DEFINE_CLASSIC(time);
