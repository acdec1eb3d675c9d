#include "galaxlite/functions/format/marker.h"

#include "base/text_reader.h"
#include "galaxlite/xdm/atomic.h"
#include "galaxlite/xdm/temporal.h"

#include <stdlib.h>

enum { MAX_WIDTH = 10000 };
#define UNBOUNDED UINT64_MAX

typedef struct Component {
    char letter;
    ItemType absent_from;
    const char *default_token;
} Component;

static const Component components[] = {
    {'Y', TYPE_TIME, "1"},  {'M', TYPE_TIME, "1"}, {'D', TYPE_TIME, "1"},    {'d', TYPE_TIME, "1"},
    {'F', TYPE_TIME, "n"},  {'W', TYPE_TIME, "1"}, {'w', TYPE_TIME, "1"},    {'E', TYPE_TIME, "n"},
    {'H', TYPE_DATE, "1"},  {'h', TYPE_DATE, "1"}, {'P', TYPE_DATE, "n"},    {'m', TYPE_DATE, "01"},
    {'s', TYPE_DATE, "01"}, {'f', TYPE_DATE, "1"}, {'Z', TYPE_ANY, "01:01"}, {'z', TYPE_ANY, "01:01"},
    {'C', TYPE_ANY, "n"},
};

typedef struct Marker {
    const Component *component;
    Numbering numbering;
    Bytes name_case;     /* N, n or Nn when it asks for a name; otherwise empty. */
    bool is_traditional; /* The modifier t. */
    uint64_t least_width, most_width;
} Marker;

/* Leaves the bound alone for a star. */
static bool take_bound(Bytes *text, uint64_t *bound) {
    return take_char(text, '*') || (take_number(text, bound) > 0 && *bound > 0);
}

static bool parse_width(Bytes text, Marker *marker) {
    return take_bound(&text, &marker->least_width) &&
           (!take_char(&text, '-') || take_bound(&text, &marker->most_width)) && text.length == 0 &&
           marker->least_width <= marker->most_width && marker->least_width <= MAX_WIDTH;
}

/* Takes the second modifier off the end, and returns it or a NUL. */
static char take_modifier(Bytes *token) {
    const char last = (char)(token->length > 0 ? token->data[token->length - 1] : '\0');
    if (!(last == 'o' || last == 'c' || last == 't' || (last == 'a' && token->length > 1)))
        return '\0';
    token->length--;
    return last;
}

static bool parse_presentation(Bytes token, Arena *arena, Marker *marker) {
    const Bytes default_token = bytes_of(marker->component->default_token);
    const char modifier = take_modifier(&token);
    marker->is_traditional = modifier == 't';
    if (token.length == 0)
        token = default_token;
    if (bytes_is(token, "N") || bytes_is(token, "n") || bytes_is(token, "Nn")) {
        marker->name_case = token;
        token = default_token;
    }
    if (marker->component->letter != 'f')
        return numbering_parse(token, modifier == 'o', arena, &marker->numbering);
    return digit_pattern_parse(has_decimal_digit(token) ? token : default_token, true, arena,
                               &marker->numbering.digits);
}

static bool parse_marker(Bytes text, Arena *arena, Marker *marker) {
    char *kept = arena_alloc(arena, text.length);
    Bytes rest = {kept, 0};
    for (size_t i = 0; i < text.length; i++)
        if (!ascii_is_space(text.data[i]))
            kept[rest.length++] = text.data[i];
    *marker = (Marker){.most_width = UNBOUNDED};
    for (size_t i = 0; i < COUNT_OF(components) && !marker->component; i++)
        if (take_char(&rest, components[i].letter))
            marker->component = &components[i];
    Bytes width;
    return marker->component && (!take_after_last(&rest, ',', &width) || parse_width(width, marker)) &&
           parse_presentation(rest, arena, marker);
}

static size_t pattern_width(const Marker *marker) {
    return marker->numbering.digits.mandatory + marker->numbering.digits.optional;
}

/* A width overrides the pattern, and a pattern of one digit sets no limit. */
static uint64_t most_digits(const Marker *marker) {
    return marker->most_width == UNBOUNDED && pattern_width(marker) > 1 ? pattern_width(marker)
                                                                        : marker->most_width;
}

static Numbering widened_numbering(const Marker *marker) {
    Numbering numbering = marker->numbering;
    if (numbering.digits.mandatory < marker->least_width)
        numbering.digits.mandatory = marker->least_width;
    return numbering;
}

/* 0 for a Monday. */
static int64_t weekday_of(CivilTime civil) {
    return (calendar_days_since_1970(civil.year, civil.month, civil.day) % 7 + 10) % 7;
}

static int64_t day_of_year(CivilTime civil) {
    return calendar_days_since_1970(civil.year, civil.month, civil.day) -
           calendar_days_since_1970(civil.year, 1, 1) + 1;
}

/* By ISO 8601, a week belongs to the year and month of its Thursday. */
static CivilTime thursday_of(CivilTime civil) {
    return calendar_civil(
        (DateTime){calendar_seconds_since_1970(civil) + (3 - weekday_of(civil)) * SECONDS_PER_DAY});
}

