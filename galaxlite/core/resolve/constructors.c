/* Node constructors. Direct ones become the computed ones that they stand for. */
#include "galaxlite/core/resolve/resolver.h"

#include "galaxlite/syntax/lexer.h"

static Expr *make_element(Resolver *resolver, Span span, Operands operands) {
    Expr *expr = make_expr(resolver, EXPR_ELEMENT, span, operands.count, operands.items);
    expr->element.declared = resolver->place.declared;
    expr->element.declared_count = resolver->place.declared_count;
    return expr;
}

static bool is_namespace_declaration(const Syntax *attribute) {
    const Syntax *name = attribute->children[0];
    return bytes_is(name->text, "xmlns") || bytes_is(name->name.prefix, "xmlns");
}

static NamespaceBinding declared_binding(Resolver *resolver, const Syntax *attribute) {
    const Syntax *name = attribute->children[0], *parts = attribute->children[1];
    NamespaceBinding binding = {.prefix = name->name.prefix.length ? name->name.local : BYTES("")};
    if (parts->count > 1 || (parts->count == 1 && parts->children[0]->kind != SYNTAX_TOKEN))
        fail(mistake(resolver), "XQST0022", attribute->span, "a namespace declaration cannot be computed");
    else if (parts->count)
        binding.uri = collapse_space(parts->children[0]->text, resolver->arena);

    if (bytes_is(binding.prefix, "xmlns") || bytes_is(binding.uri, NAMESPACE_XMLNS) ||
        bytes_is(binding.prefix, "xml") != bytes_is(binding.uri, NAMESPACE_XML))
        fail(mistake(resolver), "XQST0070", attribute->span,
             "the xml and xmlns namespaces cannot be bound anew");
    if (binding.prefix.length && !binding.uri.length)
        fail(mistake(resolver), "XQST0085", attribute->span, "a prefix cannot be bound to the empty URI");
    return binding;
}

static bool binds_prefix(const NamespaceBinding *bindings, uint32_t count, Bytes prefix) {
    for (uint32_t i = 0; i < count; i++) {
        if (bytes_equal(bindings[i].prefix, prefix))
            return true;
    }
    return false;
}

/* They hold for the whole start tag, wherever in it they stand. */
static void declare_namespaces(Resolver *resolver, const Syntax *attributes) {
    Place *place = &resolver->place;
    Statics statics = *place->statics;
    NamespaceBinding *own = NULL, *all = NULL;
    uint32_t own_count = 0, all_count = 0;
    for (uint32_t i = 0; i < attributes->count; i++) {
        const Syntax *attribute = attributes->children[i];
        if (!is_namespace_declaration(attribute))
            continue;
        const NamespaceBinding binding = declared_binding(resolver, attribute);
        if (binds_prefix(own, own_count, binding.prefix))
            fail(mistake(resolver), "XQST0071", attribute->span, "the element already declares this prefix");
        ARENA_APPEND(resolver->arena, own, own_count, binding);
        statics.namespaces = namespace_bind(resolver->arena, statics.namespaces, binding.prefix, binding.uri);
    }
    if (!own_count)
        return;
    for (uint32_t i = 0; i < place->declared_count; i++) {
        if (!binds_prefix(own, own_count, place->declared[i].prefix))
            ARENA_APPEND(resolver->arena, all, all_count, place->declared[i]);
    }
    for (uint32_t i = 0; i < own_count; i++) {
        if (!bytes_is(own[i].prefix, "xml"))
            ARENA_APPEND(resolver->arena, all, all_count, own[i]);
    }
    place->declared = all;
    place->declared_count = all_count;
    place->statics = arena_copy(resolver->arena, &statics, sizeof statics);
}

/* `element` holds the element's name and its attributes so far. */
static void add_attribute(Resolver *resolver, Operands *element, const Syntax *attribute) {
    const Syntax *written = attribute->children[0];
    const QName name = resolve_name(resolver, written, BYTES(""));
    for (uint32_t i = 1; i < element->count; i++) {
        if (qname_equal(element->items[i]->operands[0]->constant.items->qname, &name))
            fail(mistake(resolver), "XQST0040", written->span, "the element already has the attribute %.*s",
                 BYTES_ARG(written->text));
    }
    Operands operands = {0};
    operands_add(resolver, &operands, make_name(resolver, written->span, name));
    operands_resolve(resolver, &operands, attribute->children[1]);
    operands_add(resolver, element,
                 make_expr(resolver, EXPR_ATTRIBUTE, attribute->span, operands.count, operands.items));
}

