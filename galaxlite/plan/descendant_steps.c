/* Turns `descendant-or-self::node()/child::x`, which is what `//x` means, into `descendant::x`. That needs
 * no sort, and so streams. It is valid unless a predicate of the step counts positions among the children. */
#include "galaxlite/plan/passes.h"

static bool is_double_slash(const Expr *expr) {
    return expr->kind == EXPR_STEP && expr->step.axis == AXIS_DESCENDANT_OR_SELF &&
           expr->step.test->kind == NODE_ANY && !expr->operand_count;
}

static bool may_reach_deeper(const Expr *step) {
    if (step->kind != EXPR_STEP || (step->step.axis != AXIS_CHILD && step->step.axis != AXIS_DESCENDANT))
        return false;
    for (uint32_t i = 0; i < step->operand_count; i++)
        if (predicate_is_positional(step->operands[i]))
            return false;
    return true;
}

static Expr *merge(Planner *planner, Expr *path) {
    (void)planner;
    if (path->kind != EXPR_PATH || !may_reach_deeper(path->operands[1]))
        return path;
    const Expr *left = path->operands[0];
    if (left->kind != EXPR_PATH || !is_double_slash(left->operands[1]))
        return path;
    path->operands[0] = left->operands[0];
    path->operands[1]->step.axis = AXIS_DESCENDANT;
    properties_update(path->operands[1]);
    return path;
}

void merge_descendant_steps(Planner *planner) { rewrite_bottom_up(planner, merge); }
