#include "padx/node.h"

#include "galaxlite/xdm/atomic.h"
#include "galaxlite/xdm/walk.h"
#include "padx/children.h"
#include "padx/clean_xml.h"
#include "padx/document.h"
#include "padx/fault.h"
#include "padx/node_codec.h"
#include "padx/simple_value.h"

/* Below a value that a panic passed over, the reps are zeros that nobody read. */
static bool was_skipped(const Pbase_pd *pd) {
    return P_PS_isPanic(pd) && (pd->errCode == P_PANIC_SKIPPED || pd->errCode == P_AT_EOF);
}

/* The member that a value with no level shows, or NULL. */
static const ViewMember *content_of(const Value *value) {
    const ViewType *type = value->type;
    if (type->kind == P_KIND_OPTION || type->kind == P_KIND_UNION)
        return view_type_branch(type, value->rep);
    return type->kind == P_KIND_STRUCT || *(void *const *)value->rep ? type->members : NULL;
}

bool value_follow(const ViewType *type, const void *rep, const void *pd, Value *value) {
    *value = (Value){.type = type, .rep = rep, .pd = pd};
    for (;;) {
        /* The innermost error says most, unless it is only that of being skipped. */
        if (value->pd && value->pd->nerr && !(value->fault && was_skipped(value->pd)))
            value->fault = value->pd;
        if (value->pd && was_skipped(value->pd))
            break;
        if (!value->type->has_no_level)
            return true;
        const ViewMember *content = content_of(value);
        if (!content)
            break;
        if (!content->type) {
            value->type = NULL;
            return true;
        }
        const char *content_pd = value->pd ? (const char *)value->pd + content->layout->pd_offset : NULL;
        if (value->type->kind == P_KIND_POINTER) {
            value->rep = *(const char *const *)value->rep;
            content_pd = content_pd ? *(const char *const *)content_pd : NULL;
        } else {
            value->rep += content->layout->rep_offset;
        }
        value->type = content->type;
        value->pd = (const Pbase_pd *)content_pd;
    }
    value->type = NULL;
    return value->fault != NULL;
}

bool value_member(const Value *parent, const ViewMember *member, uint64_t index, Value *value) {
    if (!member->type) {
        *value = (Value){.pd = parent->pd};
        return true;
    }
    const char *rep = parent->rep + member->layout->rep_offset;
    const char *pd = parent->pd ? (const char *)parent->pd + member->layout->pd_offset : NULL;
    if (parent->type->kind == P_KIND_ARRAY) {
        const Ptype *element = member->layout->type;
        rep = (const char *)((const Parray_rep *)parent->rep)->elts + index * element->rep_size;
        pd = pd ? (const char *)((const Parray_pd *)parent->pd)->elts + index * element->pd_size : NULL;
    }
    return value_of(member->type, rep, pd, value);
}

Node node_of_view(const ViewNode *node) {
    return (Node){.tree = &node->record->document->tree, .pointer = node};
}

bool view_leaf_value(const ViewNode *node, Arena *arena, Item *value) {
    switch (node->role) {
    case ROLE_REP:
        simple_load(node->value.type, node->value.rep, arena, value);
        return true;
    case ROLE_LENGTH:
        *value = (Item){.type = TYPE_UNSIGNED_INT, .integer = value_length(&node->value)};
        return true;
    case ROLE_FAULT:
        return fault_value(node, arena, value);
    default:
        return false;
    }
}

static NodeKind view_kind(Node node) {
    const ViewNode *view = node.pointer;
    return view->role == ROLE_DOCUMENT ? NODE_DOCUMENT : view->role == ROLE_TEXT ? NODE_TEXT : NODE_ELEMENT;
}

static const QName *view_name(Node node) {
    const ViewNode *view = node.pointer;
    return view->role == ROLE_FAULT ? &view->part->name : view->name;
}

typedef struct TextGatherer {
    NodeVisitor visitor;
    Buffer text;
} TextGatherer;

static bool gather_text(NodeVisitor *visitor, Node node, NodeKind kind, Arena *arena, Error *err) {
    (void)err;
    Item value;
    if (kind == NODE_TEXT && view_leaf_value(((const ViewNode *)node.pointer)->parent, arena, &value))
        atomic_append(&((TextGatherer *)visitor)->text, &value);
    return true;
}

static bool leave_element(NodeVisitor *visitor, Node element, Error *err) {
    (void)visitor, (void)element, (void)err;
    return true;
}

static bool is_clean_simple(const ViewNode *view) {
    return view->role == ROLE_VALUE && !view->value.fault && view->value.type &&
           view_type_is_simple(view->value.type);
}

static bool view_string_value(Node node, Arena *arena, Bytes *text, Error *err) {
    const ViewNode *view = node.pointer;
    Item value;
    if (is_clean_simple(view)) {
        simple_load(view->value.type, view->value.rep, arena, &value);
    } else if (!view_leaf_value(view->role == ROLE_TEXT ? view->parent : view, arena, &value)) {
        TextGatherer gatherer = {{gather_text, leave_element}};
        const bool ok = node_walk(node, &gatherer.visitor, arena, err);
        *text = buffer_finish(&gatherer.text, arena);
        return ok;
    }
    *text = atomic_text(&value, arena);
    return true;
}

