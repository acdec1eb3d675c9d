/* Tells an `order by` how many of its tuples can matter, so that it keeps only the first so many.
 *
 * A limit on the FLWOR's items is a limit on its tuples when each gives at least one item, or when the sort
 * evaluates the result itself and drops those that give none. A sort over a large source does that anyway for
 * atomic results, which are smaller than the records they come from. */
#include "galaxlite/plan/evaluation.h"
#include "galaxlite/plan/tuple_passes.h"

enum { NO_LIMIT = 0 };

static bool is_count(const Expr *expr, uint64_t *count) {
    if (expr->kind != EXPR_CONSTANT || expr->constant.count != 1)
        return false;
    const Item *item = expr->constant.items;
    *count = (uint64_t)item->integer;
    return type_is_integer(item->type) && item->integer > 0 && item->integer <= UINT32_MAX;
}

/* `counter` is NULL for fn:position(). */
static bool is_position(const Expr *expr, const Variable *counter) {
    return counter ? expr->kind == EXPR_LOCAL && expr->variable == counter : expr_calls(expr, "position");
}

/* The greatest position for which the condition can hold. Beyond it, it is false without an error. */
static uint64_t greatest_position(const Expr *condition, const Variable *counter) {
    if (condition->kind == EXPR_AND) {
        const uint64_t left = greatest_position(condition->operands[0], counter);
        return left ? left : greatest_position(condition->operands[1], counter);
    }
    if (condition->kind != EXPR_VALUE_COMPARE && condition->kind != EXPR_GENERAL_COMPARE)
        return NO_LIMIT;
    const bool is_flipped = is_position(condition->operands[1], counter);
    const Comparison comparison = condition->comparison;
    const bool is_upper_bound = is_flipped ? comparison == COMPARE_GT || comparison == COMPARE_GE
                                           : comparison == COMPARE_LT || comparison == COMPARE_LE;
    const Expr *bound = condition->operands[!is_flipped];
    uint64_t count;
    if (!is_position(condition->operands[is_flipped], counter) ||
        !(is_upper_bound || comparison == COMPARE_EQ))
        return NO_LIMIT;
    return is_count(bound->kind == EXPR_RANGE ? bound->operands[1] : bound, &count) ? count : NO_LIMIT;
}

/* How many items of its first operand the expression can use. */
static uint64_t items_used(const Planner *planner, const Expr *expr) {
    uint64_t start, length;
    if (expr->kind == EXPR_FILTER) {
        const Expr *predicate = expr->operands[1];
        if (is_count(predicate, &length))
            return length;
        const bool may_cut = !expr_may(predicate, PROPERTY_USES_LAST) &&
                             (predicate->kind != EXPR_AND || expr_may_be_skipped(planner, predicate));
        return may_cut ? greatest_position(predicate, NULL) : NO_LIMIT;
    }
    if (expr_calls(expr, "subsequence") && expr->operand_count == 3 && is_count(expr->operands[1], &start) &&
        is_count(expr->operands[2], &length))
        return start + length - 1;
    return expr_calls(expr, "head") ? 1 : NO_LIMIT;
}

/* How many clauses before `end` come before any that pass on one tuple for each that they get. */
static uint32_t skip_back_over_bindings(const Expr *flwor, uint32_t end) {
    while (end > 0 &&
           (flwor->operands[end - 1]->kind == EXPR_LET || flwor->operands[end - 1]->kind == EXPR_COUNT))
        end--;
    return end;
}

static void limit_items(Expr *flwor, uint64_t limit) {
    if (flwor->kind != EXPR_FLWOR)
        return;
    const uint32_t end = skip_back_over_bindings(flwor, flwor->operand_count - 1);
    if (end == 0) {
        limit_items(expr_last_operand(flwor), limit);
        return;
    }
    Expr *sort = flwor->operands[end - 1];
    if (sort->kind != EXPR_ORDER_BY)
        return;
    if (expr_is(expr_last_operand(flwor), PROPERTY_AT_LEAST_ONE)) {
        sort->order_limit = limit;
    } else if (end == flwor->operand_count - 1 && expr_may_be_anticipated(expr_last_operand(flwor))) {
        sort->order_limit = limit;
        sort->order_carries_result = true;
    }
}

/* order by ... count $n where $n <= 10 */
static void limit_counted_tuples(const Planner *planner, const Expr *flwor) {
    for (uint32_t i = 0; i + 3 < flwor->operand_count; i++) {
        Expr *sort = flwor->operands[i];
        const Expr *count = flwor->operands[i + 1], *where = flwor->operands[i + 2];
        if (sort->kind == EXPR_ORDER_BY && count->kind == EXPR_COUNT && where->kind == EXPR_WHERE &&
            (where->operands[0]->kind != EXPR_AND || expr_may_be_skipped(planner, where)))
            sort->order_limit = greatest_position(where->operands[0], count->variable);
    }
}

static void carry_atomic_result(const Expr *flwor) {
    Expr *sort = flwor->operands[flwor->operand_count - 2];
    const Expr *result = expr_last_operand(flwor);
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++)
        if (flwor->operands[i]->kind == EXPR_GROUP_BY && flwor->operands[i]->grouping->other_count == 0)
            return;
    if (sort->kind == EXPR_ORDER_BY && expr_may(flwor, PROPERTY_READS_LARGE_SOURCE) &&
        expr_is(result, PROPERTY_ATOMIC) && expr_may_be_anticipated(result))
        sort->order_carries_result = true;
}

static Expr *limit(Planner *planner, Expr *expr) {
    if (expr->kind == EXPR_FLWOR) {
        limit_counted_tuples(planner, expr);
        carry_atomic_result(expr);
    }
    const uint64_t used = items_used(planner, expr);
    if (used != NO_LIMIT)
        limit_items(expr->operands[0], used);
    return expr;
}

void limit_sorts(Planner *planner) { rewrite_bottom_up(planner, limit); }
