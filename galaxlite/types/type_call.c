#include "galaxlite/functions/builtin.h"
#include "galaxlite/types/operators.h"
#include "galaxlite/types/steps.h"
#include "galaxlite/types/typer.h"

static const NodeRule library_rules[] = {
    {"fn:boolean", 0, GIVES_DECLARED},
    {"fn:count", 0, GIVES_DECLARED},
    {"fn:document-uri", 0, GIVES_DECLARED},
    {"fn:empty", 0, GIVES_DECLARED},
    {"fn:exists", 0, GIVES_DECLARED},
    {"fn:local-name", 0, GIVES_DECLARED},
    {"fn:name", 0, GIVES_DECLARED},
    {"fn:node-name", 0, GIVES_DECLARED},
    {"fn:not", 0, GIVES_DECLARED},
    {"fn:exactly-one", 0, GIVES_ARGUMENTS},
    {"fn:head", 0, GIVES_ARGUMENTS},
    {"fn:insert-before", 0, GIVES_ARGUMENTS},
    {"fn:one-or-more", 0, GIVES_ARGUMENTS},
    {"fn:remove", 0, GIVES_ARGUMENTS},
    {"fn:reverse", 0, GIVES_ARGUMENTS},
    {"fn:subsequence", 0, GIVES_ARGUMENTS},
    {"fn:tail", 0, GIVES_ARGUMENTS},
    {"fn:unordered", 0, GIVES_ARGUMENTS},
    {"fn:zero-or-one", 0, GIVES_ARGUMENTS},
    {"fn:data", 0, GIVES_VALUES},
    {"fn:distinct-values", 0, GIVES_VALUES},
    {"fn:max", 0, GIVES_VALUES},
    {"fn:min", 0, GIVES_VALUES},
    {"fn:root", 0, GIVES_ROOTS},
    {"fn:element-with-id", SHAPE_ESCAPED, GIVES_DECLARED},
    {"fn:id", SHAPE_ESCAPED, GIVES_DECLARED},
    {"fn:idref", SHAPE_ESCAPED, GIVES_DECLARED},
    {"fn:path", SHAPE_ESCAPED, GIVES_DECLARED},
    {"fn:function-lookup", 0, GIVES_ANYTHING},
    {"fn:load-xquery-module", 0, GIVES_ANYTHING},
    {0},
};

static const NodeRule *find_rule_in(const NodeRule *rules, const char *function) {
    for (; rules && rules->function; rules++)
        if (strcmp(rules->function, function) == 0)
            return rules;
    return NULL;
}

static const NodeRule *find_rule(const Typer *typer, const Builtin *builtin) {
    const NodeRule *rule = find_rule_in(library_rules, builtin->name);
    rule = rule ? rule : find_rule_in(typer->typing->host_rules, builtin->name);
    typer->typing->untyped_uses |= rule ? rule->uses : 0;
    return rule;
}

static bool hands_items_on(const Expr *call) {
    for (uint32_t i = 0; i < call->builtin.signature->arity; i++)
        if (call->builtin.signature->parameters[i]->type == TYPE_FUNCTION)
            return true;
    return expr_calls(call, "error");
}

static StaticType type_without_rule(Typer *typer, const Expr *call, StaticType given) {
    static_use(given, SHAPE_CONTENT);
    if (hands_items_on(call)) {
        typer_widen(typer, &typer->untracked, given);
        given = typer->untracked;
    }
    const SequenceType *result = call->builtin.signature->result;
    return type_is_atomizing(result) ? static_of_declared(result) : static_opened(given);
}

