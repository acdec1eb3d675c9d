#include "padsc/copybook/clauses.h"

static const char FIGURATIVE[] = "ZERO ZEROS ZEROES SPACE SPACES HIGH-VALUE HIGH-VALUES LOW-VALUE LOW-VALUES "
                                 "QUOTE QUOTES NULL NULLS";

static const struct {
    const char *words;
    UsageKind kind;
    int64_t size;
    bool is_unsigned;
} USAGES[] = {
    {"DISPLAY", USAGE_DISPLAY},
    {"BINARY COMP COMP-0 COMP-4 COMPUTATIONAL COMPUTATIONAL-0 COMPUTATIONAL-4", USAGE_BINARY},
    {"COMP-5 COMPUTATIONAL-5", USAGE_NATIVE},
    {"COMP-X COMPUTATIONAL-X", USAGE_COMPACT},
    {"COMP-3 COMPUTATIONAL-3 PACKED-DECIMAL", USAGE_PACKED},
    {"COMP-6 COMPUTATIONAL-6", USAGE_SIGNLESS},
    {"NATIONAL DISPLAY-1", USAGE_NATIONAL},
    {"BINARY-CHAR", USAGE_INTEGER, 1},
    {"BINARY-SHORT SIGNED-SHORT", USAGE_INTEGER, 2},
    {"BINARY-LONG BINARY-INT SIGNED-INT INDEX", USAGE_INTEGER, 4},
    {"BINARY-DOUBLE BINARY-LONG-LONG", USAGE_INTEGER, 8},
    {"UNSIGNED-SHORT", USAGE_INTEGER, 2, true},
    {"UNSIGNED-INT", USAGE_INTEGER, 4, true},
    {"COMP-1 COMPUTATIONAL-1 FLOAT-SHORT", USAGE_FLOAT, 4},
    {"COMP-2 COMPUTATIONAL-2 FLOAT-LONG", USAGE_FLOAT, 8},
    {"POINTER FUNCTION-POINTER PROGRAM-POINTER", USAGE_POINTER, 1},
    {"PROCEDURE-POINTER", USAGE_POINTER, 2},
};

bool parser_accept(Parser *parser, const char *choices) {
    const bool matches = word_is(parser->at, choices);
    parser->at += matches;
    return matches;
}

bool parser_refuse(const Parser *parser, const char *wanted) {
    const Word *found = parser->at;
    if (found->kind == WORD_END)
        return fail(parser->err, NULL, found->span, "expected %s, but the copybook ends", wanted);
    return fail(parser->err, NULL, found->span, "expected %s, found '%.*s'", wanted, BYTES_ARG(found->text));
}

static bool expect(Parser *parser, const char *word) {
    return parser_accept(parser, word) || parser_refuse(parser, word);
}

static size_t usage_index(const Word *word) {
    size_t index = 0;
    while (index < COUNT_OF(USAGES) && !word_is(word, USAGES[index].words))
        index++;
    return index;
}

static bool is_usage(const Word *word) { return usage_index(word) < COUNT_OF(USAGES); }

static const Word *constant_named(const Parser *parser, Bytes name) {
    return table_get(&parser->constants, name_in_capitals(parser->copybook->arena, name));
}

static bool starts_clause(const Word *word);

static bool is_name(const Word *word) {
    return word->kind == WORD_PLAIN && whole_number_of(word->text) < 0 && !starts_clause(word);
}

static bool read_reference(Parser *parser, Reference *reference) {
    do {
        if (parser->at->kind != WORD_PLAIN)
            return parser_refuse(parser, "a name");
        ARENA_APPEND(parser->copybook->arena, reference->names, reference->count, parser->at);
        parser->at++;
    } while (parser_accept(parser, "OF IN"));
    return true;
}

static bool read_redefines(Parser *parser, Item *item) {
    Reference target = {0};
    item->redefines = parser->at;
    return read_reference(parser, &target);
}

