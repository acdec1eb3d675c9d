#include "galaxlite/plan/evaluation.h"

bool operand_is_repeated(const Expr *parent, uint32_t operand) {
    switch (parent->kind) {
    case EXPR_FLWOR:
        for (uint32_t i = 0; i < operand; i++)
            if (clause_is_loop(parent->operands[i]))
                return true;
        return false;
    case EXPR_SOME:
    case EXPR_EVERY:
    case EXPR_WINDOW:
        return operand > 0;
    case EXPR_INDEX_LOOKUP:
        return operand == 2;
    default:
        return expr_sets_focus_of(parent, operand);
    }
}

bool operand_is_conditional(const Expr *parent, uint32_t operand) {
    switch (parent->kind) {
    case EXPR_FLWOR:
        for (uint32_t i = 0; i < operand; i++)
            if (parent->operands[i]->kind != EXPR_LET)
                return true;
        return false;
    case EXPR_FOR:
    case EXPR_LET:
    case EXPR_SEQUENCE:
    case EXPR_ATOMIZE:
    case EXPR_CONCAT:
    case EXPR_MAP:
    case EXPR_ELEMENT:
    case EXPR_ATTRIBUTE:
        return false;
    case EXPR_PATH:
    case EXPR_SIMPLE_MAP:
        return operand > 0;
    case EXPR_CALL_BUILTIN:
        return operand > 0 || !(expr_calls(parent, "count") || expr_calls(parent, "sum"));
    default:
        return true;
    }
}

static bool is_plain_step(const Expr *expr) { return expr->kind == EXPR_STEP && expr->operand_count == 0; }

bool expr_cannot_fail(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_CONSTANT:
    case EXPR_LOCAL:
    case EXPR_SOURCE:
        return true;
    case EXPR_PATH:
        return expr_is(expr->operands[0], PROPERTY_NODES) && expr_cannot_fail(expr->operands[0]) &&
               is_plain_step(expr->operands[1]);
    default:
        return false;
    }
}

static bool contains(const Expr *expr, bool (*matches)(const Expr *)) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (contains(expr->operands[i], matches))
            return true;
    return matches(expr);
}

static bool calls_the_query(const Expr *expr) {
    return expr->kind == EXPR_CALL_FUNCTION || expr->kind == EXPR_CALL_DYNAMIC ||
           expr->kind == EXPR_FUNCTION_ITEM;
}

static bool may_be_an_assertion(const Expr *expr) {
    return calls_the_query(expr) || expr->kind == EXPR_TREAT || expr_calls(expr, "error") ||
           expr_calls(expr, "exactly-one") || expr_calls(expr, "zero-or-one") ||
           expr_calls(expr, "one-or-more");
}

bool expr_may_be_skipped(const Planner *planner, const Expr *expr) {
    return expr_cannot_fail(expr) ||
           !(planner->has_try || expr_may(expr, PROPERTY_HAS_EFFECTS) || contains(expr, may_be_an_assertion));
}

static bool may_be_endless(const Expr *expr) { return calls_the_query(expr) || expr->kind == EXPR_RANGE; }

bool expr_may_be_anticipated(const Expr *expr) {
    return !expr_may(expr, PROPERTY_HAS_EFFECTS | PROPERTY_MAKES_NODES | PROPERTY_READS_LARGE_SOURCE) &&
           !contains(expr, may_be_endless);
}

static bool is_try(const Expr *expr) { return expr->kind == EXPR_TRY; }

static void look_for_try(Function *function, void *found) {
    *(bool *)found |= contains(function->body, is_try);
}

bool program_has_try(Program *program) {
    bool found = false;
    program_visit_functions(program, look_for_try, &found);
    return found;
}
