/* compact_axes.c: cursors over a compact tree. */
#include "galaxlite/xdm/compact.h"

typedef struct RangeCursor {
    NodeCursor cursor;
    const CompactTree *tree;
    const NodeTest *test;
    const bool *passing_names; /* By a tag's name, when the range is long enough to repay a table. */
    uint32_t kinds;            /* A bit for each kind that passes. */
    uint32_t at;
    uint32_t bound; /* Going forward, the end of the range; going back, the next ancestor. */
} RangeCursor;

static inline bool passes(const RangeCursor *range, uint32_t tag) {
    if (!(range->kinds >> tag_kind(tag) & 1))
        return false;
    if (range->passing_names)
        return range->passing_names[tag >> TAG_NAME_SHIFT];
    return name_matches(compact_name(range->tree, tag), range->test);
}

static Step found(const RangeCursor *range, uint32_t index, Node *node) {
    *node = (Node){&range->tree->tree, .index = index};
    return STEP_ITEM;
}

static Step next_in_range(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    (void)arena, (void)err;
    RangeCursor *range = (RangeCursor *)cursor;
    const Entry *entries = range->tree->entries;
    for (uint32_t index = range->at; index < range->bound; index++)
        if (passes(range, entries[index].tag)) {
            range->at = index + 1;
            return found(range, index, node);
        }
    range->at = range->bound;
    return STEP_END;
}

static Step next_sibling(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    (void)arena, (void)err;
    RangeCursor *range = (RangeCursor *)cursor;
    while (range->at < range->bound) {
        const uint32_t index = range->at;
        range->at = compact_end(range->tree, index);
        if (passes(range, range->tree->entries[index].tag))
            return found(range, index, node);
    }
    return STEP_END;
}

static Step previous_sibling(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    (void)arena, (void)err;
    RangeCursor *range = (RangeCursor *)cursor;
    const Entry *entries = range->tree->entries;
    while (range->at > range->bound + 1) {
        range->at--;
        while (entries[range->at].parent != range->bound)
            range->at = entries[range->at].parent;
        if (passes(range, entries[range->at].tag))
            return found(range, range->at, node);
    }
    return STEP_END;
}

static Step previous_node(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    (void)arena, (void)err;
    RangeCursor *range = (RangeCursor *)cursor;
    while (range->at > 0) {
        const Entry *entry = &range->tree->entries[--range->at];
        if (range->at == range->bound)
            range->bound = entry->parent;
        else if (passes(range, entry->tag))
            return found(range, range->at, node);
    }
    return STEP_END;
}

static uint32_t end_of_attributes(const CompactTree *tree, uint32_t index) {
    if (tag_kind(tree->entries[index].tag) != NODE_ELEMENT)
        return index + 1;
    do
        index++;
    while (tag_kind(tree->entries[index].tag) == NODE_ATTRIBUTE);
    return index;
}

static void tabulate_names(RangeCursor *range, Arena *arena) {
    const CompactTree *tree = range->tree;
    if (!range->test->tests_local || (range->bound - range->at) / 4 <= tree->name_count)
        return;
    bool *passing = arena_alloc(arena, tree->name_count + 1);
    passing[0] = false;
    for (uint32_t i = 0; i < tree->name_count; i++)
        passing[i + 1] = name_matches(&tree->names[i], range->test);
    range->passing_names = passing;
}

static void aim(RangeCursor *range, Step (*next)(NodeCursor *, Arena *, Node *, Error *), uint32_t at,
                uint32_t bound) {
    range->cursor.next = next;
    range->at = at;
    range->bound = bound;
}

NodeCursor *compact_open(Node node, Axis axis, const NodeTest *test, Arena *arena) {
    const CompactTree *tree = compact_of(node);
    const uint32_t index = (uint32_t)node.index, parent = tree->entries[index].parent;
    const uint32_t end = compact_end(tree, index);
    const bool is_attribute = tag_kind(tree->entries[index].tag) == NODE_ATTRIBUTE;
    RangeCursor *range = arena_alloc(arena, sizeof *range);
    *range =
        (RangeCursor){{next_in_range}, tree, test, .kinds = test->kind == NODE_ANY ? ~0U : 1U << test->kind};
    if (axis != AXIS_ATTRIBUTE && !(axis == AXIS_DESCENDANT_OR_SELF && is_attribute))
        range->kinds &= ~(1U << NODE_ATTRIBUTE);
    switch (axis) {
    case AXIS_CHILD:
        aim(range, next_sibling, index + 1, end);
        break;
    case AXIS_ATTRIBUTE:
        aim(range, next_in_range, index + 1, end_of_attributes(tree, index));
        break;
    case AXIS_DESCENDANT:
    case AXIS_DESCENDANT_OR_SELF:
        aim(range, next_in_range, axis == AXIS_DESCENDANT ? index + 1 : index, end);
        tabulate_names(range, arena);
        break;
    case AXIS_FOLLOWING_SIBLING:
        if (!is_attribute)
            aim(range, next_sibling, end, compact_end(tree, parent));
        break;
    case AXIS_FOLLOWING:
        aim(range, next_in_range, end, tree->count);
        break;
    case AXIS_PRECEDING_SIBLING:
        aim(range, previous_sibling, index, parent);
        break;
    case AXIS_PRECEDING:
        aim(range, previous_node, index, parent);
        break;
    default:
        return NULL;
    }
    return &range->cursor;
}
