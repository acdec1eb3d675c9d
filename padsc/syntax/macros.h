/* macros.h: the definition and expansion of C macros. */
#ifndef PADSC_SYNTAX_MACROS_H
#define PADSC_SYNTAX_MACROS_H

#include "padsc/mistakes.h"
#include "padsc/syntax/token.h"
#include "padsc/table.h"

typedef struct TokenList {
    Token *items;
    size_t count;
} TokenList;

typedef struct Macros {
    Arena *arena;
    Mistakes *mistakes;
    Table by_name;
    size_t depth, produced_count;
    bool is_exhausted; /* A limit was reported, and nothing more is expanded. */
} Macros;

void macros_define(Macros *macros, Tokens line); /* What follows #define; it starts with a name. */
void macros_undefine(Macros *macros, Bytes name);
bool macros_has(const Macros *macros, Bytes name);

/* Appends the tokens with every macro expanded. */
void macros_expand(Macros *macros, Tokens tokens, TokenList *out);

#endif
