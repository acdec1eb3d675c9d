#include "galaxlite/exec/deferred.h"

static bool deferred_eval(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    return expr_eval(expr->operands[0], scope, value, err) &&
           (value->count != 1 || deferred_check(value->items, err));
}

const ExprOps deferred_ops = OPS_FROM_EVAL(deferred_eval);
