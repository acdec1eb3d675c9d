/* arithmetic.c: the arithmetic operators, and the joining of strings. */
#include "galaxlite/exec/operators.h"

static inline bool is_small_integer(const Item *item) {
    return type_is_integer(item->type) && item->integer == (int64_t)item->integer;
}

/* False for division, and for whatever needs more care. */
static inline bool compute_small(Arithmetic operation, int64_t a, int64_t b, int64_t *result) {
    switch (operation) {
    case ARITHMETIC_ADD:
        return !__builtin_add_overflow(a, b, result);
    case ARITHMETIC_SUBTRACT:
        return !__builtin_sub_overflow(a, b, result);
    case ARITHMETIC_MULTIPLY:
        return !__builtin_mul_overflow(a, b, result);
    case ARITHMETIC_INTEGER_DIVIDE:
    case ARITHMETIC_MODULO:
        if (b <= 0)
            return false;
        *result = operation == ARITHMETIC_MODULO ? a % b : a / b;
        return true;
    default:
        return false;
    }
}

static Found one_arithmetic(const Expr *expr, const Scope *scope, Item *result, Error *err) {
    Item a;
    Item b;
    const Found found = find_operand_pair(expr, scope, &a, &b, err);
    if (found != FOUND_ONE)
        return found;
    int64_t small;
    if (is_small_integer(&a) && is_small_integer(&b) &&
        compute_small(expr->arithmetic, (int64_t)a.integer, (int64_t)b.integer, &small)) {
        /* Member by member: a whole Item would go through the stack, and stall on the way. */
        result->type = TYPE_INTEGER;
        result->scale = 0;
        result->integer = small;
        return FOUND_ONE;
    }
    return atomic_arithmetic(expr->arithmetic, &a, &b, scope->run->execution->implicit_zone, result, err)
               ? FOUND_ONE
               : found_error_at(expr, err);
}

void prepare_arithmetic(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_arithmetic);
    expr->ops = &ops;
}

static Found one_unary(const Expr *expr, const Scope *scope, Item *result, Error *err) {
    Item value;
    const Found found = expr_atomic(expr->operands[0], scope, &value, err);
    return found != FOUND_ONE || atomic_unary(expr->negate, &value, result, err) ? found
                                                                                 : found_error_at(expr, err);
}

void prepare_unary(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_unary);
    expr->ops = &ops;
}

static bool append_operands(const Expr *expr, const Scope *scope, Error *err) {
    for (uint32_t i = 0; i < expr->operand_count; i++) {
        Item value;
        const Found found = expr_atomic(expr->operands[i], scope, &value, err);
        if (found == FOUND_ERROR)
            return false;
        if (found == FOUND_ONE)
            atomic_append(&scope->run->text, &value);
    }
    return true;
}

static Found one_concat(const Expr *expr, const Scope *scope, Item *result, Error *err) {
    Run *run = scope->run;
    const size_t start = run->text.length;
    const ArenaMark mark = arena_mark(&run->arena);
    if (!append_operands(expr, scope, err)) {
        run->text.length = start;
        return FOUND_ERROR;
    }
    run_release(run, mark);
    *result = item_string(run_take_text(run, start));
    return FOUND_ONE;
}

void prepare_concat(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_concat);
    expr->ops = &ops;
}
