/* token.h: the tokens of a description, which are C's and a few more.
 *
 * Every list of tokens has one before its first and a TOKEN_END after its last, so the neighbours of
 * any token can be looked at.
 */
#ifndef PADSC_SYNTAX_TOKEN_H
#define PADSC_SYNTAX_TOKEN_H

#include "base/buffer.h"
#include "padsc/model.h"

typedef enum TokenKind {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_CHAR,
    TOKEN_STRING,
    TOKEN_PUNCTUATION,
    TOKEN_DOC,         /* Its text is what follows the mark. */
    TOKEN_PRAGMA,      /* A whole `#pragma pads` line; its text is what follows those words. */
    TOKEN_HEADER_LINE, /* Pinclude, or the #include of a C header; its text goes to the generated header. */
    TOKEN_STRAY        /* A byte that starts no token, or a comment or quote that is never closed. */
} TokenKind;

struct Token {
    TokenKind kind;
    Bytes text;
    Span span; /* For the result of a macro, that of the macro's name. */
    uint32_t line;
    bool starts_line, follows_space;
    bool is_final;   /* It names a macro, but arose inside that macro's expansion. */
    const char *doc; /* The documentation comment after it, once preprocessed. */
};

/* The source's text must be followed by a NUL. */
Tokens lex(const SourceText *source, Arena *arena);

bool token_is(const Token *token, const char *text);
bool token_is_any(const Token *token, const char *words); /* One of a list with blanks between. */
bool token_closes(const Token *token);                    /* A bracket of any kind. */
bool token_is_c_keyword(const Token *token);

/* The token after this one, or after the whole group if it opens one; `end` at the furthest. */
const Token *token_skip(const Token *token, const Token *end);

static inline Tokens tokens_between(const Token *first, const Token *end) {
    return (Tokens){first, (size_t)(end - first)};
}

static inline const Token *tokens_end(Tokens tokens) { return tokens.first + tokens.count; }

bool tokens_lack_operator(const Token *left); /* It and the next are both operands. */
Span tokens_span(Tokens tokens);
bool tokens_contain(Tokens tokens, const char *words);

/* Appends the bytes that a character or string token stands for. */
void token_append_value(Buffer *out, const Token *token);

/* Appends the token as standard C spells it. */
void token_append_c(Buffer *out, const Token *token);

/* Appends bytes as a C literal between two of `quote`. */
void append_c_literal(Buffer *out, Bytes bytes, char quote);

bool is_c_identifier(Bytes text);

#endif
