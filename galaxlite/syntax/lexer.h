/* lexer.h: XQuery text as tokens.
 *
 * The lexer follows braces, tags and quotes by itself. It calls every word an NCNAME and every `<` an
 * operator; its caller knows the grammar, and has those read again where they are something else.
 */
#ifndef GALAXLITE_SYNTAX_LEXER_H
#define GALAXLITE_SYNTAX_LEXER_H

#include "galaxlite/syntax/syntax.h"

typedef struct LexerNesting LexerNesting;

/* A copy of a Lexer reads ahead without disturbing the original. */
typedef struct Lexer {
    const SourceText *source;
    Arena *arena;
    Error *err;
    const char *text; /* A copy that ends in the only NUL. */
    const char *cursor;
    const LexerNesting *nesting;
} Lexer;

/* The `value` of CHARACTERS that are all white space, written as such. */
enum { CHARACTERS_ARE_BLANK = 1 };

bool lexer_start(Lexer *lexer, const SourceText *source, Arena *arena, Error *err);
bool lexer_next(Lexer *lexer, Syntax *token);

/* Reads the last token again: a LESS as the start of a direct constructor; a name or wildcard with a
 * colon as just the part before it. */
bool lexer_reread_as_markup(Lexer *lexer, Syntax *token);
void lexer_reread_before_colon(Lexer *lexer, Syntax *token);

#endif
