#include "pads/settings.h"

#include "base/diagnostic.h"
#include "base/zone.h"
#include "pads/codepage.h"
#include "pads/framing.h"
#include "pads/headings.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

Psettings settings_default(void) {
    return (Psettings){.records = {.discipline = P_RECORDS_LINES, .terminator = '\n'}};
}

static bool take(const char **at, const char *prefix) {
    const size_t length = strlen(prefix);
    if (strncmp(*at, prefix, length) != 0)
        return false;
    *at += length;
    return true;
}

/* In decimal, or in hexadecimal after 0x. */
static bool take_number(const char **at, int64_t least, int64_t most, int64_t *number) {
    char *end;
    errno = 0;
    *number = strtoll(*at, &end, strncasecmp(*at, "0x", 2) == 0 ? 16 : 10);
    const bool is_valid = end != *at && errno == 0 && *number >= least && *number <= most;
    *at = end;
    return is_valid;
}

/* N, or LEADER,N,TRAILER. */
static bool parse_fixed(const char *at, Precords *records) {
    int64_t leader = 0;
    int64_t data = 0;
    int64_t trailer = 0;
    const bool has_marks = strchr(at, ',') != NULL;
    if ((has_marks && !(take_number(&at, 0, UINT16_MAX, &leader) && take(&at, ","))) ||
        !take_number(&at, 1, LARGEST_RECORD / 2, &data) ||
        (has_marks && !(take(&at, ",") && take_number(&at, 0, UINT16_MAX, &trailer))))
        return false;
    records->discipline = P_RECORDS_FIXED;
    records->leader = (uint32_t)leader;
    records->data = (uint32_t)data;
    records->trailer = (uint32_t)trailer;
    return *at == '\0';
}

/* WIDTH[,ORDER[,ADJUST[,LEADER]]], where LEADER is the size of a header that starts with the length. */
static bool parse_prefix(const char *at, Precords *records) {
    int64_t width;
    int64_t adjust = 0;
    if (!take_number(&at, 1, 8, &width))
        return false;
    int64_t leader = width;
    records->prefix_is_big_endian = !take(&at, ",little");
    if ((records->prefix_is_big_endian && *at && !take(&at, ",big")) ||
        (take(&at, ",") && !take_number(&at, -UINT16_MAX, UINT16_MAX, &adjust)) ||
        (take(&at, ",") && !take_number(&at, width, UINT16_MAX, &leader)))
        return false;
    records->discipline = P_RECORDS_PREFIXED;
    records->prefix_width = (uint32_t)width;
    records->prefix_adjust = (int32_t)adjust;
    records->leader = (uint32_t)leader;
    return *at == '\0';
}

static bool parse_records(const char *value, Arena *arena, Precords *records) {
    static const struct {
        const char *name;
        Pdiscipline discipline;
    } PLAIN[] = {{"lines", P_RECORDS_LINES},   {"lf", P_RECORDS_TERMINATED},
                 {"quoted", P_RECORDS_QUOTED}, {"paragraphs", P_RECORDS_PARAGRAPHS},
                 {"rdw", P_RECORDS_RDW},       {"rdw-blocked", P_RECORDS_RDW_BLOCKED},
                 {"none", P_RECORDS_NONE}};
    for (size_t i = 0; i < COUNT_OF(PLAIN); i++) {
        if (strcmp(value, PLAIN[i].name) == 0) {
            records->discipline = PLAIN[i].discipline;
            return true;
        }
    }
    if (take(&value, "fixed:"))
        return parse_fixed(value, records);
    if (take(&value, "prefix:"))
        return parse_prefix(value, records);
    if (take(&value, "start:")) {
        records->discipline = P_RECORDS_START;
        records->start = regexp_compile(arena, value, NULL);
        return records->start != NULL;
    }
    if (take(&value, "headed:") && *value) {
        records->discipline = P_RECORDS_HEADED;
        records->headings = headings_new(bytes_of(value), arena);
        return true;
    }
    int64_t byte;
    if (!take(&value, "byte:") || !take_number(&value, 0, UINT8_MAX, &byte) || *value)
        return false;
    records->discipline = P_RECORDS_TERMINATED;
    records->terminator = (Pbyte)byte;
    return true;
}

static bool set_records(Psettings *settings, Arena *arena, const char *value) {
    Precords records = {.terminator = '\n', .keeps_carriage_return = settings->records.keeps_carriage_return};
    if (!parse_records(value, arena, &records))
        return false;
    settings->records = records;
    return true;
}

