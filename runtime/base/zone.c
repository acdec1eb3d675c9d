/* zone.c: time zones, read from the system's TZif files because the C library has only one, global zone. */
#include "base/zone.h"

#include "base/system_error.h"
#include "base/text_reader.h"

#include <stdlib.h>

enum { HOUR = 3600, HEADER_SIZE = 44, TYPE_SIZE = 6 };

/* What the clocks show for a time. */
typedef struct Period {
    int32_t offset;
    Bytes abbreviation;
} Period;

typedef struct Transition {
    int64_t instant;
    Period period;
} Transition;

/* The `week`th `weekday` of the month, 5 being the last, at a local time of day. */
typedef struct YearlyChange {
    int32_t month, week, weekday, time;
} YearlyChange;

struct Pzone {
    Period first;
    Transition *transitions;
    size_t transition_count;
    bool has_yearly_rule; /* It holds after the last transition. */
    Period standard, summer;
    YearlyChange summer_begins, summer_ends;
};

static bool has_digits(Bytes text, size_t at, size_t count) {
    for (size_t i = at; i < at + count; i++)
        if (i >= text.length || !ascii_is_digit(text.data[i]))
            return false;
    return true;
}

static int32_t two_digits(const char *at) { return (at[0] - '0') * 10 + at[1] - '0'; }

static size_t parse_numeric_offset(Bytes text, int32_t *offset) {
    if (!has_digits(text, 1, 1) || (text.data[0] != '+' && text.data[0] != '-'))
        return 0;
    const bool has_short_hour =
        !has_digits(text, 1, 2) || (has_digits(text, 1, 3) && !has_digits(text, 1, 4));
    const int32_t hours = has_short_hour ? text.data[1] - '0' : two_digits(text.data + 1);
    size_t length = has_short_hour ? 2 : 3;
    const size_t minutes_at = length + (length < text.length && text.data[length] == ':');
    int32_t minutes = 0;
    if (has_digits(text, minutes_at, 2)) {
        minutes = two_digits(text.data + minutes_at);
        length = minutes_at + 2;
    }
    *offset = (text.data[0] == '-' ? -60 : 60) * (hours * 60 + minutes);
    return minutes < 60 && hours * 60 + minutes <= 14 * 60 ? length : 0;
}

size_t zone_parse_offset(Bytes text, int32_t *offset) {
    static const struct {
        char name[5];
        int16_t minutes;
    } NAMES[] = {{"Z", 0},      {"UT", 0},     {"UTC", 0},    {"GMT", 0},    {"WET", 0},     {"WEST", 60},
                 {"BST", 60},   {"CET", 60},   {"CEST", 120}, {"EET", 120},  {"EEST", 180},  {"MSK", 180},
                 {"HKT", 480},  {"SGT", 480},  {"JST", 540},  {"KST", 540},  {"AEST", 600},  {"AEDT", 660},
                 {"NZST", 720}, {"NZDT", 780}, {"EST", -300}, {"EDT", -240}, {"CST", -360},  {"CDT", -300},
                 {"MST", -420}, {"MDT", -360}, {"PST", -480}, {"PDT", -420}, {"AKST", -540}, {"AKDT", -480},
                 {"HST", -600}};
    char name[6] = {0};
    size_t length = 0;
    for (; length < text.length && length < sizeof name - 1 && ascii_is_letter(text.data[length]); length++)
        name[length] = ascii_to_upper(text.data[length]);
    if (length == 0)
        return parse_numeric_offset(text, offset);
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (strcmp(name, NAMES[i].name) != 0)
            continue;
        const bool may_shift = strcmp(name, "UTC") == 0 || strcmp(name, "GMT") == 0;
        const size_t shift = may_shift ? parse_numeric_offset(bytes_from(text, length), offset) : 0;
        *offset = shift ? *offset : NAMES[i].minutes * 60;
        return length + shift;
    }
    return 0;
}

/* The rule that ends a TZif file looks like CET-1CEST,M3.5.0,M10.5.0/3. */

static Bytes take_rule_name(const char **at) {
    const bool is_quoted = **at == '<';
    const char *begin = *at += is_quoted;
    while (is_quoted ? **at && **at != '>' : ascii_is_letter(**at))
        ++*at;
    const Bytes name = {begin, (size_t)(*at - begin)};
    *at += **at == '>';
    return name;
}

