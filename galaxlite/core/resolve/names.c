/* Prefixes, expanded names, and the definitions that a module can see. */
#include "galaxlite/core/resolve/resolver.h"

#include "base/diagnostic.h"
#include "galaxlite/xdm/collation.h"

#define NAMESPACE_XQUERY "http://www.w3.org/2012/xquery"

const NamespaceScope *namespace_bind(Arena *arena, const NamespaceScope *outer, Bytes prefix, Bytes uri) {
    const NamespaceScope scope = {{prefix, uri}, outer};
    return arena_copy(arena, &scope, sizeof scope);
}

const NamespaceScope *predeclared_namespaces(const Host *host, Arena *arena) {
    static const char *const standard[][2] = {
        {"output", NAMESPACE_OUTPUT}, {"err", NAMESPACE_ERR},     {"xml", NAMESPACE_XML},
        {"xsi", NAMESPACE_XSI},       {"math", NAMESPACE_MATH},   {"array", NAMESPACE_ARRAY},
        {"map", NAMESPACE_MAP},       {"local", NAMESPACE_LOCAL}, {"xs", NAMESPACE_XS},
        {"fn", NAMESPACE_FN},
    };
    const NamespaceScope *scope = NULL;
    for (size_t i = 0; i < COUNT_OF(standard); i++)
        scope = namespace_bind(arena, scope, bytes_of(standard[i][0]), bytes_of(standard[i][1]));
    for (size_t i = 0; i < host->namespace_count; i++)
        scope = namespace_bind(arena, scope, host->namespaces[i].prefix, host->namespaces[i].uri);
    return scope;
}

bool host_name_expand(const char *written, const NamespaceScope *namespaces, QName *name) {
    const Bytes text = bytes_of(written);
    const bool has_uri = bytes_starts_with(text, BYTES("Q{"));
    const size_t divide = bytes_find(text, has_uri ? BYTES("}") : BYTES(":"));
    *name = (QName){.local = divide == BYTES_NOT_FOUND ? text : bytes_from(text, divide + 1)};
    if (divide == BYTES_NOT_FOUND)
        return true;
    if (has_uri) {
        name->uri = bytes_slice(text, 2, divide);
        return true;
    }
    name->prefix = bytes_slice(text, 0, divide);
    return namespace_resolve(namespaces, name->prefix, &name->uri);
}

static Bytes resolve_prefix(Resolver *resolver, Bytes prefix, Span span) {
    const NamespaceScope *namespaces = resolver->place.statics->namespaces;
    Bytes uri = {0};
    if (namespace_resolve(namespaces, prefix, &uri) || resolver->failed)
        return uri;
    Suggestion similar = {.typed = prefix};
    for (const NamespaceScope *scope = namespaces; scope; scope = scope->next) {
        if (!bytes_equal(scope->binding.prefix, prefix))
            suggestion_offer(&similar, scope->binding.prefix);
    }
    fail(mistake(resolver), "XPST0081", span, "the prefix `%.*s` is not declared", BYTES_ARG(prefix));
    if (similar.best.length)
        error_hint(resolver->err, "did you mean `%.*s`?", BYTES_ARG(similar.best));
    else
        error_hint(resolver->err, "start the query with `declare namespace %.*s = \"URI\";`",
                   BYTES_ARG(prefix));
    return uri;
}

QName resolve_name(Resolver *resolver, const Syntax *name, Bytes default_uri) {
    QName resolved = name->name;
    if (name->has_uri) {
        resolved.uri = collapse_space(resolved.uri, resolver->arena);
        if (bytes_is(resolved.uri, NAMESPACE_XMLNS))
            fail(mistake(resolver), "XQST0070", name->span, "no name may be in the xmlns namespace");
    } else {
        resolved.uri =
            resolved.prefix.length ? resolve_prefix(resolver, resolved.prefix, name->span) : default_uri;
    }
    return resolved;
}

QName resolve_element_name(Resolver *resolver, const Syntax *name) {
    return resolve_name(resolver, name, resolve_prefix(resolver, BYTES(""), name->span));
}

const Collation *resolve_collation(Resolver *resolver, const Syntax *uri, const char *code) {
    const Module *module = &resolver->scope->module;
    const Collation *collation = module->default_collation;
    if (uri && !collation_find(collapse_space(uri->text, resolver->arena), module->base_uri, resolver->arena,
                               &collation))
        fail(mistake(resolver), code, uri->span, "this collation is not known");
    return collation;
}

bool is_reserved_namespace(Bytes uri) {
    return word_list_contains(NAMESPACE_XML " " NAMESPACE_XS " " NAMESPACE_XSI " " NAMESPACE_FN
                                            " " NAMESPACE_MATH " " NAMESPACE_MAP " " NAMESPACE_ARRAY
                                            " " NAMESPACE_XQUERY,
                              uri);
}

bool is_visibility_annotation(Resolver *resolver, const Syntax *annotation) {
    const QName name = resolve_name(resolver, annotation, BYTES(NAMESPACE_XQUERY));
    return bytes_is(name.uri, NAMESPACE_XQUERY) && word_list_contains("public private", name.local);
}

void check_annotations(Resolver *resolver, const Syntax *annotations) {
    for (uint32_t i = 0; i < annotations->count; i++) {
        const Syntax *annotation = annotations->children[i];
        if (!is_visibility_annotation(resolver, annotation) &&
            is_reserved_namespace(resolve_name(resolver, annotation, BYTES(NAMESPACE_XQUERY)).uri))
            fail(mistake(resolver), "XQST0045", annotation->span,
                 "there is no annotation %%%.*s; one of your own needs a namespace of your own",
                 BYTES_ARG(annotation->text));
    }
}

const Definition *definition_next(DefinitionCursor *cursor) {
    for (; cursor->module <= cursor->scope->import_count; cursor->module++, cursor->index = 0) {
        const ModuleScope *module =
            cursor->module ? cursor->scope->imports[cursor->module - 1] : cursor->scope;
        while (cursor->index < module->definitions.count) {
            const Definition *definition = &module->definitions.items[cursor->index++];
            if (module == cursor->scope || !definition->is_private)
                return definition;
        }
    }
    return NULL;
}
