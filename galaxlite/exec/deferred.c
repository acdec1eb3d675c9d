#include "galaxlite/exec/deferred.h"

static bool deferred_eval(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    if (!expr_eval(expr->operands[0], scope, value, err))
        return false;
    if (value->count)
        return deferred_check(value->items, err);
    return expr->operand_count == 1 || expr_eval(expr->operands[1], scope, value, err);
}

static Truth unless_false_test(const Expr *expr, const Scope *scope, Error *err) {
    return expr_test(expr->operands[0], scope, err) == TRUTH_FALSE ? TRUTH_FALSE : TRUTH_TRUE;
}

const ExprOps deferred_ops = OPS_FROM_EVAL(deferred_eval);
const ExprOps unless_false_ops = OPS_FROM_TEST(unless_false_test);