static int32_t take_rule_number(const char **at) {
    int32_t number = 0;
    for (int digits = 0; digits < 3 && ascii_is_digit(**at); digits++)
        number = number * 10 + *(*at)++ - '0';
    return number;
}

static bool take_rule_char(const char **at, char expected) {
    const bool matches = **at == expected;
    *at += matches;
    return matches;
}

static int32_t take_rule_time(const char **at) {
    const bool is_negative = !take_rule_char(at, '+') && take_rule_char(at, '-');
    int32_t seconds = take_rule_number(at) * HOUR;
    for (int32_t unit = 60; unit > 0 && take_rule_char(at, ':'); unit /= 60)
        seconds += take_rule_number(at) * unit;
    return is_negative ? -seconds : seconds;
}

static bool take_yearly_change(const char **at, YearlyChange *change) {
    if (!take_rule_char(at, ',') || !take_rule_char(at, 'M'))
        return false;
    change->month = take_rule_number(at);
    change->week = take_rule_char(at, '.') ? take_rule_number(at) : 0;
    change->weekday = take_rule_char(at, '.') ? take_rule_number(at) : 0;
    change->time = take_rule_char(at, '/') ? take_rule_time(at) : 2 * HOUR;
    return change->month >= 1 && change->month <= 12 && change->week >= 1;
}

static void parse_rule(TimeZone *zone, const char *at) {
    zone->standard.abbreviation = take_rule_name(&at);
    zone->standard.offset = -take_rule_time(&at);
    zone->summer.abbreviation = take_rule_name(&at);
    zone->summer.offset = *at == ',' ? zone->standard.offset + HOUR : -take_rule_time(&at);
    zone->has_yearly_rule =
        take_yearly_change(&at, &zone->summer_begins) && take_yearly_change(&at, &zone->summer_ends);
}

static uint64_t load_big_endian(const char *at, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | (uint8_t)at[i];
    return value;
}

typedef struct Section {
    size_t transition_count, type_count, size;
} Section;

static bool measure_section(Bytes file, size_t time_size, Section *section) {
    if (file.length < HEADER_SIZE || !bytes_starts_with(file, BYTES("TZif")))
        return false;
    size_t counts[6];
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        counts[i] = load_big_endian(file.data + 20 + 4 * i, 4);
    *section = (Section){counts[3], counts[4],
                         HEADER_SIZE + counts[0] + counts[1] + counts[2] * (time_size + 4) +
                             counts[3] * (time_size + 1) + counts[4] * TYPE_SIZE + counts[5]};
    return section->size < file.length && section->type_count > 0;
}

/* The abbreviations follow the types. */
static Period period_of_type(const char *types, size_t type, const Section *section, Bytes file) {
    const char *entry = types + TYPE_SIZE * type;
    const size_t name = (size_t)(types - file.data) + TYPE_SIZE * section->type_count + (uint8_t)entry[5];
    return (Period){(int32_t)load_big_endian(entry, 4),
                    bytes_of(name < section->size ? file.data + name : "")};
}

/* The zone borrows the file, which a NUL follows. Its first section has 32-bit times, and is passed over. */
static bool parse_file(TimeZone *zone, Arena *arena, Bytes file) {
    Section section;
    if (!measure_section(file, 4, &section))
        return false;
    file = bytes_from(file, section.size);
    if (!measure_section(file, 8, &section))
        return false;
    const char *instants = file.data + HEADER_SIZE;
    const char *indices = instants + 8 * section.transition_count;
    const char *types = indices + section.transition_count;
    zone->first = period_of_type(types, 0, &section, file);
    zone->transitions = ARENA_ARRAY(arena, Transition, section.transition_count);
    zone->transition_count = section.transition_count;
    for (size_t i = 0; i < section.transition_count; i++) {
        const size_t type = (uint8_t)indices[i];
        if (type >= section.type_count)
            return false;
        zone->transitions[i] = (Transition){(int64_t)load_big_endian(instants + 8 * i, 8),
                                            period_of_type(types, type, &section, file)};
    }
    parse_rule(zone, file.data + section.size + (file.data[section.size] == '\n'));
    return true;
}

