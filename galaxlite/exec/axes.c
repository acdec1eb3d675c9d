/* axes.c: every axis, over any node model. What a model has no cursor for is built from children and parents.
 */
#include "galaxlite/exec/operators.h"

typedef struct Walk {
    Sink sink;
    Run *run;
    const NodeTest *test;
    Sink *downstream;
    Node origin; /* For siblings. */
    bool is_past_origin;
} Walk;

static Flow push_if_matches(Node node, const NodeTest *test, Run *run, Sink *sink, Error *err) {
    const Item item = item_node(node);
    return node_matches(node, test, &run->arena) ? sink_accept(sink, &item, err) : FLOW_MORE;
}

/* `further` is a test that the cursor has not wholly applied, or NULL. */
static Flow drain(NodeCursor *cursor, const NodeTest *further, Run *run, Sink *sink, Error *err) {
    const ArenaMark mark = arena_mark(&run->arena);
    Item item = {.type = TYPE_NODE};
    Flow flow = FLOW_MORE;
    Step step = STEP_END;
    while (flow == FLOW_MORE && (step = cursor->next(cursor, &run->arena, &item.node, err)) == STEP_ITEM) {
        flow = further ? push_if_matches(item.node, further, run, sink, err) : sink_accept(sink, &item, err);
        run_release(run, mark);
    }
    cursor_close(cursor);
    return step == STEP_ERROR ? FLOW_ERROR : flow;
}

static Flow walk_axis(Node node, Axis axis, Flow (*accept)(Sink *, const Item *, Error *), const Walk *like,
                      Error *err) {
    Walk walk = *like;
    walk.sink.accept = accept;
    return run_has_stack(walk.run, err) ? axis_push(node, axis, &any_node_test, walk.run, &walk.sink, err)
                                        : FLOW_ERROR;
}

static Flow accept_subtree(Sink *sink, const Item *item, Error *err) {
    const Walk *walk = (Walk *)sink;
    return axis_push(item->node, AXIS_DESCENDANT_OR_SELF, walk->test, walk->run, walk->downstream, err);
}

static Flow accept_later_sibling(Sink *sink, const Item *item, Error *err) {
    Walk *walk = (Walk *)sink;
    if (walk->is_past_origin)
        return push_if_matches(item->node, walk->test, walk->run, walk->downstream, err);
    walk->is_past_origin = node_compare(item->node, walk->origin) == 0;
    return FLOW_MORE;
}

typedef struct EarlierNodes {
    Sink sink;
    Run *run;
    const Node *bound; /* Or NULL for all. */
    SeqBuilder nodes;
} EarlierNodes;

static Flow keep_earlier(Sink *sink, const Item *item, Error *err) {
    (void)err;
    EarlierNodes *earlier = (EarlierNodes *)sink;
    if (earlier->bound && node_compare(item->node, *earlier->bound) >= 0)
        return FLOW_STOP;
    seq_add(&earlier->nodes, &earlier->run->arena, *item);
    run_pin(earlier->run);
    return FLOW_MORE;
}

static Flow push_backwards(Node node, Axis axis, const Node *bound, const Walk *walk, Error *err) {
    Run *run = walk->run;
    EarlierNodes earlier = {{keep_earlier}, run, bound};
    const ArenaMark pinned = run->pinned;
    Flow flow =
        axis_push(node, axis, walk->test, run, &earlier.sink, err) == FLOW_ERROR ? FLOW_ERROR : FLOW_MORE;
    run->pinned = pinned;
    for (size_t i = earlier.nodes.count; i > 0 && flow == FLOW_MORE; i--)
        flow = sink_accept_all(walk->downstream, run, (Seq){&earlier.nodes.items[i - 1], 1}, err);
    return flow;
}

static Flow accept_subtree_backwards(Sink *sink, const Item *item, Error *err) {
    return push_backwards(item->node, AXIS_DESCENDANT_OR_SELF, NULL, (Walk *)sink, err);
}

static bool is_child(Node node, Node *parent) {
    const NodeKind kind = node_kind(node);
    return kind != NODE_ATTRIBUTE && kind != NODE_NAMESPACE && node_parent(node, parent);
}

/* The subtrees of the siblings, on one side, of the node and of each of its ancestors. */
static Flow push_beside_ancestors(Node node, Axis siblings, const Walk *walk, Error *err) {
    const bool is_forward = siblings == AXIS_FOLLOWING_SIBLING;
    Flow flow = FLOW_MORE;
    Node parent;
    if (is_forward && !is_child(node, &parent) && node_parent(node, &parent))
        flow = axis_push(parent, AXIS_DESCENDANT, walk->test, walk->run, walk->downstream, err);
    for (; flow == FLOW_MORE && node_parent(node, &parent); node = parent)
        flow = walk_axis(node, siblings, is_forward ? accept_subtree : accept_subtree_backwards, walk, err);
    return flow;
}

static Flow push_ancestors(Node node, const Walk *walk, Error *err) {
    const ArenaMark mark = arena_mark(&walk->run->arena);
    Flow flow = FLOW_MORE;
    while (flow == FLOW_MORE && node_parent(node, &node)) {
        flow = push_if_matches(node, walk->test, walk->run, walk->downstream, err);
        run_release(walk->run, mark);
    }
    return flow;
}

static Flow push_derived(Node node, Axis axis, const NodeTest *test, Run *run, Sink *sink, Error *err) {
    const Walk walk = {.run = run, .test = test, .downstream = sink, .origin = node};
    Node parent;
    switch (axis) {
    case AXIS_DESCENDANT:
        return walk_axis(node, AXIS_CHILD, accept_subtree, &walk, err);
    case AXIS_DESCENDANT_OR_SELF:
    case AXIS_ANCESTOR_OR_SELF: {
        const Flow flow = push_if_matches(node, test, run, sink, err);
        const Axis rest = axis == AXIS_ANCESTOR_OR_SELF ? AXIS_ANCESTOR : AXIS_DESCENDANT;
        return flow == FLOW_MORE ? axis_push(node, rest, test, run, sink, err) : flow;
    }
    case AXIS_ANCESTOR:
        return push_ancestors(node, &walk, err);
    case AXIS_FOLLOWING_SIBLING:
        return is_child(node, &parent) ? walk_axis(parent, AXIS_CHILD, accept_later_sibling, &walk, err)
                                       : FLOW_MORE;
    case AXIS_PRECEDING_SIBLING:
        return is_child(node, &parent) ? push_backwards(parent, AXIS_CHILD, &node, &walk, err) : FLOW_MORE;
    case AXIS_FOLLOWING:
        return push_beside_ancestors(node, AXIS_FOLLOWING_SIBLING, &walk, err);
    case AXIS_PRECEDING:
        return push_beside_ancestors(node, AXIS_PRECEDING_SIBLING, &walk, err);
    default:
        return FLOW_MORE;
    }
}

Flow axis_push(Node node, Axis axis, const NodeTest *test, Run *run, Sink *sink, Error *err) {
    if (axis == AXIS_SELF || axis == AXIS_PARENT)
        return axis == AXIS_SELF || node_parent(node, &node) ? push_if_matches(node, test, run, sink, err)
                                                             : FLOW_MORE;
    NodeCursor *cursor = node_open(node, axis, test, &run->arena);
    if (cursor)
        return drain(cursor, test->tests_type || test->element ? test : NULL, run, sink, err);
    return push_derived(node, axis, test, run, sink, err);
}
