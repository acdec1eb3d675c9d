/* evaluation.h: when and how often operands are evaluated, and what leaving one out may change. */
#ifndef GALAXLITE_PLAN_EVALUATION_H
#define GALAXLITE_PLAN_EVALUATION_H

#include "galaxlite/plan/rewrite.h"

static inline bool clause_is_loop(const Expr *clause) {
    return clause->kind == EXPR_FOR || clause->kind == EXPR_WINDOW;
}

/* Whether one evaluation of the parent may evaluate the operand several times. */
bool operand_is_repeated(const Expr *parent, uint32_t operand);

/* Whether it may be evaluated only in part, or not at all. */
bool operand_is_conditional(const Expr *parent, uint32_t operand);

bool expr_cannot_fail(const Expr *expr);

/* Whether a rewrite may leave the expression unevaluated where the query as written evaluates it. An error
 * may be lost in that way only if the query neither raises it on purpose nor could catch it. */
bool expr_may_be_skipped(const Planner *planner, const Expr *expr);

/* Whether evaluating it ahead of need, with any error deferred, changes nothing and costs little. */
bool expr_may_be_anticipated(const Expr *expr);

bool program_has_try(Program *program);

#endif
