#include "galaxlite/spill/encoding.h"

#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/loose.h"
#include "galaxlite/xdm/map.h"
#include "galaxlite/xdm/node.h"

/* An item starts with its type, or with this when the whole Item follows. */
enum { TAG_VERBATIM = TYPE_COUNT };

/* Deeper containers are written as references, which bounds the recursion. So are longer ones, which are
 * more likely a table that every tuple shares than a part of one. */
enum { DEEPEST_COPY = 32, LONGEST_CONTAINER_COPY = 1024 };

/* An export cannot fall back on a reference, so only the stack bounds it. */
enum { DEEPEST_EXPORT = 10000 };

/* The size of the union in an Item. */
enum { VALUE_SIZE = sizeof(Int128) };

static bool encode_seq(Buffer *out, Seq value, Arena *scratch, Translator *translator, uint32_t depth);

static void append_raw(Buffer *out, const void *data, size_t size) {
    memcpy(buffer_reserve(out, size), data, size);
    out->length += size;
}

static void read_raw(const char **cursor, void *data, size_t size) {
    memcpy(data, *cursor, size);
    *cursor += size;
}

static bool is_in_text(ItemType type) {
    return type_is_textual(type) || type == TYPE_HEX_BINARY || type == TYPE_BASE64_BINARY ||
           type == TYPE_ERROR;
}

static void encode_verbatim(Buffer *out, const Item *item) {
    buffer_append_char(out, TAG_VERBATIM);
    append_raw(out, item, sizeof *item);
}

static void encode_decimal(Buffer *out, const Item *item) {
    const int64_t small = (int64_t)item->integer;
    if (small != item->integer) {
        encode_verbatim(out, item);
        return;
    }
    buffer_append_char(out, (char)item->type);
    varint_append(out, (uint64_t)small << 1 ^ (small < 0 ? UINT64_MAX : 0));
    if (item->type == TYPE_DECIMAL)
        varint_append(out, (uint64_t)item->scale);
}

static void encode_atomic(Buffer *out, const Item *item) {
    if (type_is_decimal(item->type)) {
        encode_decimal(out, item);
        return;
    }
    buffer_append_char(out, (char)item->type);
    if (is_in_text(item->type)) {
        counted_append(out, item->text);
        if (item->type == TYPE_UNTYPED_ATOMIC)
            buffer_append_char(out, (char)item_is_loose(item));
    } else if (item->type == TYPE_QNAME) {
        counted_append(out, item->qname->uri);
        counted_append(out, item->qname->prefix);
        counted_append(out, item->qname->local);
    } else if (item->type == TYPE_BOOLEAN) {
        buffer_append_char(out, (char)item->boolean);
    } else if (type_is_numeric(item->type)) {
        append_raw(out, &item->real, sizeof item->real);
    } else {
        append_raw(out, &item->integer, VALUE_SIZE);
    }
}

static bool encode_node(Buffer *out, Node node) {
    const NodeModel *model = node.tree->model;
    if (!model->encode)
        return false;
    uint32_t length = 0;
    buffer_append_char(out, TYPE_NODE);
    append_raw(out, &model, sizeof model);
    append_raw(out, &length, sizeof length);
    const size_t start = out->length;
    if (!model->encode(node, out) || out->length - start > UINT32_MAX)
        return false;
    length = (uint32_t)(out->length - start);
    memcpy(out->data + start - sizeof length, &length, sizeof length);
    return true;
}

static bool encode_translated(Buffer *out, const Item *item, Translator *translator) {
    uint64_t length = 0;
    buffer_append_char(out, (char)item->type);
    append_raw(out, &length, sizeof length);
    const size_t start = out->length;
    const bool ok = translator->write(translator, item, out);
    length = out->length - start;
    memcpy(out->data + start - sizeof length, &length, sizeof length);
    return ok;
}

static bool needs_translation(ItemType type) { return type == TYPE_NODE || type == TYPE_ERROR; }

static bool encode_map(Buffer *out, const Map *map, Arena *scratch, Translator *translator, uint32_t depth) {
    const size_t count = map_size(map);
    if (count > LONGEST_CONTAINER_COPY && !translator)
        return false;
    const MapEntry *entries = map_entries(map, scratch);
    buffer_append_char(out, TYPE_MAP);
    varint_append(out, count);
    for (size_t i = 0; i < count; i++) {
        encode_atomic(out, &entries[i].key);
        if (!encode_seq(out, entries[i].value, scratch, translator, depth + 1))
            return false;
    }
    return true;
}

static bool encode_array(Buffer *out, const Array *array, Arena *scratch, Translator *translator,
                         uint32_t depth) {
    if (array->count > LONGEST_CONTAINER_COPY && !translator)
        return false;
    buffer_append_char(out, TYPE_ARRAY);
    varint_append(out, array->count);
    for (size_t i = 0; i < array->count; i++)
        if (!encode_seq(out, array->members[i], scratch, translator, depth + 1))
            return false;
    return true;
}

/* The functions from here up give up, with `out` in any state, at the first thing that they cannot copy. */
static bool encode_item(Buffer *out, const Item *item, Arena *scratch, Translator *translator,
                        uint32_t depth) {
    if (translator && needs_translation(item->type))
        return encode_translated(out, item, translator);
    const uint32_t deepest = translator ? DEEPEST_EXPORT : DEEPEST_COPY;
    switch (item->type) {
    case TYPE_NODE:
        return encode_node(out, item->node);
    case TYPE_MAP:
        return depth < deepest && encode_map(out, item->map, scratch, translator, depth);
    case TYPE_ARRAY:
        return depth < deepest && encode_array(out, item->array, scratch, translator, depth);
    case TYPE_FUNCTION:
        return false;
    default:
        encode_atomic(out, item);
        return true;
    }
}

