/* Sequence types and node tests. */
#include "galaxlite/core/resolve/resolver.h"

#include "base/diagnostic.h"

const SequenceType *simple_type(Resolver *resolver, ItemType type, Occurrence occurrence) {
    const SequenceType simple = {.occurrence = occurrence, .type = type};
    return arena_copy(resolver->arena, &simple, sizeof simple);
}

/* `code` is for a name that is no type. */
static ItemType resolve_type_name(Resolver *resolver, const Syntax *written, const char *code) {
    const QName name = resolve_element_name(resolver, written);
    ItemType type = TYPE_STRING;
    if ((bytes_is(name.uri, NAMESPACE_XS) && type_by_local_name(name.local, &type)) || resolver->failed)
        return type;
    Suggestion similar = {.typed = name.local};
    for (ItemType known = TYPE_UNTYPED_ATOMIC; known < TYPE_COUNT; known++)
        suggestion_offer(&similar, bytes_from(bytes_of(type_name(known)), strlen("xs:")));
    fail(mistake(resolver), code, written->span, "there is no type %.*s", BYTES_ARG(written->text));
    if (word_list_contains("item node element attribute text comment", written->text))
        error_hint(resolver->err, "did you mean %.*s()?", BYTES_ARG(written->text));
    else if (similar.best.length)
        error_hint(resolver->err, "did you mean xs:%.*s?", BYTES_ARG(similar.best));
    return TYPE_STRING;
}

static ItemType resolve_atomic_type(Resolver *resolver, const Syntax *name) {
    const ItemType type = resolve_type_name(resolver, name, "XPST0051");
    if (type >= TYPE_NMTOKENS)
        fail(mistake(resolver), "XPST0051", name->span, "%s is not an atomic type", type_name(type));
    return type;
}

bool is_cast_target(ItemType type) {
    return type != TYPE_NOTATION && type != TYPE_ANY_ATOMIC && type < TYPE_ANY_SIMPLE;
}

ItemType resolve_cast_target(Resolver *resolver, const Syntax *name) {
    const ItemType type = resolve_type_name(resolver, name, "XQST0052");
    if (!is_cast_target(type))
        fail(mistake(resolver), type > TYPE_ANY_SIMPLE ? "XQST0052" : "XPST0080", name->span,
             "nothing can be cast to %.*s", BYTES_ARG(name->text));
    return type;
}

static NodeTest resolve_name_test(Resolver *resolver, const Syntax *name, NodeKind kind) {
    NodeTest test = {.kind = kind};
    if (name->token == TOKEN_STAR)
        return test;
    test.tests_uri = !bytes_is(name->name.prefix, "*");
    test.tests_local = !bytes_is(name->name.local, "*");
    if (!test.tests_uri)
        test.name.local = name->name.local;
    else
        test.name = kind == NODE_ATTRIBUTE ? resolve_name(resolver, name, BYTES(""))
                                           : resolve_element_name(resolver, name);
    return test;
}

static NodeTest instruction_test(Resolver *resolver, const Syntax *target) {
    const Bytes name = bytes_trim(target->text);
    if (!is_ncname(name))
        fail(mistake(resolver), "XPTY0004", target->span,
             "this cannot be the name of a processing instruction");
    return (NodeTest){.kind = NODE_PROCESSING_INSTRUCTION, .tests_local = true, .name.local = name};
}

static NodeTest resolve_kind_test(Resolver *resolver, const Syntax *syntax) {
    const Syntax *keyword = syntax->children[0], *argument = syntax->children[1], *type = syntax->children[2];
    NodeTest test = {.kind = (NodeKind)keyword->value};
    if (!argument)
        return test;
    if (test.kind == NODE_PROCESSING_INSTRUCTION)
        return instruction_test(resolver, argument);
    if (test.kind == NODE_DOCUMENT) {
        const NodeTest element = resolve_kind_test(resolver, argument);
        test.element = arena_copy(resolver->arena, &element, sizeof element);
        return test;
    }
    test = resolve_name_test(resolver, argument, test.kind);
    if (keyword->token == TOKEN_SCHEMA_ELEMENT || keyword->token == TOKEN_SCHEMA_ATTRIBUTE)
        fail(mistake(resolver), "XPST0008", argument->span, "no schema declares %.*s",
             BYTES_ARG(argument->text));
    if (type) {
        test.tests_type = true;
        test.type = resolve_type_name(resolver, type, "XPST0008");
    }
    return test;
}

NodeTest resolve_node_test(Resolver *resolver, const Syntax *test, NodeKind principal) {
    return test->kind == SYNTAX_KIND_TEST ? resolve_kind_test(resolver, test)
                                          : resolve_name_test(resolver, test, principal);
}

static const Signature *resolve_signature(Resolver *resolver, const Syntax *test) {
    const Syntax *annotations = test->children[0], *parameters = test->children[1];
    check_annotations(resolver, annotations);

    if (!parameters)
        return NULL;
    const SequenceType **types = ARENA_ARRAY(resolver->arena, const SequenceType *, parameters->count);
    for (uint32_t i = 0; i < parameters->count; i++)
        types[i] = resolve_type(resolver, parameters->children[i]);
    const Signature signature = {parameters->count, types, resolve_type(resolver, test->children[2])};
    return arena_copy(resolver->arena, &signature, sizeof signature);
}

static SequenceType *item_type_of(Resolver *resolver, const Syntax *syntax) {
    SequenceType *type = ARENA_NEW(resolver->arena, SequenceType);
    type->occurrence = OCCURS_ONCE;
    switch (syntax->kind) {
    case SYNTAX_ANY_ITEM:
        type->type = TYPE_ANY;
        break;
    case SYNTAX_KIND_TEST:
        type->type = TYPE_NODE;
        type->node = resolve_kind_test(resolver, syntax);
        break;
    case SYNTAX_FUNCTION_TEST:
        type->type = TYPE_FUNCTION;
        type->signature = resolve_signature(resolver, syntax);
        break;
    case SYNTAX_MAP_TEST:
        type->type = TYPE_MAP;
        type->key =
            syntax->children[0] ? resolve_atomic_type(resolver, syntax->children[0]) : TYPE_ANY_ATOMIC;
        type->member = syntax->children[1] ? resolve_type(resolver, syntax->children[1]) : NULL;
        break;
    case SYNTAX_ARRAY_TEST:
        type->type = TYPE_ARRAY;
        type->member = syntax->children[0] ? resolve_type(resolver, syntax->children[0]) : NULL;
        break;
    default:
        type->type = resolve_atomic_type(resolver, syntax);
    }
    return type;
}

const SequenceType *resolve_item_type(Resolver *resolver, const Syntax *type) {
    return item_type_of(resolver, type);
}

const SequenceType *resolve_type(Resolver *resolver, const Syntax *type) {
    if (!type)
        return &any_sequence_type;
    const Syntax *item = type->children[0], *indicator = type->children[1];
    if (!item)
        return simple_type(resolver, TYPE_ANY, OCCURS_NEVER);
    SequenceType *resolved = item_type_of(resolver, item);
    if (indicator)
        resolved->occurrence = indicator->token == TOKEN_STAR   ? OCCURS_ANY
                               : indicator->token == TOKEN_PLUS ? OCCURS_AT_LEAST_ONCE
                                                                : OCCURS_OPTIONAL;
    return resolved;
}
