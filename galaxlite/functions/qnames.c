/* qnames.c: functions on names and namespaces. */
#include "galaxlite/functions/builtin.h"

static Item item_uri(Bytes text) { return (Item){TYPE_ANY_URI, .text = text}; }

static QName *parse_name(Bytes text, Arena *arena, Error *err) {
    QName *name = ARENA_NEW(arena, QName);
    if (split_lexical_qname(text, &name->prefix, &name->local))
        return name;
    fail(err, "FOCA0002", NO_SPAN, "\"%.*s\" is not a valid name", BYTES_ARG(text));
    return NULL;
}

static bool fn_qname(const Call *call, Seq *result, Error *err) {
    QName *name = parse_name(text_argument(call, 1), call->arena, err);
    if (!name)
        return false;
    name->uri = text_argument(call, 0);
    if (name->prefix.length && !name->uri.length)
        return fail(err, "FOCA0002", NO_SPAN, "a name in no namespace cannot have the prefix \"%.*s\"",
                    BYTES_ARG(name->prefix));
    return return_item(call, item_qname(name), result);
}

static const NamespaceScope *scope_argument(const Call *call, uint32_t index) {
    return node_namespace_scope(call->arguments[index].items->node, call->arena);
}

static bool fn_resolve_qname(const Call *call, Seq *result, Error *err) {
    if (!optional_argument(call, 0))
        return return_empty(result);
    QName *name = parse_name(text_argument(call, 0), call->arena, err);
    if (!name)
        return false;
    if (!namespace_resolve(scope_argument(call, 1), name->prefix, &name->uri))
        return fail(err, "FONS0004", NO_SPAN, "the element does not bind the prefix \"%.*s\"",
                    BYTES_ARG(name->prefix));
    return return_item(call, item_qname(name), result);
}

typedef enum NamePart { NAME_PREFIX, NAME_LOCAL, NAME_URI, NAME_LEXICAL } NamePart;

static bool fn_part_of_qname(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *item = optional_argument(call, 0);
    if (!item)
        return return_empty(result);
    if (call->builtin->variant == NAME_URI)
        return return_item(call, item_uri(item->qname->uri), result);
    const Bytes part = call->builtin->variant == NAME_PREFIX ? item->qname->prefix : item->qname->local;
    return part.length ? return_item(call, (Item){TYPE_NCNAME, .text = part}, result) : return_empty(result);
}

static bool fn_part_of_node_name(const Call *call, Seq *result, Error *err) {
    (void)err;
    static const QName no_name = {BYTES_INIT(""), BYTES_INIT(""), BYTES_INIT("")};
    const Item *node = optional_argument(call, 0);
    const QName *name = node ? node_name(node->node) : NULL;
    if (!name)
        name = &no_name;
    if (call->builtin->variant == NAME_URI)
        return return_item(call, item_uri(name->uri), result);
    const Item whole = item_qname(name);
    const bool has_prefix = call->builtin->variant == NAME_LEXICAL && name->prefix.length;
    return return_item(call, item_string(has_prefix ? atomic_text(&whole, call->arena) : name->local),
                       result);
}

static bool fn_namespace_uri_for_prefix(const Call *call, Seq *result, Error *err) {
    (void)err;
    Bytes uri;
    if (!namespace_resolve(scope_argument(call, 1), text_argument(call, 0), &uri) || !uri.length)
        return return_empty(result);
    return return_item(call, item_uri(uri), result);
}

static bool fn_in_scope_prefixes(const Call *call, Seq *result, Error *err) {
    (void)err;
    const NamespaceBinding *bindings;
    const size_t count = node_namespaces(call->arguments[0].items->node, call->arena, &bindings);
    SeqBuilder prefixes = {0};
    seq_add(&prefixes, call->arena, item_string(BYTES("xml")));
    for (size_t i = 0; i < count; i++)
        seq_add(&prefixes, call->arena, item_string(bindings[i].prefix));
    *result = seq_built(&prefixes);
    return true;
}

const Builtin qname_functions[] = {
    {"fn:QName", "(xs:string?, xs:string) as xs:QName", 2, fn_qname},
    {"fn:resolve-QName", "(xs:string?, element()) as xs:QName?", 2, fn_resolve_qname},
    {"fn:prefix-from-QName", "(xs:QName?) as xs:NCName?", 1, fn_part_of_qname, .variant = NAME_PREFIX},
    {"fn:local-name-from-QName", "(xs:QName?) as xs:NCName?", 1, fn_part_of_qname, .variant = NAME_LOCAL},
    {"fn:namespace-uri-from-QName", "(xs:QName?) as xs:anyURI?", 1, fn_part_of_qname, .variant = NAME_URI},
    {"fn:name", "(node()?) as xs:string", 1, fn_part_of_node_name, BUILTIN_DEFAULTS_TO_CONTEXT, NAME_LEXICAL},
    {"fn:local-name", "(node()?) as xs:string", 1, fn_part_of_node_name, BUILTIN_DEFAULTS_TO_CONTEXT,
     NAME_LOCAL},
    {"fn:namespace-uri", "(node()?) as xs:anyURI", 1, fn_part_of_node_name, BUILTIN_DEFAULTS_TO_CONTEXT,
     NAME_URI},
    {"fn:namespace-uri-for-prefix", "(xs:string?, element()) as xs:anyURI?", 2, fn_namespace_uri_for_prefix},
    {"fn:in-scope-prefixes", "(element()) as xs:string*", 1, fn_in_scope_prefixes},
    {0},
};
