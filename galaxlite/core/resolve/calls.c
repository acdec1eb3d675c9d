/* Calls of functions, and references to them by name. */
#include "galaxlite/core/resolve/resolver.h"

#include <stdlib.h>

enum { LARGEST_ARITY = 1 << 20 };

typedef enum CalleeKind {
    CALLEE_NONE,
    CALLEE_DECLARED,
    CALLEE_BUILTIN,
    CALLEE_CAST,
    CALLEE_CONCAT
} CalleeKind;

typedef struct Callee {
    CalleeKind kind;
    Function *function;
    BuiltinMatch builtin;
    ItemType target;
} Callee;

static Callee find_callee(Resolver *resolver, const QName *name, uint32_t arity) {
    Callee callee = {CALLEE_NONE};
    DefinitionCursor cursor = {resolver->scope};
    for (const Definition *definition; (definition = definition_next(&cursor));) {
        Function *function = definition->function;
        if (function && function->signature.arity == arity && qname_equal(function->name, name))
            return (Callee){CALLEE_DECLARED, function};
    }
    if (bytes_is(name->uri, NAMESPACE_XS)) {
        if (arity == 1 && type_by_local_name(name->local, &callee.target) && is_cast_target(callee.target))
            callee.kind = CALLEE_CAST;
    } else if (bytes_is(name->uri, NAMESPACE_FN) && bytes_is(name->local, "concat")) {
        if (arity >= 2)
            callee.kind = CALLEE_CONCAT;
    } else if (find_builtin(resolver, name, arity, &callee.builtin)) {
        callee.kind = CALLEE_BUILTIN;
    }
    return callee;
}

static Expr *call_of(Resolver *resolver, const Callee *callee, Span span, Operands arguments) {
    if (callee->kind == CALLEE_BUILTIN)
        return builtin_call(resolver, span, callee->builtin, arguments);
    Expr *call = make_expr(resolver, EXPR_CONCAT, span, arguments.count, arguments.items);
    if (callee->kind == CALLEE_DECLARED) {
        call->kind = EXPR_CALL_FUNCTION;
        call->function = callee->function;
    } else if (callee->kind == CALLEE_CAST) {
        call->kind = EXPR_CAST;
        call->type = simple_type(resolver, callee->target, OCCURS_OPTIONAL);
    }
    return call;
}

static const SequenceType *operator_result(Resolver *resolver, const Callee *callee) {
    static const ItemType list_members[] = {TYPE_NMTOKEN, TYPE_IDREF, TYPE_ENTITY};
    if (callee->kind == CALLEE_CONCAT)
        return simple_type(resolver, TYPE_STRING, OCCURS_ONCE);
    if (callee->target >= TYPE_NMTOKENS)
        return simple_type(resolver, list_members[callee->target - TYPE_NMTOKENS], OCCURS_ANY);
    return simple_type(resolver, callee->target, OCCURS_OPTIONAL);
}

/* Casts and fn:concat are operators in the core, so a function is made to hold one. */
static Expr *operator_item(Resolver *resolver, const Callee *callee, const QName *name, uint32_t arity,
                           Span span) {
    const QName own_name = {arena_copy_bytes(resolver->arena, name->uri),
                            callee->kind == CALLEE_CAST ? BYTES("xs") : BYTES("fn"),
                            arena_copy_bytes(resolver->arena, name->local)};
    const SequenceType *parameter_type = simple_type(resolver, TYPE_ANY_ATOMIC, OCCURS_OPTIONAL);
    const SequenceType **types = ARENA_ARRAY(resolver->arena, const SequenceType *, arity);
    Function *function = ARENA_NEW(resolver->arena, Function);
    *function = (Function){arena_copy(resolver->arena, &own_name, sizeof own_name),
                           span,
                           {arity, types, operator_result(resolver, callee)},
                           ARENA_ARRAY(resolver->arena, Variable *, arity)};
    Operands arguments = {0};
    for (uint32_t i = 0; i < arity; i++) {
        types[i] = parameter_type;
        function->parameters[i] = new_variable_in(resolver, function, (QName){.local = BYTES("value")}, span);
        operands_add(resolver, &arguments, local_expr(resolver, span, function->parameters[i]));
    }
    function->body = call_of(resolver, callee, span, arguments);
    add_function(resolver, function);
    return function_item(resolver, function, span, (Operands){0});
}

Expr *function_reference(Resolver *resolver, const QName *name, uint32_t arity, const Syntax *written) {
    const Callee callee = find_callee(resolver, name, arity);
    if (callee.kind == CALLEE_DECLARED)
        return function_item(resolver, callee.function, written->span, (Operands){0});
    if (callee.kind == CALLEE_BUILTIN) {
        Expr *item = make_leaf(resolver, EXPR_BUILTIN_ITEM, written->span);
        item->builtin.definition = callee.builtin.definition;
        item->builtin.signature = callee.builtin.signature;
        return item;
    }
    if (callee.kind == CALLEE_NONE)
        report_unknown_function(resolver, name, arity, written);
    else if (arity > LARGEST_ARITY)
        fail(mistake(resolver), "FOAR0002", written->span, "no function takes more than %d arguments",
             LARGEST_ARITY);
    else
        return operator_item(resolver, &callee, name, arity, written->span);
    return make_empty(resolver, written->span);
}

static bool has_placeholder(const Syntax *arguments) {
    for (uint32_t i = 0; i < arguments->count; i++) {
        if (syntax_is_token(arguments->children[i], TOKEN_QUESTION))
            return true;
    }
    return false;
}

static Expr *apply(Resolver *resolver, Expr *function, const Syntax *call) {
    const Syntax *arguments = call->children[1];
    Operands operands = {0};
    operands_add(resolver, &operands, function);
    operands_resolve(resolver, &operands, arguments);
    return make_expr(resolver, has_placeholder(arguments) ? EXPR_PARTIAL : EXPR_CALL_DYNAMIC, call->span,
                     operands.count, operands.items);
}

Expr *resolve_dynamic_call(Resolver *resolver, const Syntax *syntax) {
    return apply(resolver, resolve_expr(resolver, syntax->children[0]), syntax);
}

Expr *resolve_call(Resolver *resolver, const Syntax *syntax) {
    const Syntax *written = syntax->children[0], *arguments = syntax->children[1];
    const QName name = resolve_name(resolver, written, resolver->scope->function_namespace);
    if (has_placeholder(arguments))
        return apply(resolver, function_reference(resolver, &name, arguments->count, written), syntax);
    Operands operands = {0};
    operands_resolve(resolver, &operands, arguments);
    const Callee callee = find_callee(resolver, &name, arguments->count);
    if (callee.kind == CALLEE_NONE)
        report_unknown_function(resolver, &name, arguments->count, written);
    return call_of(resolver, &callee, syntax->span, operands);
}

Expr *resolve_named_function(Resolver *resolver, const Syntax *syntax) {
    const Syntax *written = syntax->children[0];
    const QName name = resolve_name(resolver, written, resolver->scope->function_namespace);
    const unsigned long arity = strtoul(syntax->children[1]->text.data, NULL, 10);
    return function_reference(resolver, &name, arity > UINT32_MAX ? UINT32_MAX : (uint32_t)arity, written);
}
