/* xml_to_json.c: fn:xml-to-json, from the XML representation of JSON back to its text. */
#include "base/text_reader.h"
#include "base/utf8.h"
#include "galaxlite/functions/json_reader.h"
#include "galaxlite/functions/options.h"
#include "galaxlite/serialize/escape.h"
#include "galaxlite/serialize/methods.h"
#include "galaxlite/xdm/lexical.h"
#include "galaxlite/xdm/map.h"

#include <math.h>

typedef struct Converter {
    Run *run;
    Arena *arena;
    Buffer out;
    bool indents;
} Converter;

/* What an element's name and attributes say. */
typedef struct JsonElement {
    Node node;
    JsonKind kind;
    Bytes key; /* With NULL data if it has none. */
    bool is_escaped, has_escaped_key;
} JsonElement;

static bool fail_invalid(Node element, const char *problem, Error *err) {
    return fail(err, "FOJS0006", NO_SPAN, "the element %.*s does not represent JSON: %s",
                BYTES_ARG(node_name(element)->local), problem);
}

static bool read_attribute(const Converter *converter, Node attribute, JsonElement *element, Error *err) {
    const QName *name = node_name(attribute);
    Bytes text;
    if (name->uri.length && !bytes_is(name->uri, NAMESPACE_FN))
        return true;
    if (!node_string_value(attribute, converter->arena, &text, err))
        return false;
    if (!name->uri.length && bytes_is(name->local, "key")) {
        element->key = text.data ? text : BYTES("");
        return true;
    }
    Item flag;
    const bool is_for_key = bytes_is(name->local, "escaped-key");
    if (name->uri.length || !(is_for_key || bytes_is(name->local, "escaped")) ||
        !lexical_parse(text, TYPE_BOOLEAN, NULL, converter->arena, &flag, err))
        return fail_invalid(element->node, "it has a wrong attribute", err);
    *(is_for_key ? &element->has_escaped_key : &element->is_escaped) = flag.boolean;
    return true;
}

static bool read_element(const Converter *converter, Node node, JsonElement *element, Error *err) {
    const QName *name = node_name(node);
    *element = (JsonElement){node};
    while (element->kind < JSON_NULL && !bytes_is(name->local, json_element_names[element->kind]))
        element->kind++;
    if (!bytes_is(name->local, json_element_names[element->kind]) || !bytes_is(name->uri, NAMESPACE_FN))
        return fail_invalid(node, "its name or its namespace is wrong", err);
    Seq attributes;
    bool ok = node_select(node, AXIS_ATTRIBUTE, &any_node_test, converter->arena, &attributes, err);
    for (size_t i = 0; ok && i < attributes.count; i++)
        ok = read_attribute(converter, attributes.items[i].node, element, err);
    return ok;
}

/* Escapes in an escaped text stay as they are. *plain is the text without them. */
static bool write_string(Converter *converter, Bytes text, bool is_escaped, Bytes *plain, Error *err) {
    Buffer unescaped = {0};
    bool ok = true;
    buffer_append_char(&converter->out, '"');
    while (ok && text.length > 0) {
        const size_t end = is_escaped ? bytes_find(text, BYTES("\\")) : BYTES_NOT_FOUND;
        const Bytes ordinary = end == BYTES_NOT_FOUND ? text : bytes_slice(text, 0, end);
        buffer_append(&unescaped, ordinary);
        ok = escape_append(&converter->out, ordinary, ESCAPE_JSON, &default_serialization, err);
        const Bytes escape = text = bytes_from(text, ordinary.length);
        uint32_t unit;
        if (json_take_escape(&text, &unit))
            utf8_append(&unescaped, unit);
        else if (text.length > 0)
            ok = fail(err, "FOJS0007", NO_SPAN, "an escaped string holds an escape that JSON does not have");
        buffer_append(&converter->out, bytes_slice(escape, 0, escape.length - text.length));
    }
    buffer_append_char(&converter->out, '"');
    *plain = buffer_finish(&unescaped, converter->arena);
    return ok;
}