static int64_t number_of(const Marker *marker, CivilTime civil) {
    switch (marker->component->letter) {
    case 'Y':
        return most_digits(marker) > 9
                   ? llabs(civil.year)
                   : llabs(civil.year) % (int64_t)integer_power_of_ten((int32_t)most_digits(marker));
    case 'M':
        return civil.month;
    case 'D':
        return civil.day;
    case 'd':
        return day_of_year(civil);
    case 'F':
        return weekday_of(civil) + 1;
    case 'W':
        return (day_of_year(thursday_of(civil)) + 6) / 7;
    case 'w':
        return (thursday_of(civil).day + 6) / 7;
    case 'H':
        return civil.hour;
    case 'h':
        return (civil.hour + 11) % 12 + 1;
    case 'm':
        return civil.minute;
    default:
        return civil.second;
    }
}

/* NULL when the component is to be written as a number. */
static const char *name_of(const Marker *marker, CivilTime civil) {
    switch (marker->component->letter) {
    case 'M':
        return marker->name_case.length ? calendar_month_names[civil.month - 1] : NULL;
    case 'F':
        return marker->name_case.length ? calendar_day_names[weekday_of(civil)] : NULL;
    case 'P':
        return civil.hour < 12 ? "am" : "pm";
    case 'E':
        return civil.year > 0 ? "AD" : "BC";
    case 'C':
        return "Gregorian";
    default:
        return NULL;
    }
}

static void append_name(Buffer *out, const Marker *marker, Bytes name) {
    enum { ABBREVIATION = 3 };
    if (name.length > marker->most_width)
        name.length = marker->most_width < ABBREVIATION || marker->least_width > ABBREVIATION
                          ? marker->most_width
                          : ABBREVIATION;
    append_in_case_of(out, name, marker->name_case.length ? marker->name_case : BYTES("n"));
}

static void append_fraction(Buffer *out, const Marker *marker, int32_t nanos) {
    const DigitPattern pattern = widened_numbering(marker).digits;
    const uint64_t most =
        most_digits(marker) > pattern_width(marker) ? most_digits(marker) : pattern_width(marker);
    Buffer digits = {0};
    integer_append_padded(&digits, (uint64_t)nanos, NANO_PLACES);
    while (digits.length > pattern.mandatory &&
           (digits.length > most || digits.data[digits.length - 1] == '0'))
        digits.length--;
    digit_pattern_append(out, &pattern, buffer_bytes(&digits));
    buffer_free(&digits);
}

static void append_offset(Buffer *out, const Marker *marker, int32_t offset) {
    const DigitPattern *written = &marker->numbering.digits;
    const int32_t hours = abs(offset) / 60;
    const int32_t minutes = abs(offset) % 60;
    buffer_append_text(out, marker->component->letter == 'z' ? "GMT" : "");
    buffer_append_char(out, offset < 0 ? '-' : '+');
    if (marker->numbering.is_decimal && (written->separator_count > 0 || pattern_width(marker) > 2)) {
        DigitPattern pattern = *written;
        pattern.mandatory = pattern.mandatory < 3 ? 3 : pattern.mandatory;
        digit_pattern_append_number(out, &pattern, hours * 100 + minutes);
        return;
    }
    const DigitPattern two_digits = {written->zero, 2};
    digit_pattern_append_number(out, marker->numbering.is_decimal ? written : &two_digits, hours);
    if (minutes != 0 || !marker->numbering.is_decimal) {
        buffer_append_char(out, ':');
        digit_pattern_append_number(out, &two_digits, minutes);
    }
}

static void append_zone(Buffer *out, const Marker *marker, const Moment *moment) {
    static const char military_letters[] = "YXWVUTSRQPONZABCDEFGHIKLM";
    const int32_t offset = moment->time.zone_minutes;
    const bool is_military = bytes_is(marker->numbering.token, "Z");
    if (!moment->time.has_zone)
        buffer_append_text(out, is_military ? "J" : "");
    else if (is_military && offset % 60 == 0 && abs(offset) <= 12 * 60)
        buffer_append_char(out, military_letters[offset / 60 + 12]);
    else if (marker->name_case.length > 0 && moment->zone_name.length > 0)
        append_in_case_of(out, moment->zone_name, marker->name_case);
    else if (marker->is_traditional && offset == 0)
        buffer_append_char(out, 'Z');
    else
        append_offset(out, marker, offset);
}

static void append_name_or_number(Buffer *out, const Marker *marker, Moment *moment) {
    const size_t begin = out->length;
    const char *name = name_of(marker, moment->civil);
    const Numbering numbering = widened_numbering(marker);
    if (name)
        append_name(out, marker, bytes_of(name));
    else
        numbering_append(out, &numbering, number_of(marker, moment->civil));
    moment->is_spelled |= name || numbering.is_ordinal || is_word_token(numbering.token);
    for (size_t width = utf8_length(bytes_from(buffer_bytes(out), begin)); width < marker->least_width;
         width++)
        buffer_append_char(out, ' ');
}

bool marker_append(Buffer *out, Bytes text, Moment *moment, Arena *arena, Error *err) {
    Marker marker;
    if (!parse_marker(text, arena, &marker)) {
        fail(err, "FOFD1340", NO_SPAN, "[%.*s] is not a valid part of a date picture", BYTES_ARG(text));
        return error_hint(err, "a picture looks like \"[Y0001]-[M01]-[D01] [H01]:[m01]:[s01]\"");
    }
    if (marker.component->absent_from == moment->type)
        return fail(err, "FOFD1350", NO_SPAN, "an %s has no [%c]", type_name(moment->type),
                    marker.component->letter);
    if (marker.component->letter == 'f')
        append_fraction(out, &marker, moment->time.nanos);
    else if (ascii_to_upper(marker.component->letter) == 'Z')
        append_zone(out, &marker, moment);
    else
        append_name_or_number(out, &marker, moment);
    return true;
}