static bool set_charset(Psettings *settings, Arena *arena, const char *value) {
    static const char *const ALIASES[][2] = {{"latin-1", "ISO-8859-1"},
                                             {"utf8", "utf-8"},
                                             {"ascii", "utf-8"},
                                             {"utf16", "utf-16"},
                                             {"cp037", "ebcdic"}};
    for (size_t i = 0; i < COUNT_OF(ALIASES); i++)
        value = strcasecmp(value, ALIASES[i][0]) == 0 ? ALIASES[i][1] : value;
    const Pcodepage *codepage = NULL;
    const char *wide_charset = NULL;
    if (strcasecmp(value, "ebcdic") == 0) {
        codepage = &CODEPAGE_037;
    } else if (strcasecmp(value, "utf-8") != 0) {
        Pcodepage page;
        const CharsetKind kind = *value ? codepage_load(value, &page) : CHARSET_UNKNOWN;
        if (kind == CHARSET_UNKNOWN)
            return false;
        if (kind == CHARSET_WIDE)
            wide_charset = arena_string(arena, bytes_of(value));
        else
            codepage = arena_copy(arena, &page, sizeof page);
    }
    settings->codepage = codepage;
    settings->wide_charset = wide_charset;
    settings->is_ebcdic = codepage && codepage_is_ebcdic(codepage);
    return true;
}

static bool choose(const char *value, const char *no, const char *yes, bool *choice) {
    if (strcmp(value, no) != 0 && strcmp(value, yes) != 0)
        return false;
    *choice = strcmp(value, yes) == 0;
    return true;
}

static bool set_byte_order(Psettings *settings, Arena *arena, const char *value) {
    (void)arena;
    return choose(value, "little", "big", &settings->is_big_endian);
}

static bool set_blanks(Psettings *settings, Arena *arena, const char *value) {
    (void)arena;
    return choose(value, "strict", "ok", &settings->blanks_ok);
}

static bool set_timezone(Psettings *settings, Arena *arena, const char *value) {
    const Pzone *zone = zone_load(arena, value);
    if (zone)
        settings->zone = zone_is_utc(zone) ? NULL : zone;
    return zone != NULL;
}

static bool set_year(Psettings *settings, Arena *arena, const char *value) {
    (void)arena;
    int64_t year;
    if (!take_number(&value, 1, 9999, &year) || *value)
        return false;
    settings->year = (int32_t)year;
    return true;
}

static const struct {
    const char *name;
    bool (*set)(Psettings *settings, Arena *arena, const char *value);
    const char *advice;
} SETTINGS[] = {
    {"records", set_records,
     "use lines, lf, byte:N, fixed:N, rdw, rdw-blocked, prefix:WIDTH,ORDER,ADJUST, quoted, start:/regex/, "
     "headed:TEXT, paragraphs or none"},
    {"charset", set_charset, "use utf-8, latin-1, utf-16, ebcdic, or a name that `iconv -l` lists"},
    {"byte-order", set_byte_order, "use little or big"},
    {"timezone", set_timezone, "use UTC, an offset such as -05:00, or a name such as Europe/Paris"},
    {"year", set_year, "use a year from 1 to 9999"},
    {"blanks", set_blanks, "use strict or ok"},
};

/* Line ends are in the character set of the text. */
static bool reconcile(Psettings *settings, Error *err) {
    const Pdiscipline discipline = settings->records.discipline;
    if (discipline == P_RECORDS_LINES || discipline == P_RECORDS_NONE)
        settings->records.terminator = settings->is_ebcdic ? EBCDIC_LINE_FEED : '\n';
    else if (settings->is_ebcdic && framing_spans_lines(settings))
        return fail(err, NULL, NO_SPAN, "records of several lines cannot be read in EBCDIC");
    return true;
}

bool settings_set(Psettings *settings, Arena *arena, const char *name, const char *value, Error *err) {
    Suggestion suggestion = {.typed = bytes_of(name)};
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++) {
        suggestion_offer(&suggestion, bytes_of(SETTINGS[i].name));
        if (strcmp(name, SETTINGS[i].name) != 0)
            continue;
        if (SETTINGS[i].set(settings, arena, value))
            return reconcile(settings, err);
        fail(err, NULL, NO_SPAN, "`%s` is not a valid value for %s", value, name);
        return error_hint(err, "%s", SETTINGS[i].advice);
    }
    fail(err, NULL, NO_SPAN, "there is no setting called `%s`", name);
    if (suggestion.best.length)
        return error_hint(err, "did you mean `%.*s`?", BYTES_ARG(suggestion.best));
    return error_hint(err, "the settings are records, charset, byte-order, timezone, year and blanks");
}

bool settings_apply_format(Psettings *settings, Arena *arena, const Pformat *format, Error *err) {
    settings->is_binary = format->is_binary;
    settings->records.keeps_carriage_return = format->mentions_carriage_return;
    if (format->is_binary && !format->has_records && settings->records.discipline == P_RECORDS_LINES)
        settings->records.discipline = P_RECORDS_NONE;
    for (const Psetting *setting = format->settings; setting && setting->name; setting++)
        if (!settings_set(settings, arena, setting->name, setting->value, err))
            return false;
    return true;
}
