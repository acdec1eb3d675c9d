#include "galaxlite/syntax/lexer.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "galaxlite/syntax/escapes.h"
#include "galaxlite/xdm/atomic.h"
#include "galaxlite/xdm/node.h"

/*!re2c
re2c:api:style = free-form;
re2c:define:YYCTYPE = "unsigned char";
re2c:define:YYCURSOR = "lexer->cursor";
re2c:define:YYMARKER = "marker";
re2c:yyfill:enable = 0;
re2c:encoding:utf8 = 1;

end        = [\x00];
space      = [ \t\r\n];
name_start = [A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D]
           | [\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF];
name_char  = name_start | [-.0-9\u00B7\u0300-\u036F\u203F\u2040];
ncname     = name_start name_char*;
qname      = ncname (":" ncname)?;
braced_uri = "Q{" [^{}\x00]* "}";
digits     = [0-9]+;
decimal    = "." digits | digits "." [0-9]*;
double     = (digits | decimal) [eE] [+-]? digits;
string     = ["] ([^"\x00] | ["]["])* ["] | ['] ([^'\x00] | [']['])* ['];
*/

typedef enum Mode {
    IN_EXPRESSION,
    IN_INTERPOLATION, /* An expression in a string constructor. */
    IN_START_TAG,
    IN_QUOTES,
    IN_APOSTROPHES,
    IN_ELEMENT,
    IN_TEMPLATE, /* The text of a string constructor. */
} Mode;

struct LexerNesting {
    Mode mode;
    const char *opened_at;
    const LexerNesting *outer;
};

static void enter(Lexer *lexer, Mode mode, const char *opened_at) {
    const LexerNesting nesting = {mode, opened_at, lexer->nesting};
    lexer->nesting = arena_copy(lexer->arena, &nesting, sizeof nesting);
}

static void leave(Lexer *lexer) {
    if (lexer->nesting->outer)
        lexer->nesting = lexer->nesting->outer;
}

static Bytes between(const char *begin, const char *end) { return (Bytes){begin, (size_t)(end - begin)}; }

static Span span_of(const Lexer *lexer, const char *begin, const char *end) {
    return (Span){lexer->source, (uint32_t)(begin - lexer->text), (uint32_t)(end - lexer->text)};
}

static bool refuse(Lexer *lexer, const char *begin, size_t length, const char *message) {
    return fail(lexer->err, "XPST0003", span_of(lexer, begin, begin + length), "%s", message);
}

/* The token runs from `start` to the cursor. */
static bool emit(Lexer *lexer, Syntax *token, const char *start, int code, int32_t value) {
    *token = (Syntax){.span = span_of(lexer, start, lexer->cursor),
                      .token = code,
                      .value = value,
                      .text = between(start, lexer->cursor)};
    return true;
}

/* Undoes the escapes in a stretch of the source. */
static bool decode(Lexer *lexer, Bytes written, Escapes escapes, Bytes *text) {
    const Span span = span_of(lexer, written.data, written.data + written.length);
    return escapes_decode(span, escapes, lexer->arena, text, lexer->err);
}

/* Splits a name or wildcard. A part written as `*` stays so. */
static bool split_name(Lexer *lexer, Syntax *token, Bytes name) {
    token->has_uri = bytes_starts_with(name, BYTES("Q{"));
    const size_t divide = bytes_find(name, token->has_uri ? BYTES("}") : BYTES(":"));
    token->name.local = divide == BYTES_NOT_FOUND ? name : bytes_from(name, divide + 1);
    if (token->has_uri)
        return decode(lexer, bytes_slice(name, 2, divide), ESCAPES_OF_URI, &token->name.uri);
    if (divide != BYTES_NOT_FOUND)
        token->name.prefix = bytes_slice(name, 0, divide);
    return true;
}

static bool emit_name(Lexer *lexer, Syntax *token, const char *start, int code) {
    return emit(lexer, token, start, code, 0) && split_name(lexer, token, token->text);
}

static bool emit_string(Lexer *lexer, Syntax *token, const char *start) {
    const Escapes escapes = *start == '"' ? ESCAPES_OF_QUOTES : ESCAPES_OF_APOSTROPHES;
    return emit(lexer, token, start, TOKEN_STRING, TYPE_STRING) &&
           decode(lexer, between(start + 1, lexer->cursor - 1), escapes, &token->text);
}

