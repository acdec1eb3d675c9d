#include "galaxlite/rows/row.h"

#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/atomic.h"
#include "galaxlite/xdm/map.h"

/* Anything nested deeper stays whole, in one cell. */
enum { LONGEST_NAME = 1000 };

void row_grow(Row *row) {
    row->capacity = 2 * row->capacity + 16;
    row->cells = memory_resize(row->cells, memory_product(row->capacity, sizeof *row->cells));
}

Bytes row_joined_name(const Row *row, Bytes outer, Bytes inner) {
    char *name = arena_alloc(row->scratch, outer.length + 1 + inner.length);
    memcpy(name, outer.data, outer.length);
    name[outer.length] = '.';
    memcpy(name + outer.length + 1, inner.data, inner.length);
    return (Bytes){name, outer.length + 1 + inner.length};
}

static bool add_json(Row *row, Bytes name, Seq value, Error *err) {
    Output json = {0};
    const bool ok = json_append_value(value, row->nodes ? &row->nodes->json : NULL, &json, row->scratch, err);
    row_add_atomic(row, name, item_string(buffer_finish(&json.buffer, row->scratch)));
    return ok;
}

static bool add_value(Row *row, Bytes name, Seq value, Error *err) {
    if (value.count > 1)
        return add_json(row, name, value, err);
    if (value.count == 1)
        return row_add_item(row, name, value.items, err);
    row_add_cell(row, name);
    return true;
}

static bool add_map(Row *row, Bytes name, const Map *map, Error *err) {
    const MapEntry *entries = map_entries(map, row->scratch);
    for (size_t i = 0, count = map_size(map); i < count; i++)
        if (!add_value(row, row_nested_name(row, name, atomic_text(&entries[i].key, row->scratch)),
                       entries[i].value, err))
            return false;
    return true;
}

static bool add_members(Row *row, const Array *array, Error *err) {
    for (size_t i = 0; i < array->count; i++) {
        const Item position = item_integer((Int128)i + 1);
        if (!add_value(row, atomic_text(&position, row->scratch), array->members[i], err))
            return false;
    }
    return true;
}

static bool add_text(Row *row, Bytes name, Node node, Error *err) {
    Bytes text = {0};
    const bool ok = node_string_value(node, row->scratch, &text, err);
    const QName *own_name = node_name(node);
    row_add_atomic(row, !name.data && own_name ? own_name->local : name, item_untyped(text));
    return ok;
}

static bool wraps_value(const Row *row, Bytes name) {
    return row->nodes && bytes_equal(name, row->nodes->value_name);
}

/* In a list, an element that holds nothing but text is that text. Any other stays XML. */
static bool simplify_list(const Row *row, SeqBuilder *list, Error *err) {
    for (Item *item = list->items; item < list->items + list->count; item++) {
        Seq attributes, children;
        if (!node_select(item->node, AXIS_ATTRIBUTE, &any_node_test, row->scratch, &attributes, err) ||
            !node_select(item->node, AXIS_CHILD, &any_element_test, row->scratch, &children, err))
            return false;
        if (attributes.count || children.count > 1 ||
            (children.count == 1 && !wraps_value(row, node_name(children.items->node)->local)))
            continue;
        Bytes text;
        if (!node_string_value(item->node, row->scratch, &text, err))
            return false;
        *item = item_string(text);
    }
    return true;
}

/* An element's children, gathered by name. */
typedef struct Content {
    MapBuilder names;
    SeqBuilder *elements; /* For each of the names. */
    Bytes text;
} Content;

static bool gather_content(const Row *row, Node element, Content *content, Error *err) {
    Arena *scratch = row->scratch;
    Seq children;
    bool ok = node_select(element, AXIS_CHILD, &any_node_test, scratch, &children, err);
    content->elements = ARENA_ARRAY(scratch, SeqBuilder, children.count);
    Buffer text = {0};
    for (const Item *child = children.items; ok && child < children.items + children.count; child++) {
        const NodeKind kind = node_kind(child->node);
        if (kind == NODE_TEXT) {
            Bytes part = {0};
            ok = node_string_value(child->node, scratch, &part, err);
            buffer_append(&text, part);
        } else if (kind == NODE_ELEMENT) {
            const Item key = item_string(node_name(child->node)->local);
            bool is_new;
            const MapEntry *entry = map_builder_entry(&content->names, scratch, &key, &is_new);
            seq_add(&content->elements[entry - content->names.entries], scratch, *child);
        }
    }
    content->text = buffer_finish(&text, scratch);
    return ok;
}

static bool add_children(Row *row, Bytes name, Bytes own_name, const Content *content, Error *err) {
    for (size_t i = 0; i < content->names.count; i++) {
        const Bytes child_name = content->names.entries[i].key.text;
        SeqBuilder *elements = &content->elements[i];
        const bool is_alone = content->names.count == 1 && elements->count == 1;
        if (row->nodes && name.data && bytes_equal(child_name, row->nodes->fault_name)) {
            if (is_alone)
                row_add_cell(row, name);
            continue;
        }
        const bool is_wrapper = is_alone && wraps_value(row, child_name);
        if ((elements->count > 1 && !simplify_list(row, elements, err)) ||
            !add_value(row, is_wrapper ? own_name : row_nested_name(row, name, child_name),
                       seq_built(elements), err))
            return false;
    }
    return true;
}

static bool add_element(Row *row, Bytes name, Node element, Error *err) {
    Seq attributes;
    Content content = {0};
    if (!node_select(element, AXIS_ATTRIBUTE, &any_node_test, row->scratch, &attributes, err) ||
        !gather_content(row, element, &content, err))
        return false;
    for (const Item *attribute = attributes.items; attribute < attributes.items + attributes.count;
         attribute++)
        if (!add_text(row, row_nested_name(row, name, node_name(attribute->node)->local), attribute->node,
                      err))
            return false;
    const Bytes own_name = name.data || !node_name(element) ? name : node_name(element)->local;
    if (content.names.count ? bytes_trim(content.text).length : content.text.length || !attributes.count)
        row_add_atomic(row, own_name, item_untyped(content.text));
    return add_children(row, name, own_name, &content, err);
}

static bool add_node(Row *row, Bytes name, Node node, Error *err) {
    if (row->nodes && row->nodes->json.model == node.tree->model)
        return row->nodes->add_cells(row, name, node, err);
    const NodeKind kind = node_kind(node);
    return kind == NODE_ELEMENT || kind == NODE_DOCUMENT ? add_element(row, name, node, err)
                                                         : add_text(row, name, node, err);
}

bool row_add_item(Row *row, Bytes name, const Item *item, Error *err) {
    if (type_is_atomic(item->type)) {
        row_add_atomic(row, name, *item);
        return true;
    }
    if (item->type == TYPE_ARRAY && !name.data)
        return add_members(row, item->array, err);
    if (item->type == TYPE_ARRAY || item->type == TYPE_FUNCTION || name.length > LONGEST_NAME)
        return add_json(row, name, (Seq){item, 1}, err);
    return item->type == TYPE_MAP ? add_map(row, name, item->map, err) : add_node(row, name, item->node, err);
}
