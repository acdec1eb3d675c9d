/* The public functions and variables of a module, as an expression that builds a map of them. */
#include "galaxlite/core/resolve/resolver.h"

static Expr *make_map(Resolver *resolver, Operands entries) {
    return make_expr(resolver, EXPR_MAP, NO_SPAN, entries.count, entries.items);
}

static void add_entry(Resolver *resolver, Operands *entries, Item key, Expr *value) {
    operands_add(resolver, entries, make_constant(resolver, NO_SPAN, key));
    operands_add(resolver, entries, value);
}

/* The functions that share a name with `first`, by arity; or NULL if an earlier one has that name. */
static Expr *overloads_of(Resolver *resolver, const ModuleScope *importer, const Definition *first) {
    Operands entries = {0};
    DefinitionCursor cursor = {importer};
    for (const Definition *definition; (definition = definition_next(&cursor));) {
        if (!definition->function || !qname_equal(definition->name, first->name))
            continue;
        if (!entries.count && definition != first)
            return NULL;
        add_entry(resolver, &entries, item_integer(definition->function->signature.arity),
                  function_item(resolver, definition->function, NO_SPAN, (Operands){0}));
    }
    return make_map(resolver, entries);
}

Expr *module_exports(Resolver *resolver, const ModuleScope *importer) {
    Operands functions = {0}, variables = {0}, both = {0};
    DefinitionCursor cursor = {importer};
    for (const Definition *definition; (definition = definition_next(&cursor));) {
        if (definition->global) {
            Expr *value = make_leaf(resolver, EXPR_GLOBAL, definition->global->span);
            value->global = definition->global;
            add_entry(resolver, &variables, item_qname(definition->name), value);
            continue;
        }
        Expr *overloads = overloads_of(resolver, importer, definition);
        if (overloads)
            add_entry(resolver, &functions, item_qname(definition->name), overloads);
    }
    add_entry(resolver, &both, item_string(BYTES("variables")), make_map(resolver, variables));
    add_entry(resolver, &both, item_string(BYTES("functions")), make_map(resolver, functions));
    return make_map(resolver, both);
}
