/* function_item.c: closures, dynamic calls, partial application and function coercion. */
#include "galaxlite/exec/call.h"
#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/map.h"

enum { USUAL_ARITY = 4 };

static Item item_function(const FunctionItem *function) {
    return (Item){.type = TYPE_FUNCTION, .function = function};
}

static bool eval_operands(const Expr *expr, uint32_t first, const Scope *scope, Seq *values, Error *err) {
    for (uint32_t i = first; i < expr->operand_count; i++)
        if (!expr_eval(expr->operands[i], scope, &values[i - first], err))
            return false;
    return true;
}

static Found one_closure(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Arena *arena = &scope->run->arena;
    const Function *function = expr->function;
    Closure *closure = arena_alloc(arena, sizeof *closure);
    Seq *captured = arena_alloc(arena, expr->operand_count * sizeof *captured);
    *closure = (Closure){{function->name, &function->signature, closure_invoke}, function, captured};
    *first = item_function(&closure->item);
    return eval_operands(expr, 0, scope, captured, err) ? FOUND_ONE : FOUND_ERROR;
}

void prepare_closure(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_closure);
    expr->ops = &ops;
}

static const Signature *signature_of(const Item *function) {
    static const SequenceType key = {OCCURS_ONCE, TYPE_ANY_ATOMIC};
    static const SequenceType position = {OCCURS_ONCE, TYPE_INTEGER};
    static const SequenceType *const parameters[] = {&key, &position};
    static const Signature of_map = {1, &parameters[0], &any_sequence_type};
    static const Signature of_array = {1, &parameters[1], &any_sequence_type};
    if (function->type == TYPE_FUNCTION)
        return function->function->signature;
    return function->type == TYPE_MAP ? &of_map : &of_array;
}

static bool check_arity(const Item *function, uint32_t count, Error *err) {
    const uint32_t arity = signature_of(function)->arity;
    return arity == count || fail(err, "XPTY0004", NO_SPAN, "the function takes %u argument%s, not %u", arity,
                                  arity == 1 ? "" : "s", count);
}

/* The role takes time to spell out, so only a second try, after a failure, has it. */
static bool coerce_argument(const Item *function, uint32_t index, Seq value, Run *run, Seq *coerced,
                            Error *err) {
    const SequenceType *type = signature_of(function)->parameters[index];
    *coerced = value;
    if (type_is_any_sequence(type) || seq_coerce(value, type, "", run, coerced, err))
        return true;
    const QName *name = function->type == TYPE_FUNCTION ? function->function->name : NULL;
    return seq_coerce(value, type, function_role(name, index + 1, &run->arena), run, coerced, err);
}

bool function_call(const Item *function, Run *run, const Seq *arguments, uint32_t count, Seq *result,
                   Error *err) {
    if (!check_arity(function, count, err) || !run_has_stack(run, err))
        return false;
    Seq usual[USUAL_ARITY] = {0};
    Seq *coerced = count <= USUAL_ARITY ? usual : ARENA_ARRAY(&run->arena, Seq, count);
    for (uint32_t i = 0; i < count; i++)
        if (!coerce_argument(function, i, arguments[i], run, &coerced[i], err))
            return false;
    if (function->type == TYPE_FUNCTION)
        return function->function->invoke(function->function, run, coerced, result, err);
    const Seq *found = function->type == TYPE_MAP
                           ? map_get(function->map, coerced->items)
                           : array_member(function->array, coerced->items->integer, err);
    *result = found ? *found : EMPTY_SEQ;
    return found || function->type == TYPE_MAP;
}

static bool find_callee(const Expr *call, const Scope *scope, Item *function, Error *err) {
    const Expr *operand = call->operands[0];
    const Found found = expr_one(operand, scope, function, err);
    if (found == FOUND_ERROR)
        return false;
    if (found == FOUND_ONE && type_is_callable(function->type))
        return true;
    if (found == FOUND_ONE)
        return fail(err, "XPTY0004", operand->span, "only a function can be called, not %s",
                    type_name(function->type));
    return fail(err, "XPTY0004", operand->span, "a call needs exactly one function, and this gives %s",
                found == FOUND_NONE ? "nothing" : "several items");
}

