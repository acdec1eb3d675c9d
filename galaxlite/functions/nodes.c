/* nodes.c: functions on a node's place in its tree. */
#include "galaxlite/functions/builtin.h"

#include "base/ascii.h"

#include <inttypes.h>

static bool fn_root(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *node = optional_argument(call, 0);
    return node ? return_item(call, item_node(node_root(node->node)), result) : return_empty(result);
}

static bool fn_has_children(const Call *call, Seq *result, Error *err) {
    const Item *node = optional_argument(call, 0);
    Step step = STEP_END;
    if (node) {
        NodeCursor *children = node_open(node->node, AXIS_CHILD, &any_node_test, call->arena);
        step = children->next(children, call->arena, &(Node){0}, err);
        cursor_close(children);
    }
    return step != STEP_ERROR && return_item(call, item_boolean(step == STEP_ITEM), result);
}

static bool fn_lang(const Call *call, Seq *result, Error *err) {
    (void)err;
    static const QName xml_lang = {.uri = BYTES_INIT(NAMESPACE_XML), .local = BYTES_INIT("lang")};
    const Bytes wanted = text_argument(call, 0);
    Node node = call->arguments[1].items->node;
    Bytes language;
    do
        language = node_attribute(node, &xml_lang, call->arena);
    while (!language.data && node_parent(node, &node));
    if (language.length > wanted.length && language.data[wanted.length] == '-')
        language.length = wanted.length;
    return return_item(call, item_boolean(language.data && ascii_equal_ignoring_case(language, wanted)),
                       result);
}

static bool is_ancestor(Node ancestor, Node node) {
    int order = 1;
    while (order > 0 && node_parent(node, &node))
        order = node_compare(node, ancestor);
    return order == 0;
}

/* In document order a node's descendants follow it directly. The variant is true for the outermost. */
static bool fn_extremes(const Call *call, Seq *result, Error *err) {
    Seq nodes;
    if (!seq_document_order(call->arguments[0], call->arena, &nodes, err))
        return false;
    SeqBuilder kept = {0};
    for (size_t i = 0; i < nodes.count; i++) {
        const Node node = nodes.items[i].node;
        if (call->builtin->variant ? kept.count == 0 || !is_ancestor(kept.items[kept.count - 1].node, node)
                                   : i + 1 == nodes.count || !is_ancestor(node, nodes.items[i + 1].node))
            seq_add(&kept, call->arena, nodes.items[i]);
    }
    *result = seq_built(&kept);
    return true;
}

/* Counts from 1, among the parent's children or attributes that pass the test. */
static bool find_position(Node node, Node parent, const NodeTest *test, Arena *arena, size_t *position,
                          Error *err) {
    NodeCursor *siblings =
        node_open(parent, node_kind(node) == NODE_ATTRIBUTE ? AXIS_ATTRIBUTE : AXIS_CHILD, test, arena);
    const ArenaMark mark = arena_mark(arena);
    Node sibling;
    Step step;
    for (*position = 1; (step = siblings->next(siblings, arena, &sibling, err)) == STEP_ITEM &&
                        node_compare(sibling, node) < 0;
         ++*position)
        arena_rewind(arena, mark);
    cursor_close(siblings);
    return step != STEP_ERROR;
}

typedef bool StepWriter(Buffer *out, Node node, Node parent, Arena *arena, Error *err);

static bool append_steps(Buffer *out, Node node, StepWriter *write_step, Arena *arena, Error *err) {
    Node *line = NULL;
    size_t count = 0;
    do
        ARENA_APPEND(arena, line, count, node);
    while (node_parent(node, &node));
    for (; count > 1; count--)
        if (!write_step(out, line[count - 2], line[count - 1], arena, err))
            return false;
    return true;
}

static bool write_path_step(Buffer *out, Node node, Node parent, Arena *arena, Error *err) {
    const QName *name = node_name(node);
    const NodeTest test = {.kind = node_kind(node),
                           .tests_uri = name,
                           .tests_local = name,
                           .name = *(name ? name : &any_node_test.name)};
    buffer_append_text(out, test.kind == NODE_ATTRIBUTE ? "/@" : "/");
    if (test.kind == NODE_ELEMENT || test.name.uri.length)
        buffer_printf(out, "Q{%.*s}", BYTES_ARG(test.name.uri));
    if (test.kind == NODE_PROCESSING_INSTRUCTION)
        buffer_printf(out, "processing-instruction(%.*s)", BYTES_ARG(test.name.local));
    else
        buffer_append(out, name                     ? name->local
                           : test.kind == NODE_TEXT ? BYTES("text()")
                                                    : BYTES("comment()"));
    if (test.kind == NODE_ATTRIBUTE)
        return true;
    size_t position;
    const bool ok = find_position(node, parent, &test, arena, &position, err);
    buffer_printf(out, "[%zu]", position);
    return ok;
}

static bool fn_path(const Call *call, Seq *result, Error *err) {
    const Item *node = optional_argument(call, 0);
    if (!node)
        return return_empty(result);
    Buffer path = {0};
    if (node_kind(node_root(node->node)) != NODE_DOCUMENT)
        buffer_append_text(&path, "Q{" NAMESPACE_FN "}root()");
    const bool ok = append_steps(&path, node->node, write_path_step, call->arena, err);
    if (path.length == 0)
        buffer_append_char(&path, '/');
    return return_buffer(call, &path, result) && ok;
}

static bool write_id_step(Buffer *out, Node node, Node parent, Arena *arena, Error *err) {
    size_t position;
    const bool ok = find_position(node, parent, &any_node_test, arena, &position, err);
    buffer_printf(out, "%c%zu", node_kind(node) == NODE_ATTRIBUTE ? 'a' : 'c', position);
    return ok;
}

static bool fn_generate_id(const Call *call, Seq *result, Error *err) {
    const Item *item = optional_argument(call, 0);
    Buffer id = {0};
    bool ok = true;
    if (item) {
        const Tree *tree = item->node.tree;
        buffer_printf(&id, "t%" PRIu64, tree->rank.order);
        if (tree->rank.block || tree->rank.serial)
            buffer_printf(&id, "b%" PRIu64 "s%" PRIu64, tree->rank.block, tree->rank.serial);
        buffer_append_char(&id, 'n');
        if (tree->model->identify)
            tree->model->identify(item->node, &id);
        else
            ok = append_steps(&id, item->node, write_id_step, call->arena, err);
    }
    return return_buffer(call, &id, result) && ok;
}

const Builtin node_functions[] = {
    {"fn:root", "(node()?) as node()?", 1, fn_root, BUILTIN_DEFAULTS_TO_CONTEXT},
    {"fn:has-children", "(node()?) as xs:boolean", 1, fn_has_children, BUILTIN_DEFAULTS_TO_CONTEXT},
    {"fn:lang", "(xs:string?, node()) as xs:boolean", 2, fn_lang, BUILTIN_DEFAULTS_TO_CONTEXT},
    {"fn:innermost", "(node()*) as node()*", 1, fn_extremes, .variant = false},
    {"fn:outermost", "(node()*) as node()*", 1, fn_extremes, .variant = true},
    {"fn:path", "(node()?) as xs:string?", 1, fn_path, BUILTIN_DEFAULTS_TO_CONTEXT},
    {"fn:generate-id", "(node()?) as xs:string", 1, fn_generate_id, BUILTIN_DEFAULTS_TO_CONTEXT},
    {0},
};
