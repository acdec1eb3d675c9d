/* json.c: JSON text as maps and arrays, or in its XML representation. */
#include "base/floating.h"
#include "base/text_reader.h"
#include "galaxlite/functions/json_reader.h"
#include "galaxlite/functions/options.h"
#include "galaxlite/functions/resources.h"
#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/builder.h"
#include "galaxlite/xdm/map.h"

typedef struct JsonParser {
    JsonReader reader;
    Arena *arena;
    Duplicates duplicates;
    TreeBuilder *builder; /* For the XML representation. */
} JsonParser;

/* `other_policy` is the one that the function allows besides reject and use-first. */
static bool read_options(const Call *call, Duplicates other_policy, JsonParser *parser, Error *err) {
    static const SequenceType string = {OCCURS_ONCE, TYPE_STRING}, *const parameters[] = {&string};
    static const Signature signature = {1, parameters, &string};
    static const SequenceType fallback_type = {OCCURS_ONCE, TYPE_FUNCTION, .signature = &signature};
    const uint32_t allowed = 1U << DUPLICATES_REJECT | 1U << DUPLICATES_USE_FIRST | 1U << other_policy;
    JsonReader *reader = &parser->reader;
    reader->run = call->scope->run;
    parser->arena = call->arena;
    bool is_liberal; /* It permits extensions, and we have none. */
    if (!option_flag(call, "liberal", &is_liberal, err) ||
        !option_flag(call, "escape", &reader->keeps_escapes, err) ||
        !option_item(call, "fallback", &fallback_type, &reader->fallback, err) ||
        !option_duplicates(call, allowed, &parser->duplicates, err))
        return false;
    return !reader->keeps_escapes || !reader->fallback ||
           fail(err, "FOJS0005", NO_SPAN, "the options \"escape\" and \"fallback\" exclude each other");
}

static void start_reading(JsonParser *parser, Bytes text) {
    take_text(&text, BYTES("\xEF\xBB\xBF"));
    parser->reader.text = parser->reader.rest = text;
}

/* NULL on failure. */
static MapEntry *enter_key(const JsonParser *parser, MapBuilder *map, Bytes name, bool *is_new, Error *err) {
    const Item key = item_string(name);
    MapEntry *entry = map_builder_entry(map, parser->arena, &key, is_new);
    if (*is_new || parser->duplicates != DUPLICATES_REJECT)
        return entry;
    fail(err, "FOJS0003", NO_SPAN, "a JSON object has the key \"%.*s\" twice", BYTES_ARG(name));
    return NULL;
}

static bool parse_value(JsonParser *parser, Seq *value, Error *err);

static bool parse_map(JsonParser *parser, Item *item, Error *err) {
    MapBuilder map = {0};
    Bytes key;
    Step step;
    while ((step = json_read_member(&parser->reader, map.count == 0, &key, err)) == STEP_ITEM) {
        Seq value;
        bool is_new;
        MapEntry *entry =
            parse_value(parser, &value, err) ? enter_key(parser, &map, key, &is_new, err) : NULL;
        if (!entry)
            return false;
        if (is_new || parser->duplicates == DUPLICATES_USE_LAST)
            entry->value = value;
    }
    *item = item_map(map_built(&map, parser->arena));
    return step == STEP_END;
}

static bool parse_array(JsonParser *parser, Item *item, Error *err) {
    Seq *members = NULL, member;
    size_t count = 0;
    Step step;
    while ((step = json_read_member(&parser->reader, count == 0, NULL, err)) == STEP_ITEM &&
           parse_value(parser, &member, err))
        ARENA_APPEND(parser->arena, members, count, member);
    *item = item_array(array_new(members, count, parser->arena));
    return step == STEP_END;
}

static bool parse_value(JsonParser *parser, Seq *value, Error *err) {
    JsonKind kind;
    Bytes text;
    if (!json_read_value(&parser->reader, &kind, &text, err))
        return false;
    if (kind == JSON_NULL)
        return return_empty(value);
    Item *item = ARENA_NEW(parser->arena, Item);
    *value = (Seq){item, 1};
    switch (kind) {
    case JSON_MAP:
        return parse_map(parser, item, err);
    case JSON_ARRAY:
        return parse_array(parser, item, err);
    case JSON_NUMBER:
        item->type = TYPE_DOUBLE;
        return double_parse(text, &item->real);
    default:
        *item = kind == JSON_STRING ? item_string(text) : item_boolean(bytes_is(text, "true"));
        return true;
    }
}

