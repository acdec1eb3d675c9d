#include "galaxlite/core/expr.h"

#include "galaxlite/functions/builtin.h"

Expr *expr_new(Arena *arena, ExprKind kind, const Expr *like, uint32_t operand_count, Expr *const *operands) {
    Expr *expr = ARENA_NEW(arena, Expr);
    expr->kind = kind;
    expr->span = like->span;
    expr->statics = like->statics;
    expr->operand_count = operand_count;
    expr->operands = arena_copy(arena, operands, operand_count * sizeof *operands);
    return expr;
}

bool expr_sets_focus_of(const Expr *parent, uint32_t operand) {
    switch (parent->kind) {
    case EXPR_STEP:
        return true;
    case EXPR_PATH:
    case EXPR_SIMPLE_MAP:
    case EXPR_FILTER:
        return operand == 1;
    default:
        return false;
    }
}

bool expr_calls(const Expr *expr, const char *name) {
    if (expr->kind != EXPR_CALL_BUILTIN)
        return false;
    const char *called = expr->builtin.definition->name;
    return strncmp(called, "fn:", 3) == 0 && strcmp(called + 3, name) == 0;
}
