/* assertions.c: the suite's ways to state a result. An error passes only with the expected code. */
#include "tests/qt3/trial.h"

#include "galaxlite/serialize/serializer.h"
#include "galaxlite/xdm/lexical.h"
#include "galaxlite/xdm/xml.h"

#include <stdlib.h>

/* The assertions that are expressions over $result, with their text between the two parts. That text is
 * XPath, in whose strings an ampersand or a carriage return stands for itself. */
static const struct {
    const char *name, *before, *after;
} EXPRESSIONS[] = {
    {"assert", "boolean((", "))"},
    {"assert-deep-eq", "deep-equal($result, (", "))"},
    {"assert-eq", "let $expected := (",
     ") return count($result) eq 1 and ($result = $expected or $result != $result and $expected != $expected)"},
    {"assert-permutation", "let $expected := (",
     ") return count($result) eq count($expected) and (every $item in $expected satisfies "
     "count($result[deep-equal(., $item)]) eq count($expected[deep-equal(., $item)]))"},
    {"assert-type", "$result instance of ", ""},
};

static bool is_boolean(Seq value, bool expected) {
    return value.count == 1 && value.items->type == TYPE_BOOLEAN && value.items->boolean == expected;
}

/* Writes those characters as references. */
static const char *escaped(Bytes text, const char *characters, Arena *arena) {
    Buffer out = {0};
    for (size_t i = 0; i < text.length; i++)
        if (strchr(characters, text.data[i]))
            buffer_printf(&out, "&#%d;", text.data[i]);
        else
            buffer_append_char(&out, text.data[i]);
    return buffer_finish(&out, arena).data;
}

static bool is_true(Trial *trial, const char *expression) {
    const Outcome outcome = trial_evaluate(trial, bytes_of(expression));
    return outcome.succeeded && is_boolean(outcome.value, true);
}

static bool has_flag(Node assertion, const char *name, Arena *arena) {
    const char *value = attribute_of(assertion, name, arena);
    return value && (strcmp(value, "true") == 0 || strcmp(value, "1") == 0);
}

static const char *code_of(const Error *error, Arena *arena) {
    const RaisedError *raised = error->raised;
    if (!raised || bytes_is(raised->code.uri, NAMESPACE_ERR))
        return raised ? arena_string(arena, raised->code.local) : error->code;
    return arena_printf(arena, "Q{%.*s}%.*s", BYTES_ARG(raised->code.uri), BYTES_ARG(raised->code.local));
}

static bool is_expected_error(const Error *error, Node assertion, Arena *arena) {
    const char *expected = attribute_of(assertion, "code", arena);
    return strcmp(expected, "*") == 0 || strcmp(expected, code_of(error, arena)) == 0;
}

static bool serialize_as_declared(const Outcome *outcome, Arena *arena, Bytes *text, Error *err) {
    Serialization parameters;
    return serialization_from_prolog(&parameters, query_program(outcome->query), arena, err) &&
           serialize_to_text(outcome->value, &parameters, arena, text, err);
}

static bool serialization_matches(Trial *trial, Node assertion) {
    Arena *arena = &trial->arena;
    const char *flags = attribute_of(assertion, "flags", arena);
    Bytes text;
    Error error;
    return serialize_as_declared(&trial->outcome, arena, &text, &error) &&
           is_true(trial,
                   arena_printf(arena, "matches('%s', '%s', '%s')", escaped(text, "'&\r", arena),
                                escaped(content_of(assertion, arena), "'&\r", arena), flags ? flags : ""));
}

static Bytes string_of(const Item *item, Arena *arena) {
    Bytes text = BYTES("(no string value)");
    Error impossible;
    if (item->type == TYPE_NODE)
        node_string_value(item->node, arena, &text, &impossible);
    return type_is_atomic(item->type) ? atomic_text(item, arena) : text;
}

static bool has_string_value(Seq value, Node assertion, Arena *arena) {
    Buffer joined = {0};
    for (size_t i = 0; i < value.count; i++) {
        buffer_append_text(&joined, i ? " " : "");
        buffer_append(&joined, string_of(&value.items[i], arena));
    }
    const Bytes actual = buffer_finish(&joined, arena), expected = content_of(assertion, arena);
    if (has_flag(assertion, "normalize-space", arena))
        return bytes_equal(collapse_space(actual, arena), collapse_space(expected, arena));
    return bytes_equal(actual, expected);
}

static bool same_namespaces(Node a, Node b, Arena *arena) {
    const NamespaceBinding *bindings, *others;
    const size_t count = node_namespaces(a, arena, &bindings);
    const NamespaceScope *scope = node_namespace_scope(b, arena);
    Bytes uri;
    for (size_t i = 0; i < count; i++)
        if (!namespace_resolve(scope, bindings[i].prefix, &uri) || !bytes_equal(uri, bindings[i].uri))
            return false;
    return count == node_namespaces(b, arena, &others);
}

static Seq along(Node node, Axis axis, Arena *arena) {
    Seq nodes;
    Error impossible;
    node_select(node, axis, &any_node_test, arena, &nodes, &impossible);
    return nodes;
}

