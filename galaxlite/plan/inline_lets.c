/* Puts a variable's value in the place of its uses, so that it streams instead of being held.
 *
 * A constant or another name for a variable or a source goes anywhere. Any other value goes only where it is
 * evaluated no more often than before, with the same focus, and under the same `try`. It goes to several
 * places only if it is a plain scan of a large source, which is better read again than kept. */
#include "galaxlite/plan/evaluation.h"
#include "galaxlite/plan/tuple_passes.h"
#include "galaxlite/plan/uses.h"

static bool is_trivial(const Expr *value) {
    return value->kind == EXPR_CONSTANT || value->kind == EXPR_LOCAL || value->kind == EXPR_SOURCE;
}

static bool is_plain_scan(const Expr *expr);

static bool is_plain_loop(const Expr *flwor) {
    for (uint32_t i = 1; i < flwor->operand_count; i++) {
        const Expr *clause = flwor->operands[i];
        if (clause->kind == EXPR_GROUP_BY || clause->kind == EXPR_ORDER_BY ||
            expr_may(clause, PROPERTY_READS_LARGE_SOURCE))
            return false;
    }
    return flwor->operands[0]->kind == EXPR_FOR && is_plain_scan(flwor->operands[0]->operands[0]);
}

static bool is_plain_scan(const Expr *expr) {
    if (expr_is(expr, PROPERTY_AT_MOST_ONE) || !expr_may(expr, PROPERTY_READS_LARGE_SOURCE))
        return false;
    switch (expr->kind) {
    case EXPR_SOURCE:
        return true;
    case EXPR_PATH:
    case EXPR_SIMPLE_MAP:
    case EXPR_FILTER:
        return !expr_may(expr->operands[1], PROPERTY_READS_LARGE_SOURCE) && is_plain_scan(expr->operands[0]);
    case EXPR_FLWOR:
        return is_plain_loop(expr);
    default:
        return (expr->kind == EXPR_ATOMIZE || expr_calls(expr, "data") || expr_calls(expr, "tail")) &&
               is_plain_scan(expr->operands[0]);
    }
}

/* A closure would hold the value after all. */
static bool is_captured(Uses uses) {
    for (uint32_t i = 0; i < uses.count; i++)
        if (uses.places[i].parent->kind == EXPR_FUNCTION_ITEM)
            return true;
    return false;
}

static bool may_move(const Expr *value, Uses uses) {
    if (uses.count == 0 || (uses.obstacles & (OBSTACLE_LOOP | OBSTACLE_FOCUS | OBSTACLE_REGROUPING)) ||
        ((uses.obstacles & OBSTACLE_TRY) && !expr_cannot_fail(value)) || is_captured(uses) ||
        expr_may(value, PROPERTY_HAS_EFFECTS))
        return false;
    return uses.count == 1 || (is_plain_scan(value) && !expr_may(value, PROPERTY_MAKES_NODES));
}

/* New nodes are ordered by when they are made, which inlining changes. That is the price of streaming a large
 * source, and is not paid otherwise. */
static bool should_inline(const Planner *planner, const Expr *value, Uses uses) {
    if (is_trivial(value))
        return !(uses.obstacles & OBSTACLE_REGROUPING) &&
               !(expr_may(value, PROPERTY_READS_LARGE_SOURCE) && is_captured(uses));
    if (!may_move(value, uses))
        return false;
    if (expr_may(value, PROPERTY_READS_LARGE_SOURCE) && !expr_is(value, PROPERTY_AT_MOST_ONE))
        return true;
    return !expr_may(value, PROPERTY_MAKES_NODES) &&
           (!(uses.obstacles & OBSTACLE_CONDITION) || expr_may_be_skipped(planner, value));
}

/* Past a sort, the value would need other variables to be carried, and they may be much larger. */
static bool is_used_past_sort(const Expr *flwor, uint32_t index) {
    bool is_in_loop = false;
    for (uint32_t i = 0; i < index; i++)
        is_in_loop |= clause_is_loop(flwor->operands[i]);
    for (uint32_t i = index + 1; is_in_loop && i + 1 < flwor->operand_count; i++)
        if (flwor->operands[i]->kind == EXPR_ORDER_BY)
            return flwor_uses_after(flwor, i, flwor->operands[index]->variable);
    return false;
}

static void substitute(Planner *planner, const Expr *value, Uses uses) {
    for (uint32_t i = 0; i < uses.count; i++) {
        Expr **place = use_place(uses.places[i]);
        const Span span = (*place)->span;
        *place = plan_copy(planner, value);
        if (is_trivial(value))
            (*place)->span = span;
    }
}

static Expr *inline_clauses(Planner *planner, Expr *flwor) {
    if (flwor->kind != EXPR_FLWOR)
        return flwor;
    const uint32_t count = flwor->operand_count;
    Arena scratch = {0};
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++) {
        const Expr *clause = flwor->operands[i];
        if (clause->kind != EXPR_LET || clause->variable->declared || is_used_past_sort(flwor, i))
            continue;
        const Uses uses = uses_of_let(flwor, i, &scratch);
        if (!should_inline(planner, clause->operands[0], uses))
            continue;
        substitute(planner, clause->operands[0], uses);
        plan_remove_operand(flwor, i--);
        properties_infer_tree(flwor);
    }
    arena_free(&scratch);
    return flwor->operand_count == count ? flwor : flwor_unless_bare(flwor);
}

/* A global is evaluated at its first use, so no error is lost. It stays declared, for its other users. */
static void inline_large_globals(Planner *planner) {
    const Program *program = planner->program;
    Expr root = {.kind = EXPR_SEQUENCE, .operands = &planner->function->body, .operand_count = 1};
    for (uint32_t i = program->global_count; i-- > 0;) {
        const Global *global = program->globals[i];
        const Expr *value = global->initializer ? global->initializer->body : NULL;
        if (!value || global->is_external || global->declared || expr_is(value, PROPERTY_AT_MOST_ONE) ||
            !expr_may(value, PROPERTY_READS_LARGE_SOURCE) ||
            expr_may(value, PROPERTY_USES_FOCUS | PROPERTY_MAKES_NODES))
            continue;
        const Uses uses = uses_of_global(&root, global, planner->arena);
        if (is_trivial(value) || may_move(value, uses))
            substitute(planner, value, uses);
    }
}

void inline_lets(Planner *planner) {
    if (planner->function == &planner->program->main)
        inline_large_globals(planner);
    rewrite_bottom_up(planner, inline_clauses);
}
