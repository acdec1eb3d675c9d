/* Caches the largest expressions that have the same value in every round of a loop.
 *
 * It is valid for those with no effects that make no nodes. They stay where they are and are evaluated at
 * their first use, so a loop with no rounds, or a branch not taken, still raises nothing. */
#include "galaxlite/plan/loops.h"
#include "galaxlite/plan/passes.h"

/* Whether it may take much longer than a look at a few nodes. */
static bool is_costly(const Expr *expr) {
    if (expr->kind == EXPR_CALL_FUNCTION || expr->kind == EXPR_CALL_DYNAMIC || expr->kind == EXPR_SOURCE ||
        expr->kind == EXPR_FOR || expr->kind == EXPR_SOME || expr->kind == EXPR_EVERY)
        return true;
    if (expr->kind == EXPR_STEP && expr->step.axis != AXIS_CHILD && !expr_is(expr, PROPERTY_AT_MOST_ONE))
        return true;
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        const Expr *operand = expr->operands[i];
        const bool reads_all = expr->kind == EXPR_CALL_BUILTIN
                                   ? type_allows_many(expr->builtin.signature->parameters[i])
                                   : expr->kind == EXPR_FILTER && i == 0;
        if ((reads_all && !expr_is(operand, PROPERTY_AT_MOST_ONE)) || is_costly(operand))
            return true;
    }
    return false;
}

/* Its consumer may well stop early, and count on that. */
static bool streams_range(const Expr *expr) {
    const bool streams_first = expr->kind == EXPR_FILTER || expr->kind == EXPR_SIMPLE_MAP ||
                               expr->kind == EXPR_FLWOR || expr->kind == EXPR_FOR ||
                               expr->kind == EXPR_COERCE;
    return expr->kind == EXPR_RANGE ||
           (streams_first && !expr_is(expr, PROPERTY_AT_MOST_ONE) && streams_range(expr->operands[0]));
}

static bool may_be_worth_caching(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_SWITCH_CASE:
    case EXPR_TYPE_CASE:
    case EXPR_CATCH:
    case EXPR_SOURCE:
    case EXPR_FUNCTION_ITEM:
        return false;
    default:
        return (expr->operand_count || expr->kind == EXPR_CALL_FUNCTION) && !streams_range(expr) &&
               !expr_names_large_source(expr);
    }
}

/* A cache that is made anew in each round of an outer loop has a price. */
static Expr *cache_if_invariant(LoopWalk *walk, Expr *expr) {
    Site *home = may_be_worth_caching(expr) ? invariant_home_of(walk, expr) : NULL;
    if (!home || (home->depth && !is_costly(expr)))
        return expr;
    return plan_new(walk->planner, EXPR_CACHED, expr, 2, (Expr *[]){new_cache_at(walk, home, expr), expr});
}

void cache_invariants(Planner *planner) { walk_loops(planner, cache_if_invariant, NULL); }
