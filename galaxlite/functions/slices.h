/* slices.h: a slice of a range is a range, which need not be counted through. */
#ifndef GALAXLITE_FUNCTIONS_SLICES_H
#define GALAXLITE_FUNCTIONS_SLICES_H

#include "galaxlite/exec/eval.h"

/* Whether it is a range, or a call of subsequence or its kin on one. */
bool is_sliced_range(const Expr *expr);

/* As range_bounds, for such an expression. */
bool sliced_range_bounds(const Expr *expr, const Scope *scope, Int128 *first, Int128 *last, Error *err);

#endif
