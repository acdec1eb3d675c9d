/* call_builtin.c: calls of functions that are written in C, and those functions as items. */
#include "galaxlite/exec/call.h"
#include "galaxlite/functions/builtin.h"

enum { USUAL_ARITY = 4 };

static bool eval_builtin(const Expr *expr, const Scope *scope, Seq *result, Error *err) {
    const Coercion *coercions = expr->plan;
    Arena *arena = &scope->run->arena;
    Seq usual[USUAL_ARITY];
    Seq *arguments =
        expr->operand_count <= USUAL_ARITY ? usual : ARENA_ARRAY(arena, Seq, expr->operand_count);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (!coercion_eval(&coercions[i], expr->operands[i], scope, &arguments[i], err))
            return false;
    const Builtin *builtin = expr->builtin.definition;
    const Call call = {arguments, expr->operand_count, arena, scope, expr->statics, builtin};
    return builtin->body(&call, result, err) || error_locate(err, expr->span);
}

static Found one_builtin(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Seq result;
    return eval_builtin(expr, scope, &result, err) ? seq_first(result, first) : FOUND_ERROR;
}

static Truth test_builtin(const Expr *expr, const Scope *scope, Error *err) {
    Seq result;
    if (!eval_builtin(expr, scope, &result, err))
        return TRUTH_ERROR;
    if (result.count == 1 && result.items->type == TYPE_BOOLEAN)
        return truth_of(result.items->boolean);
    const Truth truth = seq_truth(result, err);
    return truth == TRUTH_ERROR ? truth_error_at(expr, err) : truth;
}

void prepare_builtin_call(Expr *expr, Arena *arena) {
    static const ExprOps ops = {push_by_eval, eval_builtin, one_builtin, test_builtin};
    const Builtin *builtin = expr->builtin.definition;
    expr->ops = builtin->ops ? builtin->ops : &ops;
    Coercion *coercions = ARENA_ARRAY(arena, Coercion, expr->operand_count);
    const QName name = {.local = bytes_of(builtin->name)};
    for (uint32_t i = 0; i < expr->operand_count; i++)
        coercions[i] =
            coercion_to(expr->builtin.signature->parameters[i], function_role(&name, i + 1, arena));
    expr->plan = coercions;
}

typedef struct BuiltinItem {
    FunctionItem item;
    const Builtin *builtin;
    const Statics *statics;
    Scope focus; /* With no run and no frame. */
} BuiltinItem;

/* The last argument of a function that was referred to with one too few. */
static bool context_argument(const BuiltinItem *function, Run *run, Seq *argument, Error *err) {
    const Builtin *builtin = function->builtin;
    const Signature *signature = function->item.signature;
    const Item *item = function->focus.item;
    if (!item)
        return fail(err, "XPDY0002", NO_SPAN, "%s was referred to where there is no context item",
                    builtin->name);
    *argument = (Seq){item, 1};
    if (!(builtin->traits & BUILTIN_DEFAULTS_TO_CONTEXT_STRING))
        return seq_coerce(*argument, signature->parameters[signature->arity], "the context item", run,
                          argument, err);
    if (type_is_callable(item->type))
        return fail(err, "FOTY0014", NO_SPAN, "%s has no string value", type_name(item->type));
    Bytes text;
    if (item->type != TYPE_NODE)
        text = atomic_text(item, &run->arena);
    else if (!node_string_value(item->node, &run->arena, &text, err))
        return false;
    *argument = seq_of(&run->arena, item_string(text));
    return true;
}

static bool invoke_builtin(const FunctionItem *item, Run *run, const Seq *arguments, Seq *result,
                           Error *err) {
    const BuiltinItem *function = (const BuiltinItem *)item;
    Scope scope = function->focus;
    scope.run = run;
    scope.frame = ARENA_NEW(&run->arena, Frame);
    Call call = {arguments, item->signature->arity, &run->arena,
                 &scope,    function->statics,      function->builtin};
    if (call.count < function->builtin->least_arity) {
        Seq *all = ARENA_ARRAY(&run->arena, Seq, call.count + 1);
        for (uint32_t i = 0; i < call.count; i++)
            all[i] = arguments[i];
        call.arguments = all;
        if (!context_argument(function, run, &all[call.count++], err))
            return false;
    }
    return function->builtin->body(&call, result, err);
}

static Found one_builtin_item(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    (void)err;
    const BuiltinItem *function = expr->plan;
    if (scope->item && expr_may(expr, PROPERTY_USES_FOCUS)) {
        Arena *arena = &scope->run->arena;
        BuiltinItem *focused = arena_copy(arena, function, sizeof *function);
        focused->focus = (Scope){NULL, NULL, seq_of(arena, *scope->item).items, scope->position, scope->size};
        function = focused;
    }
    *first = (Item){.type = TYPE_FUNCTION, .function = &function->item};
    return FOUND_ONE;
}

/* The query may have given the standard prefixes another meaning. */
static const QName *name_of(const Builtin *builtin, const Statics *statics, Arena *arena) {
    static const NamespaceBinding standard[] = {{BYTES_INIT("fn"), BYTES_INIT(NAMESPACE_FN)},
                                                {BYTES_INIT("math"), BYTES_INIT(NAMESPACE_MATH)},
                                                {BYTES_INIT("map"), BYTES_INIT(NAMESPACE_MAP)},
                                                {BYTES_INIT("array"), BYTES_INIT(NAMESPACE_ARRAY)}};
    QName *name = ARENA_NEW(arena, QName);
    split_lexical_qname(bytes_of(builtin->name), &name->prefix, &name->local);
    namespace_resolve(statics->namespaces, name->prefix, &name->uri);
    for (size_t i = 0; i < COUNT_OF(standard); i++)
        if (bytes_equal(name->prefix, standard[i].prefix))
            name->uri = standard[i].uri;
    return name;
}

void prepare_builtin_item(Expr *expr, Arena *arena) {
    static const ExprOps ops = OPS_FROM_ONE(one_builtin_item);
    const Builtin *builtin = expr->builtin.definition;
    const BuiltinItem function = {
        {name_of(builtin, expr->statics, arena), expr->builtin.signature, invoke_builtin},
        builtin,
        expr->statics};
    expr->plan = arena_copy(arena, &function, sizeof function);
    expr->ops = &ops;
}
