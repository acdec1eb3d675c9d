/* The second part of a prolog: variables, functions, options and the context item. Every module's names
 * are declared before any body is resolved, so they may be used in any order. */
#include "galaxlite/core/resolve/resolver.h"

static Global *new_global(Resolver *resolver, QName name, Span span, bool is_external) {
    Program *program = resolver->program;
    Global *global = ARENA_NEW(resolver->arena, Global);
    *global =
        (Global){.name = name, .span = span, .is_external = is_external, .index = program->global_count};
    ARENA_APPEND(resolver->arena, program->globals, program->global_count, global);
    return global;
}

void declare_host_variables(Resolver *resolver, Surroundings *surroundings) {
    const Host *host = surroundings->host;
    for (size_t i = 0; i < host->variable_count; i++) {
        QName *name = ARENA_NEW(resolver->arena, QName);
        if (!host_name_expand(host->variables[i].name, surroundings->namespaces, name))
            continue; /* Its prefix is the query's own, so the query declares it. */
        Definition definition = {name, .source = host->variables[i].source};
        if (!definition.source)
            definition.global = new_global(resolver, *name, NO_SPAN, true);
        ARENA_APPEND(resolver->arena, surroundings->variables.items, surroundings->variables.count,
                     definition);
    }
}

/* `code` is for a definition that says it twice. */
static bool is_private(Resolver *resolver, const Syntax *annotations, const char *code) {
    const Syntax *visibility = NULL;
    check_annotations(resolver, annotations);
    for (uint32_t i = 0; i < annotations->count; i++) {
        if (!is_visibility_annotation(resolver, annotations->children[i]))
            continue;
        if (visibility)
            fail(mistake(resolver), code, annotations->children[i]->span,
                 "%%public or %%private may be said only once");
        visibility = annotations->children[i];
    }
    return visibility && bytes_is(visibility->name.local, "private");
}

static const QName *defined_name(Resolver *resolver, const Syntax *written, Bytes default_uri) {
    const Bytes target = resolver->scope->target_namespace;
    const QName name = resolve_name(resolver, written, default_uri);
    if (target.length && !bytes_equal(name.uri, target))
        fail(mistake(resolver), "XQST0048", written->span, "%.*s is not in the module's namespace",
             BYTES_ARG(written->text));
    return arena_copy(resolver->arena, &name, sizeof name);
}

static Definition define_variable(Resolver *resolver, const Syntax *syntax) {
    const Syntax *variable = syntax->children[1], *type = variable->children[1];
    const bool is_external = syntax->children[2] != NULL;
    Definition definition = {defined_name(resolver, variable->children[0], BYTES("")), .syntax = syntax,
                             .is_private = is_private(resolver, syntax->children[0], "XQST0116")};
    const SequenceType *declared = type ? resolve_type(resolver, type) : NULL;
    const Definition *hosted = find_host_variable(resolver->scope->surroundings, definition.name);
    if (is_external && hosted && hosted->source) {
        definition.source = hosted->source;
    } else {
        definition.global = new_global(resolver, *definition.name, variable->span, is_external);
        definition.global->declared = declared;
    }
    return definition;
}

static Definition define_function(Resolver *resolver, const Syntax *syntax) {
    const Syntax *written = syntax->children[1];
    Definition definition = {defined_name(resolver, written, resolver->scope->function_namespace),
                             .syntax = syntax,
                             .is_private = is_private(resolver, syntax->children[0], "XQST0106")};
    if (!definition.name->uri.length) {
        fail(mistake(resolver), "XQST0060", written->span, "a function's name must be in a namespace");
    } else if (is_reserved_namespace(definition.name->uri)) {
        Error *err = mistake(resolver);
        fail(err, "XQST0045", written->span, "a function cannot be declared in this namespace");
        error_hint(err, "call it local:%.*s", BYTES_ARG(definition.name->local));
    }
    definition.function = declare_function(resolver, definition.name, syntax);
    return definition;
}

static void declare_option(Resolver *resolver, const Syntax *syntax) {
    Program *program = resolver->program;
    const QName name = resolve_name(resolver, syntax->children[0], BYTES(""));
    if (!bytes_is(name.uri, NAMESPACE_OUTPUT))
        return;
    if (resolver->scope->target_namespace.length)
        fail(mistake(resolver), "XQST0108", syntax->span, "a library module cannot declare output options");
    if (!word_list_contains(
            "allow-duplicate-names byte-order-mark cdata-section-elements doctype-public "
            "doctype-system encoding escape-uri-attributes html-version include-content-type indent "
            "item-separator json-node-output-method media-type method normalization-form "
            "omit-xml-declaration parameter-document standalone suppress-indentation "
            "undeclare-prefixes version",
            name.local))
        fail(mistake(resolver), "XQST0109", syntax->children[0]->span, "there is no output option %.*s",
             BYTES_ARG(name.local));
    for (uint32_t i = 0; i < program->output_option_count; i++) {
        if (bytes_equal(program->output_options[i].name, name.local))
            fail(mistake(resolver), "XQST0110", syntax->span,
                 "the prolog already declares this output option");
    }
    const OutputOption option = {name.local, syntax->children[1]->text, syntax->span};
    ARENA_APPEND(resolver->arena, program->output_options, program->output_option_count, option);
}

