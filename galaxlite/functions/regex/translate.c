#include "galaxlite/functions/regex/translate.h"

#include "base/integer.h"
#include "base/text_reader.h"
#include "galaxlite/functions/regex/classes.h"

enum { MAX_NESTING = 200 };

typedef struct Translator {
    Bytes pattern, rest;
    Arena *arena;
    Buffer *out;
    RegexOutline *outline;
    uint32_t open_group; /* The innermost capturing one, or 0. */
    uint32_t depth;
    Error *err;
} Translator;

/* The members of a class. The flag i applies to the listed characters, but not to the named sets. */
typedef struct Members {
    Buffer listed, named;
} Members;

/* What stands in place of a character when an escape names a set. */
#define NAMED_SET UINT32_MAX

static bool refuse(const Translator *translator, const char *cause) {
    const Bytes pattern = translator->pattern;
    return fail(translator->err, "FORX0002", NO_SPAN,
                "%s, at character %zu of the regular expression \"%.*s\"", cause,
                utf8_length(bytes_slice(pattern, 0, pattern.length - translator->rest.length)),
                BYTES_ARG(pattern));
}

static bool is_next(const Translator *translator, const char *text) {
    return bytes_starts_with(translator->rest, bytes_of(text));
}

static bool is_one_of(uint32_t c, const char *set) { return c > 0 && c < 0x80 && strchr(set, (int)c); }

static void emit(const Translator *translator, const char *text) {
    buffer_append_text(translator->out, text);
}

static void emit_character(const Translator *translator, uint32_t c) {
    buffer_printf(translator->out, "\\x{%x}", c);
}

static bool read_property(Translator *translator, bool is_negated, Buffer *named) {
    if (!take_char(&translator->rest, '{') || bytes_find(translator->rest, BYTES("}")) == BYTES_NOT_FOUND)
        return refuse(translator, "\\p needs a name in braces");
    return class_append_property(named, take_until(&translator->rest, BYTES("}")), is_negated) ||
           refuse(translator, "there is no such category or block");
}

/* Reads a character, escaped or not, or else appends the set that an escape names. */
static bool read_character(Translator *translator, uint32_t *c, Buffer *named) {
    const bool is_escaped = take_char(&translator->rest, '\\');
    if (translator->rest.length == 0)
        return refuse(translator, is_escaped ? "nothing follows the backslash" : "a ] is missing");
    *c = take_codepoint(&translator->rest);
    if (!is_escaped || is_one_of(*c, "\\|.?*+(){}-[]^$"))
        return true;
    const uint32_t letter = *c;
    *c = letter == 'n' ? '\n' : letter == 'r' ? '\r' : letter == 't' ? '\t' : NAMED_SET;
    if (letter == 'p' || letter == 'P')
        return read_property(translator, letter == 'P', named);
    return *c != NAMED_SET || class_append_escape(named, letter) ||
           refuse(translator, "XQuery has no such escape");
}

static bool read_member(Translator *translator, Members *members) {
    const bool starts_with_hyphen = is_next(translator, "-");
    uint32_t first = 0;
    if (is_next(translator, "["))
        return refuse(translator, "a [ within a class needs a backslash");
    if (!read_character(translator, &first, &members->named))
        return false;
    if (first == NAMED_SET)
        return true;
    uint32_t last = first;
    if (!is_next(translator, "-]") && !is_next(translator, "-[") && !is_next(translator, "--[") &&
        take_char(&translator->rest, '-')) {
        if (starts_with_hyphen || is_next(translator, "-"))
            return refuse(translator, "a hyphen that bounds a range needs a backslash");
        if (!read_character(translator, &last, &members->named))
            return false;
        if (last == NAMED_SET || last < first)
            return refuse(translator, "a range must go from a character up to another");
    }
    class_append_range(&members->listed, first, last);
    return true;
}

static void emit_members(const Translator *translator, const Members *members, bool is_negated) {
    const Bytes listed = buffer_bytes(&members->listed);
    const Bytes named = buffer_bytes(&members->named);
    const char *negation = is_negated ? "^" : "";
    if (!translator->outline->ignores_case || named.length == 0)
        buffer_printf(translator->out, "[%s%.*s%.*s]", negation, BYTES_ARG(listed), BYTES_ARG(named));
    else if (listed.length == 0)
        buffer_printf(translator->out, "(?-i:[%s%.*s])", negation, BYTES_ARG(named));
    else if (is_negated)
        buffer_printf(translator->out, "(?:(?![%.*s])(?-i:[^%.*s]))", BYTES_ARG(listed), BYTES_ARG(named));
    else
        buffer_printf(translator->out, "(?>[%.*s]|(?-i:[%.*s]))", BYTES_ARG(listed), BYTES_ARG(named));
}

