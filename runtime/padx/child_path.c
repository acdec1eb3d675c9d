#include "padx/child_path.h"

static bool is_child_step(const Expr *expr) {
    const NodeTest *test = expr->step.test;
    return expr->step.axis == AXIS_CHILD && test->kind == NODE_ELEMENT && test->tests_local &&
           !test->tests_type && !test->name.uri.length;
}

static bool add_steps(ChildPath *path, const Expr *expr, bool is_first) {
    switch (expr->kind) {
    case EXPR_LOCAL:
        path->start = expr->variable;
        return is_first;
    case EXPR_CONTEXT_ITEM:
        return true;
    case EXPR_STEP:
        if (path->count == LONGEST_PATH || !is_child_step(expr))
            return false;
        path->steps[path->count++] = expr;
        return true;
    case EXPR_PATH:
    case EXPR_SIMPLE_MAP:
        return add_steps(path, expr->operands[0], is_first) && add_steps(path, expr->operands[1], false);
    default:
        return false;
    }
}

bool child_path_of(const Expr *expr, ChildPath *path) {
    path->start = NULL;
    path->count = 0;
    return add_steps(path, expr, true);
}

StepPosition step_position(const Expr *step) {
    for (uint32_t i = 0; i < step->operand_count; i++) {
        const Expr *predicate = step->operands[i];
        const Item *number = predicate->kind == EXPR_CONSTANT && predicate->constant.count == 1
                                 ? predicate->constant.items
                                 : NULL;
        if (number && type_is_integer(number->type) && number->integer > 0 && number->integer <= UINT32_MAX)
            return (StepPosition){(uint32_t)number->integer, i};
    }
    return (StepPosition){0};
}
