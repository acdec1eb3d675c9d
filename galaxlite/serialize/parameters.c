#include "galaxlite/serialize/parameters.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "galaxlite/exec/eval.h"
#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/file_uri.h"
#include "galaxlite/xdm/lexical.h"
#include "galaxlite/xdm/map.h"
#include "galaxlite/xdm/uri.h"
#include "galaxlite/xdm/xml.h"

#define DEFAULTS \
    .encoding_name = BYTES_INIT("UTF-8"), .escape_uri_attributes = true, .include_content_type = true, \
    .omit_xml_declaration = true

const Serialization default_serialization = {DEFAULTS};
const Serialization forgiving_serialization = {DEFAULTS, .allow_duplicate_names = true,
                                               .replaces_characters = true, .is_forgiving = true};

const CharacterMapping *serialization_mapping(const Serialization *parameters, uint32_t character) {
    for (size_t i = 0; i < parameters->mapping_count; i++)
        if (parameters->mappings[i].character == character)
            return &parameters->mappings[i];
    return NULL;
}

bool serialization_is_html5(const Serialization *parameters) {
    if (parameters->method != METHOD_HTML)
        return parameters->method == METHOD_XHTML && bytes_starts_with(parameters->html_version, BYTES("5"));
    const Bytes version = parameters->html_version.data ? parameters->html_version : parameters->version;
    return !version.data || bytes_starts_with(version, BYTES("5"));
}

typedef enum ValueKind {
    VALUE_BOOLEAN,
    VALUE_TEXT,
    VALUE_TOKEN,
    VALUE_PUBLIC_ID,
    VALUE_SYSTEM_ID,
    VALUE_DECIMAL,
    VALUE_NAMES,
    VALUE_METHOD,
    VALUE_NODE_METHOD,
    VALUE_STANDALONE,
    VALUE_ENCODING,
    VALUE_NORMALIZATION,
    VALUE_CHARACTER_MAP,
} ValueKind;

typedef struct Parameter {
    const char *name;
    ValueKind kind;
    size_t offset;
} Parameter;

#define AT(member) offsetof(Serialization, member)

static const Parameter all_parameters[] = {
    {"allow-duplicate-names", VALUE_BOOLEAN, AT(allow_duplicate_names)},
    {"byte-order-mark", VALUE_BOOLEAN, AT(byte_order_mark)},
    {"cdata-section-elements", VALUE_NAMES, AT(cdata_elements)},
    {"doctype-public", VALUE_PUBLIC_ID, AT(doctype_public)},
    {"doctype-system", VALUE_SYSTEM_ID, AT(doctype_system)},
    {"encoding", VALUE_ENCODING, AT(encoding_name)},
    {"escape-uri-attributes", VALUE_BOOLEAN, AT(escape_uri_attributes)},
    {"html-version", VALUE_DECIMAL, AT(html_version)},
    {"include-content-type", VALUE_BOOLEAN, AT(include_content_type)},
    {"indent", VALUE_BOOLEAN, AT(indent)},
    {"item-separator", VALUE_TEXT, AT(item_separator)},
    {"json-node-output-method", VALUE_NODE_METHOD, AT(json_node_method)},
    {"media-type", VALUE_TOKEN, AT(media_type)},
    {"method", VALUE_METHOD, AT(method)},
    {"normalization-form", VALUE_NORMALIZATION, AT(normalization)},
    {"omit-xml-declaration", VALUE_BOOLEAN, AT(omit_xml_declaration)},
    {"standalone", VALUE_STANDALONE, AT(standalone)},
    {"suppress-indentation", VALUE_NAMES, AT(unindented_elements)},
    {"undeclare-prefixes", VALUE_BOOLEAN, AT(undeclare_prefixes)},
    {"use-character-maps", VALUE_CHARACTER_MAP, AT(mappings)},
    {"version", VALUE_TOKEN, AT(version)},
};

/* Where the parameters go, and how to read and to refuse their values. */
typedef struct Setter {
    Serialization *parameters;
    Arena *arena;
    const char *invalid_code;
    const NamespaceScope *namespaces;
} Setter;

static const Parameter *find_parameter(Bytes name) {
    for (size_t i = 0; i < COUNT_OF(all_parameters); i++)
        if (bytes_is(name, all_parameters[i].name))
            return &all_parameters[i];
    return NULL;
}

static void *member_of(const Setter *setter, const Parameter *parameter) {
    return (char *)setter->parameters + parameter->offset;
}

/* The position of the word in a list that ends with NULL, or -1. */
static int find_word(Bytes word, const char *const *words) {
    for (int i = 0; words[i]; i++)
        if (bytes_is(word, words[i]))
            return i;
    return -1;
}

