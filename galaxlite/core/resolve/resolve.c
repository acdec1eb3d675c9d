/* The order of the work: load every module, declare every name, then resolve every body. */
#include "galaxlite/core/resolve/resolver.h"

static const Surroundings *surroundings_of(Resolver *resolver, const Host *host) {
    Surroundings *surroundings = ARENA_NEW(resolver->arena, Surroundings);
    *surroundings = (Surroundings){host, predeclared_namespaces(host, resolver->arena)};
    declare_host_variables(resolver, surroundings);
    if (host->root_expression) {
        SourceText *text = ARENA_NEW(resolver->arena, SourceText);
        *text = (SourceText){"the root expression", bytes_of(host->root_expression)};
        surroundings->root = syntax_parse(text, GOAL_EXPRESSION, resolver->arena, resolver->err);
        resolver->failed = !surroundings->root;
    }
    return surroundings;
}

static bool resolve_modules(Resolver *resolver) {
    for (uint32_t i = 0; i < resolver->module_count && !resolver->failed; i++)
        load_imports(resolver, resolver->modules[i]);
    for (uint32_t i = 0; i < resolver->module_count; i++) {
        enter_module(resolver, resolver->modules[i]);
        link_imports(resolver, resolver->modules[i]);
        declare_definitions(resolver, resolver->modules[i]);
    }
    for (uint32_t i = 0; i < resolver->module_count; i++) {
        enter_module(resolver, resolver->modules[i]);
        resolve_definitions(resolver, resolver->modules[i]);
        resolve_context_item(resolver, resolver->modules[i]);
    }
    enter_module(resolver, resolver->modules[0]);
    resolver->program->statics = resolver->place.statics;
    return !resolver->failed;
}

bool resolve_query(const Host *host, const SourceText *text, Program *program, Error *err) {
    Resolver resolver = {program, &program->arena, .err = err};
    const ModuleScope *main = load_module(&resolver, surroundings_of(&resolver, host), text, host->base_uri);
    if (!main)
        return false;
    const Syntax *body = main->syntax->children[3];
    if (!body)
        return fail(err, "XPST0003", main->syntax->children[1]->span,
                    "this is a library module; only a query can be run");
    if (resolve_modules(&resolver))
        resolve_thunk(&resolver, &program->main, body);
    return !resolver.failed;
}

bool resolve_library(const Host *host, const ModuleRequest *request, Program *program, Error *err) {
    static const SourceText importer_text = {"", BYTES_INIT("()")};
    Resolver resolver = {program, &program->arena, .err = err};
    ModuleScope *importer =
        load_module(&resolver, surroundings_of(&resolver, host), &importer_text, host->base_uri);
    if (!load_import(&resolver, importer, request, NO_SPAN))
        return fail(err, "FOQM0002", NO_SPAN, "%s",
                    resolver.failed ? err->message : "no module is known for this namespace");
    if (!resolve_modules(&resolver))
        return fail(err, "FOQM0003", err->span, "%s (%s)", err->message, err->code);
    program->main =
        (Function){.signature.result = &any_sequence_type, .body = module_exports(&resolver, importer)};
    return true;
}

static Resolver resolver_at(const Statics *statics, Program *program, Error *err) {
    program->statics = statics;
    return (Resolver){program, &program->arena, statics->module->scope, {.statics = statics}, .err = err};
}

bool resolve_expression_text(const Statics *statics, const SourceText *text, bool has_focus, Program *program,
                             Error *err) {
    const Syntax *syntax = syntax_parse(text, GOAL_EXPRESSION, &program->arena, err);
    if (!syntax)
        return false;
    Resolver resolver = resolver_at(statics, program, err);
    resolver.place.has_focus = has_focus;
    resolve_thunk(&resolver, &program->main, syntax);
    return !resolver.failed;
}

bool resolve_function_name(const Statics *statics, const QName *name, uint32_t arity, Program *program,
                           Error *err) {
    Resolver resolver = resolver_at(statics, program, err);
    program->main.signature.result = &any_sequence_type;
    program->main.body = function_reference(&resolver, name, arity, &(Syntax){.text = name->local});
    return !resolver.failed;
}
