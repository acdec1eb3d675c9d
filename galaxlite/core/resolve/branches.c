/* switch, typeswitch, try and the quantifiers. */
#include "galaxlite/core/resolve/resolver.h"

Expr *resolve_switch(Resolver *resolver, const Syntax *syntax) {
    const Syntax *cases = syntax->children[1];
    Operands operands = {0};
    operands_add(resolver, &operands, resolve_expr(resolver, syntax->children[0]));
    for (uint32_t i = 0; i < cases->count; i++) {
        const Syntax *branch = cases->children[i];
        Operands parts = {0};
        operands_resolve(resolver, &parts, branch->children[0]);
        operands_add(resolver, &parts, resolve_expr(resolver, branch->children[1]));
        operands_add(resolver, &operands,
                     make_expr(resolver, EXPR_SWITCH_CASE, branch->span, parts.count, parts.items));
    }
    operands_add(resolver, &operands, resolve_expr(resolver, syntax->children[2]));
    return make_expr(resolver, EXPR_SWITCH, syntax->span, operands.count, operands.items);
}

static Expr *resolve_type_case(Resolver *resolver, const Syntax *syntax) {
    const Syntax *written_types = syntax->children[1];
    const uint32_t count = written_types ? written_types->count : 0;
    const SequenceType **types = ARENA_ARRAY(resolver->arena, const SequenceType *, count);
    for (uint32_t i = 0; i < count; i++)
        types[i] = resolve_type(resolver, written_types->children[i]);

    const Local *outer = resolver->place.locals;
    Variable *variable = bind_variable(resolver, syntax->children[0]);
    Expr *expr =
        make_unary(resolver, EXPR_TYPE_CASE, syntax->span, resolve_expr(resolver, syntax->children[2]));
    resolver->place.locals = outer;
    expr->type_case.types = types;
    expr->type_case.type_count = count;
    expr->type_case.variable = variable;
    return expr;
}

Expr *resolve_typeswitch(Resolver *resolver, const Syntax *syntax) {
    const Syntax *cases = syntax->children[1];
    Operands operands = {0};
    operands_add(resolver, &operands, resolve_expr(resolver, syntax->children[0]));
    for (uint32_t i = 0; i < cases->count; i++)
        operands_add(resolver, &operands, resolve_type_case(resolver, cases->children[i]));
    return make_expr(resolver, EXPR_TYPESWITCH, syntax->span, operands.count, operands.items);
}

static Expr *resolve_catch(Resolver *resolver, const Syntax *syntax) {
    static const char *const variable_names[CATCH_VARIABLE_COUNT] = {
        "code", "description", "value", "module", "line-number", "column-number", "additional"};
    const Syntax *tests = syntax->children[0];
    NodeTest *codes = ARENA_ARRAY(resolver->arena, NodeTest, tests->count);
    for (uint32_t i = 0; i < tests->count; i++)
        codes[i] = resolve_node_test(resolver, tests->children[i], NODE_ELEMENT);

    Handler handler = {codes, tests->count};
    const Local *outer = resolver->place.locals;
    for (size_t i = 0; i < CATCH_VARIABLE_COUNT; i++) {
        const QName name = {BYTES(NAMESPACE_ERR), BYTES("err"), bytes_of(variable_names[i])};
        handler.variables[i] = new_variable(resolver, name, tests->span);
        bring_into_scope(resolver, handler.variables[i]);
    }
    Expr *expr = make_unary(resolver, EXPR_CATCH, syntax->span, resolve_expr(resolver, syntax->children[1]));
    resolver->place.locals = outer;
    expr->handler = arena_copy(resolver->arena, &handler, sizeof handler);
    return expr;
}

Expr *resolve_try(Resolver *resolver, const Syntax *syntax) {
    const Syntax *catches = syntax->children[1];
    Operands operands = {0};
    operands_add(resolver, &operands, resolve_expr(resolver, syntax->children[0]));
    for (uint32_t i = 0; i < catches->count; i++)
        operands_add(resolver, &operands, resolve_catch(resolver, catches->children[i]));
    return make_expr(resolver, EXPR_TRY, syntax->span, operands.count, operands.items);
}

Expr *resolve_quantified(Resolver *resolver, const Syntax *syntax) {
    const Syntax *bindings = syntax->children[1];
    const Local *outer = resolver->place.locals;
    Expr *outermost = NULL, **condition = &outermost;
    for (uint32_t i = 0; i < bindings->count; i++) {
        const Syntax *binding = bindings->children[i];
        Expr *expr = make_binary(resolver, (ExprKind)syntax->children[0]->value, syntax->span,
                                 resolve_expr(resolver, binding->children[1]), NULL);
        expr->variable = bind_variable(resolver, binding->children[0]);
        *condition = expr;
        condition = &expr->operands[1];
    }
    *condition = resolve_expr(resolver, syntax->children[2]);
    resolver->place.locals = outer;
    return outermost;
}
