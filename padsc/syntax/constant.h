/* constant.h: the value of an integer constant expression, for #if and for the checker. */
#ifndef PADSC_SYNTAX_CONSTANT_H
#define PADSC_SYNTAX_CONSTANT_H

#include "padsc/syntax/token.h"

/* The value of a name; false when it has none. */
typedef bool NameValue(const void *context, const Token *name, int64_t *value);

/* As #if computes: in 64 bits, with every name 0. False when the tokens are no such expression. */
bool constant_condition(Tokens tokens, bool *holds);

/* False unless the C compiler is sure to find the same value. */
bool constant_integer(Tokens tokens, NameValue *name_value, const void *context, int64_t *value);

#endif