static bool parse_boolean(Bytes text, bool *value) {
    const int position = find_word(text, (const char *const[]){"no", "yes", "false", "true", "0", "1", NULL});
    *value = position % 2 == 1;
    return position >= 0;
}

static bool parse_name(Bytes text, const NamespaceScope *namespaces, QName *name) {
    return eqname_parse(text, namespaces, name) &&
           (name->local.length < text.length || namespace_resolve(namespaces, BYTES(""), &name->uri));
}

static bool parse_names(const Setter *setter, Bytes text, NameList *list) {
    *list = (NameList){0};
    while (text.length > 0) {
        size_t end = 0;
        while (end < text.length && !ascii_is_space(text.data[end]))
            end++;
        QName name;
        if (!parse_name(bytes_slice(text, 0, end), setter->namespaces, &name))
            return false;
        ARENA_APPEND(setter->arena, list->names, list->count, name);
        text = bytes_trim(bytes_from(text, end));
    }
    return true;
}

static bool parse_method(Bytes text, Method last, Method *method) {
    static const char *const names[] = {"xml", "xhtml", "html", "text", "json", "adaptive", NULL};
    const int position = find_word(bytes_starts_with(text, BYTES("Q{}")) ? bytes_from(text, 3) : text, names);
    *method = (Method)position;
    return position >= 0 && *method <= last;
}

static bool is_public_id(Bytes text) {
    for (size_t i = 0; i < text.length; i++)
        if (!ascii_is_alphanumeric(text.data[i]) &&
            !(text.data[i] && strchr(" \r\n-'()+,./:=?;!*#@$_%", text.data[i])))
            return false;
    return true;
}

