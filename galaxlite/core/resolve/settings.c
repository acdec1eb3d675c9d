/* The first part of a prolog: namespaces and settings. */
#include "galaxlite/core/resolve/resolver.h"

#include "base/ascii.h"
#include "galaxlite/xdm/uri.h"

#define CODEPOINT_COLLATION NAMESPACE_FN "/collation/codepoint"

static void check_version(Resolver *resolver, const Syntax *declaration) {
    const Syntax *version = declaration->children[0], *encoding = declaration->children[1];
    if (version && !word_list_contains("1.0 3.0 3.1", version->text))
        fail(mistake(resolver), "XQST0031", version->span, "only XQuery 1.0, 3.0 and 3.1 are supported");
    if (!encoding)
        return;
    const Bytes name = encoding->text;
    bool is_valid = name.length && ascii_is_letter(name.data[0]);
    for (size_t i = 1; i < name.length; i++)
        is_valid = is_valid && (ascii_is_alphanumeric(name.data[i]) || strchr("._-", name.data[i]));
    if (!is_valid)
        fail(mistake(resolver), "XQST0087", encoding->span, "this is not the name of an encoding");
}

static void check_bindable(Resolver *resolver, Bytes prefix, Bytes uri, Span span) {
    if (word_list_contains("xml xmlns", prefix) || word_list_contains(NAMESPACE_XML " " NAMESPACE_XMLNS, uri))
        fail(mistake(resolver), "XQST0070", span, "the xml and xmlns namespaces cannot be bound anew");
}

/* `prefix` is an NCNAME; anything else stands for the default element namespace. */
static void declare_namespace(Resolver *resolver, ModuleScope *scope, const Syntax *prefix,
                              const Syntax *uri) {
    const bool is_default = prefix->token != TOKEN_NCNAME;
    const NamespaceBinding binding = {is_default ? BYTES("") : prefix->text,
                                      collapse_space(uri->text, resolver->arena)};
    check_bindable(resolver, binding.prefix, binding.uri, prefix->span);
    const NamespaceScope *namespaces = scope->statics.namespaces;
    for (const NamespaceScope *own = namespaces; own != scope->surroundings->namespaces; own = own->next) {
        if (bytes_equal(own->binding.prefix, binding.prefix))
            fail(mistake(resolver), is_default ? "XQST0066" : "XQST0033", prefix->span,
                 "the prolog already declares this %s", is_default ? "default namespace" : "prefix");
    }
    scope->statics.namespaces = namespace_bind(resolver->arena, namespaces, binding.prefix, binding.uri);
}

static void import_schema(Resolver *resolver, ModuleScope *scope, const Syntax *import) {
    const Host *host = scope->surroundings->host;
    const Syntax *prefix = import->children[0];
    const Bytes uri = collapse_space(import->children[1]->text, resolver->arena);
    if (syntax_is_token(prefix, TOKEN_NCNAME) && !uri.length)
        fail(mistake(resolver), "XQST0057", prefix->span, "a schema with no namespace cannot have a prefix");
    if (prefix)
        declare_namespace(resolver, scope, prefix, import->children[1]);
    if (!host->vouches_for_schema || !host->vouches_for_schema(host, uri))
        fail(mistake(resolver), "XQST0009", import->span, "importing a schema is not supported");
}

/* A module may import its own namespace under its own prefix. */
static bool import_binds_prefix(const ModuleScope *scope, const Syntax *import) {
    const Syntax *own = scope->syntax->children[1], *prefix = import->children[0];
    return prefix && !(own && bytes_equal(own->children[0]->text, prefix->text) &&
                       bytes_equal(own->children[1]->text, import->children[1]->text));
}

/* The error for a second declaration of the setting that a keyword names. */
static const char *repetition_code(int keyword) {
    switch (keyword) {
    case TOKEN_BOUNDARY_SPACE:
        return "XQST0068";
    case TOKEN_CONSTRUCTION:
        return "XQST0067";
    case TOKEN_COLLATION:
        return "XQST0038";
    case TOKEN_BASE_URI:
        return "XQST0032";
    case TOKEN_ORDERING:
        return "XQST0065";
    case TOKEN_ORDER:
        return "XQST0069";
    case TOKEN_COPY_NAMESPACES:
        return "XQST0055";
    default:
        return "XQST0066";
    }
}

