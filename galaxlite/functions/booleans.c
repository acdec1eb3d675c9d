/* booleans.c: functions on truth values. */
#include "galaxlite/functions/operator.h"

static bool fn_constant(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, item_boolean(call->builtin->variant), result);
}

/* The variant is the effective boolean value for which the result is true. */
static Truth test_operand(const Expr *expr, const Scope *scope, Error *err) {
    const Truth truth = expr_test(expr->operands[0], scope, err);
    return truth == TRUTH_ERROR ? truth : (Truth)(truth == expr->builtin.definition->variant);
}

static const ExprOps test_ops = OPS_FROM_TEST(test_operand);

const Builtin boolean_functions[] = {
    {"fn:true", "() as xs:boolean", 0, fn_constant, .variant = true},
    {"fn:false", "() as xs:boolean", 0, fn_constant, .variant = false},
    {"fn:boolean", "(item()*) as xs:boolean", 1, operator_body, .variant = TRUTH_TRUE, .ops = &test_ops},
    {"fn:not", "(item()*) as xs:boolean", 1, operator_body, .variant = TRUTH_FALSE, .ops = &test_ops},
    {0},
};