/* Empty when it cannot be read. */
static Bytes read_database_file(Arena *arena, const char *name) {
    const char *folder = getenv("TZDIR");
    Buffer file = {0};
    const char *path = arena_printf(arena, "%s/%s", folder ? folder : "/usr/share/zoneinfo", name);
    if (!buffer_append_file(&file, path)) {
        exit_if_machine_failed(path);
        file.length = 0;
    }
    return buffer_finish(&file, arena);
}

static bool load_file(TimeZone *zone, Arena *arena, const char *name) {
    return ascii_is_letter(*name) && !strchr(name, '.') &&
           parse_file(zone, arena, read_database_file(arena, name));
}

const TimeZone *zone_load(Arena *arena, const char *name) {
    TimeZone zone = {0};
    const bool is_fixed = *name && zone_parse_offset(bytes_of(name), &zone.first.offset) == strlen(name);
    return is_fixed || load_file(&zone, arena, name) ? arena_copy(arena, &zone, sizeof zone) : NULL;
}

bool zone_is_utc(const TimeZone *zone) {
    return zone->first.offset == 0 && zone->transition_count == 0 && !zone->has_yearly_rule;
}

static int64_t local_time_of(YearlyChange change, int64_t year) {
    const int64_t first = calendar_days_since_1970(year, change.month, 1);
    const int64_t first_weekday = ((first + 4) % 7 + 7) % 7;
    int64_t day = (change.weekday - first_weekday + 7) % 7 + 7 * (int64_t)(change.week - 1);
    if (day >= calendar_days_in_month(year, change.month))
        day -= 7;
    return (first + day) * SECONDS_PER_DAY + change.time;
}

static Period period_by_rule(const TimeZone *zone, int64_t instant) {
    const int64_t year = calendar_civil((DateTime){.seconds = instant}).year;
    const int64_t begins = local_time_of(zone->summer_begins, year) - zone->standard.offset;
    const int64_t ends = local_time_of(zone->summer_ends, year) - zone->summer.offset;
    const bool is_summer =
        begins < ends ? instant >= begins && instant < ends : instant >= begins || instant < ends;
    return is_summer ? zone->summer : zone->standard;
}

static Period period_at(const TimeZone *zone, int64_t instant) {
    size_t passed = 0;
    for (size_t high = zone->transition_count; passed < high;) {
        const size_t middle = passed + (high - passed) / 2;
        if (zone->transitions[middle].instant <= instant)
            passed = middle + 1;
        else
            high = middle;
    }
    if (passed == zone->transition_count && zone->has_yearly_rule)
        return period_by_rule(zone, instant);
    return passed ? zone->transitions[passed - 1].period : zone->first;
}

int32_t zone_offset_at(const TimeZone *zone, int64_t instant) {
    return zone ? period_at(zone, instant).offset : 0;
}

Bytes zone_abbreviation_at(const TimeZone *zone, int64_t instant) {
    return period_at(zone, instant).abbreviation;
}

/* Each line of the table holds a country, a position and a zone, with tabs between. */
const TimeZone *zone_in_country(Arena *arena, Bytes country, int64_t instant, int32_t offset) {
    for (Bytes table = read_database_file(arena, "zone.tab"); table.length > 0;) {
        Bytes line = take_until(&table, BYTES("\n"));
        if (!ascii_equal_ignoring_case(take_until(&line, BYTES("\t")), country))
            continue;
        take_until(&line, BYTES("\t"));
        const TimeZone *zone = zone_load(arena, arena_string(arena, take_until(&line, BYTES("\t"))));
        if (zone && zone_offset_at(zone, instant) == offset)
            return zone;
    }
    return NULL;
}

int32_t zone_offset_of_reading(const TimeZone *zone, int64_t local_seconds) {
    const int32_t before = zone_offset_at(zone, local_seconds - SECONDS_PER_DAY);
    if (zone_offset_at(zone, local_seconds - before) == before)
        return before;
    const int32_t after = zone_offset_at(zone, local_seconds + SECONDS_PER_DAY);
    return zone_offset_at(zone, local_seconds - after) == after ? after : before;
}