static bool refuse_struct(const QName *name, const ViewType *type, Arena *arena, Error *err) {
    return fail(err, "FOTY0012", NO_SPAN, "%.*s %s", BYTES_ARG(name->local), view_type_no_value(type, arena));
}

static bool atomize_value(const Value *value, const QName *name, Arena *arena, SeqBuilder *items,
                          Error *err) {
    const ViewType *type = value->type;
    if (!type)
        return true;
    if (view_type_is_simple(type)) {
        Item item;
        if (!value->fault) {
            simple_load(type, value->rep, arena, &item);
            seq_add(items, arena, item);
        }
        return true;
    }
    if (type->kind == P_KIND_STRUCT && type->member_count != 1)
        return refuse_struct(name, type, arena, err);
    const ViewMember *member =
        type->kind == P_KIND_UNION ? view_type_branch(type, value->rep) : type->members;
    const uint32_t count = type->kind == P_KIND_ARRAY ? value_length(value) : member != NULL;
    for (uint32_t i = 0; i < count; i++) {
        Value part;
        if (value_member(value, member, i, &part) && !atomize_value(&part, &member->name, arena, items, err))
            return false;
    }
    return true;
}

/* Above the records there is no value in memory to go by, so this follows the nodes. */
static bool atomize_node(const ViewNode *view, Arena *arena, SeqBuilder *items, Error *err) {
    if (view->role == ROLE_VALUE)
        return atomize_value(&view->value, view->name, arena, items, err);
    if (view->role == ROLE_SOURCE && view->value.type->member_count != 1)
        return refuse_struct(view->name, view->value.type, arena, err);
    NodeTest test = {.kind = NODE_ELEMENT, .tests_local = true};
    test.name = view->role == ROLE_DOCUMENT ? source_name : view->value.type->members[0].name;
    NodeCursor *cursor = view_open(node_of_view(view), AXIS_CHILD, &test, arena);
    Node child;
    Step step;
    while ((step = cursor->next(cursor, arena, &child, err)) == STEP_ITEM &&
           atomize_node(child.pointer, arena, items, err)) {
    }
    cursor_close(cursor);
    return step == STEP_END;
}

static bool view_typed_value(Node node, Arena *arena, Seq *value, Error *err) {
    const ViewNode *view = node.pointer;
    Item item;
    if (is_clean_simple(view)) {
        simple_load(view->value.type, view->value.rep, arena, &item);
    } else if (view->role < ROLE_REP) {
        SeqBuilder items = {0};
        const bool ok = atomize_node(view, arena, &items, err);
        *value = seq_built(&items);
        return ok;
    } else if (!view_leaf_value(view, arena, &item)) {
        item = item_untyped(BYTES(""));
        if (!view_string_value(node, arena, &item.text, err))
            return false;
    }
    *value = seq_of(arena, item);
    return true;
}

static bool view_parent(Node node, Node *parent) {
    const ViewNode *view = node.pointer;
    *parent = (Node){.tree = node.tree, .pointer = view->parent};
    return view->parent != NULL;
}

static int32_t depth_of(const ViewNode *node) {
    int32_t depth = 0;
    for (; node->parent; node = node->parent)
        depth++;
    return depth;
}

static int view_compare(Node first, Node second) {
    const ViewNode *a = first.pointer;
    const ViewNode *b = second.pointer;
    int32_t deeper = depth_of(a) - depth_of(b);
    int order = (deeper > 0) - (deeper < 0);
    for (; deeper > 0; deeper--)
        a = a->parent;
    for (; deeper < 0; deeper++)
        b = b->parent;
    /* Going up, the last difference found is the one nearest the root, which decides. */
    for (; a != b; a = a->parent, b = b->parent)
        if (a->place != b->place)
            order = a->place < b->place ? -1 : 1;
    return order;
}

static void view_identify(Node node, Buffer *out) {
    for (const ViewNode *view = node.pointer; view->parent; view = view->parent) {
        buffer_append_char(out, 'p');
        integer_append(out, view->place);
    }
}

static ItemType view_annotation(Node node) {
    const ViewNode *view = node.pointer;
    switch (view->role) {
    case ROLE_REP:
        return view->value.type->item_type;
    case ROLE_LENGTH:
        return TYPE_UNSIGNED_INT;
    case ROLE_FAULT:
        return view->part->type;
    default:
        return TYPE_ANY;
    }
}

const NodeModel view_model = {
    .kind = view_kind,
    .name = view_name,
    .string_value = view_string_value,
    .typed_value = view_typed_value,
    .parent = view_parent,
    .compare = view_compare,
    .open = view_open,
    .annotation = view_annotation,
    .identify = view_identify,
    .append_xml = view_append_xml,
    .encode = view_encode,
    .decode = view_decode,
};
