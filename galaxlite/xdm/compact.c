/* compact.c: the node model of compact trees. */
#include "galaxlite/xdm/compact.h"

/* A tree travels whole with any of its nodes that spills, so the inner nodes of a larger one stay. */
enum { LARGEST_TREE_TO_REPEAT = 4096 };

static const Entry *entry_of(Node node) { return &compact_of(node)->entries[node.index]; }
static NodeKind kind_of(Node node) { return tag_kind(entry_of(node)->tag); }
static const QName *name_of(Node node) { return compact_name(compact_of(node), entry_of(node)->tag); }

static Bytes text_of(Node node) { return compact_text(compact_of(node), (uint32_t)node.index); }

static bool string_value(Node node, Arena *arena, Bytes *text, Error *err) {
    (void)arena, (void)err;
    *text = text_of(node);
    return true;
}

static bool typed_value(Node node, Arena *arena, Seq *value, Error *err) {
    (void)err;
    const Bytes text = text_of(node);
    *value = seq_of(arena, kind_of(node) <= NODE_TEXT ? item_untyped(text) : item_string(text));
    return true;
}

static bool parent_of(Node node, Node *parent) {
    if (node.index == 0)
        return false;
    *parent = (Node){node.tree, .index = entry_of(node)->parent};
    return true;
}

static int compare(Node a, Node b) { return (a.index > b.index) - (a.index < b.index); }

static size_t namespaces(Node element, const NamespaceBinding **declared) {
    const CompactTree *tree = compact_of(element);
    if (!(entry_of(element)->tag & TAG_DECLARES))
        return 0;
    size_t first = 0;
    for (size_t limit = tree->binding_count; first < limit;) {
        const size_t middle = first + (limit - first) / 2;
        if (tree->binders[middle] < element.index)
            first = middle + 1;
        else
            limit = middle;
    }
    size_t end = first;
    while (end < tree->binding_count && tree->binders[end] == element.index)
        end++;
    *declared = tree->bindings + first;
    return end - first;
}

static ItemType annotation(Node node) {
    if (kind_of(node) != NODE_ELEMENT)
        return TYPE_UNTYPED_ATOMIC;
    return entry_of(node)->tag & TAG_ANY_TYPE ? TYPE_ANY : TYPE_UNTYPED;
}

static IdRole id_role(Node attribute) { return (IdRole)(entry_of(attribute)->tag >> TAG_ID_ROLE_SHIFT & 3); }

static void identify(Node node, Buffer *out) { integer_append(out, node.index); }

static size_t size_of_entries(const CompactTree *tree) { return ((size_t)tree->count + 1) * sizeof(Entry); }

static void put(Buffer *out, const void *data, size_t size) { buffer_append(out, (Bytes){data, size}); }

static void put_text(Buffer *out, Bytes text) {
    const uint32_t length = (uint32_t)text.length;
    put(out, &length, sizeof length);
    buffer_append(out, text);
}

static const void *take(Bytes *in, size_t size) {
    const void *data = in->data;
    *in = bytes_from(*in, size);
    return data;
}

static Bytes take_text(Bytes *in) {
    uint32_t length;
    memcpy(&length, take(in, sizeof length), sizeof length);
    return (Bytes){take(in, length), length};
}

static void put_tree(const CompactTree *tree, Buffer *out) {
    put(out, tree, sizeof *tree);
    put(out, tree->entries, size_of_entries(tree));
    put(out, tree->binders, tree->binding_count * sizeof *tree->binders);
    buffer_append(out, tree->text);
    buffer_append(out, tree->values);
    for (uint32_t i = 0; i < tree->name_count; i++) {
        put_text(out, tree->names[i].uri);
        put_text(out, tree->names[i].prefix);
        put_text(out, tree->names[i].local);
    }
    for (uint32_t i = 0; i < tree->binding_count; i++) {
        put_text(out, tree->bindings[i].prefix);
        put_text(out, tree->bindings[i].uri);
    }
}

/* The node; then, unless its tree lasts, the tree. */
static bool encode(Node node, Buffer *out) {
    const CompactTree *tree = compact_of(node);
    if (!tree->is_lasting && node.index > 0 &&
        size_of_entries(tree) + tree->text.length + tree->values.length > LARGEST_TREE_TO_REPEAT)
        return false;
    put(out, &node, sizeof node);
    if (!tree->is_lasting)
        put_tree(tree, out);
    return true;
}

static CompactTree *decode_tree(Bytes encoded, Arena *arena) {
    if ((uintptr_t)encoded.data % _Alignof(CompactTree)) /* The tree is to lie where it is. */
        encoded = arena_copy_bytes(arena, encoded);
    CompactTree *tree = (CompactTree *)take(&encoded, sizeof *tree);
    tree->entries = take(&encoded, size_of_entries(tree));
    tree->binders = take(&encoded, tree->binding_count * sizeof *tree->binders);
    tree->text.data = take(&encoded, tree->text.length);
    tree->values.data = take(&encoded, tree->values.length);
    QName *names = arena_alloc(arena, tree->name_count * sizeof *names);
    for (uint32_t i = 0; i < tree->name_count; i++) {
        names[i].uri = take_text(&encoded);
        names[i].prefix = take_text(&encoded);
        names[i].local = take_text(&encoded);
    }
    NamespaceBinding *bindings = arena_alloc(arena, tree->binding_count * sizeof *bindings);
    for (uint32_t i = 0; i < tree->binding_count; i++) {
        bindings[i].prefix = take_text(&encoded);
        bindings[i].uri = take_text(&encoded);
    }
    tree->names = names;
    tree->bindings = bindings;
    return tree;
}

static bool decode(Bytes encoded, Arena *arena, Node *node, Error *err) {
    (void)err;
    memcpy(node, take(&encoded, sizeof *node), sizeof *node);
    if (encoded.length)
        node->tree = &decode_tree(encoded, arena)->tree;
    return true;
}

bool compact_export(Node node, Buffer *out) {
    if (compact_of(node)->is_lasting)
        return false;
    put(out, &node, sizeof node);
    put_text(out, node.tree->base_uri);
    put_tree(compact_of(node), out);
    return true;
}

Node compact_import(Bytes encoded, Arena *arena) {
    Node node;
    memcpy(&node, take(&encoded, sizeof node), sizeof node);
    const Bytes base_uri = take_text(&encoded);
    CompactTree *tree = decode_tree(encoded, arena);
    tree->tree = (Tree){&compact_model, tree->tree.rank, base_uri};
    node.tree = &tree->tree;
    return node;
}

const NodeModel compact_model = {
    .kind = kind_of,
    .name = name_of,
    .string_value = string_value,
    .typed_value = typed_value,
    .parent = parent_of,
    .compare = compare,
    .open = compact_open,
    .namespaces = namespaces,
    .annotation = annotation,
    .id_role = id_role,
    .identify = identify,
    .encode = encode,
    .decode = decode,
};