/* A count in brackets may stand apart, as in X (10), and may be a constant's name. */
static bool read_picture(Parser *parser, Item *item) {
    parser_accept(parser, "IS");
    if (parser->at->kind != WORD_PLAIN)
        return parser_refuse(parser, "a picture");
    Word picture = *parser->at;
    Buffer text = {0};
    bool is_open = false;
    do {
        for (Bytes rest = parser->at->text; rest.length;) {
            const char *close = is_open ? memchr(rest.data, ')', rest.length) : NULL;
            const size_t length = close && close > rest.data ? (size_t)(close - rest.data)
                                  : is_open && !close        ? rest.length
                                                             : 1;
            const Bytes part = bytes_slice(rest, 0, length);
            const Word *constant = is_open ? constant_named(parser, part) : NULL;
            buffer_append(&text, constant ? constant->text : part);
            is_open = bytes_is(part, "(") || (is_open && !bytes_is(part, ")"));
            rest = bytes_from(rest, length);
        }
        picture.span.end = parser->at++->span.end;
    } while (parser->at->kind == WORD_PLAIN && (is_open || parser->at->text.data[0] == '('));
    picture.text = buffer_finish(&text, parser->copybook->arena);
    item->picture = arena_copy(parser->copybook->arena, &picture, sizeof picture);
    return true;
}

static bool read_usage(Parser *parser, Item *item) {
    parser_accept(parser, "IS");
    if (!is_usage(parser->at))
        return parser_refuse(parser, "a usage such as DISPLAY, BINARY or COMP-3");
    const size_t index = usage_index(parser->at);
    item->usage = (Usage){parser->at++, USAGES[index].kind, USAGES[index].size, USAGES[index].is_unsigned};
    if (item->usage.kind == USAGE_INTEGER && !parser_accept(parser, "SIGNED"))
        item->usage.is_unsigned |= parser_accept(parser, "UNSIGNED");
    return true;
}

static bool read_sign(Parser *parser, Item *item) {
    parser_accept(parser, "IS");
    item->sign = (SignClause){true, .is_leading = word_is(parser->at, "LEADING")};
    if (!parser_accept(parser, "LEADING TRAILING"))
        return parser_refuse(parser, "LEADING or TRAILING");
    item->sign.is_separate = parser_accept(parser, "SEPARATE");
    parser_accept(parser, "CHARACTER");
    return true;
}

static bool read_count(Parser *parser, int64_t *count) {
    const Word *constant = constant_named(parser, parser->at->text);
    *count = whole_number_of((constant ? constant : parser->at)->text);
    if (*count < 0)
        return parser_refuse(parser, "a number of elements");
    parser->at++;
    return true;
}

static bool read_occurs(Parser *parser, Item *item) {
    if (!read_count(parser, &item->occurs) ||
        (parser_accept(parser, "TO") && !read_count(parser, &item->occurs)))
        return false;
    if (!item->occurs)
        return fail(parser->err, NULL, parser->at[-1].span, "a table must have room for an element");
    parser_accept(parser, "TIMES");
    return true;
}

static bool read_depending(Parser *parser, Item *item) {
    if (!item->occurs)
        return fail(parser->err, NULL, parser->at[-1].span, "DEPENDING ON must follow OCCURS");
    parser_accept(parser, "ON");
    item->depends_on = (Reference){0};
    return read_reference(parser, &item->depends_on);
}

/* Keys and indexes take no room in the record. */
static bool skip_names(Parser *parser, Item *item) {
    (void)item;
    while (is_name(parser->at))
        parser->at++;
    return true;
}

static bool is_value(const Parser *parser) {
    const Word *word = parser->at;
    bool is_number = word->kind == WORD_PLAIN;
    for (size_t i = 0; i < word->text.length && is_number; i++)
        is_number =
            word->text.data[i] && strchr(i ? "0123456789.,+-Ee" : "0123456789.,+-", word->text.data[i]);
    return is_number || word->kind == WORD_LITERAL || word_is(word, FIGURATIVE) ||
           constant_named(parser, word->text);
}

