#include "galaxlite/exec/draft.h"

enum { PART_SIZE = 1 << 18 };

/* A run's builders, of which the first `in_use` hold unfinished trees. */
typedef struct Builders {
    Arena arena;
    TreeBuilder **items;
    size_t count, in_use;
} Builders;

static void free_builders(void *state) {
    Builders *builders = state;
    for (size_t i = 0; i < builders->count; i++)
        tree_builder_free(builders->items[i]);
    arena_free(&builders->arena);
}

static const StateKind builders_kind = {sizeof(Builders), free_builders};

static void begin_tree(const Draft *draft) {
    const Module *module = draft->root->statics->module;
    tree_begin(draft->builder,
               (ConstructionMode){module->construction_preserves_types, !module->copy_preserves_namespaces,
                                  !module->copy_inherits_namespaces});
}

Draft draft_open(const Expr *root, Run *run, Sink *output) {
    Builders *builders = run_state(run, &builders_kind);
    if (builders->in_use == builders->count)
        ARENA_APPEND(&builders->arena, builders->items, builders->count, tree_builder_new());
    const Draft draft = {builders->items[builders->in_use++], run, root, output};
    begin_tree(&draft);
    return draft;
}

void draft_close(Draft *draft) { ((Builders *)run_state(draft->run, &builders_kind))->in_use--; }

bool draft_finish(const Draft *draft, Node *root, Error *err) {
    const Expr *expr = draft->root;
    const bool has_base = expr->kind == EXPR_ELEMENT || expr->kind == EXPR_DOCUMENT;
    const TreeOrigin origin = {run_next_rank(draft->run),
                               has_base ? expr->statics->module->base_uri : BYTES("")};
    return tree_finish(draft->builder, &origin, &draft->run->arena, root, err);
}

static Node last_child(Node parent, Arena *arena, Error *err) {
    NodeCursor *children = node_open(parent, AXIS_CHILD, &any_node_test, arena);
    Node last = parent;
    for (Node child; children->next(children, arena, &child, err) == STEP_ITEM;)
        last = child;
    cursor_close(children);
    return last;
}

/* Starts the next part with the elements that this one left open. */
static bool reopen(Draft *draft, const ElementPart *part, Error *err) {
    begin_tree(draft);
    draft->reopened = part->left_open;
    Node element = part->root;
    for (uint32_t level = 0; level < part->left_open; level++) {
        if (level)
            element = last_child(element, &draft->run->arena, err);
        tree_open_element(draft->builder, node_name(element));
        const NamespaceBinding *bindings;
        const size_t count = element.tree->model->namespaces(element, &bindings);
        for (size_t i = 0; i < count; i++)
            if (!tree_add_namespace(draft->builder, bindings[i], err))
                return false;
    }
    return true;
}

bool draft_offer_part(Draft *draft, Error *err) {
    if (!draft->output)
        return true;
    const TreeProgress progress = tree_progress(draft->builder);
    if (progress.size < PART_SIZE || progress.is_in_start_tag)
        return true;
    ElementPart part = {.reopened = draft->reopened, .left_open = progress.open_count};
    for (uint32_t i = 0; i < part.left_open; i++)
        tree_close(draft->builder);
    const ArenaMark mark = arena_mark(&draft->run->arena);
    const bool succeeded = draft_finish(draft, &part.root, err) &&
                           draft->output->accept_part(draft->output, &part, err) && reopen(draft, &part, err);
    run_release(draft->run, mark);
    return succeeded;
}