static bool emit_number(Lexer *lexer, Syntax *token, const char *start, ItemType type) {
    size_t length = 0;
    const uint32_t next = utf8_next((Bytes){lexer->cursor, strnlen(lexer->cursor, 4)}, &length);
    if (next == '.' || is_ncname_start(next))
        return refuse(lexer, lexer->cursor, length, "a number must be set apart from what follows it");
    return emit(lexer, token, start, type == TYPE_INTEGER ? TOKEN_INTEGER : TOKEN_NUMBER, (int32_t)type);
}

/* Steps over a body and its terminator. */
static bool read_until(Lexer *lexer, const char *start, const char *terminator, Bytes *body) {
    const char *found = strstr(lexer->cursor, terminator);
    if (!found)
        return fail(lexer->err, "XPST0003", span_of(lexer, start, lexer->cursor), "this is never closed by `%s`",
                    terminator);
    *body = between(lexer->cursor, found);
    lexer->cursor = found + strlen(terminator);
    return true;
}

/* A pragma or a processing instruction, with the cursor after its name. */
static bool read_named_body(Lexer *lexer, Syntax *token, const char *start, int code, const char *terminator) {
    const Bytes name = bytes_trim(between(start + 2, lexer->cursor));
    Bytes body = {0};
    if (!read_until(lexer, start, terminator, &body))
        return false;
    if (body.length && !ascii_is_space(body.data[0]))
        return refuse(lexer, body.data, 1, "expected a space after the name");
    while (body.length && ascii_is_space(body.data[0]))
        body = bytes_from(body, 1);
    return emit(lexer, token, start, code, 0) && split_name(lexer, token, name) &&
           decode(lexer, body, ESCAPES_NONE, &token->text);
}

static bool read_direct_comment(Lexer *lexer, Syntax *token, const char *start) {
    Bytes body = {0};
    if (!read_until(lexer, start, "-->", &body))
        return false;
    const size_t dashes = bytes_find((Bytes){body.data, body.length + 1}, BYTES("--"));
    if (dashes != BYTES_NOT_FOUND)
        return refuse(lexer, body.data + dashes, 2, "an XML comment may not contain `--`");
    return emit(lexer, token, start, TOKEN_DIRECT_COMMENT, 0) && decode(lexer, body, ESCAPES_NONE, &token->text);
}

static bool read_markup(Lexer *lexer, Syntax *token) {
    const char *start = lexer->cursor, *marker;
    /*!re2c
    "<" qname {
        enter(lexer, IN_START_TAG, start);
        return emit(lexer, token, start, TOKEN_TAG_OPEN, 0) && split_name(lexer, token, bytes_from(token->text, 1));
    }
    "<!--"      { return read_direct_comment(lexer, token, start); }
    "<?" 'xml'  { return refuse(lexer, start, 5, "a processing instruction may not be named `xml`"); }
    "<?" ncname { return read_named_body(lexer, token, start, TOKEN_DIRECT_INSTRUCTION, "?>"); }
    *           { return refuse(lexer, start, 1, "expected an element's name directly after `<`"); }
    */
}

static bool skip_comment(Lexer *lexer, const char *start) {
    for (size_t depth = 1; depth > 0;) {
        /*!re2c
        "(:" { depth++; continue; }
        ":)" { depth--; continue; }
        end  { return refuse(lexer, start, 2, "this comment is never closed by `:)`"); }
        *    { continue; }
        */
    }
    return true;
}

static bool close_brace(Lexer *lexer, Syntax *token, const char *start) {
    if (lexer->nesting->mode == IN_INTERPOLATION) {
        if (*lexer->cursor != '`')
            return refuse(lexer, start, 1, "an expression in a string constructor ends with \"}`\"");
        lexer->cursor++;
    }
    leave(lexer);
    return emit(lexer, token, start, TOKEN_RIGHT_BRACE, 0);
}

static bool open_nesting(Lexer *lexer, Syntax *token, const char *start, int code, Mode mode) {
    enter(lexer, mode, start);
    return emit(lexer, token, start, code, 0);
}

static bool close_nesting(Lexer *lexer, Syntax *token, const char *start, int code) {
    leave(lexer);
    return emit(lexer, token, start, code, 0);
}

