/* control.c: and, or, if, switch, typeswitch and the quantifiers. */
#include "galaxlite/exec/operators.h"

static Truth test_and(const Expr *expr, const Scope *scope, Error *err) {
    const Truth left = expr_test(expr->operands[0], scope, err);
    return left == TRUTH_TRUE ? expr_test(expr->operands[1], scope, err) : left;
}

static Truth test_or(const Expr *expr, const Scope *scope, Error *err) {
    const Truth left = expr_test(expr->operands[0], scope, err);
    return left == TRUTH_FALSE ? expr_test(expr->operands[1], scope, err) : left;
}

void prepare_logical(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps and_ops = OPS_FROM_TEST(test_and);
    static const ExprOps or_ops = OPS_FROM_TEST(test_or);
    expr->ops = expr->kind == EXPR_AND ? &and_ops : &or_ops;
}

static const Expr *choose_switch_case(const Expr *expr, const Scope *scope, Error *err) {
    Item value;
    const Found found = expr_atomic(expr->operands[0], scope, &value, err);
    if (found == FOUND_ERROR)
        return NULL;
    const Comparer comparer = scope_comparer(scope, expr->statics);
    for (uint32_t i = 1; i + 1 < expr->operand_count; i++) {
        const Expr *clause = expr->operands[i];
        for (uint32_t j = 0; j + 1 < clause->operand_count; j++) {
            Item label;
            const Found label_found = expr_atomic(clause->operands[j], scope, &label, err);
            if (label_found == FOUND_ERROR)
                return NULL;
            if (label_found == found && (found == FOUND_NONE || atomic_same_value(&value, &label, comparer)))
                return expr_last_operand(clause);
        }
    }
    return expr_last_operand(expr);
}

static bool matches_type_case(Seq value, const Expr *clause, Arena *arena) {
    for (uint32_t i = 0; i < clause->type_case.type_count; i++)
        if (sequence_matches(value, clause->type_case.types[i], arena))
            return true;
    return false;
}

static const Expr *choose_type_case(const Expr *expr, const Scope *scope, Error *err) {
    Seq value;
    if (!expr_eval(expr->operands[0], scope, &value, err))
        return NULL;
    uint32_t chosen = 1;
    while (chosen + 1 < expr->operand_count &&
           !matches_type_case(value, expr->operands[chosen], &scope->run->arena))
        chosen++;
    const Expr *clause = expr->operands[chosen];
    if (clause->type_case.variable)
        scope->frame->slots[clause->type_case.variable->slot] = value;
    return clause->operands[0];
}

const Expr *branch_choose(const Expr *expr, const Scope *scope, Error *err) {
    if (expr->kind != EXPR_IF)
        return expr->kind == EXPR_SWITCH ? choose_switch_case(expr, scope, err)
                                         : choose_type_case(expr, scope, err);
    const Truth truth = expr_test(expr->operands[0], scope, err);
    return truth == TRUTH_ERROR ? NULL : expr->operands[truth == TRUTH_TRUE ? 1 : 2];
}

static Flow push_branch(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const Expr *branch = branch_choose(expr, scope, err);
    return branch ? expr_push(branch, scope, sink, err) : FLOW_ERROR;
}

static bool eval_branch(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    const Expr *branch = branch_choose(expr, scope, err);
    return branch && expr_eval(branch, scope, value, err);
}

static Found one_branch(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    const Expr *branch = branch_choose(expr, scope, err);
    return branch ? expr_one(branch, scope, first, err) : FOUND_ERROR;
}

static Truth test_branch(const Expr *expr, const Scope *scope, Error *err) {
    const Expr *branch = branch_choose(expr, scope, err);
    return branch ? expr_test(branch, scope, err) : TRUTH_ERROR;
}

void prepare_branching(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = {push_branch, eval_branch, one_branch, test_branch};
    expr->ops = &ops;
}

/* Passes on the items that settle the quantifier: a witness for `some`, a counterexample for `every`. */
static Flow accept_to_quantify(Sink *sink, const Item *item, Error *err) {
    Forwarder *forwarder = (Forwarder *)sink;
    const Expr *expr = forwarder->expr;
    const Seq value = seq_of(&forwarder->scope.run->arena, *item);
    if (!variable_bind(expr->variable, value, &forwarder->scope, err))
        return FLOW_ERROR;
    const Truth truth = expr_test(expr->operands[1], &forwarder->scope, err);
    if (truth == TRUTH_ERROR)
        return FLOW_ERROR;
    return truth == truth_of(expr->kind == EXPR_SOME) ? sink_accept(forwarder->downstream, item, err)
                                                      : FLOW_MORE;
}

static Truth test_quantifier(const Expr *expr, const Scope *scope, Error *err) {
    Sink settled = {stop_at_first};
    const bool can_fork = !expr_may(expr->operands[1], PROPERTY_HAS_EFFECTS);
    Forwarder forwarder = {{accept_to_quantify, can_fork ? forwarder_fork : NULL}, *scope, expr, &settled};
    const Flow flow = expr_push_any_order(expr->operands[0], scope, &forwarder.sink, err);
    return flow == FLOW_ERROR ? TRUTH_ERROR : truth_of((flow == FLOW_STOP) == (expr->kind == EXPR_SOME));
}

void prepare_quantifier(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_TEST(test_quantifier);
    expr->ops = &ops;
}
