#include "galaxlite/xdm/builder_state.h"

#include "galaxlite/xdm/atomic.h"
#include "galaxlite/xdm/walk.h"

/* A larger tree takes the builder's buffers with it, rather than be copied out of them. */
enum { LARGEST_TREE_TO_COPY = 1 << 20 };

TreeBuilder *tree_builder_new(void) {
    TreeBuilder *builder = memory_zeroed(sizeof *builder);
    tree_begin(builder, (ConstructionMode){0});
    return builder;
}

void tree_builder_free(TreeBuilder *builder) {
    if (!builder)
        return;
    buffer_free(&builder->entries);
    buffer_free(&builder->text);
    buffer_free(&builder->values);
    arena_free(&builder->arena);
    memory_free(builder);
}

void tree_begin(TreeBuilder *builder, ConstructionMode mode) {
    builder->entries.length = builder->text.length = builder->values.length = 0;
    arena_rewind(&builder->arena, 0);
    builder->names = (NameTable){builder->first_names, builder->first_holders};
    builder->namespaces = (Namespaces){0};
    builder->mode = mode;
    builder->count = builder->depth = builder->parent = 0;
    builder->in_start_tag = false;
}

static void end_start_tag(TreeBuilder *builder) {
    if (builder->in_start_tag && (builder->tag_has_namespaces || builder->namespaces.scope_depth > 0))
        builder_settle_namespaces(builder);
    builder->in_start_tag = false;
}

static inline Entry *add_entry(TreeBuilder *builder, NodeKind kind, uint32_t name) {
    Entry *entry = (Entry *)buffer_reserve(&builder->entries, sizeof *entry);
    builder->entries.length += sizeof *entry;
    builder->count++;
    *entry = (Entry){kind | name << TAG_NAME_SHIFT, builder->parent, (uint32_t)builder->text.length};
    return entry;
}

static void add_valued(TreeBuilder *builder, NodeKind kind, uint32_t name, Bytes value) {
    add_entry(builder, kind, name)->value = (uint32_t)builder->values.length;
    const uint32_t length = (uint32_t)value.length;
    buffer_append(&builder->values, (Bytes){(const char *)&length, sizeof length});
    buffer_append(&builder->values, value);
}

static void descend(TreeBuilder *builder) {
    builder->parent = builder->count - 1;
    builder->depth++;
}

void tree_open_document(TreeBuilder *builder) {
    add_entry(builder, NODE_DOCUMENT, 0);
    descend(builder);
}

static void open_element(TreeBuilder *builder, const QName *name, bool has_any_type, bool inherits) {
    end_start_tag(builder);
    add_entry(builder, NODE_ELEMENT, builder_intern(builder, name))->tag |= has_any_type ? TAG_ANY_TYPE : 0;
    descend(builder);
    builder->in_start_tag = true;
    builder->tag_has_namespaces = name->uri.length > 0;
    builder->tag_inherits = inherits;
    builder->tag_disinherits = 0;
}

void tree_disinherit(TreeBuilder *builder, uint32_t ancestor_count) {
    builder->tag_disinherits = ancestor_count;
}

void tree_open_element(TreeBuilder *builder, const QName *name) {
    open_element(builder, name, builder->mode.preserves_types, true);
}

void tree_close(TreeBuilder *builder) {
    end_start_tag(builder);
    Entry *entry = builder_entry(builder, builder->parent);
    if (entry->tag & TAG_DECLARES)
        builder_leave_scope(builder);
    entry->end = builder->count;
    builder->parent = entry->parent;
    builder->depth--;
}

TreeProgress tree_progress(const TreeBuilder *builder) {
    return (TreeProgress){builder->entries.length + builder->text.length + builder->values.length,
                          builder->depth, builder->in_start_tag};
}

static bool fail_misplaced(const TreeBuilder *builder, const char *what, Bytes name, Error *err) {
    if (tag_kind(builder_entry(builder, builder->parent)->tag) == NODE_DOCUMENT)
        return fail(err, "XPTY0004", NO_SPAN, "a document cannot hold the %s \"%.*s\"", what,
                    BYTES_ARG(name));
    return fail(err, "XQTY0024", NO_SPAN, "the %s \"%.*s\" comes after other content of its element", what,
                BYTES_ARG(name));
}

