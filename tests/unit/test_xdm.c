#include "tests/unit/unit.h"

#include "galaxlite/serialize/serializer.h"
#include "galaxlite/xdm/map.h"
#include "galaxlite/xdm/xml.h"

#include <stdlib.h>

enum { KEY_COUNT = 60, CHANGE_COUNT = 4000, ROW_COUNT = 300000 };

/* What a map should hold, in order. */
typedef struct Listing {
    const Map *map;
    int keys[KEY_COUNT], values[KEY_COUNT];
    size_t count;
} Listing;

static bool agrees(const Listing *listing, Arena *arena) {
    const MapEntry *entries = map_entries(listing->map, arena);
    bool same = map_size(listing->map) == listing->count;
    for (size_t i = 0; same && i < listing->count; i++) {
        const Seq *value = map_get(listing->map, &entries[i].key);
        same = entries[i].key.integer == listing->keys[i] && value &&
               value->items->integer == listing->values[i];
    }
    return same;
}

static void change(Listing *listing, int key, int value, bool removes, Arena *arena) {
    const Item item = item_integer(key);
    size_t place = 0;
    while (place < listing->count && listing->keys[place] != key)
        place++;
    if (!removes) {
        listing->map = map_put(listing->map, &item, seq_of(arena, item_integer(value)), arena);
        listing->count += place == listing->count;
        listing->keys[place] = key;
        listing->values[place] = value;
        return;
    }
    listing->map = map_remove(listing->map, &item, arena);
    for (listing->count -= place < listing->count; place < listing->count; place++) {
        listing->keys[place] = listing->keys[place + 1];
        listing->values[place] = listing->values[place + 1];
    }
}

static void every_version_of_a_map_keeps_its_entries_in_order(void) {
    Arena arena = {0};
    Listing *versions = ARENA_ARRAY(&arena, Listing, CHANGE_COUNT);
    versions[0].map = map_built(&(MapBuilder){0}, &arena);
    unsigned seed = 1;
    for (int i = 1; i < CHANGE_COUNT; i++) {
        const bool is_shrinking = i / 500 % 2; /* Long enough for the map to be rebuilt. */
        versions[i] = versions[i - 1];
        change(&versions[i], rand_r(&seed) % KEY_COUNT, i, rand_r(&seed) % 10 < (is_shrinking ? 9 : 2),
               &arena);
    }
    size_t agreeing = 0;
    for (size_t i = 0; i < CHANGE_COUNT; i++)
        agreeing += agrees(&versions[i], &arena);
    CU_ASSERT_EQUAL(agreeing, CHANGE_COUNT);
    arena_free(&arena);
}

static void a_spilled_node_outlives_its_tree(void) {
    Arena first = {0}, second = {0};
    Error err;
    Node document, decoded;
    Seq children;
    Buffer encoded = {0};
    const TreeOrigin origin = {tree_next_rank()};
    CU_ASSERT_FATAL(xml_read_fragment(BYTES("x<p:a xmlns:p='urn:p' b='c'>d<!--e--></p:a>"), &origin, &first,
                                      &document, &err));
    CU_ASSERT_FATAL(node_select(document, AXIS_CHILD, &any_element_test, &first, &children, &err));
    const NodeModel *model = document.tree->model;
    CU_ASSERT_FATAL(model->encode(children.items->node, &encoded));
    CU_ASSERT_FATAL(model->decode(buffer_finish(&encoded, &second), &second, &decoded, &err));
    CU_ASSERT_EQUAL(node_compare(decoded, children.items->node), 0);
    arena_free(&first);
    Bytes text;
    CU_ASSERT(serialize_to_text(seq_of(&second, item_node(node_root(decoded))), &default_serialization,
                                &second, &text, &err));
    ASSERT_TEXT(text, "x<p:a xmlns:p=\"urn:p\" b=\"c\">d<!--e--></p:a>");
    arena_free(&second);
}

/* A virtual element whose many empty children each take memory when the cursor reaches them. */
typedef struct RowCursor {
    NodeCursor cursor;
    Node last;
    uint64_t end;
} RowCursor;

typedef struct RowTree {
    Tree tree;
    size_t *most_memory;
} RowTree;

static NodeKind row_kind(Node node) {
    (void)node;
    return NODE_ELEMENT;
}

static const QName *row_name(Node node) {
    static const QName names[] = {{.local = BYTES_INIT("rows")}, {.local = BYTES_INIT("row")}};
    return &names[node.index > 0];
}

static Step next_row(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    (void)err;
    RowCursor *rows = (RowCursor *)cursor;
    if (rows->last.index >= rows->end)
        return STEP_END;
    rows->last.index++;
    *node = rows->last;
    arena_alloc(arena, 100);
    size_t *most = ((const RowTree *)node->tree)->most_memory;
    *most = arena_mark(arena) > *most ? arena_mark(arena) : *most;
    return STEP_ITEM;
}

static NodeCursor *open_rows(Node node, Axis axis, const NodeTest *test, Arena *arena) {
    (void)test;
    const RowCursor rows = {{next_row}, node, axis == AXIS_CHILD && node.index == 0 ? ROW_COUNT : 0};
    return arena_copy(arena, &rows, sizeof rows);
}

typedef struct CountedOutput {
    Output out;
    size_t flushed;
} CountedOutput;

static bool count_flushed(Output *out, Error *err) {
    (void)err;
    ((CountedOutput *)out)->flushed += out->buffer.length;
    out->buffer.length = 0;
    return true;
}

static void a_virtual_tree_is_written_in_flat_memory(void) {
    static const NodeModel model = {.kind = row_kind, .name = row_name, .open = open_rows};
    size_t most_memory = 0;
    const RowTree tree = {{&model}, &most_memory};
    const Item root = item_node((Node){&tree.tree});
    CountedOutput counted = {{.flush = count_flushed}};
    Error err;
    Serializer *serializer = serializer_start(&default_serialization, &counted.out, &err);
    CU_ASSERT(serializer_add(serializer, &root, &err));
    CU_ASSERT_EQUAL(counted.flushed + counted.out.buffer.length,
                    strlen("<rows></rows>") + ROW_COUNT * strlen("<row/>"));
    CU_ASSERT(most_memory < 1000);
    CU_ASSERT(counted.out.buffer.capacity <= (size_t)2 * OUTPUT_FLUSH_SIZE);
    serializer_free(serializer);
    buffer_free(&counted.out.buffer);
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(every_version_of_a_map_keeps_its_entries_in_order),
    UNIT_TEST(a_spilled_node_outlives_its_tree),
    UNIT_TEST(a_virtual_tree_is_written_in_flat_memory),
    CU_TEST_INFO_NULL,
};