static bool encode_seq(Buffer *out, Seq value, Arena *scratch, Translator *translator, uint32_t depth) {
    varint_append(out, (uint64_t)value.count << 1);
    for (size_t i = 0; i < value.count; i++)
        if (!encode_item(out, &value.items[i], scratch, translator, depth))
            return false;
    return true;
}

bool item_export(Buffer *out, const Item *item, Arena *scratch, Translator *translator) {
    const size_t start = out->length;
    if (encode_item(out, item, scratch, translator, 0))
        return true;
    out->length = start;
    encode_verbatim(out, item);
    return false;
}

/* The count is doubled, and odd for a reference. */
bool seq_export(Buffer *out, Seq value, Arena *scratch, Translator *translator) {
    const size_t start = out->length;
    if (encode_seq(out, value, scratch, translator, 0))
        return true;
    out->length = start;
    varint_append(out, (uint64_t)value.count << 1 | 1);
    append_raw(out, &value.items, sizeof value.items);
    return false;
}

static Bytes decode_text(const char **cursor, Arena *arena) {
    return arena_copy_bytes(arena, counted_read(cursor));
}

static void decode_atomic(const char **cursor, Arena *arena, Item *item) {
    if (type_is_decimal(item->type)) {
        const uint64_t folded = varint_read(cursor);
        item->integer = (int64_t)(folded >> 1 ^ -(folded & 1));
        if (item->type == TYPE_DECIMAL)
            item->scale = (int32_t)varint_read(cursor);
    } else if (is_in_text(item->type)) {
        item->text = decode_text(cursor, arena);
        if (item->type == TYPE_UNTYPED_ATOMIC && *(*cursor)++)
            item->scale = LOOSE_SCALE;
    } else if (item->type == TYPE_QNAME) {
        QName *name = ARENA_NEW(arena, QName);
        name->uri = decode_text(cursor, arena);
        name->prefix = decode_text(cursor, arena);
        name->local = decode_text(cursor, arena);
        item->qname = name;
    } else if (item->type == TYPE_BOOLEAN) {
        item->boolean = *(*cursor)++;
    } else if (type_is_numeric(item->type)) {
        read_raw(cursor, &item->real, sizeof item->real);
    } else {
        read_raw(cursor, &item->integer, VALUE_SIZE);
    }
}

static bool decode_node(const char **cursor, Arena *arena, Node *node, Error *err) {
    const NodeModel *model;
    uint32_t length;
    read_raw(cursor, &model, sizeof model);
    read_raw(cursor, &length, sizeof length);
    const Bytes encoded = arena_copy_bytes(arena, (Bytes){*cursor, length});
    *cursor += length;
    return model->decode(encoded, arena, node, err);
}

static bool decode_translated(const char **cursor, Arena *arena, Translator *translator, Item *item,
                              Error *err) {
    uint64_t length;
    read_raw(cursor, &length, sizeof length);
    *cursor += length;
    return translator->read(translator, (Bytes){*cursor - length, length}, arena, item, err);
}

static bool decode_map(const char **cursor, Arena *arena, Translator *translator, const Map **map,
                       Error *err) {
    MapBuilder builder = {0};
    for (size_t left = varint_read(cursor); left > 0; left--) {
        Item key;
        bool is_new;
        if (!item_decode(cursor, arena, &key, err) ||
            !seq_import(cursor, arena, translator, &map_builder_entry(&builder, arena, &key, &is_new)->value,
                        err))
            return false;
    }
    *map = map_built(&builder, arena);
    return true;
}

static bool decode_array(const char **cursor, Arena *arena, Translator *translator, const Array **array,
                         Error *err) {
    const size_t count = varint_read(cursor);
    Seq *members = ARENA_ARRAY(arena, Seq, count);
    for (size_t i = 0; i < count; i++)
        if (!seq_import(cursor, arena, translator, &members[i], err))
            return false;
    *array = array_new(members, count, arena);
    return true;
}

bool item_import(const char **cursor, Arena *arena, Translator *translator, Item *item, Error *err) {
    const uint8_t tag = (uint8_t) * (*cursor)++;
    *item = (Item){.type = (ItemType)tag};
    if (translator && needs_translation(item->type))
        return decode_translated(cursor, arena, translator, item, err);
    switch (tag) {
    case TAG_VERBATIM:
        read_raw(cursor, item, sizeof *item);
        return true;
    case TYPE_NODE:
        return decode_node(cursor, arena, &item->node, err);
    case TYPE_MAP:
        return decode_map(cursor, arena, translator, &item->map, err);
    case TYPE_ARRAY:
        return decode_array(cursor, arena, translator, &item->array, err);
    default:
        decode_atomic(cursor, arena, item);
        return true;
    }
}

bool seq_import(const char **cursor, Arena *arena, Translator *translator, Seq *value, Error *err) {
    const uint64_t header = varint_read(cursor);
    value->count = header >> 1;
    if (header & 1) {
        read_raw(cursor, &value->items, sizeof value->items);
        return true;
    }
    Item *items = arena_alloc(arena, value->count * sizeof *items);
    value->items = items;
    for (size_t i = 0; i < value->count; i++)
        if (!item_import(cursor, arena, translator, &items[i], err))
            return false;
    return true;
}