/* The one declaration whose first child is the keyword, or NULL. */
static const Syntax *find_setting(Resolver *resolver, const ModuleScope *scope, int keyword) {
    const Syntax *declarations = module_declarations(scope), *found = NULL;
    for (uint32_t i = 0; i < declarations->count; i++) {
        const Syntax *declaration = declarations->children[i];
        if (!syntax_is_token(declaration->children[0], keyword))
            continue;
        if (found)
            fail(mistake(resolver), repetition_code(keyword), declaration->span,
                 "the prolog already declares this setting");
        found = declaration;
    }
    return found;
}

static bool switch_setting(const Syntax *declaration, uint32_t child, bool otherwise) {
    return declaration ? declaration->children[child]->value != 0 : otherwise;
}

static void apply_switches(Resolver *resolver, ModuleScope *scope) {
    const Syntax *copying = find_setting(resolver, scope, TOKEN_COPY_NAMESPACES);
    scope->module.copy_preserves_namespaces = switch_setting(copying, 1, true);
    scope->module.copy_inherits_namespaces = switch_setting(copying, 2, true);
    scope->module.construction_preserves_types =
        switch_setting(find_setting(resolver, scope, TOKEN_CONSTRUCTION), 1, false);
    scope->preserves_boundary_space =
        switch_setting(find_setting(resolver, scope, TOKEN_BOUNDARY_SPACE), 1, false);
    scope->orders_empty_greatest = switch_setting(find_setting(resolver, scope, TOKEN_ORDER), 1, false);
    find_setting(resolver, scope, TOKEN_ORDERING); /* Results are ordered in either mode. */
}

static void apply_uris(Resolver *resolver, ModuleScope *scope) {
    Module *module = &scope->module;
    const Syntax *base = find_setting(resolver, scope, TOKEN_BASE_URI);
    if (base)
        module->base_uri = uri_resolve(collapse_space(base->children[1]->text, resolver->arena),
                                       module->base_uri, resolver->arena);

    const Syntax *collation = find_setting(resolver, scope, TOKEN_COLLATION);
    const Bytes hosted = scope->surroundings->host->default_collation_uri;
    const Syntax *uri = collation ? collation->children[1]
                                  : &(Syntax){.text = hosted.length ? hosted : BYTES(CODEPOINT_COLLATION)};
    module->default_collation = resolve_collation(resolver, uri, "XQST0038");
    module->default_collation_uri =
        uri_resolve(collapse_space(uri->text, resolver->arena), module->base_uri, resolver->arena);

    const Syntax *functions = find_setting(resolver, scope, TOKEN_FUNCTION);
    scope->function_namespace =
        functions ? collapse_space(functions->children[1]->text, resolver->arena) : BYTES(NAMESPACE_FN);
    if (functions)
        check_bindable(resolver, BYTES(""), scope->function_namespace, functions->span);
}

Bytes module_namespace(Resolver *resolver, const Syntax *uri) {
    const Bytes text = collapse_space(uri->text, resolver->arena);
    if (!text.length)
        fail(mistake(resolver), "XQST0088", uri->span, "a module's namespace cannot be empty");
    return text;
}

static void apply_namespace_declaration(Resolver *resolver, ModuleScope *scope, const Syntax *declaration) {
    const Syntax *prefix = declaration->children[0];
    if (declaration->kind == SYNTAX_SCHEMA_IMPORT)
        import_schema(resolver, scope, declaration);
    else if (declaration->kind == SYNTAX_NAMESPACE_BINDING ||
             (declaration->kind == SYNTAX_MODULE_IMPORT && import_binds_prefix(scope, declaration)) ||
             (declaration->kind == SYNTAX_DEFAULT_NAMESPACE && prefix->token == TOKEN_ELEMENT))
        declare_namespace(resolver, scope, prefix, declaration->children[1]);
}

void apply_settings(Resolver *resolver, ModuleScope *scope) {
    const Syntax *version = scope->syntax->children[0], *target = scope->syntax->children[1];
    if (version)
        check_version(resolver, version);
    if (target) {
        scope->target_namespace = module_namespace(resolver, target->children[1]);
        apply_namespace_declaration(resolver, scope, target);
    }
    const Syntax *declarations = module_declarations(scope);
    for (uint32_t i = 0; i < declarations->count; i++)
        apply_namespace_declaration(resolver, scope, declarations->children[i]);
    apply_switches(resolver, scope);
    apply_uris(resolver, scope);
    apply_decimal_formats(resolver, scope);
}
