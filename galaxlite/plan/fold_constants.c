/* Works out operators whose operands are constants, and puts in the globals that merely name something.
 *
 * An operator that fails is left to fail when it runs, if it ever does. So is one that may depend on the
 * implicit time zone, which can differ between runs. */
#include "galaxlite/plan/passes.h"

enum { LONGEST_FOLDED_SEQUENCE = 1 << 16 };

static Expr *constant_like(Planner *planner, const Expr *like, Seq value) {
    Expr *constant = expr_new(planner->arena, EXPR_CONSTANT, like, 0, NULL);
    constant->constant = value;
    return constant;
}

static Expr *fold_sequence(Planner *planner, Expr *expr) {
    SeqBuilder items = {0};
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (expr->operands[i]->kind != EXPR_CONSTANT ||
            expr->operands[i]->constant.count > LONGEST_FOLDED_SEQUENCE)
            return expr;
    for (uint32_t i = 0; i < expr->operand_count; i++)
        for (size_t j = 0; j < expr->operands[i]->constant.count; j++)
            seq_add(&items, planner->arena, expr->operands[i]->constant.items[j]);
    return constant_like(planner, expr, seq_built(&items));
}

/* The operand's value, if it is one constant atomic item; otherwise NULL. */
static const Item *value_of(const Expr *expr, uint32_t index) {
    const Expr *operand = index < expr->operand_count ? expr->operands[index] : NULL;
    const bool is_known =
        operand && operand->kind == EXPR_CONSTANT && expr_is(operand, PROPERTY_EXACTLY_ONE | PROPERTY_ATOMIC);
    return is_known ? operand->constant.items : NULL;
}

static bool compute(const Expr *expr, Arena *arena, Item *result) {
    const Item *a = value_of(expr, 0);
    const Item *b = value_of(expr, 1);
    Error ignored;
    if (!a)
        return false;
    switch (expr->kind) {
    case EXPR_CAST:
        return expr_is(expr, PROPERTY_AT_MOST_ONE) &&
               atomic_cast(a, expr->type->type, expr->statics->namespaces, arena, result, &ignored);
    case EXPR_COERCE:
        *result = *a;
        return sequence_matches((Seq){a, 1}, expr->coercion.type, arena);
    case EXPR_UNARY:
        return atomic_unary(expr->negate, a, result, &ignored);
    case EXPR_ARITHMETIC:
        return b && !(type_is_temporal(a->type) && type_is_temporal(b->type)) &&
               atomic_arithmetic(expr->arithmetic, a, b, 0, result, &ignored);
    case EXPR_VALUE_COMPARE:
    case EXPR_GENERAL_COMPARE:
        *result = item_boolean(false);
        return b && !type_is_temporal(a->type) && a->type != TYPE_UNTYPED_ATOMIC &&
               b->type != TYPE_UNTYPED_ATOMIC &&
               atomic_compare(expr->comparison, a, b, (Comparer){expr->statics->module->default_collation},
                              &result->boolean, &ignored);
    default:
        return false;
    }
}

static Expr *fold_condition(Expr *expr) {
    const Item *condition = value_of(expr, 0);
    return condition && condition->type == TYPE_BOOLEAN ? expr->operands[condition->boolean ? 1 : 2] : expr;
}

static Expr *fold_global(Planner *planner, Expr *expr) {
    const Global *global = expr->global;
    if (global->is_external || !global->initializer)
        return expr;
    const Expr *value = global->initializer->body;
    if (value->kind == EXPR_CONSTANT &&
        (!global->declared || sequence_matches(value->constant, global->declared, planner->arena)))
        return constant_like(planner, expr, value->constant);
    return !global->declared && expr_names_large_source(value) ? plan_copy(planner, value) : expr;
}

static Expr *fold(Planner *planner, Expr *expr) {
    Item result;
    if (compute(expr, planner->arena, &result))
        return constant_like(planner, expr, seq_of(planner->arena, result));
    if (expr_calls(expr, "true") || expr_calls(expr, "false"))
        return constant_like(planner, expr, seq_of(planner->arena, item_boolean(expr_calls(expr, "true"))));
    switch (expr->kind) {
    case EXPR_SEQUENCE:
        return fold_sequence(planner, expr);
    case EXPR_IF:
        return fold_condition(expr);
    case EXPR_GLOBAL:
        return fold_global(planner, expr);
    default:
        return expr;
    }
}

void fold_constants(Planner *planner) { rewrite_bottom_up(planner, fold); }