static bool write_simple(Converter *converter, const JsonElement *element, Error *err) {
    Seq children;
    Bytes text;
    if (!node_select(element->node, AXIS_CHILD, &any_element_test, converter->arena, &children, err) ||
        !node_string_value(element->node, converter->arena, &text, err))
        return false;
    if (children.count > 0)
        return fail_invalid(element->node, "it holds an element", err);
    if (element->kind == JSON_STRING)
        return write_string(converter, text, element->is_escaped, &text, err);
    if (element->kind == JSON_NULL) {
        buffer_append_text(&converter->out, "null");
        return bytes_trim(text).length == 0 || fail_invalid(element->node, "it holds text", err);
    }
    Item value;
    const bool is_number = element->kind == JSON_NUMBER;
    if (!lexical_parse(text, is_number ? TYPE_DOUBLE : TYPE_BOOLEAN, NULL, converter->arena, &value, err) ||
        (is_number && !isfinite(value.real)))
        return fail_invalid(element->node, "its text is not a value of its type", err);
    atomic_append(&converter->out, &value);
    return true;
}

static bool write_key(Converter *converter, const JsonElement *member, MapBuilder *keys, Error *err) {
    if (!member->key.data)
        return fail_invalid(member->node, "it is in a map and has no key", err);
    Item key = {TYPE_STRING};
    if (!write_string(converter, member->key, member->has_escaped_key, &key.text, err))
        return false;
    buffer_append_text(&converter->out, converter->indents ? ": " : ":");
    bool is_new;
    map_builder_entry(keys, converter->arena, &key, &is_new);
    return is_new || fail_invalid(member->node, "its map already has that key", err);
}

/* Text among them must be white space. */
static bool member_elements(const Converter *converter, Node parent, Seq *members, Error *err) {
    Seq texts;
    if (!node_select(parent, AXIS_CHILD, &(NodeTest){NODE_TEXT}, converter->arena, &texts, err))
        return false;
    for (size_t i = 0; i < texts.count; i++) {
        Bytes text;
        if (!node_string_value(texts.items[i].node, converter->arena, &text, err))
            return false;
        if (bytes_trim(text).length > 0)
            return fail(err, "FOJS0006", NO_SPAN,
                        "text cannot stand among the elements that represent JSON values");
    }
    return node_select(parent, AXIS_CHILD, &any_element_test, converter->arena, members, err);
}

static bool write_element(Converter *converter, const JsonElement *element, uint32_t depth, Error *err) {
    if (element->kind > JSON_ARRAY)
        return write_simple(converter, element, err);
    Seq members = EMPTY_SEQ;
    MapBuilder keys = {0};
    if (!run_has_stack(converter->run, err) || !member_elements(converter, element->node, &members, err))
        return false;
    buffer_append_char(&converter->out, element->kind == JSON_MAP ? '{' : '[');
    for (size_t i = 0; i < members.count; i++) {
        buffer_append_text(&converter->out, i ? "," : "");
        if (converter->indents)
            append_line_break(&converter->out, depth + 1);
        JsonElement member;
        if (!read_element(converter, members.items[i].node, &member, err) ||
            (element->kind == JSON_MAP && !write_key(converter, &member, &keys, err)) ||
            !write_element(converter, &member, depth + 1, err))
            return false;
    }
    if (converter->indents && members.count > 0)
        append_line_break(&converter->out, depth);
    buffer_append_char(&converter->out, element->kind == JSON_MAP ? '}' : ']');
    return true;
}

static bool fn_xml_to_json(const Call *call, Seq *result, Error *err) {
    Converter converter = {call->scope->run, call->arena};
    Seq top = call->arguments[0];
    if (!option_flag(call, "indent", &converter.indents, err))
        return false;
    if (top.count == 0)
        return return_empty(result);
    if (node_kind(top.items->node) == NODE_DOCUMENT &&
        !member_elements(&converter, top.items->node, &top, err))
        return false;
    if (top.count != 1 || node_kind(top.items->node) != NODE_ELEMENT)
        return fail(err, "FOJS0006", NO_SPAN,
                    "fn:xml-to-json needs an element, or a document with one element");
    JsonElement element;
    const bool ok = read_element(&converter, top.items->node, &element, err) &&
                    write_element(&converter, &element, 0, err);
    return return_buffer(call, &converter.out, result) && ok;
}

const Builtin xml_to_json_functions[] = {
    {"fn:xml-to-json", "(node()?, map(*)) as xs:string?", 1, fn_xml_to_json},
    {0},
};
