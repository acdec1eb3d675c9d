/* c_declaration.h: the outline of a C declaration: where it ends, and which names it declares as what.
 *
 * It needs no table of type names, since the first plain name of a declaration can only be its type.
 * Everything else about C is left to the C compiler.
 */
#ifndef PADSC_SYNTAX_C_DECLARATION_H
#define PADSC_SYNTAX_C_DECLARATION_H

#include "padsc/syntax/token.h"

typedef struct Declarator {
    const Token *name;
    Tokens tokens, initializer; /* The initializer is what follows `=`. */
    bool is_function;
} Declarator;

typedef struct CDeclaration {
    Tokens specifiers;
    Declarator *declarators;
    size_t declarator_count;
    const Token **constants; /* Of the enums that it defines. */
    size_t constant_count;
    Tokens body; /* Of a function. It starts with the declarations of old-style parameters, if any. */
} CDeclaration;

/* Moves past one declaration. Returns false, at the token that cannot be part of it, if it is unfinished. */
bool c_declaration_find_end(const Token **at, const Token *end);

CDeclaration c_declaration_outline(Tokens tokens, Arena *arena);

#endif
