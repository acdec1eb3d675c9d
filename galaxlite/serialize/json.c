/* json.c: the json output method, and its forgiving form for the command line. */
#include "galaxlite/serialize/methods.h"

#include "galaxlite/serialize/escape.h"
#include "galaxlite/serialize/serializer.h"
#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/map.h"

#include <math.h>

static bool write_value(Writer *writer, Seq value, uint32_t depth, Error *err);

static bool write_string(const Writer *writer, Bytes text, Error *err) {
    buffer_append_char(&writer->out->buffer, '"');
    const bool ok = escape_append(&writer->out->buffer, text, ESCAPE_JSON, writer->parameters, err);
    buffer_append_char(&writer->out->buffer, '"');
    return ok;
}

static void begin_member(const Writer *writer, size_t index, uint32_t depth) {
    if (index > 0)
        buffer_append_char(&writer->out->buffer, ',');
    if (writer->parameters->indent)
        append_line_break(&writer->out->buffer, depth + 1);
}

static bool end_members(const Writer *writer, size_t count, uint32_t depth, char bracket, Error *err) {
    if (writer->parameters->indent && count > 0)
        append_line_break(&writer->out->buffer, depth);
    buffer_append_char(&writer->out->buffer, bracket);
    return output_offer_flush(writer->out, err);
}

static bool write_array(Writer *writer, const Array *array, uint32_t depth, Error *err) {
    buffer_append_char(&writer->out->buffer, '[');
    for (size_t i = 0; i < array->count; i++) {
        begin_member(writer, i, depth);
        if (!write_value(writer, array->members[i], depth + 1, err))
            return false;
    }
    return end_members(writer, array->count, depth, ']', err);
}

/* Two keys that are both text differ as text too. */
static bool has_only_text_keys(const MapEntry *entries, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!type_is_textual(entries[i].key.type))
            return false;
    return true;
}

static bool write_object(Writer *writer, const Map *map, uint32_t depth, Error *err) {
    const MapEntry *entries = map_entries(map, writer->scratch);
    const bool checks_names =
        !writer->parameters->allow_duplicate_names && !has_only_text_keys(entries, map_size(map));
    MapBuilder names = {0};
    buffer_append_char(&writer->out->buffer, '{');
    for (size_t i = 0; i < map_size(map); i++) {
        const Item name = item_string(atomic_text(&entries[i].key, writer->scratch));
        bool is_new = true;
        if (checks_names)
            map_builder_entry(&names, writer->scratch, &name, &is_new);
        if (!is_new)
            return fail(err, "SERE0022", NO_SPAN, "two keys of a map are both written \"%.*s\"",
                        BYTES_ARG(name.text));
        begin_member(writer, i, depth);
        if (!write_string(writer, name.text, err))
            return false;
        buffer_append(&writer->out->buffer, writer->parameters->indent ? BYTES(": ") : BYTES(":"));
        if (!write_value(writer, entries[i].value, depth + 1, err))
            return false;
    }
    return end_members(writer, map_size(map), depth, '}', err);
}

static bool write_node(const Writer *writer, const Item *item, Error *err) {
    const Node node = item->node;
    if (writer->node_json && writer->node_json->model == node.tree->model)
        return writer->node_json->write(node, writer->out, writer->scratch, err);
    Serialization inner = default_serialization;
    inner.method = writer->parameters->json_node_method;
    inner.replaces_characters = writer->parameters->replaces_characters;
    const NodeKind kind = node_kind(node);
    Bytes text;
    const bool ok = writer->parameters->is_forgiving &&
                            (kind == NODE_TEXT || kind == NODE_ATTRIBUTE || kind == NODE_NAMESPACE)
                        ? node_string_value(node, writer->scratch, &text, err)
                        : serialize_to_text((Seq){item, 1}, &inner, writer->scratch, &text, err);
    return ok && write_string(writer, text, err);
}

static bool write_function(const Writer *writer, const FunctionItem *function, Error *err) {
    if (!writer->parameters->is_forgiving)
        return fail(err, "SERE0021", NO_SPAN, "a function cannot be written as JSON");
    Buffer label = {0};
    append_function_label(&label, function);
    return write_string(writer, buffer_finish(&label, writer->scratch), err);
}

static bool is_unwritable(const Item *item) {
    return (item->type == TYPE_DOUBLE || item->type == TYPE_FLOAT) && !isfinite(item->real);
}

void json_append_atomic(Buffer *out, const Item *item, Arena *scratch) {
    if (type_is_textual(item->type)) {
        json_append_string(out, item->text);
    } else if (item->type == TYPE_QNAME) {
        json_append_string(out, atomic_text(item, scratch));
    } else if ((type_is_numeric(item->type) && !is_unwritable(item)) || item->type == TYPE_BOOLEAN) {
        atomic_append(out, item);
    } else {
        buffer_append_char(out, '"');
        atomic_append(out, item);
        buffer_append_char(out, '"');
    }
}

static bool write_atomic(const Writer *writer, const Item *item, Error *err) {
    if (writer->parameters != &forgiving_serialization && !type_is_numeric(item->type) &&
        item->type != TYPE_BOOLEAN)
        return write_string(writer, atomic_text(item, writer->scratch), err);
    if (is_unwritable(item) && !writer->parameters->is_forgiving)
        return fail(err, "SERE0020", NO_SPAN, "JSON has no infinity or NaN");
    json_append_atomic(&writer->out->buffer, item, writer->scratch);
    return true;
}

static bool write_value(Writer *writer, Seq value, uint32_t depth, Error *err) {
    if (value.count == 0) {
        buffer_append(&writer->out->buffer, BYTES("null"));
        return true;
    }
    if (!check_nesting(depth, err))
        return false;
    if (value.count > 1)
        return writer->parameters->is_forgiving
                   ? write_array(writer, array_of_items(value, writer->scratch), depth, err)
                   : fail(err, "SERE0023", NO_SPAN, "a sequence of several items cannot be written as JSON");
    const Item *item = value.items;
    switch (item->type) {
    case TYPE_MAP:
        return write_object(writer, item->map, depth, err);
    case TYPE_ARRAY:
        return write_array(writer, item->array, depth, err);
    case TYPE_NODE:
        return write_node(writer, item, err);
    case TYPE_FUNCTION:
        return write_function(writer, item->function, err);
    default:
        return write_atomic(writer, item, err);
    }
}

bool write_json(Writer *writer, Seq value, Error *err) { return write_value(writer, value, 0, err); }

bool json_append_value(Seq value, const NodeJson *nodes, Output *out, Arena *scratch, Error *err) {
    return write_json(&(Writer){&forgiving_serialization, out, scratch, nodes}, value, err);
}
