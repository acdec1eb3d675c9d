/* fn:parse-ietf-date: the dates of mail and HTTP headers, and of asctime. */
#include "galaxlite/functions/builtin.h"

#include "base/text_reader.h"
#include "galaxlite/xdm/temporal.h"

static Bytes take_letters(Bytes *text) {
    size_t length = 0;
    while (length < text->length && ascii_is_letter(text->data[length]))
        length++;
    const Bytes letters = bytes_slice(*text, 0, length);
    *text = bytes_from(*text, length);
    return letters;
}

static bool abbreviates(Bytes word, const char *name) {
    return ascii_equal_ignoring_case(word, (Bytes){name, 3});
}

static bool skip_day_name(Bytes *text) {
    Bytes rest = *text;
    const Bytes word = take_letters(&rest);
    for (size_t i = 0; i < COUNT_OF(calendar_day_names); i++) {
        if (abbreviates(word, calendar_day_names[i]) ||
            ascii_equal_ignoring_case(word, bytes_of(calendar_day_names[i]))) {
            *text = rest;
            take_char(text, ',');
            return take_space(text);
        }
    }
    return true;
}

static bool take_month(Bytes *text, int32_t *month) {
    const Bytes word = take_letters(text);
    for (*month = 1; *month <= 12; ++*month)
        if (abbreviates(word, calendar_month_names[*month - 1]))
            return true;
    return false;
}

static bool take_field(Bytes *text, size_t least_digits, int32_t *value) {
    uint64_t number;
    const size_t count = take_number(text, &number);
    *value = (int32_t)number;
    return count >= least_digits && count <= 2;
}

static bool take_year(Bytes *text, int64_t *year) {
    uint64_t number;
    const size_t count = take_number(text, &number);
    *year = (int64_t)(count == 2 ? 1900 + number : number);
    return count == 2 || count == 4;
}

static bool take_separator(Bytes *text) {
    const bool has_space = take_space(text);
    const bool has_hyphen = take_char(text, '-');
    take_space(text);
    return has_space || has_hyphen;
}

static bool take_zone_name(Bytes *text, int32_t *minutes) {
    static const struct {
        const char *name;
        int32_t hours;
    } zones[] = {{"UT", 0},   {"UTC", 0},  {"GMT", 0},  {"EST", -5}, {"EDT", -4}, {"CST", -6},
                 {"CDT", -5}, {"MST", -7}, {"MDT", -6}, {"PST", -8}, {"PDT", -7}};
    const Bytes word = take_letters(text);
    for (size_t i = 0; i < COUNT_OF(zones); i++) {
        if (ascii_equal_ignoring_case(word, bytes_of(zones[i].name))) {
            *minutes = zones[i].hours * 60;
            return true;
        }
    }
    return false;
}

/* A zone's name in parentheses, if there is one. */
static bool skip_zone_comment(Bytes *text) {
    Bytes rest = *text;
    take_space(&rest);
    if (!take_char(&rest, '('))
        return true;
    *text = rest;
    take_space(text);
    const bool is_named = take_zone_name(text, &(int32_t){0});
    take_space(text);
    return is_named && take_char(text, ')');
}

/* H, HH, HMM, HHMM, or hours, a colon and perhaps minutes. */
static bool take_offset(Bytes *text, int32_t *offset) {
    uint64_t number;
    const size_t count = take_number(text, &number);
    if (count == 0 || count > 4)
        return false;
    int32_t minutes = count > 2 ? (int32_t)(number % 100) : 0;
    if (count <= 2 && take_char(text, ':') && text->length > 0 && ascii_is_digit(text->data[0]) &&
        !take_field(text, 2, &minutes))
        return false;
    *offset = (int32_t)(count > 2 ? number / 100 : number) * 60 + minutes;
    return minutes < 60 && *offset <= MAX_ZONE_MINUTES;
}

static bool take_optional_zone(Bytes *text, DateTime *time) {
    Bytes rest = *text;
    int32_t minutes = 0;
    take_space(&rest);
    const bool is_west = take_char(&rest, '-');
    if (is_west || take_char(&rest, '+')) {
        if (!take_offset(&rest, &minutes) || !skip_zone_comment(&rest))
            return false;
    } else if (!take_zone_name(&rest, &minutes)) {
        return true;
    }
    time->zone_minutes = (int16_t)(is_west ? -minutes : minutes);
    *text = rest;
    return true;
}

static bool take_time(Bytes *text, CivilTime *civil, DateTime *time) {
    if (!take_field(text, 1, &civil->hour) || !take_char(text, ':') || !take_field(text, 2, &civil->minute))
        return false;
    if (take_char(text, ':') &&
        (!take_field(text, 2, &civil->second) || (take_char(text, '.') && !take_nanos(text, &time->nanos))))
        return false;
    return take_optional_zone(text, time);
}

static bool take_date(Bytes *text, CivilTime *civil, DateTime *time) {
    if (text->length > 0 && ascii_is_letter(text->data[0]))
        return take_month(text, &civil->month) && take_separator(text) && take_field(text, 1, &civil->day) &&
               take_space(text) && take_time(text, civil, time) && take_space(text) &&
               take_year(text, &civil->year);
    return take_field(text, 1, &civil->day) && take_separator(text) && take_month(text, &civil->month) &&
           take_separator(text) && take_year(text, &civil->year) && take_space(text) &&
           take_time(text, civil, time);
}

static bool exists(CivilTime civil, int32_t nanos) {
    const bool is_end_of_day = civil.hour == 24 && civil.minute == 0 && civil.second == 0 && nanos == 0;
    return civil.day >= 1 && civil.day <= calendar_days_in_month(civil.year, civil.month) &&
           (civil.hour < 24 || is_end_of_day) && civil.minute < 60 && civil.second < 60;
}

static bool parse_ietf_date(const Call *call, Seq *result, Error *err) {
    const Item *text = optional_argument(call, 0);
    if (!text)
        return return_empty(result);
    Bytes rest = bytes_trim(text->text);
    CivilTime civil = {0};
    DateTime time = {.has_zone = true};
    if (!skip_day_name(&rest) || !take_date(&rest, &civil, &time) || rest.length > 0 ||
        !exists(civil, time.nanos))
        return fail(err, "FORG0010", NO_SPAN, "\"%.*s\" is not a date like \"Wed, 06 Jun 1994 07:29:35 GMT\"",
                    BYTES_ARG(text->text));
    return return_item(call, temporal_item(TYPE_DATE_TIME, temporal_at(civil, time)), result);
}

const Builtin ietf_date_functions[] = {
    {"fn:parse-ietf-date", "(xs:string?) as xs:dateTime?", 1, parse_ietf_date},
    {0},
};