bool tree_add_attribute(TreeBuilder *builder, const QName *name, Bytes value, Error *err) {
    if (builder->depth > 0 && !builder->in_start_tag)
        return fail_misplaced(builder, "attribute", name->local, err);
    uint32_t position = builder_intern(builder, name), unprefixed = position;
    if (name->prefix.length)
        unprefixed = builder_intern(builder, &(QName){.uri = name->uri, .local = name->local});
    else if (name->uri.length && builder->depth == 0)
        position = builder_intern(builder, &(QName){name->uri, BYTES("ns0"), name->local});
    uint32_t *last_holder = &builder->names.last_holders[unprefixed - 1];
    if (*last_holder == builder->parent + 1)
        return fail(err, "XQDY0025", NO_SPAN, "the element has two attributes named \"%.*s\"",
                    BYTES_ARG(name->local));
    *last_holder = builder->parent + 1;
    builder->tag_has_namespaces |= name->uri.length > 0;
    add_valued(builder, NODE_ATTRIBUTE, position, value);
    return true;
}

void tree_set_id_role(TreeBuilder *builder, IdRole role) {
    builder_entry(builder, builder->count - 1)->tag |= (uint32_t)role << TAG_ID_ROLE_SHIFT;
}

bool tree_add_namespace(TreeBuilder *builder, NamespaceBinding binding, Error *err) {
    if (builder->depth > 0)
        return builder->in_start_tag ? builder_declare(builder, binding, err)
                                     : fail_misplaced(builder, "namespace", binding.uri, err);
    const uint32_t name =
        binding.prefix.length ? builder_intern(builder, &(QName){.local = binding.prefix}) : 0;
    add_valued(builder, NODE_NAMESPACE, name, binding.uri);
    return true;
}

/* Makes sure that a text node holds what has been appended to the text since `start`. */
static void claim_text(TreeBuilder *builder, size_t start) {
    if (builder->count > 0) {
        const Entry *last = builder_entry(builder, builder->count - 1);
        if (start == builder->text.length || (last->tag == NODE_TEXT && last->parent == builder->parent))
            return;
    }
    end_start_tag(builder);
    add_entry(builder, NODE_TEXT, 0)->text = (uint32_t)start;
}

void tree_add_text(TreeBuilder *builder, Bytes text) {
    const size_t start = builder->text.length;
    buffer_append(&builder->text, text);
    claim_text(builder, start);
}

void tree_add_atomic(TreeBuilder *builder, const Item *value) {
    const size_t start = builder->text.length;
    atomic_append(&builder->text, value);
    claim_text(builder, start);
}

void tree_add_comment(TreeBuilder *builder, Bytes text) {
    end_start_tag(builder);
    add_valued(builder, NODE_COMMENT, 0, text);
}

void tree_add_instruction(TreeBuilder *builder, Bytes target, Bytes text) {
    end_start_tag(builder);
    add_valued(builder, NODE_PROCESSING_INSTRUCTION, builder_intern(builder, &(QName){.local = target}),
               text);
}

typedef struct Copier {
    NodeVisitor visitor;
    TreeBuilder *builder;
    uint32_t outer_depth;
} Copier;

static bool copy_leaf(TreeBuilder *builder, Node node, NodeKind kind, Arena *arena, Error *err) {
    Bytes text;
    if (!node_string_value(node, arena, &text, err))
        return false;
    switch (kind) {
    case NODE_ATTRIBUTE:
        if (!tree_add_attribute(builder, node_name(node), text, err))
            return false;
        if (builder->mode.preserves_types && node.tree->model->id_role)
            tree_set_id_role(builder, node.tree->model->id_role(node));
        return true;
    case NODE_NAMESPACE: {
        const QName *name = node_name(node);
        return tree_add_namespace(builder, (NamespaceBinding){name ? name->local : BYTES(""), text}, err);
    }
    case NODE_COMMENT:
        tree_add_comment(builder, text);
        return true;
    case NODE_PROCESSING_INSTRUCTION:
        tree_add_instruction(builder, node_name(node)->local, text);
        return true;
    default:
        tree_add_text(builder, text);
        return true;
    }
}

static bool copy_namespaces(TreeBuilder *builder, Node element, bool is_top, Arena *arena, Error *err) {
    const NodeModel *model = element.tree->model;
    if (!model->namespaces || builder->mode.drops_unused_namespaces)
        return true;
    const NamespaceBinding *bindings;
    const size_t count =
        is_top ? node_namespaces(element, arena, &bindings) : model->namespaces(element, &bindings);
    for (size_t i = 0; i < count; i++)
        if (!builder_declare(builder, bindings[i], err))
            return false;
    return true;
}

static bool copy_attributes(TreeBuilder *builder, Node element, Arena *arena, Error *err) {
    NodeCursor *attributes = node_open(element, AXIS_ATTRIBUTE, &any_node_test, arena);
    Node attribute;
    Step step;
    while ((step = attributes->next(attributes, arena, &attribute, err)) == STEP_ITEM &&
           copy_leaf(builder, attribute, NODE_ATTRIBUTE, arena, err))
        ;
    cursor_close(attributes);
    return step == STEP_END;
}