static bool read_in_expression(Lexer *lexer, Syntax *token) {
    for (;;) {
        const char *start = lexer->cursor, *marker;
        /*!re2c
        end    { lexer->cursor = start; return emit(lexer, token, start, 0, 0); }
        space+ { continue; }
        "(:"   { if (!skip_comment(lexer, start)) return false; continue; }

        ncname                                      { return emit_name(lexer, token, start, TOKEN_NCNAME); }
        ncname ":" ncname | braced_uri ncname       { return emit_name(lexer, token, start, TOKEN_QNAME); }
        ncname ":*" | "*:" ncname | braced_uri "*"  { return emit_name(lexer, token, start, TOKEN_WILDCARD); }
        digits  { return emit_number(lexer, token, start, TYPE_INTEGER); }
        decimal { return emit_number(lexer, token, start, TYPE_DECIMAL); }
        double  { return emit_number(lexer, token, start, TYPE_DOUBLE); }
        string  { return emit_string(lexer, token, start); }
        ["']    { return refuse(lexer, start, 1, "this string is never closed"); }

        "(#" space* (qname | braced_uri ncname) { return read_named_body(lexer, token, start, TOKEN_PRAGMA, "#)"); }
        "``["   { return open_nesting(lexer, token, start, TOKEN_TEMPLATE_OPEN, IN_TEMPLATE); }
        "{"     { return open_nesting(lexer, token, start, TOKEN_LEFT_BRACE, IN_EXPRESSION); }
        "}"     { return close_brace(lexer, token, start); }

        "="  { return emit(lexer, token, start, TOKEN_EQUALS, COMPARE_EQ); }
        "!=" { return emit(lexer, token, start, TOKEN_GENERAL_COMPARISON, COMPARE_NE); }
        "<"  { return emit(lexer, token, start, TOKEN_LESS, COMPARE_LT); }
        "<=" { return emit(lexer, token, start, TOKEN_GENERAL_COMPARISON, COMPARE_LE); }
        ">"  { return emit(lexer, token, start, TOKEN_GENERAL_COMPARISON, COMPARE_GT); }
        ">=" { return emit(lexer, token, start, TOKEN_GENERAL_COMPARISON, COMPARE_GE); }
        "<<" { return emit(lexer, token, start, TOKEN_NODE_COMPARISON, COMPARE_LT); }
        ">>" { return emit(lexer, token, start, TOKEN_NODE_COMPARISON, COMPARE_GT); }
        "+"  { return emit(lexer, token, start, TOKEN_PLUS, ARITHMETIC_ADD); }
        "-"  { return emit(lexer, token, start, TOKEN_MINUS, ARITHMETIC_SUBTRACT); }
        "*"  { return emit(lexer, token, start, TOKEN_STAR, ARITHMETIC_MULTIPLY); }
        "@"  { return emit(lexer, token, start, TOKEN_AT_SIGN, AXIS_ATTRIBUTE); }
        "("  { return emit(lexer, token, start, TOKEN_LEFT_PAREN, 0); }
        ")"  { return emit(lexer, token, start, TOKEN_RIGHT_PAREN, 0); }
        "["  { return emit(lexer, token, start, TOKEN_LEFT_BRACKET, 0); }
        "]"  { return emit(lexer, token, start, TOKEN_RIGHT_BRACKET, 0); }
        ","  { return emit(lexer, token, start, TOKEN_COMMA, 0); }
        ";"  { return emit(lexer, token, start, TOKEN_SEMICOLON, 0); }
        ":"  { return emit(lexer, token, start, TOKEN_COLON, 0); }
        "::" { return emit(lexer, token, start, TOKEN_DOUBLE_COLON, 0); }
        ":=" { return emit(lexer, token, start, TOKEN_ASSIGN, 0); }
        "=>" { return emit(lexer, token, start, TOKEN_ARROW, 0); }
        "/"  { return emit(lexer, token, start, TOKEN_SLASH, 0); }
        "//" { return emit(lexer, token, start, TOKEN_DOUBLE_SLASH, 0); }
        "."  { return emit(lexer, token, start, TOKEN_DOT, 0); }
        ".." { return emit(lexer, token, start, TOKEN_DOUBLE_DOT, 0); }
        "|"  { return emit(lexer, token, start, TOKEN_BAR, 0); }
        "||" { return emit(lexer, token, start, TOKEN_DOUBLE_BAR, 0); }
        "!"  { return emit(lexer, token, start, TOKEN_BANG, 0); }
        "?"  { return emit(lexer, token, start, TOKEN_QUESTION, 0); }
        "$"  { return emit(lexer, token, start, TOKEN_DOLLAR, 0); }
        "#"  { return emit(lexer, token, start, TOKEN_HASH, 0); }
        "%"  { return emit(lexer, token, start, TOKEN_PERCENT, 0); }

        "==" { return refuse(lexer, start, 2, "XQuery has no `==`; equality is `=` or `eq`"); }
        "<>" { return refuse(lexer, start, 2, "XQuery has no `<>`; write `!=` or `ne`"); }
        [\u2018\u2019\u201C\u201D] { return refuse(lexer, start, 3, "a string needs straight quotes, not curly ones"); }
        "&&" { return refuse(lexer, start, 2, "XQuery has no `&&`; write `and`"); }
        *    { return refuse(lexer, start, 1, "this character has no meaning here"); }
        */
    }
}

