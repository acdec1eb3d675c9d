/* Variables: their scopes, their slots, and what inline functions capture. */
#include "galaxlite/core/resolve/resolver.h"

#include "base/diagnostic.h"

Variable *new_variable_in(Resolver *resolver, Function *function, QName name, Span span) {
    const Variable variable = {.name = name, .span = span, .slot = function->frame_size++};
    return arena_copy(resolver->arena, &variable, sizeof variable);
}

Variable *new_variable(Resolver *resolver, QName name, Span span) {
    return new_variable_in(resolver, resolver->place.function->function, name, span);
}

void bring_into_scope(Resolver *resolver, Variable *variable) {
    const Local local = {variable, resolver->place.function, resolver->place.locals};
    resolver->place.locals = arena_copy(resolver->arena, &local, sizeof local);
}

Variable *bind_variable(Resolver *resolver, const Syntax *variable) {
    if (!variable)
        return NULL;
    const Syntax *name = variable->children[0], *type = variable->children[1];
    Variable *bound = new_variable(resolver, resolve_name(resolver, name, BYTES("")), variable->span);
    bound->declared = type ? resolve_type(resolver, type) : NULL;
    bring_into_scope(resolver, bound);
    return bound;
}

Expr *local_expr(Resolver *resolver, Span span, Variable *variable) {
    Expr *expr = make_leaf(resolver, EXPR_LOCAL, span);
    expr->variable = variable;
    return expr;
}

/* The variable that holds the local's value in `open`; each function on the way captures it. */
static Variable *reach(Resolver *resolver, OpenFunction *open, const Local *local) {
    if (local->owner == open)
        return local->variable;
    Variable *outer = reach(resolver, open->enclosing, local);
    Function *function = open->function;
    uint32_t count = function->capture_count;
    for (uint32_t i = 0; i < count; i++) {
        if (open->captured[i] == outer)
            return function->captures[i];
    }
    Variable *copy = new_variable_in(resolver, function, outer->name, outer->span);
    ARENA_APPEND(resolver->arena, open->captured, count, outer);
    ARENA_APPEND(resolver->arena, function->captures, function->capture_count, copy);
    return copy;
}

const Definition *find_host_variable(const Surroundings *surroundings, const QName *name) {
    for (uint32_t i = 0; i < surroundings->variables.count; i++) {
        if (qname_equal(surroundings->variables.items[i].name, name))
            return &surroundings->variables.items[i];
    }
    return NULL;
}

static const Definition *find_global(const Resolver *resolver, const QName *name) {
    DefinitionCursor cursor = {resolver->scope};
    for (const Definition *definition; (definition = definition_next(&cursor));) {
        if (!definition->function && qname_equal(definition->name, name))
            return definition;
    }
    return find_host_variable(resolver->scope->surroundings, name);
}

static void report_unknown_variable(Resolver *resolver, const QName *name, const Syntax *reference) {
    if (resolver->failed)
        return;
    Suggestion similar = {.typed = name->local};
    for (const Local *local = resolver->place.locals; local; local = local->outer)
        suggestion_offer(&similar, local->variable->name.local);
    DefinitionCursor cursor = {resolver->scope};
    for (const Definition *definition; (definition = definition_next(&cursor));) {
        if (!definition->function)
            suggestion_offer(&similar, definition->name->local);
    }
    const Definitions *hosted = &resolver->scope->surroundings->variables;
    for (uint32_t i = 0; i < hosted->count; i++)
        suggestion_offer(&similar, hosted->items[i].name->local);

    fail(mistake(resolver), "XPST0008", reference->span, "there is no variable $%.*s here",
         BYTES_ARG(reference->children[0]->text));
    if (bytes_equal(similar.best, name->local))
        error_hint(resolver->err, "a variable of that name is in another namespace");
    else if (bytes_find(name->local, BYTES("-")) != BYTES_NOT_FOUND && !similar.best.length)
        error_hint(resolver->err, "a name may contain `-`, so a subtraction needs a space before it");
    else if (similar.best.length)
        error_hint(resolver->err, "did you mean $%.*s?", BYTES_ARG(similar.best));
}

Expr *resolve_reference(Resolver *resolver, const Syntax *reference) {
    const QName name = resolve_name(resolver, reference->children[0], BYTES(""));
    for (const Local *local = resolver->place.locals; local; local = local->outer) {
        if (qname_equal(&local->variable->name, &name))
            return local_expr(resolver, reference->span, reach(resolver, resolver->place.function, local));
    }
    const Definition *definition = find_global(resolver, &name);
    if (!definition) {
        report_unknown_variable(resolver, &name, reference);
        return make_empty(resolver, reference->span);
    }
    Expr *expr = make_leaf(resolver, definition->source ? EXPR_SOURCE : EXPR_GLOBAL, reference->span);
    if (definition->source)
        expr->source = definition->source;
    else if (definition->global != resolver->initializing)
        expr->global = definition->global;
    else
        fail(mistake(resolver), "XPST0008", reference->span,
             "a variable cannot be used in its own declaration");
    return expr;
}
