/* A spelling is put together from a weekday, a date, a joiner, a clock and its endings. The runtime's parser
 * forgives a missing zero or blank, so a part that plain numbers could pass for has its size checked too. */
#include "corral/infer/time_spelling.h"

#include "base/ascii.h"
#include "base/buffer.h"
#include "corral/infer/column.h"

typedef struct DateForm {
    const char *format;
    char order;
    uint8_t size; /* 0 when it may vary. */
    bool needs_clock;
} DateForm;

static const DateForm DATES[] = {
    {"%Y-%m-%d"},
    {"%Y/%m/%d"},
    {"%Y.%m.%d", .size = 10},
    {"%Y%m%d", .size = 8},
    {"%d/%b/%Y"},
    {"%d-%b-%Y"},
    {"%d %b %Y"},
    {"%d%b%Y", .size = 9},
    {"%d/%b/%y"},
    {"%d-%b-%y"},
    {"%b %d, %Y"},
    {"%b %d %Y"},
    {"%b-%d-%Y"},
    {"%Y-%b-%d"},
    {"%Y %b %d"},
    {"%m/%d/%Y", 'm'},
    {"%d/%m/%Y", 'd'},
    {"%m-%d-%Y", 'm'},
    {"%d-%m-%Y", 'd'},
    {"%m.%d.%Y", 'm'},
    {"%d.%m.%Y", 'd'},
    {"%y/%m/%d", 'Y', 8},
    {"%m/%d/%y", 'm'},
    {"%d/%m/%y", 'd'},
    {"%y-%m-%d", 'Y', 8},
    {"%m-%d-%y", 'm', 8},
    {"%d-%m-%y", 'd', 8},
    {"%y.%m.%d", 'Y', 8, true},
    {"%d.%m.%y", 'd', 8},
    {"%y%m%d", 'Y', 6, true},
    {"%b %d", .needs_clock = true},
    {"%b-%d", .needs_clock = true},
    {"%d %b", .needs_clock = true},
    {"%m-%d", 'm', 5, true},
    {"%d-%m", 'd', 5, true},
    {"%m/%d", 'm', 5, true},
    {"%d/%m", 'd', 5, true},
    {"%m.%d", 'm', 5, true},
    {"%d.%m", 'd', 5, true},
    {"%m%d", 'm', 4, true},
};

static const char *const WEEKDAYS[] = {"", "%a ", "%a, "};
static const char *const JOINERS[] = {" ", "T", ":", "-", "_", "/", ", ", " - ", " at ", ""};

typedef struct Search {
    Arena *arena;
    Bytes text;
    Spellings *found;
} Search;

static bool continues_with_digit(Bytes rest, const char *marks) {
    return is_one_of(text_at(rest, 0), marks) && ascii_is_digit(text_at(rest, 1));
}

static bool starts_with_clock(Bytes text) {
    const size_t hour = text_span(text, ascii_is_digit);
    return hour >= 1 && hour <= 2 && continues_with_digit(bytes_from(text, hour), ":");
}

static size_t parse(const Spelling *spelling, Bytes text, TimeParts *parts) {
    if (spelling->format)
        return time_parse(text, bytes_of(spelling->format), parts);
    const size_t length = time_parse_iso(text, parts);
    return length > strlen("2001-02-03") ? length : BYTES_NOT_FOUND;
}

size_t spelling_read(const Spelling *spelling, Bytes text, TimeParts *parts) {
    const size_t length = parse(spelling, text, parts);
    if (length == BYTES_NOT_FOUND)
        return length;
    const Bytes rest = bytes_from(text, length);
    const bool goes_on =
        ascii_is_alphanumeric(text_at(rest, 0)) ||
        continues_with_digit(rest, spelling->has_clock ? ".:" : ".:/-_") ||
        (!spelling->has_clock && text_at(rest, 0) == ' ' && starts_with_clock(bytes_from(rest, 1)));
    return goes_on ? BYTES_NOT_FOUND : length;
}

/* False unless the text goes on with `part`. */
static bool extend(const Search *search, Spelling *spelling, const char *part) {
    TimeParts parts;
    const size_t length = time_parse(bytes_from(search->text, spelling->length), bytes_of(part), &parts);
    if (length == BYTES_NOT_FOUND)
        return false;
    spelling->format = arena_printf(search->arena, "%s%s", spelling->format, part);
    spelling->length += length;
    return true;
}

static void offer(const Search *search, Spelling spelling) {
    TimeParts parts;
    if (spelling_read(&spelling, search->text, &parts) != spelling.length)
        return;
    for (size_t i = 0; i < search->found->count; i++) {
        const char *known = search->found->items[i].format;
        if (known && spelling.format ? strcmp(known, spelling.format) == 0 : known == spelling.format)
            return;
    }
    ARENA_APPEND(search->arena, search->found->items, search->found->count, spelling);
}

static Bytes rest_after(const Search *search, const Spelling *spelling) {
    return bytes_from(search->text, spelling->length);
}

static bool extend_after_blank(const Search *search, Spelling *spelling, const char *part) {
    return text_at(rest_after(search, spelling), 0) == ' ' && extend(search, spelling, part);
}

/* A comma or a colon may as well start the next field, so only the usual numbers of digits count.
 * After a colon, milliseconds are often a plain number. */