static void members_free(Members *members) {
    buffer_free(&members->listed);
    buffer_free(&members->named);
}

static bool translate_class(Translator *translator);

static bool translate_nested(Translator *translator, bool (*translate)(Translator *)) {
    if (++translator->depth > MAX_NESTING)
        return refuse(translator, "the nesting is too deep");
    const bool is_sound = translate(translator);
    translator->depth--;
    return is_sound;
}

static bool translate_members(Translator *translator, Members *members) {
    const bool is_negated = take_char(&translator->rest, '^');
    if (is_next(translator, "]") || is_next(translator, "-["))
        return refuse(translator, "a class is empty");
    while (!is_next(translator, "]") && !is_next(translator, "-["))
        if (!read_member(translator, members))
            return false;
    const bool subtracts = take_text(&translator->rest, BYTES("-["));
    if (subtracts) {
        emit(translator, "(?:(?!");
        if (!translate_nested(translator, translate_class))
            return false;
        emit(translator, ")");
    }
    emit_members(translator, members, is_negated);
    emit(translator, subtracts ? ")" : "");
    return take_char(&translator->rest, ']') || refuse(translator, "a ] is missing");
}

/* After its opening bracket. */
static bool translate_class(Translator *translator) {
    Members members = {0};
    const bool is_sound = translate_members(translator, &members);
    members_free(&members);
    return is_sound;
}

static bool translate_character(Translator *translator) {
    Members members = {0};
    uint32_t c = 0;
    const bool is_sound = read_character(translator, &c, &members.named);
    if (c == NAMED_SET)
        emit_members(translator, &members, false);
    else
        emit_character(translator, c);
    members_free(&members);
    return is_sound;
}

uint32_t take_group_number(Bytes *text, uint32_t most) {
    uint32_t number = take_codepoint(text) - '0';
    while (text->length > 0 && ascii_is_digit(text->data[0]) &&
           number * 10 + (uint32_t)(text->data[0] - '0') <= most)
        number = number * 10 + take_codepoint(text) - '0';
    return number;
}

static bool translate_back_reference(Translator *translator) {
    const RegexOutline *outline = translator->outline;
    const uint32_t group = take_group_number(&translator->rest, outline->group_count);
    uint32_t open = translator->open_group;
    while (open > group)
        open = outline->parents[open - 1];
    if (group > outline->group_count || open == group)
        return refuse(translator, "a back-reference must follow its group");
    buffer_printf(translator->out, "\\g{%u}", group);
    return true;
}

static bool translate_branches(Translator *translator);

static bool translate_group(Translator *translator) {
    RegexOutline *outline = translator->outline;
    const uint32_t outer = translator->open_group;
    if (take_text(&translator->rest, BYTES("?:"))) {
        emit(translator, "(?:");
    } else {
        emit(translator, "(");
        ARENA_APPEND(translator->arena, outline->parents, outline->group_count, outer);
        translator->open_group = outline->group_count;
    }
    if (!translate_nested(translator, translate_branches))
        return false;
    translator->open_group = outer;
    emit(translator, ")");
    return take_char(&translator->rest, ')') || refuse(translator, "a ) is missing");
}

static bool translate_atom(Translator *translator) {
    const RegexOutline *outline = translator->outline;
    Bytes *rest = &translator->rest;
    if (take_char(rest, '('))
        return translate_group(translator);
    if (take_char(rest, '['))
        return translate_class(translator);
    if (rest->length > 1 && rest->data[1] >= '1' && rest->data[1] <= '9' && take_char(rest, '\\'))
        return translate_back_reference(translator);
    if (is_one_of((uint8_t)rest->data[0], "?*+{}]"))
        return refuse(translator,
                      take_codepoint(rest) == ']' ? "a ] closes nothing" : "a quantifier is out of place");
    if (take_char(rest, '.'))
        emit(translator, outline->dot_matches_all ? "(?s:.)" : "[^\\n\\r]");
    else if (take_char(rest, '^'))
        emit(translator, outline->is_multiline ? "(?m:^)" : "(?:^)");
    else if (take_char(rest, '$'))
        emit(translator, outline->is_multiline ? "(?:(?=\\n)|(?<!\\n)\\z)" : "(?:\\z)");
    else
        return translate_character(translator);
    return true;
}

