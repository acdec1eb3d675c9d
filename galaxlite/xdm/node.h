/* node.h: the abstract node interface.
 *
 * The engine reaches every node through its tree's NodeModel, so a node may be virtual and made only
 * when a cursor arrives at it. Whatever a model makes goes into the arena that it is handed.
 */
#ifndef GALAXLITE_XDM_NODE_H
#define GALAXLITE_XDM_NODE_H

#include "galaxlite/xdm/item.h"

typedef enum NodeKind {
    NODE_DOCUMENT,
    NODE_ELEMENT,
    NODE_ATTRIBUTE,
    NODE_TEXT,
    NODE_COMMENT,
    NODE_PROCESSING_INSTRUCTION,
    NODE_NAMESPACE,
    NODE_ANY, /* In tests only. */
} NodeKind;

typedef enum Axis {
    AXIS_CHILD,
    AXIS_ATTRIBUTE,
    AXIS_SELF,
    AXIS_DESCENDANT,
    AXIS_DESCENDANT_OR_SELF,
    AXIS_FOLLOWING_SIBLING,
    AXIS_FOLLOWING,
    /* The reverse axes, whose cursors yield the nearest node first. */
    AXIS_PARENT,
    AXIS_ANCESTOR,
    AXIS_ANCESTOR_OR_SELF,
    AXIS_PRECEDING_SIBLING,
    AXIS_PRECEDING,
} Axis;

typedef struct NodeTest {
    NodeKind kind;
    bool tests_uri, tests_local, tests_type;
    QName name;
    ItemType type;                  /* The T of element(name, T). */
    const struct NodeTest *element; /* The E of document-node(E), or NULL. */
} NodeTest;

/* A lazy walk along an axis. The arena may be rewound between calls of `next`, so a cursor's own
 * state is all allocated when it is opened, or is on the heap and freed by `close`. */
typedef struct NodeCursor NodeCursor;
struct NodeCursor {
    Step (*next)(NodeCursor *cursor, Arena *arena, Node *node, Error *err);
    void (*close)(NodeCursor *cursor); /* May be NULL. */
};

/* What a DTD says of an attribute. */
typedef enum IdRole { ID_ROLE_NONE, ID_ROLE_ID, ID_ROLE_REFERENCES } IdRole;

typedef struct NodeModel {
    NodeKind (*kind)(Node node);
    const QName *(*name)(Node node); /* NULL when it has none. */
    bool (*string_value)(Node node, Arena *arena, Bytes *text, Error *err);
    bool (*typed_value)(Node node, Arena *arena, Seq *value, Error *err);
    bool (*parent)(Node node, Node *parent); /* False at the root. */
    int (*compare)(Node a, Node b);          /* Document order within one tree; 0 for the same node. */

    /* A cursor over the nodes that pass the test's kind and name. The child and attribute axes are
     * required. For any other a model may return NULL, and the engine builds it from those. */
    NodeCursor *(*open)(Node node, Axis axis, const NodeTest *test, Arena *arena);

    /* The rest may be NULL. */
    size_t (*namespaces)(Node element,
                         const NamespaceBinding **declared); /* Those it adds to its parent's. */
    ItemType (*annotation)(Node node);                       /* By default, untyped. */
    IdRole (*id_role)(Node attribute); /* Only for nodes that are mere handles, which an index may keep. */

    /* For fn:generate-id: ASCII letters and digits that no other node of the tree has. By default they
     * come from counting siblings. */
    void (*identify)(Node node, Buffer *out);

    /* Appends what the forgiving serialization would write for this element, or declines by returning false.
     */
    bool (*append_xml)(Node element, Buffer *out, Arena *scratch);

    /* For spilling: `encode` appends bytes from which the same model's `decode` makes the same node, with
     * its identity, later in this run, even if the node's memory has been released. A node stays in
     * memory if its model has no `encode`, or if that declines by returning false. */
    bool (*encode)(Node node, Buffer *out);
    bool (*decode)(Bytes encoded, Arena *arena, Node *node, Error *err);
} NodeModel;

/* A tree's identity and its place among trees. Those that workers make during one scan share its `order`,
 * and follow the input by `block` and `serial`. */
typedef struct TreeRank {
    uint64_t order, block, serial;
} TreeRank;

/* The first member of each model's own tree type. */
struct Tree {
    const NodeModel *model;
    TreeRank rank;
    Bytes base_uri, document_uri;
};

TreeRank tree_next_rank(void); /* Safe on any thread. Its `order` is never 0. */
void tree_skip_ranks(uint64_t count);

static inline NodeKind node_kind(Node node) { return node.tree->model->kind(node); }
static inline const QName *node_name(Node node) { return node.tree->model->name(node); }
static inline bool node_parent(Node node, Node *parent) { return node.tree->model->parent(node, parent); }

static inline bool node_string_value(Node node, Arena *arena, Bytes *text, Error *err) {
    return node.tree->model->string_value(node, arena, text, err);
}

static inline bool node_typed_value(Node node, Arena *arena, Seq *value, Error *err) {
    return node.tree->model->typed_value(node, arena, value, err);
}

/* Along the child or the attribute axis. */
static inline NodeCursor *node_open(Node node, Axis axis, const NodeTest *test, Arena *arena) {
    return node.tree->model->open(node, axis, test, arena);
}

static inline void cursor_close(NodeCursor *cursor) {
    if (cursor->close)
        cursor->close(cursor);
}

/* The name may be NULL. */
static inline bool name_matches(const QName *name, const NodeTest *test) {
    if (!name)
        return !test->tests_local && !test->tests_uri;
    return (!test->tests_local || bytes_equal(name->local, test->name.local)) &&
           (!test->tests_uri || bytes_equal(name->uri, test->name.uri));
}

int node_compare(Node a, Node b); /* Document order, across trees too. */
Node node_root(Node node);
bool node_matches(Node node, const NodeTest *test, Arena *arena);
ItemType node_annotation(Node node);

/* All the children or attributes that pass the test's kind and name; on failure, those found so far. */
bool node_select(Node node, Axis axis, const NodeTest *test, Arena *arena, Seq *nodes, Error *err);

/* The value of an element's attribute; its data is NULL when there is none. */
Bytes node_attribute(Node element, const QName *name, Arena *arena);

/* The namespaces in scope for an element, but for `xml`, outermost first. No URI is empty. */
size_t node_namespaces(Node element, Arena *arena, const NamespaceBinding **bindings);
const struct NamespaceScope *node_namespace_scope(Node element, Arena *arena); /* The same, with `xml`. */

Bytes node_base_uri(Node node, Arena *arena); /* Empty when it has none. */

extern const NodeTest any_node_test, any_element_test;

#endif
