/* deep_equal.c: fn:deep-equal. Two trees are walked side by side, in flat memory. */
#include "galaxlite/functions/builtin.h"

#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/collation.h"
#include "galaxlite/xdm/map.h"

typedef struct DeepComparer {
    Comparer comparer;
    Run *run;
} DeepComparer;

static Truth same_nodes(const DeepComparer *deep, Node a, Node b, Error *err);
static Truth same_sequences(const DeepComparer *deep, Seq a, Seq b, Error *err);

static Truth same_attributes(const DeepComparer *deep, Node a, Node b, Error *err) {
    Seq ours, theirs;
    if (!node_select(a, AXIS_ATTRIBUTE, &any_node_test, &deep->run->arena, &ours, err) ||
        !node_select(b, AXIS_ATTRIBUTE, &any_node_test, &deep->run->arena, &theirs, err))
        return TRUTH_ERROR;
    Truth same = ours.count == theirs.count;
    for (size_t i = 0; same == TRUTH_TRUE && i < ours.count; i++) {
        same = TRUTH_FALSE;
        for (size_t j = 0; same == TRUTH_FALSE && j < theirs.count; j++)
            same = same_nodes(deep, ours.items[i].node, theirs.items[(i + j) % theirs.count].node, err);
    }
    return same;
}

static Step next_content(NodeCursor *children, Arena *arena, Node *child, Error *err) {
    Step step;
    do
        step = children->next(children, arena, child, err);
    while (step == STEP_ITEM && node_kind(*child) != NODE_ELEMENT && node_kind(*child) != NODE_TEXT);
    return step;
}

static Truth same_children(const DeepComparer *deep, Node a, Node b, Error *err) {
    Arena *arena = &deep->run->arena;
    NodeCursor *ours = node_open(a, AXIS_CHILD, &any_node_test, arena);
    NodeCursor *theirs = node_open(b, AXIS_CHILD, &any_node_test, arena);
    const ArenaMark mark = arena_mark(arena);
    Truth same = TRUTH_TRUE;
    for (Step step = STEP_ITEM; same == TRUTH_TRUE && step == STEP_ITEM; arena_rewind(arena, mark)) {
        step = next_content(ours, arena, &a, err);
        const Step other = step == STEP_ERROR ? step : next_content(theirs, arena, &b, err);
        if (other == STEP_ERROR)
            same = TRUTH_ERROR;
        else
            same = step == STEP_ITEM && other == STEP_ITEM ? same_nodes(deep, a, b, err) : step == other;
    }
    cursor_close(theirs);
    cursor_close(ours);
    return same;
}

static Truth same_nodes(const DeepComparer *deep, Node a, Node b, Error *err) {
    const NodeKind kind = node_kind(a);
    const QName *name = node_name(a), *other = node_name(b);
    if (kind != node_kind(b) || (name && other ? !qname_equal(name, other) : name != other))
        return TRUTH_FALSE;
    if (!run_has_stack(deep->run, err))
        return TRUTH_ERROR;
    if (kind == NODE_DOCUMENT || kind == NODE_ELEMENT) {
        const Truth same = same_attributes(deep, a, b, err);
        return same == TRUTH_TRUE ? same_children(deep, a, b, err) : same;
    }
    Bytes ours, theirs;
    if (!node_string_value(a, &deep->run->arena, &ours, err) ||
        !node_string_value(b, &deep->run->arena, &theirs, err))
        return TRUTH_ERROR;
    return collation_compare(kind == NODE_NAMESPACE ? NULL : deep->comparer.collation, ours, theirs) == 0;
}

static Truth same_maps(const DeepComparer *deep, const Map *a, const Map *b, Error *err) {
    Truth same = map_size(a) == map_size(b);
    const MapEntry *entries = same ? map_entries(a, &deep->run->arena) : NULL;
    for (size_t i = 0; same == TRUTH_TRUE && i < map_size(a); i++) {
        const Seq *other = map_get(b, &entries[i].key);
        same = other ? same_sequences(deep, entries[i].value, *other, err) : TRUTH_FALSE;
    }
    return same;
}

static Truth same_arrays(const DeepComparer *deep, const Array *a, const Array *b, Error *err) {
    Truth same = a->count == b->count;
    for (size_t i = 0; same == TRUTH_TRUE && i < a->count; i++)
        same = same_sequences(deep, a->members[i], b->members[i], err);
    return same;
}

static Truth same_items(const DeepComparer *deep, const Item *a, const Item *b, Error *err) {
    if (a->type == TYPE_FUNCTION || b->type == TYPE_FUNCTION) {
        fail(err, "FOTY0015", NO_SPAN, "fn:deep-equal cannot compare functions");
        return TRUTH_ERROR;
    }
    if (type_is_atomic(a->type) && type_is_atomic(b->type))
        return atomic_same_value(a, b, deep->comparer);
    if (a->type != b->type)
        return TRUTH_FALSE;
    if (a->type == TYPE_NODE)
        return same_nodes(deep, a->node, b->node, err);
    if (!run_has_stack(deep->run, err))
        return TRUTH_ERROR;
    return a->type == TYPE_MAP ? same_maps(deep, a->map, b->map, err)
                               : same_arrays(deep, a->array, b->array, err);
}

static Truth same_sequences(const DeepComparer *deep, Seq a, Seq b, Error *err) {
    const ArenaMark mark = arena_mark(&deep->run->arena);
    Truth same = a.count == b.count;
    for (size_t i = 0; same == TRUTH_TRUE && i < a.count; i++) {
        same = same_items(deep, &a.items[i], &b.items[i], err);
        run_release(deep->run, mark);
    }
    return same;
}

static bool fn_deep_equal(const Call *call, Seq *result, Error *err) {
    DeepComparer deep = {.run = call->scope->run};
    if (!comparer_argument(call, 2, &deep.comparer, err))
        return false;
    const Truth same = same_sequences(&deep, call->arguments[0], call->arguments[1], err);
    return same != TRUTH_ERROR && return_item(call, item_boolean(same), result);
}

const Builtin deep_equal_functions[] = {
    {"fn:deep-equal", "(item()*, item()*, xs:string) as xs:boolean", 2, fn_deep_equal},
    {0},
};