void declare_definitions(Resolver *resolver, ModuleScope *scope) {
    const Syntax *declarations = module_declarations(scope);
    for (uint32_t i = 0; i < declarations->count; i++) {
        const Syntax *syntax = declarations->children[i];
        if (syntax->kind == SYNTAX_OPTION)
            declare_option(resolver, syntax);
        if (syntax->kind != SYNTAX_GLOBAL && syntax->kind != SYNTAX_FUNCTION)
            continue;
        const Definition definition = syntax->kind == SYNTAX_GLOBAL ? define_variable(resolver, syntax)
                                                                    : define_function(resolver, syntax);
        ARENA_APPEND(resolver->arena, scope->definitions.items, scope->definitions.count, definition);
    }
}

static bool collide(const Definition *a, const Definition *b) {
    if (a->function && b->function)
        return a->function->signature.arity == b->function->signature.arity && qname_equal(a->name, b->name);
    return !a->function && !b->function && qname_equal(a->name, b->name);
}

static void check_collisions(Resolver *resolver, const ModuleScope *scope) {
    DefinitionCursor cursor = {scope};
    for (const Definition *first; (first = definition_next(&cursor));) {
        DefinitionCursor rest = cursor;
        for (const Definition *second; (second = definition_next(&rest));) {
            if (collide(first, second))
                fail(mistake(resolver), second->function ? "XQST0034" : "XQST0049",
                     second->syntax->children[1]->span, "this %s is declared twice",
                     second->function ? "function" : "variable");
        }
    }
}

/* An external function passes its arguments on to the host's. */
static void link_external(Resolver *resolver, Function *function) {
    BuiltinMatch match;
    if (!find_builtin(resolver, function->name, function->signature.arity, &match)) {
        fail(mistake(resolver), "XPST0017", function->span, "nothing supplies this external function");
        return;
    }
    Operands arguments = {0};
    for (uint32_t i = 0; i < function->signature.arity; i++)
        operands_add(resolver, &arguments, local_expr(resolver, function->span, function->parameters[i]));
    function->body = builtin_call(resolver, function->span, match, arguments);
}

static void resolve_initializer(Resolver *resolver, Global *global, const Syntax *value) {
    if (!value)
        return;
    global->initializer = ARENA_NEW(resolver->arena, Function);
    resolver->initializing = global;
    resolve_thunk(resolver, global->initializer, value);
    resolver->initializing = NULL;
}

void resolve_definitions(Resolver *resolver, const ModuleScope *scope) {
    check_collisions(resolver, scope);
    for (uint32_t i = 0; i < scope->definitions.count; i++) {
        const Definition *definition = &scope->definitions.items[i];
        if (definition->global)
            resolve_initializer(resolver, definition->global, definition->syntax->children[3]);
        else if (definition->function && definition->syntax->children[4])
            resolve_function_body(resolver, definition->function, definition->syntax->children[4]);
        else if (definition->function)
            link_external(resolver, definition->function);
    }
}

static const Syntax *context_item_declaration(Resolver *resolver, const ModuleScope *scope) {
    const Syntax *declarations = module_declarations(scope), *found = NULL;
    for (uint32_t i = 0; i < declarations->count; i++) {
        if (declarations->children[i]->kind != SYNTAX_CONTEXT_ITEM_DECLARATION)
            continue;
        if (found)
            fail(mistake(resolver), "XQST0099", declarations->children[i]->span,
                 "the prolog already declares the context item");
        found = declarations->children[i];
    }
    return found;
}

void resolve_context_item(Resolver *resolver, const ModuleScope *scope) {
    const Syntax *syntax = context_item_declaration(resolver, scope);
    if (!syntax)
        return;
    const Syntax *value = syntax->children[2];
    const SequenceType *type = syntax->children[0] ? resolve_item_type(resolver, syntax->children[0])
                                                   : simple_type(resolver, TYPE_ANY, OCCURS_ONCE);
    if (!scope->target_namespace.length) {
        Global *item = resolver->program->context_item = ARENA_NEW(resolver->arena, Global);
        *item = (Global){.span = syntax->span,
                         .declared = type,
                         .is_external = syntax->children[1] != NULL,
                         .index = resolver->program->global_count};
        resolve_initializer(resolver, item, value);
    } else if (value) {
        fail(mistake(resolver), "XQST0113", value->span,
             "a library module cannot give the context item a value");
    } else {
        ARENA_APPEND(resolver->arena, resolver->program->context_types, resolver->program->context_type_count,
                     type);
    }
}