/* As canonical XML would compare them. */
static bool same_xml(const Item *a, const Item *b, bool ignores_prefixes, Arena *arena) {
    const NodeKind kind = node_kind(a->node);
    const QName *name = node_name(a->node), *other = node_name(b->node);
    if (kind != node_kind(b->node) ||
        (name &&
         !(qname_equal(name, other) && (ignores_prefixes || bytes_equal(name->prefix, other->prefix)))))
        return false;
    if (kind != NODE_ELEMENT && kind != NODE_DOCUMENT)
        return bytes_equal(string_of(a, arena), string_of(b, arena));
    const Seq attributes = along(a->node, AXIS_ATTRIBUTE, arena),
              others = along(b->node, AXIS_ATTRIBUTE, arena);
    const Seq children = along(a->node, AXIS_CHILD, arena),
              other_children = along(b->node, AXIS_CHILD, arena);
    size_t matched = 0;
    for (size_t i = 0; i < attributes.count * others.count; i++)
        matched += same_xml(&attributes.items[i / others.count], &others.items[i % others.count],
                            ignores_prefixes, arena);
    bool same = matched == attributes.count && matched == others.count &&
                children.count == other_children.count &&
                (ignores_prefixes || same_namespaces(a->node, b->node, arena));
    for (size_t i = 0; same && i < children.count; i++)
        same = same_xml(&children.items[i], &other_children.items[i], ignores_prefixes, arena);
    return same;
}

static bool has_xml(Seq value, Node assertion, Arena *arena) {
    Bytes actual, expected = content_of(assertion, arena);
    if (bytes_starts_with(expected, BYTES("<?xml ")))
        expected = bytes_trim(bytes_from(expected, bytes_find(expected, BYTES("?>")) + 2));
    Item a = {TYPE_NODE}, b = {TYPE_NODE};
    Error error;
    if (!serialize_to_text(value, &default_serialization, arena, &actual, &error))
        return false;
    if (bytes_starts_with(actual, BYTES("<")) && bytes_ends_with(actual, BYTES(">")))
        expected = bytes_trim(expected);
    return bytes_equal(actual, expected) ||
           (xml_read_fragment(actual, &(TreeOrigin){tree_next_rank()}, arena, &a.node, &error) &&
            xml_read_fragment(expected, &(TreeOrigin){tree_next_rank()}, arena, &b.node, &error) &&
            same_xml(&a, &b, has_flag(assertion, "ignore-prefixes", arena), arena));
}

static bool holds_of_value(Trial *trial, Bytes kind, Node assertion) {
    Arena *arena = &trial->arena;
    const Seq value = trial->outcome.value;
    for (size_t i = 0; i < COUNT_OF(EXPRESSIONS); i++)
        if (bytes_is(kind, EXPRESSIONS[i].name))
            return is_true(trial, arena_printf(arena, "%s%s%s", EXPRESSIONS[i].before,
                                               escaped(content_of(assertion, arena), "&\r", arena),
                                               EXPRESSIONS[i].after));
    if (bytes_is(kind, "assert-true") || bytes_is(kind, "assert-false"))
        return is_boolean(value, bytes_is(kind, "assert-true"));
    if (bytes_is(kind, "assert-empty"))
        return value.count == 0;
    if (bytes_is(kind, "assert-count"))
        return value.count == strtoull(content_of(assertion, arena).data, NULL, 10);
    if (bytes_is(kind, "assert-string-value"))
        return has_string_value(value, assertion, arena);
    if (bytes_is(kind, "assert-xml"))
        return has_xml(value, assertion, arena);
    if (bytes_is(kind, "serialization-matches"))
        return serialization_matches(trial, assertion);
    Bytes text;
    Error error;
    return bytes_is(kind, "assert-serialization-error") &&
           !serialize_as_declared(&trial->outcome, arena, &text, &error) &&
           is_expected_error(&error, assertion, arena);
}

bool assertion_holds(Trial *trial, Node assertion) {
    const Outcome *outcome = &trial->outcome;
    const Bytes kind = node_name(assertion)->local;
    const Seq parts = children_named(assertion, NULL, &trial->arena);
    if (bytes_is(kind, "any-of") || bytes_is(kind, "all-of")) {
        const bool deciding = bytes_is(kind, "any-of");
        for (size_t i = 0; i < parts.count; i++)
            if (assertion_holds(trial, parts.items[i].node) == deciding)
                return deciding;
        return !deciding;
    }
    if (!outcome->succeeded)
        return (bytes_is(kind, "error") || bytes_is(kind, "assert-serialization-error")) &&
               is_expected_error(&outcome->error, assertion, &trial->arena);
    return bytes_is(kind, "not") ? !assertion_holds(trial, parts.items->node)
                                 : holds_of_value(trial, kind, assertion);
}

void outcome_describe(Buffer *out, const Outcome *outcome, Arena *arena) {
    Serialization adaptive = forgiving_serialization;
    adaptive.method = METHOD_ADAPTIVE;
    adaptive.item_separator = BYTES(", ");
    Error error = outcome->error;
    Bytes text;
    if (outcome->succeeded && (query_program(outcome->query)->output_option_count > 0
                                   ? serialize_as_declared(outcome, arena, &text, &error)
                                   : serialize_to_text(outcome->value, &adaptive, arena, &text, &error)))
        buffer_append(out, text.length ? text : BYTES("()"));
    else
        buffer_printf(out, "error %s: %s", code_of(&error, arena), error.message);
}