static bool copy_entering(NodeVisitor *visitor, Node node, NodeKind kind, Arena *arena, Error *err) {
    const Copier *copier = (const Copier *)visitor;
    TreeBuilder *builder = copier->builder;
    if (kind != NODE_ELEMENT)
        return kind == NODE_DOCUMENT || copy_leaf(builder, node, kind, arena, err);
    const ConstructionMode mode = builder->mode;
    const bool is_top = builder->depth == copier->outer_depth;
    open_element(builder, node_name(node), mode.preserves_types && node_annotation(node) != TYPE_UNTYPED,
                 !mode.blocks_inheritance || !(is_top || mode.drops_unused_namespaces));
    return copy_namespaces(builder, node, is_top, arena, err) && copy_attributes(builder, node, arena, err);
}

static bool copy_leaving(NodeVisitor *visitor, Node element, Error *err) {
    (void)element, (void)err;
    tree_close(((Copier *)visitor)->builder);
    return true;
}

bool tree_add_copy(TreeBuilder *builder, Node node, Arena *scratch, Error *err) {
    Copier copier = {{copy_entering, copy_leaving}, builder, builder->depth};
    return node_walk(node, &copier.visitor, scratch, err);
}

static inline Bytes keep(Bytes text, Arena *arena) {
    return text.length ? (Bytes){memcpy(arena_alloc(arena, text.length), text.data, text.length), text.length}
                       : BYTES("");
}

static void keep_names(CompactTree *tree, Arena *arena) {
    QName *names = arena_alloc(arena, tree->name_count * sizeof *names);
    for (uint32_t i = 0; i < tree->name_count; i++) {
        const QName *name = &tree->names[i];
        names[i] = (QName){keep(name->uri, arena), keep(name->prefix, arena), keep(name->local, arena)};
    }
    tree->names = names;
    if (tree->binding_count == 0)
        return;
    NamespaceBinding *bindings = arena_alloc(arena, tree->binding_count * sizeof *bindings);
    for (uint32_t i = 0; i < tree->binding_count; i++)
        bindings[i] =
            (NamespaceBinding){keep(tree->bindings[i].prefix, arena), keep(tree->bindings[i].uri, arena)};
    tree->bindings = bindings;
    tree->binders = arena_copy(arena, tree->binders, tree->binding_count * sizeof *tree->binders);
}

static void keep_nodes(CompactTree *tree, Arena *arena) {
    tree->entries = arena_copy(arena, tree->entries, (tree->count + 1) * sizeof(Entry));
    tree->text = keep(tree->text, arena);
    tree->values = keep(tree->values, arena);
}

static const char *hand_over(Buffer *buffer, Arena *arena) {
    char *data = memory_resize(buffer->data, buffer->length + ARENA_PADDING);
    memset(data + buffer->length, 0, ARENA_PADDING);
    arena_defer(arena, memory_free, data);
    *buffer = (Buffer){0};
    return data;
}

bool tree_finish(TreeBuilder *builder, const TreeOrigin *origin, Arena *arena, Node *root, Error *err) {
    if (builder->entries.length / sizeof(Entry) >= UINT32_MAX || builder->text.length > UINT32_MAX ||
        builder->values.length > UINT32_MAX || builder->names.count > UINT32_MAX >> TAG_NAME_SHIFT)
        return fail(err, "XPDY0130", NO_SPAN, "the tree is too large to hold in memory");
    add_entry(builder, NODE_DOCUMENT, 0);
    CompactTree *tree = arena_alloc(arena, sizeof *tree);
    *tree = (CompactTree){
        .tree = {&compact_model, origin->rank, origin->base_uri, origin->document_uri},
        .entries = builder_entry(builder, 0),
        .text = buffer_bytes(&builder->text),
        .values = buffer_bytes(&builder->values),
        .names = builder->names.names,
        .bindings = builder->namespaces.bindings,
        .binders = builder->namespaces.binders,
        .count = builder->count - 1,
        .name_count = builder->names.count,
        .binding_count = builder->namespaces.count,
        .is_lasting = origin->is_lasting,
    };
    keep_names(tree, arena);
    if (builder->entries.length + builder->text.length + builder->values.length <= LARGEST_TREE_TO_COPY) {
        keep_nodes(tree, arena);
    } else {
        tree->entries = (const Entry *)hand_over(&builder->entries, arena);
        tree->text.data = hand_over(&builder->text, arena);
        tree->values.data = hand_over(&builder->values, arena);
    }
    *root = (Node){&tree->tree, .index = 0};
    return true;
}
