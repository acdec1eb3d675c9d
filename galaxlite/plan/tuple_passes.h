/* tuple_passes.h: the rewrites of FLWORs and aggregates. Each file says when its own is valid. */
#ifndef GALAXLITE_PLAN_TUPLE_PASSES_H
#define GALAXLITE_PLAN_TUPLE_PASSES_H

#include "galaxlite/plan/rewrite.h"

Pass drop_unused_variables, inline_lets, raise_where_clauses, keep_running_totals, share_scans, limit_sorts,
    spool_lets;

/* The FLWOR; or its result, if a rewrite has left it no clauses. */
static inline Expr *flwor_unless_bare(Expr *flwor) {
    return flwor->operand_count == 1 ? flwor->operands[0] : flwor;
}

#endif