static void emit_count(const Translator *translator, uint64_t count) {
    translator->outline->has_huge_repeat |= count > REGEX_MAX_REPEAT;
    integer_append(translator->out, count > REGEX_MAX_REPEAT ? REGEX_MAX_REPEAT : count);
}

/* After its opening brace. */
static bool translate_counts(Translator *translator) {
    uint64_t least;
    uint64_t most;
    if (take_number(&translator->rest, &least) == 0)
        return refuse(translator, "a count must follow {");
    emit(translator, "{");
    emit_count(translator, least);
    if (take_char(&translator->rest, ',')) {
        emit(translator, ",");
        if (take_number(&translator->rest, &most) > 0) {
            if (most < least)
                return refuse(translator, "the counts are in the wrong order");
            emit_count(translator, most);
        }
    }
    emit(translator, "}");
    return take_char(&translator->rest, '}') || refuse(translator, "a } is missing");
}

static bool translate_quantifier(Translator *translator) {
    Bytes *rest = &translator->rest;
    if (rest->length > 0 && is_one_of((uint8_t)rest->data[0], "?*+"))
        utf8_append(translator->out, take_codepoint(rest));
    else if (take_char(rest, '{') && !translate_counts(translator))
        return false;
    if (take_char(rest, '?'))
        emit(translator, "?");
    return true;
}

static bool translate_branches(Translator *translator) {
    while (translator->rest.length > 0 && !is_next(translator, ")")) {
        if (take_char(&translator->rest, '|'))
            emit(translator, "|");
        else if (!translate_atom(translator) || !translate_quantifier(translator))
            return false;
    }
    return true;
}

/* For the flag x, which spares the space within classes. */
static Bytes without_space(Bytes pattern, Arena *arena) {
    Buffer kept = {0};
    size_t depth = 0;
    bool is_escaped = false;
    for (size_t i = 0; i < pattern.length; i++) {
        const char c = pattern.data[i];
        if (depth == 0 && ascii_is_space(c))
            continue;
        buffer_append_char(&kept, c);
        if (!is_escaped)
            depth = c == '[' ? depth + 1 : c == ']' && depth > 0 ? depth - 1 : depth;
        is_escaped = !is_escaped && c == '\\';
    }
    return buffer_finish(&kept, arena);
}

static bool read_flags(Bytes flags, RegexOutline *outline, Error *err) {
    for (Bytes rest = flags; rest.length > 0;) {
        bool *flag = take_char(&rest, 's')   ? &outline->dot_matches_all
                     : take_char(&rest, 'm') ? &outline->is_multiline
                     : take_char(&rest, 'i') ? &outline->ignores_case
                     : take_char(&rest, 'x') ? &outline->ignores_space
                     : take_char(&rest, 'q') ? &outline->is_quoted
                                             : NULL;
        if (!flag)
            return fail(err, "FORX0001", NO_SPAN, "the flags \"%.*s\" are not all among s, m, i, x and q",
                        BYTES_ARG(flags));
        *flag = true;
    }
    return true;
}

static bool has_operators(Bytes pattern) {
    for (size_t i = 0; i < pattern.length; i++)
        if (is_one_of((uint8_t)pattern.data[i], "\\|.?*+(){}[]^$"))
            return true;
    return false;
}

bool regex_translate(Bytes pattern, Bytes flags, Arena *arena, Buffer *translation, RegexOutline *outline,
                     Error *err) {
    *outline = (RegexOutline){0};
    if (!read_flags(flags, outline, err))
        return false;
    outline->is_plain =
        !outline->ignores_case && (outline->is_quoted || !(outline->ignores_space || has_operators(pattern)));
    if (outline->ignores_space && !outline->is_quoted)
        pattern = without_space(pattern, arena);
    Translator translator = {pattern, pattern, arena, translation, outline, .err = err};
    emit(&translator, outline->ignores_case ? "(*LF)(?i)" : "(*LF)");
    while (outline->is_quoted && translator.rest.length > 0)
        emit_character(&translator, take_codepoint(&translator.rest));
    return translate_branches(&translator) &&
           (!take_char(&translator.rest, ')') || refuse(&translator, "a ) closes nothing"));
}
