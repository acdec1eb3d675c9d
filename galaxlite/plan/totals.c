#include "galaxlite/plan/totals.h"

#include "galaxlite/exec/deferred.h"
#include "galaxlite/plan/evaluation.h"

enum { NOT_PIECEWISE = PROPERTY_HAS_EFFECTS | PROPERTY_READS_LARGE_SOURCE };

static bool is_per_item(const Expr *expr) {
    return !expr_may(expr, NOT_PIECEWISE | PROPERTY_USES_POSITION | PROPERTY_USES_LAST);
}

static bool is_distributive_loop(const Expr *flwor) {
    const Expr *first = flwor->operands[0];
    if (first->kind != EXPR_FOR || first->loop.position || first->loop.allowing_empty)
        return false;
    for (uint32_t i = 1; i < flwor->operand_count; i++) {
        const Expr *clause = flwor->operands[i];
        if (clause->kind == EXPR_GROUP_BY || clause->kind == EXPR_ORDER_BY || clause->kind == EXPR_COUNT ||
            expr_may(clause, NOT_PIECEWISE | PROPERTY_USES_FOCUS))
            return false;
    }
    return true;
}

/* `must_stay_below` is set under a path: the items must not leave their piece's subtrees. */
static Expr **distributed_operand(const Expr *expr, bool must_stay_below) {
    switch (expr->kind) {
    case EXPR_FILTER:
        return is_per_item(expr->operands[1]) && !predicate_is_positional(expr->operands[1]) ? expr->operands
                                                                                             : NULL;
    case EXPR_PATH:
    case EXPR_SIMPLE_MAP: {
        const Expr *right = expr->operands[1];
        const bool may_leave =
            !must_stay_below && (expr->kind == EXPR_SIMPLE_MAP || expr_is(right, PROPERTY_ATOMIC));
        const bool stays_below = expr_is(right, PROPERTY_IN_SUBTREE);
        return is_per_item(right) && (may_leave || stays_below) ? expr->operands : NULL;
    }
    case EXPR_FLWOR:
        return !must_stay_below && is_distributive_loop(expr) ? expr->operands[0]->operands : NULL;
    default:
        return !must_stay_below && (expr->kind == EXPR_ATOMIZE || expr_calls(expr, "data")) ? expr->operands
                                                                                            : NULL;
    }
}

Distribution distribution_of(Expr **place) {
    Distribution found = {place};
    for (Expr **inner; (inner = distributed_operand(*found.root, found.needs_separate_pieces));
         found.root = inner)
        found.needs_separate_pieces |=
            (*found.root)->kind == EXPR_PATH && !expr_is((*found.root)->operands[1], PROPERTY_ATOMIC);
    return found;
}

static bool takes_first(const Expr *expr) {
    if (expr->kind != EXPR_FILTER)
        return expr_calls(expr, "head");
    const Expr *predicate = expr->operands[1];
    return predicate->kind == EXPR_CONSTANT && predicate->constant.count == 1 &&
           type_is_integer(predicate->constant.items->type) && predicate->constant.items->integer == 1;
}

static bool tests_existence(const Expr *expr) {
    return expr_calls(expr, "exists") || expr_calls(expr, "empty");
}

bool total_kind_of(const Expr *expr, TotalKind *kind) {
    static const struct {
        const char *name;
        uint32_t greatest_arity;
        TotalKind kind;
    } functions[] = {{"count", 1, TOTAL_COUNT},     {"sum", 2, TOTAL_SUM},
                     {"avg", 1, TOTAL_AVERAGE},     {"min", 1, TOTAL_MINIMUM},
                     {"max", 1, TOTAL_MAXIMUM},     {"exists", 1, TOTAL_FIRST},
                     {"empty", 1, TOTAL_FIRST},     {"data", 1, TOTAL_ALL},
                     {"string-join", 2, TOTAL_ALL}, {"distinct-values", 2, TOTAL_DISTINCT}};
    if (expr_calls(expr, "sum") && expr->operand_count == 2 &&
        !expr_is(expr->operands[1], PROPERTY_ATOMIC | PROPERTY_AT_MOST_ONE))
        return false;
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        *kind = functions[i].kind;
        if (expr_calls(expr, functions[i].name))
            return expr->operand_count <= functions[i].greatest_arity;
    }
    *kind = TOTAL_FIRST;
    return takes_first(expr) &&
           (expr_is(expr->operands[0], PROPERTY_ATOMIC) || expr_cannot_fail(expr->operands[0]));
}

static Expr *new_constant(Planner *planner, Item value, const Expr *like) {
    Expr *constant = expr_new(planner->arena, EXPR_CONSTANT, like, 0, NULL);
    constant->constant = seq_of(planner->arena, value);
    properties_update(constant);
    return constant;
}

static Expr *converted_input(Planner *planner, const Expr *aggregate, TotalKind kind, Expr *input) {
    if (tests_existence(aggregate))
        return plan_new(planner, EXPR_SIMPLE_MAP, aggregate, 2,
                        (Expr *[]){input, new_constant(planner, item_boolean(true), aggregate)});
    if (kind == TOTAL_COUNT || kind == TOTAL_FIRST || expr_is(input, PROPERTY_ATOMIC))
        return input;
    return plan_new(planner, EXPR_ATOMIZE, aggregate, 1, &input);
}

/* Otherwise the total stands for the whole call. */
static bool is_read_by_the_aggregate(const Expr *aggregate, TotalKind kind) {
    return kind == TOTAL_ALL || kind == TOTAL_DISTINCT || tests_existence(aggregate);
}

static Expr *new_reading(Planner *planner, const Expr *aggregate, Total total, const Expr *input) {
    Expr *operands[2] = {plan_new_local(planner, total.variable, aggregate)};
    if ((total.kind == TOTAL_COUNT || total.kind == TOTAL_FIRST) && expr_cannot_fail(input))
        return operands[0];
    if (total.kind == TOTAL_SUM)
        operands[1] = aggregate->operand_count == 2 ? aggregate->operands[1]
                                                    : new_constant(planner, item_integer(0), aggregate);
    const uint32_t facts =
        is_read_by_the_aggregate(aggregate, total.kind) ? 0 : aggregate->properties & PROPERTY_GUARANTEES;
    return plan_new_native(planner, "total", &deferred_ops, PROPERTY_ATOMIC | facts, operands[1] ? 2 : 1,
                           operands);
}

Expr *add_total(Planner *planner, Expr *group_by, Expr *aggregate, Expr *input) {
    Total total = {.variable = plan_new_variable(planner, BYTES("total")), .call = aggregate};
    total_kind_of(aggregate, &total.kind);
    properties_infer_tree(input);
    input = converted_input(planner, aggregate, total.kind, input);

    const uint32_t count = group_by->operand_count;
    Total *totals = ARENA_ARRAY(planner->arena, Total, count + 1);
    for (uint32_t i = 0; i < count; i++)
        totals[i] = group_by->grouping->totals[i];
    totals[count] = total;
    group_by->grouping->totals = totals;
    plan_insert_operand(planner, group_by, count, input);
    properties_update(group_by);

    Expr *reading = new_reading(planner, aggregate, total, input);
    if (!is_read_by_the_aggregate(aggregate, total.kind))
        return reading;
    aggregate->operands[0] = reading;
    return aggregate;
}
