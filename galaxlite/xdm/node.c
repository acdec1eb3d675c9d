#include "galaxlite/xdm/node.h"

#include "galaxlite/xdm/atomic.h"
#include "galaxlite/xdm/uri.h"

#include <stdatomic.h>

const NodeTest any_node_test = {.kind = NODE_ANY};
const NodeTest any_element_test = {.kind = NODE_ELEMENT};

static atomic_uint_fast64_t last_order;

void tree_skip_ranks(uint64_t count) { atomic_fetch_add_explicit(&last_order, count, memory_order_relaxed); }

TreeRank tree_next_rank(void) {
    return (TreeRank){.order = atomic_fetch_add_explicit(&last_order, 1, memory_order_relaxed) + 1};
}

static int rank_compare(TreeRank a, TreeRank b) {
    if (a.order != b.order)
        return a.order < b.order ? -1 : 1;
    if (a.block != b.block)
        return a.block < b.block ? -1 : 1;
    return (a.serial > b.serial) - (a.serial < b.serial);
}

int node_compare(Node a, Node b) {
    const int order = a.tree == b.tree ? 0 : rank_compare(a.tree->rank, b.tree->rank);
    return order ? order : a.tree->model->compare(a, b);
}

Node node_root(Node node) {
    for (Node parent; node_parent(node, &parent);)
        node = parent;
    return node;
}

ItemType node_annotation(Node node) {
    if (node.tree->model->annotation)
        return node.tree->model->annotation(node);
    return node_kind(node) == NODE_ELEMENT ? TYPE_UNTYPED : TYPE_UNTYPED_ATOMIC;
}

static bool has_sole_element(Node document, const NodeTest *test, Arena *arena) {
    NodeCursor *children = node_open(document, AXIS_CHILD, &any_node_test, arena);
    Error ignored;
    size_t elements = 0;
    bool matches = true;
    for (Node child; matches && children->next(children, arena, &child, &ignored) == STEP_ITEM;) {
        const NodeKind kind = node_kind(child);
        if (kind == NODE_ELEMENT)
            matches = ++elements == 1 && node_matches(child, test, arena);
        else
            matches = kind != NODE_TEXT;
    }
    cursor_close(children);
    return matches && elements == 1;
}

bool node_matches(Node node, const NodeTest *test, Arena *arena) {
    if (test->kind != NODE_ANY && node_kind(node) != test->kind)
        return false;
    if ((test->tests_local || test->tests_uri) && !name_matches(node_name(node), test))
        return false;
    if (test->tests_type && !type_derives_from(node_annotation(node), test->type))
        return false;
    return !test->element || has_sole_element(node, test->element, arena);
}

bool node_select(Node node, Axis axis, const NodeTest *test, Arena *arena, Seq *nodes, Error *err) {
    NodeCursor *cursor = node_open(node, axis, test, arena);
    SeqBuilder found = {0};
    Step step;
    while ((step = cursor->next(cursor, arena, &node, err)) == STEP_ITEM)
        seq_add(&found, arena, item_node(node));
    cursor_close(cursor);
    *nodes = seq_built(&found);
    return step == STEP_END;
}

Bytes node_attribute(Node element, const QName *name, Arena *arena) {
    const NodeTest test = {.kind = NODE_ATTRIBUTE, .tests_uri = true, .tests_local = true, .name = *name};
    NodeCursor *attributes = node_open(element, AXIS_ATTRIBUTE, &test, arena);
    Error ignored;
    Node attribute;
    Bytes value = {0};
    if (attributes->next(attributes, arena, &attribute, &ignored) == STEP_ITEM &&
        node_string_value(attribute, arena, &value, &ignored) && !value.data)
        value = BYTES("");
    cursor_close(attributes);
    return value;
}

static bool binds_prefix(const NamespaceBinding *bindings, size_t count, Bytes prefix) {
    for (size_t i = 0; i < count; i++)
        if (bytes_equal(bindings[i].prefix, prefix))
            return true;
    return false;
}

size_t node_namespaces(Node element, Arena *arena, const NamespaceBinding **bindings) {
    NamespaceBinding *inner_first = NULL;
    size_t count = 0;
    const NodeModel *model = element.tree->model;
    for (bool more = model->namespaces; more; more = node_parent(element, &element)) {
        const NamespaceBinding *declared;
        for (size_t i = model->namespaces(element, &declared); i-- > 0;)
            if (!binds_prefix(inner_first, count, declared[i].prefix))
                ARENA_APPEND(arena, inner_first, count, declared[i]);
    }
    NamespaceBinding *in_scope = NULL;
    size_t kept = 0;
    while (count-- > 0)
        if (inner_first[count].uri.length)
            ARENA_APPEND(arena, in_scope, kept, inner_first[count]);
    *bindings = in_scope;
    return kept;
}

const NamespaceScope *node_namespace_scope(Node element, Arena *arena) {
    static const NamespaceScope outermost = {{BYTES_INIT("xml"), BYTES_INIT(NAMESPACE_XML)}};
    const NamespaceScope *scope = &outermost;
    const NamespaceBinding *bindings;
    const size_t count = node_namespaces(element, arena, &bindings);
    for (size_t i = 0; i < count; i++)
        scope = arena_copy(arena, &(NamespaceScope){bindings[i], scope}, sizeof *scope);
    return scope;
}

Bytes node_base_uri(Node node, Arena *arena) {
    static const QName xml_base = {.uri = BYTES_INIT(NAMESPACE_XML), .local = BYTES_INIT("base")};
    const NodeKind kind = node_kind(node);
    if (kind != NODE_ELEMENT && kind != NODE_DOCUMENT && !node_parent(node, &node))
        return BYTES("");
    Bytes *references = NULL;
    size_t count = 0;
    do {
        const Bytes reference = node_attribute(node, &xml_base, arena);
        if (reference.data)
            ARENA_APPEND(arena, references, count, bytes_trim(reference));
    } while (node_parent(node, &node));
    Bytes base = node.tree->base_uri;
    while (count > 0)
        base = uri_resolve(references[--count], base, arena);
    return base;
}
