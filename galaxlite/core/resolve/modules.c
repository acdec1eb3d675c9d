/* Finding and parsing modules. Each is loaded once, so imports may form cycles. */
#include "galaxlite/core/resolve/resolver.h"

#include "galaxlite/xdm/file_uri.h"
#include "galaxlite/xdm/uri.h"

#include <errno.h>

void enter_module(Resolver *resolver, const ModuleScope *scope) {
    resolver->scope = scope;
    resolver->place = (Place){.statics = &scope->statics};
}

ModuleScope *load_module(Resolver *resolver, const Surroundings *surroundings, const SourceText *source,
                         Bytes base_uri) {
    Error err;
    const Syntax *syntax = syntax_parse(source, GOAL_MODULE, resolver->arena, &err);
    if (!syntax) {
        *mistake(resolver) = err;
        return NULL;
    }
    ModuleScope *scope = ARENA_NEW(resolver->arena, ModuleScope);
    *scope = (ModuleScope){surroundings, source, syntax, .module = {.scope = scope, .base_uri = base_uri},
                           .statics = {&scope->module, surroundings->namespaces}};
    ARENA_APPEND(resolver->arena, resolver->modules, resolver->module_count, scope);
    enter_module(resolver, scope);
    apply_settings(resolver, scope);
    return scope;
}

static bool read_module_file(Bytes uri, Arena *arena, ModuleText *module, Error *err) {
    const char *path = file_uri_path(uri, arena);
    if (!path)
        return fail(err, "XQST0059", NO_SPAN, "cannot read %.*s: modules are read from local files only",
                    BYTES_ARG(uri));
    Buffer text = {0};
    const bool was_read =
        buffer_append_file(&text, path) ||
        fail(err, "XQST0059", NO_SPAN, "cannot read the module %s: %s", path, strerror(errno));
    *module = (ModuleText){{path, buffer_finish(&text, arena)}, uri};
    return was_read;
}

static bool find_modules(const Host *host, const ModuleRequest *request, Arena *arena, ModuleText **modules,
                         size_t *count, Error *err) {
    if (host->find_modules && !host->find_modules(host, request, arena, modules, count, err))
        return false;
    if (*count)
        return true;
    *count = request->location_count;
    *modules = ARENA_ARRAY(arena, ModuleText, *count);
    for (size_t i = 0; i < *count; i++) {
        if (!read_module_file(uri_resolve(request->locations[i], request->base_uri, arena), arena,
                              &(*modules)[i], err))
            return false;
    }
    return true;
}

static const ModuleScope *module_for(Resolver *resolver, const Surroundings *surroundings,
                                     const ModuleText *text) {
    for (uint32_t i = 0; i < resolver->module_count; i++) {
        if (strcmp(resolver->modules[i]->source->name, text->source.name) == 0)
            return resolver->modules[i];
    }
    return load_module(resolver, surroundings, &text->source, text->base_uri);
}

size_t load_import(Resolver *resolver, ModuleScope *importer, const ModuleRequest *request, Span span) {
    const Import import = {request->namespace_uri, span};
    ARENA_APPEND(resolver->arena, importer->imported_namespaces, importer->imported_namespace_count, import);
    ModuleText *texts = NULL;
    size_t count = 0;
    Error err;
    if (!find_modules(importer->surroundings->host, request, resolver->arena, &texts, &count, &err)) {
        error_locate(&err, span);
        *mistake(resolver) = err;
        return 0;
    }
    for (size_t i = 0; i < count && !resolver->failed; i++) {
        const ModuleScope *imported = module_for(resolver, importer->surroundings, &texts[i]);
        if (imported && !bytes_equal(imported->target_namespace, import.uri))
            fail(mistake(resolver), "XQST0059", span, "%s is not a library module of this namespace",
                 texts[i].source.name);
    }
    return count;
}

static ModuleRequest request_of(Resolver *resolver, const ModuleScope *importer, const Syntax *import) {
    const Syntax *written = import->children[2];
    Bytes *locations = ARENA_ARRAY(resolver->arena, Bytes, written->count);
    for (uint32_t i = 0; i < written->count; i++)
        locations[i] = collapse_space(written->children[i]->text, resolver->arena);
    return (ModuleRequest){module_namespace(resolver, import->children[1]), locations, written->count,
                           importer->module.base_uri};
}

void load_imports(Resolver *resolver, ModuleScope *scope) {
    const Syntax *declarations = module_declarations(scope);
    ModuleRequest *requests = ARENA_ARRAY(resolver->arena, ModuleRequest, declarations->count);
    for (uint32_t i = 0; i < declarations->count; i++) {
        const Syntax *import = declarations->children[i];
        if (import->kind != SYNTAX_MODULE_IMPORT)
            continue;
        requests[i] = request_of(resolver, scope, import);
        for (uint32_t earlier = 0; earlier < i; earlier++) {
            if (bytes_equal(requests[earlier].namespace_uri, requests[i].namespace_uri))
                fail(mistake(resolver), "XQST0047", import->span,
                     "the prolog already imports this namespace");
        }
    }
    for (uint32_t i = 0; i < declarations->count && !resolver->failed; i++) {
        if (requests[i].namespace_uri.length)
            load_import(resolver, scope, &requests[i], declarations->children[i]->span);
    }
}

/* An import brings in every module of its namespace, whichever import found it. */
static void link_import(Resolver *resolver, ModuleScope *importer, const Import *import) {
    bool found = false;
    for (uint32_t i = 0; i < resolver->module_count; i++) {
        const ModuleScope *module = resolver->modules[i];
        if (!bytes_equal(module->target_namespace, import->uri))
            continue;
        found = true;
        if (module != importer)
            ARENA_APPEND(resolver->arena, importer->imports, importer->import_count, module);
    }
    if (!found) {
        Error *err = mistake(resolver);
        fail(err, "XQST0059", import->span, "no module is known for the namespace %.*s",
             BYTES_ARG(import->uri));
        error_hint(err, "say where it is with `at \"FILE\"`");
    }
}

void link_imports(Resolver *resolver, ModuleScope *scope) {
    for (uint32_t i = 0; i < scope->imported_namespace_count; i++)
        link_import(resolver, scope, &scope->imported_namespaces[i]);
}
