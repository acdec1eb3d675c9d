/* operators.h: whether atomic types can ever work together.
 *
 * These put a sample of each type through the evaluator's own operators, so the two cannot disagree. They
 * refuse only what involves the data's values and fails for every combination of types.
 */
#ifndef GALAXLITE_TYPES_OPERATORS_H
#define GALAXLITE_TYPES_OPERATORS_H

#include "galaxlite/core/expr.h"
#include "galaxlite/types/static_type.h"

/* For a value comparison, a general comparison or arithmetic. `result` is filled even on failure. */
bool operator_type(const Expr *expr, StaticType left, StaticType right, Arena *arena, StaticType *result,
                   Error *err);

/* For an argument of a built-in function whose parameter is atomic. */
bool argument_may_fit(const Expr *call, uint32_t index, StaticType argument, Error *err);

#endif