static StaticType type_builtin_call(Typer *typer, Expr *call, StaticType focus) {
    const Signature *signature = call->builtin.signature;
    StaticType given = {0};
    StaticType first = {0};
    for (uint32_t i = 0; i < call->operand_count; i++) {
        StaticType argument = type_expr(typer, call->operands[i], focus);
        Error mistake;
        if (type_is_atomizing(signature->parameters[i])) {
            argument = typer_atomize(typer, argument, call->operands[i]->span);
            if (!argument_may_fit(call, i, argument, &mistake))
                typer_report(typer, &mistake);
        } else {
            given = static_union(given, argument, typer->arena);
        }
        first = i ? first : argument;
    }

    const NodeRule *rule = find_rule(typer, call->builtin.definition);
    if (!rule)
        return type_without_rule(typer, call, given);
    static_use(given, rule->uses);
    switch (rule->outcome) {
    case GIVES_ARGUMENTS:
        return given;
    case GIVES_VALUES:
        first = typer_atomize(typer, first, call->span);
        return first.atomics & type_bit(TYPE_UNTYPED_ATOMIC) ? OPEN_TYPE : first;
    case GIVES_ROOTS:
        return type_root(typer, given);
    case GIVES_DESCENDANTS:
        return step_type(given, AXIS_DESCENDANT_OR_SELF, &any_node_test, 0, typer->arena);
    case GIVES_ANYTHING:
        typer->typing->reaches_anything = true;
        break;
    case GIVES_DECLARED:
        break;
    }
    return static_of_declared(signature->result);
}

static void pass_argument(Typer *typer, TypedFunction *callee, uint32_t index, StaticType argument,
                          Span span) {
    const Function *function = callee->function;
    typer_widen(typer, &callee->slots[function->parameters[index]->slot],
                typer_coerce(typer, argument, function->signature.parameters[index], span));
}

static StaticType type_function_call(Typer *typer, Expr *call, StaticType focus) {
    TypedFunction *callee = typer_function(typer, call->function);
    for (uint32_t i = 0; i < call->operand_count; i++) {
        const StaticType argument = type_expr(typer, call->operands[i], focus);
        if (callee)
            pass_argument(typer, callee, i, argument, call->operands[i]->span);
    }
    return callee ? callee->result : OPEN_TYPE;
}

static void type_function_item(Typer *typer, Expr *item, StaticType focus) {
    TypedFunction *callee = typer_function(typer, item->function);
    if (!callee)
        return;
    for (uint32_t i = 0; i < item->operand_count; i++)
        typer_widen(typer, &callee->slots[item->function->captures[i]->slot],
                    type_expr(typer, item->operands[i], focus));
    for (uint32_t i = 0; i < item->function->signature.arity; i++)
        pass_argument(typer, callee, i, typer->untracked, item->span);
    typer_widen(typer, &typer->untracked, callee->result);
}

/* It may be applied to anything untracked, and may have captured the focus. */
static void type_builtin_item(Typer *typer, const Expr *item, StaticType focus) {
    const NodeRule *rule = find_rule(typer, item->builtin.definition);
    if (item->builtin.signature->arity < item->builtin.definition->least_arity)
        typer_widen(typer, &typer->untracked, focus);
    if (!rule)
        return;
    typer->typing->reaches_anything |= rule->outcome == GIVES_ANYTHING;
    const bool moves = rule->outcome == GIVES_ROOTS || rule->outcome == GIVES_DESCENDANTS;
    static_use(typer->untracked, moves ? SHAPE_ESCAPED : rule->uses);
}

StaticType type_call(Typer *typer, Expr *expr, StaticType focus) {
    switch (expr->kind) {
    case EXPR_CALL_BUILTIN:
        return type_builtin_call(typer, expr, focus);
    case EXPR_CALL_FUNCTION:
        return type_function_call(typer, expr, focus);
    case EXPR_FUNCTION_ITEM:
        type_function_item(typer, expr, focus);
        return OPEN_TYPE;
    case EXPR_BUILTIN_ITEM:
        type_builtin_item(typer, expr, focus);
        return OPEN_TYPE;
    default:
        for (uint32_t i = 0; i < expr->operand_count; i++)
            typer_widen(typer, &typer->untracked, type_expr(typer, expr->operands[i], focus));
        return typer->untracked;
    }
}