static bool skip_value(Parser *parser, Item *item) {
    (void)item;
    parser_accept(parser, "IS ARE");
    do {
        parser_accept(parser, "ALL");
        if (!is_value(parser) && !is_name(parser->at))
            return parser_refuse(parser, "a value");
        parser->at++;
    } while (parser_accept(parser, "&"));
    return true;
}

static bool read_synchronized(Parser *parser, Item *item) {
    parser_accept(parser, "LEFT RIGHT");
    return item->is_synchronized = true;
}

static bool read_blank(Parser *parser, Item *item) {
    parser_accept(parser, "WHEN");
    return item->is_blank_when_zero = parser_accept(parser, "ZEROS ZEROES") || expect(parser, "ZERO");
}

static bool skip_date_format(Parser *parser, Item *item) {
    return expect(parser, "FORMAT") && skip_value(parser, item);
}

static bool skip_attribute(Parser *parser, Item *item) {
    (void)item;
    parser_accept(parser, "RIGHT");
    return true;
}

static bool refuse_clause(Parser *parser, Item *item) {
    (void)item;
    const Word *word = parser->at - 1;
    fail(parser->err, NULL, word->span, "the %.*s clause cannot be described", BYTES_ARG(word->text));
    return error_hint(parser->err, "write the item out with PICTURE and USAGE");
}

typedef struct Clause {
    const char *words;
    bool (*read)(Parser *parser, Item *item); /* What follows the first word. */
} Clause;

static const Clause CLAUSES[] = {
    {"PIC PICTURE", read_picture},
    {"REDEFINES", read_redefines},
    {"USAGE GROUP-USAGE", read_usage},
    {"SIGN", read_sign},
    {"OCCURS", read_occurs},
    {"DEPENDING", read_depending},
    {"ASCENDING DESCENDING INDEXED", skip_names},
    {"VALUE VALUES", skip_value},
    {"SYNC SYNCHRONIZED SYNCHRONISED", read_synchronized},
    {"BLANK", read_blank},
    {"DATE", skip_date_format},
    {"JUST JUSTIFIED EXTERNAL GLOBAL VOLATILE BASED", skip_attribute},
    {"TYPEDEF TYPE LIKE SAME DYNAMIC", refuse_clause},
};

static const Clause *clause_of(const Word *word) {
    for (size_t i = 0; i < COUNT_OF(CLAUSES); i++)
        if (word_is(word, CLAUSES[i].words))
            return &CLAUSES[i];
    return NULL;
}

static bool starts_clause(const Word *word) {
    return clause_of(word) || is_usage(word) || word_is(word, "LEADING TRAILING");
}

/* Copybooks that no compiler has seen use words such as DATE, TYPE and VALUE as names. */
bool clauses_start_here(const Parser *parser) {
    const Word *word = parser->at;
    if (word_is(word, "PIC PICTURE REDEFINES OCCURS USAGE") || (is_usage(word) && !word_is(word, "INDEX")))
        return true;
    return word_is(word, "VALUE SIGN") && word[1].kind > WORD_PERIOD && !clause_of(word + 1);
}

static bool read_clause(Parser *parser, Item *item) {
    parser_accept(parser, "IS");
    if (is_usage(parser->at))
        return read_usage(parser, item);
    if (word_is(parser->at, "LEADING TRAILING"))
        return read_sign(parser, item);
    const Clause *clause = clause_of(parser->at);
    if (!clause)
        return parser_refuse(parser, "a clause or a period");
    parser->at++;
    return clause->read(parser, item);
}

bool clauses_read(Parser *parser, Item *item) {
    while (!parser_is_at_period(parser))
        if (!read_clause(parser, item))
            return false;
    return true;
}

bool clauses_read_condition(Parser *parser) {
    if (!parser_accept(parser, "VALUES") && !expect(parser, "VALUE"))
        return false;
    for (; !parser_is_at_period(parser); parser->at++)
        if (!is_value(parser) && !word_is(parser->at, "IS ARE THRU THROUGH ALL & WHEN SET TO FALSE"))
            return parser_refuse(parser, "a value or a period");
    return true;
}