static void add_fraction(const Search *search, Spelling *spelling) {
    const Bytes rest = rest_after(search, spelling);
    if (!continues_with_digit(rest, ".,:") || !bytes_ends_with(bytes_of(spelling->format), BYTES("%S")))
        return;
    const size_t digits = text_span(bytes_from(rest, 1), ascii_is_digit);
    if (rest.data[0] == ':' && digits <= 3)
        extend(search, spelling, ":%L");
    else if (rest.data[0] == '.' || digits % 3 == 0)
        extend(search, spelling, arena_printf(search->arena, "%c%%f", rest.data[0]));
}

static void offer_endings(const Search *search, Spelling spelling) {
    offer(search, spelling);
    add_fraction(search, &spelling);
    offer(search, spelling);
    if (extend(search, &spelling, "%p") || extend_after_blank(search, &spelling, " %p"))
        offer(search, spelling);
    if (extend(search, &spelling, "%z") || extend_after_blank(search, &spelling, " %z"))
        offer(search, spelling);
    if (strstr(spelling.format, "%b %d ") && !strstr(spelling.format, "%Y") &&
        extend_after_blank(search, &spelling, " %Y"))
        offer(search, spelling);
}

static void offer_clocks(const Search *search, Spelling before, bool may_be_compact) {
    static const struct {
        const char *format;
        size_t size;
    } CLOCKS[] = {{"%H:%M:%S"}, {"%H:%M"}, {"%H.%M.%S", 8}, {"%H-%M-%S", 8}, {"%H%M%S", 6}, {"%H%M", 4}};
    for (size_t i = 0; i < COUNT_OF(CLOCKS); i++) {
        Spelling spelling = before;
        spelling.has_clock = true;
        if (!extend(search, &spelling, CLOCKS[i].format))
            continue;
        const Bytes clock = bytes_slice(search->text, before.length, spelling.length);
        const bool is_whole = CLOCKS[i].size ? clock.length == CLOCKS[i].size && !text_holds(clock, ' ')
                                             : clock.data[clock.length - 3] == ':';
        if (text_is_digits(clock) ? may_be_compact && is_whole
            : CLOCKS[i].size      ? before.has_date && is_whole
                                  : is_whole || (before.has_date && i == 0))
            offer_endings(search, spelling);
    }
}

static void offer_joined_clocks(const Search *search, Spelling date, const DateForm *form) {
    const bool is_compact =
        ascii_is_letter(form->format[strlen("%Y%")]) && form->size >= 6 && !strpbrk(form->format, "./-");
    for (size_t i = 0; i < COUNT_OF(JOINERS); i++) {
        Spelling joined = date;
        const bool is_there = *JOINERS[i] ? bytes_starts_with(rest_after(search, &date), bytes_of(JOINERS[i]))
                                          : is_compact && !form->needs_clock;
        if (is_there && extend(search, &joined, JOINERS[i]))
            offer_clocks(search, joined, is_compact || is_one_of(*JOINERS[i], "T_"));
    }
}

static bool has_its_size(const DateForm *form, Bytes date) {
    if (!form->size)
        return text_holds(date, ' ') == text_holds(bytes_of(form->format), ' ');
    const bool has_likely_century = form->format[1] != 'Y' || bytes_starts_with(date, BYTES("19")) ||
                                    bytes_starts_with(date, BYTES("20"));
    return date.length == form->size && !text_holds(date, ' ') && has_likely_century;
}

static void offer_dates(const Search *search, Spelling weekday) {
    for (const DateForm *form = DATES; form < DATES + COUNT_OF(DATES); form++) {
        Spelling date = {weekday.format, form->order, .has_date = true, .length = weekday.length};
        if (!extend(search, &date, form->format) ||
            !has_its_size(form, bytes_slice(search->text, weekday.length, date.length)))
            continue;
        if (!form->needs_clock)
            offer(search, date);
        offer_joined_clocks(search, date, form);
    }
}

void spellings_suggest(Arena *arena, Bytes text, Spellings *spellings) {
    const Search search = {arena, text, spellings};
    if (!ascii_is_alphanumeric(text_at(text, 0)))
        return;
    Spelling iso = {.has_date = true, .has_clock = true};
    iso.length = parse(&iso, text, &(TimeParts){0});
    if (iso.length != BYTES_NOT_FOUND)
        offer(&search, iso);
    for (size_t i = 0; i < COUNT_OF(WEEKDAYS); i++) {
        Spelling weekday = {""};
        if (extend(&search, &weekday, WEEKDAYS[i]))
            offer_dates(&search, weekday);
    }
    offer_clocks(&search, (Spelling){""}, false);
}

static const char *conversion_regex(char conversion) {
    switch (conversion) {
    case 'Y':
        return "[0-9]{4}";
    case 'a':
    case 'b':
    case 'p':
        return "[A-Za-z]+";
    case 'f':
    case 'L':
        return "[0-9]+";
    case 'z':
        return "[-+:0-9A-Z]+";
    default:
        return "[0-9][0-9]?";
    }
}

const char *spelling_regex(Arena *arena, const Spelling *spelling, bool is_brief) {
    if (!spelling->format)
        return "[0-9]{4}-?[0-9]{2}-?[0-9]{2}[T ][0-9]{2}";
    Buffer regex = {0};
    for (const char *at = spelling->format; *at; at++) {
        buffer_append_text(&regex, *at == '%'   ? conversion_regex(*++at)
                                   : *at == ' ' ? " +"
                                                : regex_of_text(arena, (Bytes){at, 1}));
        if (is_brief && *at == 'M')
            break;
    }
    return buffer_finish(&regex, arena).data;
}
