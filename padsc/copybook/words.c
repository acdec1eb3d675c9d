#include "padsc/copybook/words.h"

#include "base/ascii.h"
#include "base/buffer.h"

enum { INDICATOR = 6, RIGHT_MARGIN = 72, END_OF_FILE_MARK = 0x1A };

/* The program text of all lines, with the place in the source of each byte. */
typedef struct Joined {
    const SourceText *source;
    Arena *arena;
    char *text;
    uint32_t *origins;
    size_t length;
    char open_quote;
} Joined;

static bool is_quote(char c) { return c == '"' || c == '\''; }

static Span span_of(const SourceText *source, Bytes part) {
    const uint32_t begin = (uint32_t)(part.data - source->text.data);
    return (Span){source, begin, begin + (uint32_t)part.length};
}

static void join_byte(Joined *joined, char byte, const char *origin) {
    joined->text[joined->length] = byte;
    joined->origins[joined->length++] = (uint32_t)(origin - joined->source->text.data);
}

static void join_text(Joined *joined, Bytes text) {
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.data[i];
        if (!joined->open_quote && bytes_starts_with(bytes_from(text, i), BYTES("*>")))
            break;
        if (joined->open_quote ? c == joined->open_quote : is_quote(c))
            joined->open_quote = (char)(joined->open_quote ? 0 : c);
        join_byte(joined, c, text.data + i);
    }
    join_byte(joined, '\n', text.data + text.length);
}

static void join_continuation(Joined *joined, Bytes text) {
    while (joined->length && ascii_is_space(joined->text[joined->length - 1]))
        joined->length--;
    text = bytes_trim(text);
    join_text(joined, bytes_from(text, joined->open_quote && text.length && is_quote(text.data[0])));
}

static size_t length_of_first_word(Bytes text) {
    size_t length = 0;
    while (length < text.length && !ascii_is_space(text.data[length]) && text.data[length] != '.')
        length++;
    return length;
}

/* Comments, and directives to the compiler or its listing. */
static bool says_nothing(Bytes text) {
    text = bytes_trim(text);
    const Word first = {WORD_PLAIN, bytes_slice(text, 0, length_of_first_word(text))};
    return !text.length || text.data[0] == '*' || bytes_starts_with(text, BYTES(">>")) ||
           word_is(&first, "$SET EJECT SKIP1 SKIP2 SKIP3") ||
           (word_is(&first, "TITLE") && is_quote(text.data[text.length - 1]));
}

/* As "01 A." does, which would be lost as a sequence number. */
static bool starts_with_level(Bytes line) {
    const Bytes text = bytes_trim(line);
    const size_t length = length_of_first_word(text);
    const Bytes rest = bytes_trim(bytes_from(text, length));
    return length <= 2 && whole_number_of(bytes_slice(text, 0, length)) > 0 && rest.length &&
           ascii_is_letter(rest.data[0]) && rest.data - line.data <= INDICATOR;
}

/* A character of several bytes takes one column. */
static size_t offset_of_margin(Bytes line) {
    size_t offset = 0;
    for (size_t column = 0; offset < line.length && column < RIGHT_MARGIN; column++) {
        const bool leads = (uint8_t)line.data[offset++] >= 0xC2;
        while (leads && offset < line.length && ((uint8_t)line.data[offset] & 0xC0) == 0x80)
            offset++;
    }
    return offset;
}

static bool join_fixed_line(Joined *joined, Bytes line, Columns columns, Error *err) {
    if (starts_with_level(line))
        return fail(err, NULL, span_of(joined->source, line), "this entry starts before column 8");
    if (columns == COLUMNS_FIXED)
        line.length = offset_of_margin(line);
    const char *tab = memchr(line.data, '\t', line.length <= INDICATOR ? line.length : INDICATOR + 1);
    if (!tab && line.length <= INDICATOR)
        return true;
    const Bytes rest = bytes_from(line, tab ? (size_t)(tab - line.data) : INDICATOR);
    const char indicator = ascii_to_upper(rest.data[0]);
    if (indicator == '-')
        join_continuation(joined, bytes_from(rest, 1));
    else if (indicator == '/' || indicator == 'D' || says_nothing(rest))
        return true;
    else if (ascii_is_space(indicator))
        join_text(joined, rest);
    else if (!says_nothing(line))
        return fail(err, NULL, span_of(joined->source, bytes_slice(rest, 0, 1)),
                    "column 7 must hold a blank, *, /, - or D");
    return true;
}

