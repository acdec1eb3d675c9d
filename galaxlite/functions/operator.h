/* operator.h: what the built-in functions that have `ops` share. */
#ifndef GALAXLITE_FUNCTIONS_OPERATOR_H
#define GALAXLITE_FUNCTIONS_OPERATOR_H

#include "galaxlite/exec/operators.h"
#include "galaxlite/functions/builtin.h"

/* The body of such a function, for dynamic calls: it runs the `ops` on at most three arguments. */
BuiltinBody operator_body;

/* Evaluates an argument whole, and converts it to its parameter's type. */
bool operator_argument(const Expr *call, uint32_t index, const Scope *scope, Seq *value, Error *err);

/* The collation that the argument names, or the default one when it was left out. */
bool operator_collation(const Expr *call, uint32_t index, const Scope *scope, const Collation **collation,
                        Error *err);

#endif