static bool open_attribute(Lexer *lexer, Syntax *token, const char *start) {
    const char *quote = lexer->cursor - 1;
    const Bytes name = bytes_trim(between(start, strchr(start, '=')));
    enter(lexer, *quote == '"' ? IN_QUOTES : IN_APOSTROPHES, quote);
    emit(lexer, token, name.data, TOKEN_ATTRIBUTE_OPEN, 0);
    token->text = name;
    token->span = span_of(lexer, name.data, name.data + name.length);
    return split_name(lexer, token, name);
}

static bool refuse_in_start_tag(Lexer *lexer, const char *at) {
    return refuse(lexer, at, 0, "expected `>`, `/>`, or a space and name=\"value\"");
}

static bool read_in_start_tag(Lexer *lexer, Syntax *token) {
    const char *start = lexer->cursor, *marker, *tag = lexer->nesting->opened_at;
    /*!re2c
    space+ qname space* "=" space* ["'] { return open_attribute(lexer, token, start); }
    space* "/>" { return close_nesting(lexer, token, start, TOKEN_EMPTY_TAG_CLOSE); }
    space* ">"  { leave(lexer); enter(lexer, IN_ELEMENT, tag); return emit(lexer, token, start, TOKEN_TAG_CLOSE, 0); }
    space+      { return refuse_in_start_tag(lexer, lexer->cursor); }
    *           { return refuse_in_start_tag(lexer, start); }
    */
}

static bool emit_characters(Lexer *lexer, Syntax *token, const char *start, Escapes escapes) {
    const Bytes written = between(start, lexer->cursor);
    return emit(lexer, token, start, TOKEN_CHARACTERS, bytes_trim(written).length ? 0 : CHARACTERS_ARE_BLANK) &&
           decode(lexer, written, escapes, &token->text);
}

/* What ends a run of characters in an element or an attribute's value, other than its own closing. */
static bool read_interruption(Lexer *lexer, Syntax *token) {
    const char *start = lexer->cursor;
    const bool in_element = lexer->nesting->mode == IN_ELEMENT;
    /*!re2c
    "{" { return open_nesting(lexer, token, start, TOKEN_LEFT_BRACE, IN_EXPRESSION); }
    "}" { return refuse(lexer, start, 1, "a `}` in XML text is written `}}`"); }
    "<" { return refuse(lexer, start, 1, "a `<` in an attribute's value is written `&lt;`"); }
    *   {
        return refuse(lexer, lexer->nesting->opened_at, 1,
                      in_element ? "this element has no end tag" : "this attribute's value is never closed");
    }
    */
}

static bool read_in_attribute(Lexer *lexer, Syntax *token) {
    const char *start = lexer->cursor, *marker;
    if (lexer->nesting->mode == IN_QUOTES) {
        /*!re2c
        ([^"{}<\x00] | ["]["] | "{{" | "}}")+ { return emit_characters(lexer, token, start, ESCAPES_OF_QUOTED_VALUE); }
        ["] { return close_nesting(lexer, token, start, TOKEN_ATTRIBUTE_CLOSE); }
        ""  { return read_interruption(lexer, token); }
        */
    }
    /*!re2c
    ([^'{}<\x00] | [']['] | "{{" | "}}")+ { return emit_characters(lexer, token, start, ESCAPES_OF_APOSTROPHE_VALUE); }
    ['] { return close_nesting(lexer, token, start, TOKEN_ATTRIBUTE_CLOSE); }
    ""  { return read_interruption(lexer, token); }
    */
}