/* The variant is true when the argument is a URI. */
static bool fn_parse_json(const Call *call, Seq *result, Error *err) {
    JsonParser parser = {.duplicates = DUPLICATES_USE_FIRST};
    Bytes text = text_argument(call, 0);
    if (!read_options(call, DUPLICATES_USE_LAST, &parser, err))
        return false;
    if (!optional_argument(call, 0))
        return return_empty(result);
    if (call->builtin->variant && !resource_text(call, text, (Bytes){0}, &text, err))
        return false;
    start_reading(&parser, text);
    return parse_value(&parser, result, err) && json_read_end(&parser.reader, err);
}

static bool add_attribute(const JsonParser *parser, const char *name, Bytes value, Error *err) {
    return tree_add_attribute(parser->builder, &(QName){.local = bytes_of(name)}, value, err);
}

static bool mark_if_escaped(const JsonParser *parser, const char *name, Bytes text, Error *err) {
    return !parser->reader.keeps_escapes || bytes_find(text, BYTES("\\")) == BYTES_NOT_FOUND ||
           add_attribute(parser, name, BYTES("true"), err);
}

static bool build_value(JsonParser *parser, const Bytes *key, Error *err);

static bool build_members(JsonParser *parser, bool have_keys, Error *err) {
    MapBuilder seen = {0};
    Bytes name, *key = have_keys ? &name : NULL;
    Step step;
    for (bool is_first = true; (step = json_read_member(&parser->reader, is_first, key, err)) == STEP_ITEM;
         is_first = false) {
        bool is_new = true;
        if (key && parser->duplicates != DUPLICATES_RETAIN && !enter_key(parser, &seen, name, &is_new, err))
            return false;
        if (!(is_new ? build_value(parser, key, err) : parse_value(parser, &(Seq){0}, err)))
            return false;
    }
    return step == STEP_END;
}

static bool build_value(JsonParser *parser, const Bytes *key, Error *err) {
    JsonKind kind;
    Bytes text;
    if (!json_read_value(&parser->reader, &kind, &text, err))
        return false;
    tree_open_element(parser->builder,
                      &(QName){.uri = BYTES(NAMESPACE_FN), .local = bytes_of(json_element_names[kind])});
    if ((key &&
         !(add_attribute(parser, "key", *key, err) && mark_if_escaped(parser, "escaped-key", *key, err))) ||
        (kind == JSON_STRING && !mark_if_escaped(parser, "escaped", text, err)) ||
        (kind <= JSON_ARRAY && !build_members(parser, kind == JSON_MAP, err)))
        return false;
    if (kind > JSON_ARRAY && kind != JSON_NULL)
        tree_add_text(parser->builder, text);
    tree_close(parser->builder);
    return true;
}

static bool fn_json_to_xml(const Call *call, Seq *result, Error *err) {
    JsonParser parser = {.duplicates = DUPLICATES_RETAIN};
    bool validates;
    if (!read_options(call, DUPLICATES_RETAIN, &parser, err) ||
        !option_flag(call, "validate", &validates, err))
        return false;
    if (validates)
        return fail(err, "FOJS0004", NO_SPAN, "validation needs schema support, which this engine lacks");
    if (!optional_argument(call, 0))
        return return_empty(result);
    start_reading(&parser, text_argument(call, 0));
    parser.builder = tree_builder_new();
    tree_open_document(parser.builder);
    bool ok = build_value(&parser, NULL, err) && json_read_end(&parser.reader, err);
    if (ok) {
        const TreeOrigin origin = {run_next_rank(call->scope->run), call->statics->module->base_uri};
        Node document;
        tree_close(parser.builder);
        ok = tree_finish(parser.builder, &origin, call->arena, &document, err) &&
             return_item(call, item_node(document), result);
    }
    tree_builder_free(parser.builder);
    return ok;
}

const Builtin json_functions[] = {
    {"fn:parse-json", "(xs:string?, map(*)) as item()?", 1, fn_parse_json, .variant = false},
    {"fn:json-doc", "(xs:string?, map(*)) as item()?", 1, fn_parse_json, .variant = true},
    {"fn:json-to-xml", "(xs:string?, map(*)) as document-node()?", 1, fn_json_to_xml, BUILTIN_MAKES_NODES},
    {0},
};