static bool set_encoding(Serialization *parameters, Bytes name, Error *err) {
    static const struct {
        const char *name;
        Encoding encoding;
    } known[] = {{"utf-8", ENCODING_UTF8},
                 {"utf-16", ENCODING_UTF16},
                 {"iso-8859-1", ENCODING_LATIN1},
                 {"us-ascii", ENCODING_ASCII},
                 {"ascii", ENCODING_ASCII}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (ascii_equal_ignoring_case(name, bytes_of(known[i].name))) {
            parameters->encoding = known[i].encoding;
            parameters->encoding_name = name;
            return true;
        }
    fail(err, "SESU0007", NO_SPAN, "the output encoding \"%.*s\" is not supported", BYTES_ARG(name));
    return error_hint(err, "use UTF-8, UTF-16, ISO-8859-1 or US-ASCII");
}

static bool set_normalization(Serialization *parameters, Bytes name, Error *err) {
    const int position = find_word(name, (const char *const[]){"none", "NFC", "NFD", "NFKC", "NFKD", NULL});
    if (position < 0)
        return fail(err, "SESU0011", NO_SPAN, "the normalization form \"%.*s\" is not supported",
                    BYTES_ARG(name));
    parameters->normalization = (Normalization)position;
    return true;
}

static bool store(const Setter *setter, const Parameter *parameter, Bytes text) {
    void *member = member_of(setter, parameter);
    bool flag = false;
    switch (parameter->kind) {
    case VALUE_BOOLEAN:
        return parse_boolean(text, member);
    case VALUE_NAMES:
        return parse_names(setter, text, member);
    case VALUE_METHOD:
    case VALUE_NODE_METHOD:
        return parse_method(text, parameter->kind == VALUE_METHOD ? METHOD_ADAPTIVE : METHOD_TEXT, member);
    case VALUE_STANDALONE:
        *(Standalone *)member = !parse_boolean(text, &flag) ? STANDALONE_OMIT
                                : flag                      ? STANDALONE_YES
                                                            : STANDALONE_NO;
        return *(Standalone *)member != STANDALONE_OMIT || bytes_is(text, "omit");
    default:
        *(Bytes *)member = text.data ? text : BYTES("");
        if (parameter->kind == VALUE_DECIMAL)
            return decimal_parse(text, &(Decimal){0}) == DECIMAL_PARSED;
        if (parameter->kind == VALUE_SYSTEM_ID)
            return bytes_find(text, BYTES("'")) == BYTES_NOT_FOUND ||
                   bytes_find(text, BYTES("\"")) == BYTES_NOT_FOUND;
        return parameter->kind != VALUE_PUBLIC_ID || is_public_id(text);
    }
}

static bool set_from_text(const Setter *setter, const Parameter *parameter, Bytes text, Error *err) {
    if (parameter->kind != VALUE_TEXT)
        text = bytes_trim(text);
    if (parameter->kind == VALUE_ENCODING)
        return set_encoding(setter->parameters, text, err);
    if (parameter->kind == VALUE_NORMALIZATION)
        return set_normalization(setter->parameters, text, err);
    return store(setter, parameter, text) || fail(err, setter->invalid_code, NO_SPAN,
                                                  "\"%.*s\" is not a value of the serialization parameter %s",
                                                  BYTES_ARG(text), parameter->name);
}

static bool add_mapping(const Setter *setter, Bytes character, Bytes replacement, Error *err) {
    Serialization *parameters = setter->parameters;
    if (utf8_length(character) != 1)
        return fail(err, setter->invalid_code, NO_SPAN, "\"%.*s\" in a character map is not one character",
                    BYTES_ARG(character));
    const CharacterMapping mapping = {utf8_next(character, &(size_t){0}), replacement};
    if (serialization_mapping(parameters, mapping.character))
        return fail(err, "SEPM0018", NO_SPAN, "the character \"%.*s\" is mapped twice", BYTES_ARG(character));
    ARENA_APPEND(setter->arena, parameters->mappings, parameters->mapping_count, mapping);
    return true;
}

static Seq nodes_along(Node node, Axis axis, const NodeTest *test, Arena *arena) {
    Seq nodes;
    Error ignored;
    node_select(node, axis, test, arena, &nodes, &ignored);
    return nodes;
}

static bool is_output_element(Node node, const char *local) {
    return node_kind(node) == NODE_ELEMENT &&
           qname_equal(node_name(node), &(QName){.uri = BYTES(NAMESPACE_OUTPUT), .local = bytes_of(local)});
}

/* The element must have just these attributes, apart from any in foreign namespaces. */
static bool read_attributes(Node element, const char *const *names, Bytes *values, size_t count, Arena *arena,
                            Error *err) {
    const Seq attributes = nodes_along(element, AXIS_ATTRIBUTE, &any_node_test, arena);
    size_t own = 0;
    for (size_t i = 0; i < attributes.count; i++) {
        const Bytes uri = node_name(attributes.items[i].node)->uri;
        own += !uri.length || bytes_is(uri, NAMESPACE_OUTPUT);
    }
    bool ok = own == count;
    for (size_t i = 0; ok && i < count; i++) {
        values[i] = node_attribute(element, &(QName){.local = bytes_of(names[i])}, arena);
        ok = values[i].data;
    }
    return ok || fail(err, "SEPM0017", NO_SPAN, "the element output:%.*s has the wrong attributes",
                      BYTES_ARG(node_name(element)->local));
}

static bool fail_unknown_element(Node element, Error *err) {
    return fail(err, "SEPM0017", NO_SPAN, "the element %.*s does not belong among serialization parameters",
                BYTES_ARG(node_name(element)->local));
}

static bool is_foreign(Node element) {
    const Bytes uri = node_name(element)->uri;
    return uri.length && !bytes_is(uri, NAMESPACE_OUTPUT);
}

static bool read_character_maps(const Setter *setter, Node element, Error *err) {
    static const char *const names[] = {"character", "map-string"};
    const Seq children = nodes_along(element, AXIS_CHILD, &any_element_test, setter->arena);
    for (size_t i = 0; i < children.count; i++) {
        const Node child = children.items[i].node;
        Bytes values[COUNT_OF(names)];
        if (is_foreign(child))
            continue;
        if (!is_output_element(child, "character-map"))
            return fail_unknown_element(child, err);
        if (!read_attributes(child, names, values, COUNT_OF(names), setter->arena, err) ||
            !add_mapping(setter, values[0], values[1], err))
            return false;
    }
    return read_attributes(element, NULL, NULL, 0, setter->arena, err);
}

static bool read_parameter(Setter setter, Node element, Error *err) {
    const Parameter *parameter = find_parameter(node_name(element)->local);
    if (!parameter || !is_output_element(element, parameter->name))
        return fail_unknown_element(element, err);
    if (parameter->kind == VALUE_CHARACTER_MAP)
        return read_character_maps(&setter, element, err);
    setter.namespaces = node_namespace_scope(element, setter.arena);
    Bytes value;
    return read_attributes(element, (const char *const[]){"value"}, &value, 1, setter.arena, err) &&
           set_from_text(&setter, parameter, value, err);
}

static bool read_element(Serialization *parameters, Node element, Arena *arena, Error *err) {
    const Seq children = nodes_along(element, AXIS_CHILD, &any_element_test, arena);
    for (size_t i = 0; i < children.count; i++) {
        const Node child = children.items[i].node;
        for (size_t earlier = 0; earlier < i; earlier++)
            if (qname_equal(node_name(child), node_name(children.items[earlier].node)))
                return fail(err, "SEPM0019", NO_SPAN, "the serialization parameter %.*s is given twice",
                            BYTES_ARG(node_name(child)->local));
        if (!is_foreign(child) && !read_parameter((Setter){parameters, arena, "SEPM0017"}, child, err))
            return false;
    }
    return read_attributes(element, NULL, NULL, 0, arena, err);
}

static bool fail_type(const Parameter *parameter, Error *err) {
    return fail(err, "XPTY0004", NO_SPAN, "the serialization parameter %s has a value of the wrong type",
                parameter->name);
}

static bool read_mappings(const Setter *setter, const Parameter *parameter, Seq value, Error *err) {
    if (value.count != 1 || value.items->type != TYPE_MAP)
        return fail_type(parameter, err);
    const MapEntry *entries = map_entries(value.items->map, setter->arena);
    for (size_t i = 0; i < map_size(value.items->map); i++) {
        const MapEntry *entry = &entries[i];
        if (!type_is_string(entry->key.type) || entry->value.count != 1 ||
            !type_is_string(entry->value.items->type))
            return fail_type(parameter, err);
        if (!add_mapping(setter, entry->key.text, entry->value.items->text, err))
            return false;
    }
    return true;
}

static bool suits(ValueKind kind, ItemType type) {
    switch (kind) {
    case VALUE_BOOLEAN:
    case VALUE_STANDALONE:
        return type == TYPE_BOOLEAN || type == TYPE_UNTYPED_ATOMIC;
    case VALUE_DECIMAL:
        return type_is_decimal(type) || type == TYPE_UNTYPED_ATOMIC;
    default:
        return type_is_textual(type) ||
               (type == TYPE_QNAME && (kind == VALUE_METHOD || kind == VALUE_NODE_METHOD));
    }
}

static bool read_entry(const Setter *setter, const Parameter *parameter, Seq value, Error *err) {
    if (parameter->kind == VALUE_CHARACTER_MAP)
        return read_mappings(setter, parameter, value, err);
    if (!seq_atomize(value, setter->arena, &value, err))
        return false;
    if (parameter->kind != VALUE_NAMES)
        return value.count == 1 && suits(parameter->kind, value.items->type)
                   ? set_from_text(setter, parameter, atomic_text(value.items, setter->arena), err)
                   : value.count == 0 || fail_type(parameter, err);
    NameList *list = member_of(setter, parameter);
    for (size_t i = 0; i < value.count; i++) {
        if (value.items[i].type != TYPE_QNAME)
            return fail_type(parameter, err);
        ARENA_APPEND(setter->arena, list->names, list->count, *value.items[i].qname);
    }
    return true;
}

bool serialization_from_item(Serialization *parameters, const Item *item, Arena *arena, Error *err) {
    *parameters = default_serialization;
    if (item->type == TYPE_NODE && is_output_element(item->node, "serialization-parameters"))
        return read_element(parameters, item->node, arena, err);
    if (item->type != TYPE_MAP)
        return fail(err, "XPTY0004", NO_SPAN,
                    "serialization parameters must be a map or an output:serialization-parameters element");
    const Setter setter = {parameters, arena, "SEPM0016"};
    for (size_t i = 0; i < COUNT_OF(all_parameters); i++) {
        const Item key = item_string(bytes_of(all_parameters[i].name));
        const Seq *value = map_get(item->map, &key);
        if (value && value->count > 0 && !read_entry(&setter, &all_parameters[i], *value, err))
            return false;
    }
    return true;
}

static bool read_document(Serialization *parameters, Bytes reference, Bytes base_uri, Arena *arena,
                          Error *err) {
    const char *path = file_uri_path(uri_resolve(bytes_trim(reference), base_uri, arena), arena);
    Node document;
    if (!path || !xml_read_file(path, &(TreeOrigin){tree_next_rank()}, arena, &document, err))
        return fail(err, "XQST0119", NO_SPAN, "cannot read \"%.*s\" as XML", BYTES_ARG(reference));
    const Node element = nodes_along(document, AXIS_CHILD, &any_element_test, arena).items->node;
    return is_output_element(element, "serialization-parameters")
               ? read_element(parameters, element, arena, err)
               : fail_unknown_element(element, err);
}

bool serialization_from_prolog(Serialization *parameters, const Program *program, Arena *arena, Error *err) {
    *parameters = default_serialization;
    parameters->omit_xml_declaration = false;
    const OutputOption *options = program->output_options;
    for (uint32_t i = 0; i < program->output_option_count; i++)
        if (bytes_is(options[i].name, "parameter-document") &&
            !read_document(parameters, options[i].value, program->statics->module->base_uri, arena, err))
            return error_locate(err, options[i].span);
    const Setter setter = {parameters, arena, "SEPM0016", program->statics->namespaces};
    for (uint32_t i = 0; i < program->output_option_count; i++) {
        const Parameter *parameter = find_parameter(options[i].name);
        if (parameter && parameter->kind != VALUE_CHARACTER_MAP &&
            !set_from_text(&setter, parameter, options[i].value, err))
            return error_locate(err, options[i].span);
    }
    return true;
}