static bool eval_dynamic_call(const Expr *expr, const Scope *scope, Seq *result, Error *err) {
    Item function;
    const uint32_t count = expr->operand_count - 1;
    Seq *arguments = arena_alloc(&scope->run->arena, count * sizeof *arguments);
    return find_callee(expr, scope, &function, err) && eval_operands(expr, 1, scope, arguments, err) &&
           (function_call(&function, scope->run, arguments, count, result, err) ||
            error_locate(err, expr->span));
}

void prepare_dynamic_call(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_EVAL(eval_dynamic_call);
    expr->ops = &ops;
}

typedef struct Partial {
    FunctionItem item;
    Signature signature;
    Item function;
    const Expr *call; /* Says where the placeholders are. */
    const Seq *fixed;
} Partial;

static bool invoke_partial(const FunctionItem *item, Run *run, const Seq *arguments, Seq *result,
                           Error *err) {
    const Partial *partial = (const Partial *)item;
    const uint32_t count = partial->call->operand_count - 1;
    Seq *all = arena_alloc(&run->arena, count * sizeof *all);
    for (uint32_t i = 0; i < count; i++)
        all[i] = partial->call->operands[i + 1]->kind == EXPR_PLACEHOLDER ? *arguments++ : partial->fixed[i];
    return function_call(&partial->function, run, all, count, result, err);
}

static Found one_partial(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Arena *arena = &scope->run->arena;
    const uint32_t count = expr->operand_count - 1;
    Partial *partial = ARENA_NEW(arena, Partial);
    if (!find_callee(expr, scope, &partial->function, err) || !check_arity(&partial->function, count, err))
        return found_error_at(expr, err);
    const Signature *whole = signature_of(&partial->function);
    const SequenceType **open = ARENA_ARRAY(arena, const SequenceType *, count);
    Seq *fixed = ARENA_ARRAY(arena, Seq, count);
    partial->signature = (Signature){0, open, whole->result};
    for (uint32_t i = 0; i < count; i++) {
        const Expr *argument = expr->operands[i + 1];
        if (argument->kind == EXPR_PLACEHOLDER)
            open[partial->signature.arity++] = whole->parameters[i];
        else if (!expr_eval(argument, scope, &fixed[i], err) ||
                 !coerce_argument(&partial->function, i, fixed[i], scope->run, &fixed[i], err))
            return found_error_at(argument, err);
    }
    partial->item = (FunctionItem){NULL, &partial->signature, invoke_partial};
    partial->call = expr;
    partial->fixed = fixed;
    *first = item_function(&partial->item);
    return FOUND_ONE;
}

void prepare_partial(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_partial);
    expr->ops = &ops;
}

typedef struct CoercedFunction {
    FunctionItem item;
    Item function;
} CoercedFunction;

static bool invoke_coerced(const FunctionItem *item, Run *run, const Seq *arguments, Seq *result,
                           Error *err) {
    const Signature *signature = item->signature;
    return function_call(&((const CoercedFunction *)item)->function, run, arguments, signature->arity, result,
                         err) &&
           seq_coerce(*result, signature->result, "the function's result", run, result, err);
}

static bool signatures_equal(const Signature *a, const Signature *b) {
    if (a == b)
        return true;
    for (uint32_t i = 0; i < a->arity; i++)
        if (!sequence_types_equal(a->parameters[i], b->parameters[i]))
            return false;
    return sequence_types_equal(a->result, b->result);
}

bool function_coerce(Item *function, const Signature *signature, const char *role, Arena *arena, Error *err) {
    const Signature *own = signature_of(function);
    if (own->arity != signature->arity)
        return fail(err, "XPTY0004", NO_SPAN, "%s must be a function of %u argument%s, not of %u", role,
                    signature->arity, signature->arity == 1 ? "" : "s", own->arity);
    const bool is_plain = function->type == TYPE_FUNCTION;
    if (is_plain && signatures_equal(own, signature))
        return true;
    CoercedFunction *coerced = ARENA_NEW(arena, CoercedFunction);
    *coerced =
        (CoercedFunction){{is_plain ? function->function->name : NULL, signature, invoke_coerced}, *function};
    *function = item_function(&coerced->item);
    return true;
}
