/* totals.h: recognises aggregates that can be worked out piece by piece, and turns them into totals of a
 * `group by`.
 *
 * An expression distributes over its root, a sequence that is the concatenation of pieces, when its value is
 * the concatenation of its values for the pieces. `$v[size > 0] ! (size * 2)` distributes over `$v`.
 */
#ifndef GALAXLITE_PLAN_TOTALS_H
#define GALAXLITE_PLAN_TOTALS_H

#include "galaxlite/plan/rewrite.h"

typedef struct Distribution {
    Expr **root; /* The place of the innermost operand that it distributes over; at worst, its own. */

    /* A path sorts its nodes and drops repeats. It distributes only if the pieces are nodes in document
     * order, of which none contains another. */
    bool needs_separate_pieces;
} Distribution;

Distribution distribution_of(Expr **place);

/* Whether the expression uses its first operand only through a total, and of which kind. */
bool total_kind_of(const Expr *expr, TotalKind *kind);

/* Adds a total to the clause, and returns what is to stand in the aggregate's place. `input` is what the
 * aggregate's first operand becomes for one piece. */
Expr *add_total(Planner *planner, Expr *group_by, Expr *aggregate, Expr *input);

#endif
