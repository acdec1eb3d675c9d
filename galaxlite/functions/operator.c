#include "galaxlite/functions/operator.h"

#include "galaxlite/exec/coerce.h"

enum { MOST_ARGUMENTS = 3 };

static bool argument_eval(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    (void)scope, (void)err;
    *value = expr->constant;
    return true;
}

bool operator_body(const Call *call, Seq *result, Error *err) {
    static const ExprOps argument_ops = OPS_FROM_EVAL(argument_eval);
    Expr arguments[MOST_ARGUMENTS];
    Expr *operands[MOST_ARGUMENTS];
    for (uint32_t i = 0; i < call->count; i++) {
        arguments[i] = (Expr){&argument_ops, .kind = EXPR_CONSTANT, .constant = call->arguments[i]};
        operands[i] = &arguments[i];
    }
    const Expr expr = {call->builtin->ops,           .operands = operands,
                       .operand_count = call->count, .kind = EXPR_CALL_BUILTIN,
                       .statics = call->statics,     .builtin.definition = call->builtin};
    return expr_eval(&expr, call->scope, result, err);
}

/* A dynamic call has no plan, and has converted its arguments. */
bool operator_argument(const Expr *call, uint32_t index, const Scope *scope, Seq *value, Error *err) {
    const Coercion *coercions = call->plan;
    return coercions ? coercion_eval(&coercions[index], call->operands[index], scope, value, err)
                     : expr_eval(call->operands[index], scope, value, err);
}

bool operator_collation(const Expr *call, uint32_t index, const Scope *scope, const Collation **collation,
                        Error *err) {
    *collation = call->statics->module->default_collation;
    if (index >= call->operand_count)
        return true;
    Seq uri;
    Comparer comparer;
    const Call lookup = {&uri, 1, &scope->run->arena, scope, call->statics, call->builtin.definition};
    if (!operator_argument(call, index, scope, &uri, err) || !comparer_argument(&lookup, 0, &comparer, err))
        return error_locate(err, call->operands[index]->span);
    *collation = comparer.collation;
    return true;
}
