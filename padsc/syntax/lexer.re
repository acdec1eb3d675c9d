/* lexer.re: splits the text of a description into preprocessing tokens. */
#include "padsc/syntax/token.h"

typedef struct Lexer {
    const SourceText *source;
    Arena *arena;
    const unsigned char *begin, *cursor, *end; /* `begin` is the current token's. */
    Token next;
} Lexer;

/* Returns the kind of the text from `begin` to the new cursor, and TOKEN_END for layout. */
static TokenKind scan(Lexer *lexer) {
    const unsigned char *marker, *context;
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:define:YYCURSOR = "lexer->cursor";
        re2c:define:YYLIMIT = "lexer->end";
        re2c:define:YYMARKER = marker;
        re2c:define:YYCTXMARKER = context;
        re2c:yyfill:enable = 0;
        re2c:eof = 0;

        blank = [ \t\r\f\v];
        splice = "\\" [ \t\r]* "\n";
        // In UTF-8: Latin, Greek, Cyrillic, Hebrew, Arabic, kana, Han and Hangul, which both C and XML allow.
        tail = [\x80-\xBF];
        letter = [A-Za-z_] | "\xC3" [\x80-\x96\x98-\xB6\xB8-\xBF] | [\xC4-\xC9\xCF-\xD1\xD3] tail |
                 "\xCE" [\x91-\xBF] | "\xD2" [\x8A-\xBF] | "\xD7" [\x90-\xAA] | "\xD8" [\xA1-\xBF] | "\xD9" [\x80-\x8A] |
                 ("\xE3" [\x81-\x83] | "\xE1" [\xB8-\xBB] | "\xE4" [\xB8-\xBF] | [\xE5-\xE9\xEB\xEC] tail |
                  "\xEA" [\xB0-\xBF] | "\xED" [\x80-\x9D]) tail;
        word = letter | [0-9];
        digits = [0-9]+;
        decimal = digits ("." [0-9]*)? | "." digits;
        escape = "\\" [^] | "\\^" [@-_] | splice;

        $ { return TOKEN_END; }
        "\n" { lexer->next.starts_line = true; return TOKEN_END; }
        blank+ | splice | "\xEF\xBB\xBF" { return TOKEN_END; }
        "//" ([^\n] | splice)* { return TOKEN_END; }
        "/*" ([^*] | "*"+ [^*/])* "*"+ "/" { return TOKEN_END; }
        "/-" [^\n]* { return TOKEN_DOC; }
        "#" blank* "pragma" blank+ "pads" (blank [^\n]*)? / [^A-Za-z0-9_] { return TOKEN_PRAGMA; }
        "Pinclude" blank* "(:" [^\n]* ":)" { return TOKEN_HEADER_LINE; }

        letter (splice* word)* { return TOKEN_NAME; }
        [0-9] word* / ".." { return TOKEN_NUMBER; }
        decimal ([eE] [+-])? word* | "0" [xX] [0-9a-fA-F.]+ [pP] [+-]? word+ { return TOKEN_NUMBER; }
        "'" ([^'\\\n] | escape)* "'" { return TOKEN_CHAR; }
        ["] ([^"\\\n] | escape)* ["] { return TOKEN_STRING; }

        "(:" | ":)" | ".." | "=>" | "<=>" | "..." | "->" | "++" | "--" | "&&" | "||" | "##" |
        ("<<" | ">>" | [-+*/%&|^<>=!]) "="? | [()[\]{}.,;:?~#] { return TOKEN_PUNCTUATION; }

        "/*" { lexer->cursor = lexer->end; return TOKEN_STRAY; }
        [\xC0-\xFF] [\x80-\xBF]* { return TOKEN_STRAY; }
        * { return TOKEN_STRAY; }
    */
}

static Bytes without_splices(Arena *arena, Bytes text) {
    if (!memchr(text.data, '\n', text.length))
        return text;
    Buffer joined = {0};
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] != '\n')
            buffer_append_char(&joined, text.data[i]);
        else
            while (joined.data[--joined.length] != '\\')
                continue;
    }
    return buffer_finish(&joined, arena);
}

static Bytes text_after(Bytes text, Bytes mark) { return bytes_from(text, bytes_find(text, mark) + mark.length); }

static Bytes token_text(Lexer *lexer, TokenKind kind) {
    const Bytes text = {(const char *)lexer->begin, (size_t)(lexer->cursor - lexer->begin)};
    switch (kind) {
    case TOKEN_DOC:
        /* A final backslash still continues a macro's definition. */
        if (bytes_ends_with(bytes_trim(text), BYTES("\\")) && lexer->cursor < lexer->end)
            lexer->cursor = lexer->begin + bytes_trim(text).length - 1;
        return bytes_trim(bytes_slice(text, 2, (size_t)(lexer->cursor - lexer->begin)));
    case TOKEN_PRAGMA:
        return bytes_trim(text_after(text, BYTES("pads")));
    case TOKEN_HEADER_LINE:
        return bytes_trim(text_after(bytes_slice(text, 0, text.length - 2), BYTES("(:")));
    case TOKEN_STRAY:
        return text;
    default:
        return without_splices(lexer->arena, text);
    }
}

Tokens lex(const SourceText *source, Arena *arena) {
    const unsigned char *start = (const unsigned char *)source->text.data;
    Lexer lexer = {source, arena, start, start, start + source->text.length, {.line = 1, .starts_line = true}};
    Token *tokens = NULL;
    size_t count = 0;
    ARENA_APPEND(arena, tokens, count, (Token){0});
    while (lexer.cursor < lexer.end) {
        lexer.begin = lexer.cursor;
        lexer.next.kind = scan(&lexer);
        if (lexer.next.kind == TOKEN_END) {
            lexer.next.follows_space = true;
        } else {
            lexer.next.text = token_text(&lexer, lexer.next.kind);
            lexer.next.span = (Span){source, (uint32_t)(lexer.begin - start), (uint32_t)(lexer.cursor - start)};
            ARENA_APPEND(arena, tokens, count, lexer.next);
            lexer.next = (Token){.line = lexer.next.line};
        }
        for (const unsigned char *at = lexer.begin; at < lexer.cursor; at++)
            lexer.next.line += *at == '\n';
    }
    const uint32_t last = tokens[count - 1].span.end;
    const Token end = {.span = {source, last, last}, .line = lexer.next.line, .starts_line = true};
    ARENA_APPEND(arena, tokens, count, end);
    return (Tokens){tokens + 1, count - 2};
}
