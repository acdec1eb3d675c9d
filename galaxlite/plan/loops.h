/* loops.h: a walk that knows the loops around each expression, and where a cache for it could be put.
 *
 * A site is a place just after variables or a focus have been bound. An expression's home is the innermost
 * site that it depends on. If more loops lie around the expression than around its home, it has the same
 * value in all their rounds. A function counts as a loop, and the outermost site is the whole execution. */
#ifndef GALAXLITE_PLAN_LOOPS_H
#define GALAXLITE_PLAN_LOOPS_H

#include "galaxlite/plan/rewrite.h"

typedef struct Site Site;
struct Site {
    uint32_t rank;  /* Higher for a site within another. */
    uint32_t depth; /* The number of loops around it. */
    VariableList caches;
    Site *successor; /* Where its caches go instead, once the walk has passed a clause that they cannot. */
};

typedef struct LoopWalk LoopWalk;
struct LoopWalk {
    Planner *planner;
    uint32_t depth;
    Site *outermost, *focus;
    Site **sites_by_slot;
    uint32_t slot_count, next_rank;
    Arena scratch;

    /* Called before the walk enters the expression, and returns what is to be entered in its place. */
    Expr *(*visit)(LoopWalk *walk, Expr *expr);

    /* Called before the walk enters a clause, and may change it and those after it. May be NULL. */
    void (*visit_clause)(LoopWalk *walk, Expr *flwor, uint32_t index);
};

void walk_loops(Planner *planner, Expr *(*visit)(LoopWalk *, Expr *),
                void (*visit_clause)(LoopWalk *, Expr *, uint32_t));

/* NULL when it has effects, or uses a variable that the walk has not come to, other than `ignored`. */
Site *home_of(LoopWalk *walk, const Expr *expr, const Variable *ignored);

/* Its home, if it has one value, down to the identity of its nodes, for several rounds; otherwise NULL. */
Site *invariant_home_of(LoopWalk *walk, const Expr *expr);

Expr *new_cache_at(LoopWalk *walk, Site *site, const Expr *like); /* A `cache` operand. */

#endif
