/* Puts a function's body in the place of its call, with `let`s for the parameters and the conversions spelled
 * out, so that arguments stream and later passes see through the call.
 *
 * It is valid for a body that does not use the focus, which a call would take away. It is done for small
 * functions that are not recursive, and for larger ones that are given or that read a large source. */
#include "galaxlite/exec/eval.h"
#include "galaxlite/plan/passes.h"

enum { SMALL_BODY = 80, LARGE_BODY = 2000, MOST_GROWTH = 20000, DEEPEST_INLINING = 8 };

typedef struct Inliner {
    Planner *planner;
    uint32_t growth;
} Inliner;

/* A closure's function would be shared by the copies, while what it captures differs; so that is too large.
 */
static uint32_t size_of(const Expr *expr) {
    uint32_t size = expr->kind == EXPR_FUNCTION_ITEM && expr->operand_count ? LARGE_BODY : 1;
    for (uint32_t i = 0; i < expr->operand_count && size <= LARGE_BODY; i++)
        size += size_of(expr->operands[i]);
    return size;
}

typedef struct FunctionList {
    const Function **items;
    size_t count;
} FunctionList;

static void add_callees(FunctionList *list, const Expr *expr, Arena *arena) {
    bool is_new = expr->kind == EXPR_CALL_FUNCTION;
    for (size_t i = 0; is_new && i < list->count; i++)
        is_new = list->items[i] != expr->function;
    if (is_new)
        ARENA_APPEND(arena, list->items, list->count, expr->function);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        add_callees(list, expr->operands[i], arena);
}

/* One that reaches very many others is taken to be. */
static bool is_recursive(const Function *function) {
    enum { MOST_CALLEES = 64 };
    Arena scratch = {0};
    FunctionList reached = {0};
    add_callees(&reached, function->body, &scratch);
    size_t done = 0;
    for (; done < reached.count && done < MOST_CALLEES && reached.items[done] != function; done++)
        add_callees(&reached, reached.items[done]->body, &scratch);
    arena_free(&scratch);
    return done < reached.count;
}

static bool should_inline(Inliner *inliner, const Expr *call) {
    const Expr *body = call->function->body;
    const uint32_t size = size_of(body);
    if (size > (expr_may(call, PROPERTY_READS_LARGE_SOURCE) ? LARGE_BODY : SMALL_BODY) ||
        inliner->growth + size > MOST_GROWTH || expr_may(body, PROPERTY_USES_FOCUS) ||
        is_recursive(call->function))
        return false;
    inliner->growth += size;
    return true;
}

static Expr *coerced(Planner *planner, Expr *value, const Function *function, uint32_t argument) {
    const Signature *signature = &function->signature;
    const SequenceType *type = argument ? signature->parameters[argument - 1] : signature->result;
    if (type_is_any_sequence(type))
        return value;
    Expr *coercion = expr_new(planner->arena, EXPR_COERCE, value, 1, &value);
    coercion->coercion.type = type;
    coercion->coercion.role = function_role(function->name, argument, planner->arena);
    return coercion;
}

static Expr *inline_calls(Inliner *inliner, Expr *expr, uint32_t depth);

static Expr *expand(Inliner *inliner, const Expr *call, uint32_t depth) {
    Planner *planner = inliner->planner;
    const Function *function = call->function;
    const uint32_t arity = call->operand_count;
    const VariableList parameters = {function->parameters, arity};
    const VariableList variables = {ARENA_ARRAY(planner->arena, Variable *, arity), arity};
    Expr **clauses = ARENA_ARRAY(planner->arena, Expr *, arity + 1);
    for (uint32_t i = 0; i < arity; i++) {
        variables.items[i] = plan_new_variable(planner, parameters.items[i]->name.local);
        Expr *argument = coerced(planner, call->operands[i], function, i + 1);
        clauses[i] = plan_new_let(planner, variables.items[i], argument);
    }
    Expr *body = plan_copy_renaming(planner, function->body, &parameters, &variables);
    clauses[arity] = coerced(planner, inline_calls(inliner, body, depth + 1), function, 0);
    return arity ? plan_new(planner, EXPR_FLWOR, call, arity + 1, clauses) : clauses[0];
}

static Expr *inline_calls(Inliner *inliner, Expr *expr, uint32_t depth) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        expr->operands[i] = inline_calls(inliner, expr->operands[i], depth);
    const bool is_inlined =
        expr->kind == EXPR_CALL_FUNCTION && depth < DEEPEST_INLINING && should_inline(inliner, expr);
    return is_inlined ? expand(inliner, expr, depth) : expr;
}

void inline_functions(Planner *planner) {
    planner->function->body = inline_calls(&(Inliner){planner}, planner->function->body, 0);
}