static void nest_deeper(Expr *element) {
    element->element.direct_depth++;
    for (uint32_t i = 1; i < element->operand_count; i++) {
        if (element->operands[i]->kind == EXPR_ELEMENT && element->operands[i]->element.direct_depth)
            nest_deeper(element->operands[i]);
    }
}

static void add_content(Resolver *resolver, Operands *element, const Syntax *content) {
    const bool is_text = syntax_is_token(content, TOKEN_CHARACTERS);
    if (is_text && content->value == CHARACTERS_ARE_BLANK && !resolver->scope->preserves_boundary_space)
        return;
    Expr *expr = resolve_expr(resolver, content);
    if (content->kind == SYNTAX_DIRECT_ELEMENT && expr->kind == EXPR_ELEMENT)
        nest_deeper(expr);
    operands_add(resolver, element, is_text ? make_unary(resolver, EXPR_TEXT, content->span, expr) : expr);
}

static void check_end_tag(Resolver *resolver, const Syntax *start, const Syntax *end) {
    if (end && !(bytes_equal(start->name.prefix, end->name.prefix) &&
                 bytes_equal(start->name.local, end->name.local)))
        fail(mistake(resolver), "XQST0118", end->span, "expected </%.*s>, found %.*s",
             BYTES_ARG(bytes_from(start->text, 1)), BYTES_ARG(end->text));
}

Expr *resolve_direct_element(Resolver *resolver, const Syntax *syntax) {
    const Syntax *tag = syntax->children[0], *attributes = syntax->children[1],
                 *contents = syntax->children[2];
    const Place outside = resolver->place;
    check_end_tag(resolver, tag, syntax->children[3]);
    declare_namespaces(resolver, attributes);
    Operands operands = {0};
    operands_add(resolver, &operands, make_name(resolver, tag->span, resolve_element_name(resolver, tag)));
    for (uint32_t i = 0; i < attributes->count; i++) {
        if (!is_namespace_declaration(attributes->children[i]))
            add_attribute(resolver, &operands, attributes->children[i]);
    }
    for (uint32_t i = 0; contents && i < contents->count; i++)
        add_content(resolver, &operands, contents->children[i]);
    Expr *element = make_element(resolver, syntax->span, operands);
    resolver->place = outside;
    return element;
}

Expr *resolve_direct_leaf(Resolver *resolver, const Syntax *token) {
    Expr *content = make_constant(resolver, token->span, item_string(token->text));
    if (token->token == TOKEN_DIRECT_COMMENT)
        return make_unary(resolver, EXPR_COMMENT, token->span, content);
    Expr *target = make_constant(resolver, token->span, item_string(token->name.local));
    return make_binary(resolver, EXPR_PROCESSING_INSTRUCTION, token->span, target, content);
}

static Expr *resolve_node_name(Resolver *resolver, NodeKind kind, const Syntax *name) {
    if (name->kind == SYNTAX_TOKEN && kind == NODE_ELEMENT)
        return make_name(resolver, name->span, resolve_element_name(resolver, name));
    if (name->kind == SYNTAX_TOKEN && kind == NODE_ATTRIBUTE)
        return make_name(resolver, name->span, resolve_name(resolver, name, BYTES("")));
    return resolve_expr(resolver, name);
}

Expr *resolve_computed_node(Resolver *resolver, const Syntax *syntax) {
    static const ExprKind constructors[] = {
        [NODE_DOCUMENT] = EXPR_DOCUMENT,   [NODE_ATTRIBUTE] = EXPR_ATTRIBUTE,
        [NODE_TEXT] = EXPR_TEXT,           [NODE_COMMENT] = EXPR_COMMENT,
        [NODE_NAMESPACE] = EXPR_NAMESPACE, [NODE_PROCESSING_INSTRUCTION] = EXPR_PROCESSING_INSTRUCTION,
    };
    const NodeKind kind = (NodeKind)syntax->children[0]->value;
    Operands operands = {0};
    if (syntax->children[1])
        operands_add(resolver, &operands, resolve_node_name(resolver, kind, syntax->children[1]));
    operands_add(resolver, &operands, resolve_expr(resolver, syntax->children[2]));
    if (kind == NODE_ELEMENT)
        return make_element(resolver, syntax->span, operands);
    return make_expr(resolver, constructors[kind], syntax->span, operands.count, operands.items);
}