static bool read_in_element(Lexer *lexer, Syntax *token) {
    const char *start = lexer->cursor, *marker;
    /*!re2c
    cdata = "<![CDATA[" ([^\]\x00] | "]" [^\]\x00] | "]" "]"+ [^\]>\x00])* "]" "]"+ ">";

    ([^{}<\x00] | "{{" | "}}" | cdata)+ { return emit_characters(lexer, token, start, ESCAPES_OF_CONTENT); }
    "</" qname space* ">" {
        return close_nesting(lexer, token, start, TOKEN_END_TAG) &&
               split_name(lexer, token, bytes_trim(between(start + 2, lexer->cursor - 1)));
    }
    "</"        { return refuse(lexer, start, 2, "an end tag is written `</name>`"); }
    "<![CDATA[" { return refuse(lexer, start, 9, "this is never closed by `]]>`"); }
    "<"         { lexer->cursor = start; return read_markup(lexer, token); }
    ""          { return read_interruption(lexer, token); }
    */
}

static bool read_in_template(Lexer *lexer, Syntax *token) {
    const char *start = lexer->cursor;
    while (*lexer->cursor && strncmp(lexer->cursor, "`{", 2) != 0 && strncmp(lexer->cursor, "]``", 3) != 0)
        lexer->cursor++;
    if (lexer->cursor > start)
        return emit_characters(lexer, token, start, ESCAPES_NONE);
    const char *marker;
    /*!re2c
    "`{"  { return open_nesting(lexer, token, start, TOKEN_LEFT_BRACE, IN_INTERPOLATION); }
    "]``" { return close_nesting(lexer, token, start, TOKEN_TEMPLATE_CLOSE); }
    *     { return refuse(lexer, lexer->nesting->opened_at, 3, "this string constructor is never closed"); }
    */
}

bool lexer_next(Lexer *lexer, Syntax *token) {
    switch (lexer->nesting->mode) {
    case IN_START_TAG:
        return read_in_start_tag(lexer, token);
    case IN_QUOTES:
    case IN_APOSTROPHES:
        return read_in_attribute(lexer, token);
    case IN_ELEMENT:
        return read_in_element(lexer, token);
    case IN_TEMPLATE:
        return read_in_template(lexer, token);
    default:
        return read_in_expression(lexer, token);
    }
}

bool lexer_reread_as_markup(Lexer *lexer, Syntax *token) {
    lexer->cursor = lexer->text + token->span.begin;
    return read_markup(lexer, token);
}

void lexer_reread_before_colon(Lexer *lexer, Syntax *token) {
    const Bytes prefix = token->name.prefix;
    lexer->cursor = prefix.data + prefix.length;
    if (bytes_is(prefix, "*"))
        emit(lexer, token, prefix.data, TOKEN_STAR, ARITHMETIC_MULTIPLY);
    else
        emit_name(lexer, token, prefix.data, TOKEN_NCNAME);
}

static bool check_characters(const SourceText *source, Error *err) {
    if (source->text.length >= UINT32_MAX)
        return fail(err, "XPDY0130", NO_SPAN, "%s is too long for a query", source->name);
    for (size_t offset = 0; offset < source->text.length;) {
        const uint32_t begin = (uint32_t)offset;
        const uint32_t character = utf8_next(source->text, &offset);
        const Span span = {source, begin, (uint32_t)offset};
        if (character == UTF8_INVALID)
            return fail(err, "XPST0003", span, "the query is not valid UTF-8");
        if (!is_xml_char(character))
            return fail(err, "XPST0003", span, "a query may not contain the character U+%04X", character);
    }
    return true;
}

bool lexer_start(Lexer *lexer, const SourceText *source, Arena *arena, Error *err) {
    const Bytes byte_order_mark = BYTES("\xEF\xBB\xBF");
    *lexer = (Lexer){source, arena, err, .text = arena_string(arena, source->text)};
    lexer->cursor = lexer->text + (bytes_starts_with(source->text, byte_order_mark) ? byte_order_mark.length : 0);
    enter(lexer, IN_EXPRESSION, lexer->text);
    return check_characters(source, err);
}