static bool join_lines(Joined *joined, Columns columns, Error *err) {
    Bytes rest = joined->source->text;
    rest = bytes_from(rest, bytes_starts_with(rest, BYTES("\xEF\xBB\xBF")) ? 3 : 0);
    while (rest.length && rest.data[0] != END_OF_FILE_MARK) {
        const char *line_feed = memchr(rest.data, '\n', rest.length);
        Bytes line = bytes_slice(rest, 0, line_feed ? (size_t)(line_feed - rest.data) : rest.length);
        rest = bytes_from(rest, line.length + (line_feed != NULL));
        line.length -= bytes_ends_with(line, BYTES("\r"));
        if (columns != COLUMNS_FREE && !join_fixed_line(joined, line, columns, err))
            return false;
        if (columns == COLUMNS_FREE && !says_nothing(line))
            join_text(joined, line);
    }
    return true;
}

/* A period, comma or semicolon parts words only where a blank follows. The text ends in a line feed. */
static bool is_separator(const char *at) {
    return (*at == '.' || *at == ',' || *at == ';') && ascii_is_space(at[1]);
}

/* NULL when a literal is not closed. */
static const char *end_of_word(const char *at, WordKind *kind) {
    enum { LONGEST_PREFIX = 2 }; /* As in NX'0041'. */
    const char *const begin = at;
    *kind = is_separator(at) ? WORD_PERIOD : WORD_PLAIN;
    if (*kind == WORD_PERIOD)
        return at + 1;
    while (!ascii_is_space(*at) && !is_separator(at) && !is_quote(*at))
        at++;
    if (!is_quote(*at) || at - begin > LONGEST_PREFIX)
        return at;
    *kind = WORD_LITERAL;
    for (const char quote = *at; *at == quote; at++) {
        for (at++; *at != quote; at++)
            if (*at == '\n')
                return NULL;
    }
    return at;
}

static const Word *split(const Joined *joined, Error *err) {
    Word *words = NULL;
    size_t count = 0;
    Span span = {joined->source};
    for (const char *at = joined->text; at < joined->text + joined->length;) {
        if (ascii_is_space(*at) || (is_separator(at) && *at != '.')) {
            at++;
            continue;
        }
        WordKind kind;
        const char *end = end_of_word(at, &kind);
        span.begin = joined->origins[at - joined->text];
        span.end = end ? joined->origins[end - 1 - joined->text] + 1 : span.begin + 1;
        if (!end) {
            fail(err, NULL, span, "this literal is not closed");
            return NULL;
        }
        ARENA_APPEND(joined->arena, words, count, ((Word){kind, {at, (size_t)(end - at)}, span}));
        at = end;
    }
    span.begin = span.end;
    ARENA_APPEND(joined->arena, words, count, ((Word){WORD_END, .span = span}));
    return words;
}

const Word *words_read(const SourceText *source, Columns columns, Arena *arena, Error *err) {
    const size_t room = source->text.length + 1;
    Joined joined = {source, arena, arena_alloc(arena, room), ARENA_ARRAY(arena, uint32_t, room)};
    return join_lines(&joined, columns, err) ? split(&joined, err) : NULL;
}

bool word_is(const Word *word, const char *choices) {
    while (word->kind == WORD_PLAIN && *choices) {
        const size_t length = strcspn(choices, " ");
        if (ascii_equal_ignoring_case(word->text, (Bytes){choices, length}))
            return true;
        choices += length + (choices[length] == ' ');
    }
    return false;
}

Bytes name_in_capitals(Arena *arena, Bytes name) {
    char *capitals = arena_string(arena, name);
    for (size_t i = 0; i < name.length; i++)
        capitals[i] = ascii_to_upper(capitals[i]);
    return (Bytes){capitals, name.length};
}

int64_t whole_number_of(Bytes text) {
    int64_t number = text.length ? 0 : -1;
    for (size_t i = 0; i < text.length; i++) {
        if (!ascii_is_digit(text.data[i]))
            return -1;
        if (number <= INT32_MAX)
            number = number * 10 + (text.data[i] - '0');
    }
    return number;
}
