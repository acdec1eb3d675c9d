#include "padx/clean_children.h"

#include "padx/children.h"

typedef struct CleanCursor {
    NodeCursor cursor;
    const Tree *tree;
    const ViewNode *parent;
    const NodeTest *test;
    uint64_t place;
} CleanCursor;

static inline ViewNode *new_child(CleanCursor *children, Role role, const QName *name, Arena *arena,
                                  Node *node) {
    ViewNode *child = arena_alloc(arena, sizeof *child);
    child->role = role;
    child->record = children->parent->record;
    child->parent = children->parent;
    child->place = children->place++;
    child->name = name;
    node->tree = children->tree;
    node->pointer = child;
    return child;
}

/* A `rep`, a `length` or a text, which shows its parent's value. */
static inline Step yield_view(CleanCursor *children, Role role, const QName *name, Arena *arena, Node *node) {
    new_child(children, role, name, arena, node)->value = children->parent->value;
    return STEP_ITEM;
}

static Step next_rep(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    CleanCursor *children = (CleanCursor *)cursor;
    (void)err;
    if (children->place || !name_passes(&rep_name, children->test))
        return STEP_END;
    return yield_view(children, ROLE_REP, &rep_name, arena, node);
}

static Step next_text(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    CleanCursor *children = (CleanCursor *)cursor;
    (void)err;
    if (children->place || !name_passes(NULL, children->test) || !leaf_has_text(children->parent, arena))
        return STEP_END;
    return yield_view(children, ROLE_TEXT, NULL, arena, node);
}

static inline bool yield_member(CleanCursor *children, const ViewMember *member, const QName *name,
                                uint64_t index, Arena *arena, Node *node) {
    return value_member(&children->parent->value, member, index,
                        &new_child(children, ROLE_VALUE, name, arena, node)->value);
}

static Step next_member(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    CleanCursor *children = (CleanCursor *)cursor;
    const Value *whole = &children->parent->value;
    (void)err;
    while (children->place < whole->type->member_count) {
        const ViewMember *member = &whole->type->members[children->place];
        if ((whole->type->kind == P_KIND_UNION && member->layout->tag != rep_tag(whole->rep)) ||
            !name_passes(&member->name, children->test))
            children->place++;
        else if (yield_member(children, member, &member->name, 0, arena, node))
            return STEP_ITEM;
    }
    return STEP_END;
}

static Step next_element(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    CleanCursor *children = (CleanCursor *)cursor;
    const Value *whole = &children->parent->value;
    (void)err;
    while (children->place < value_length(whole))
        if (yield_member(children, whole->type->members, &element_name, children->place, arena, node))
            return STEP_ITEM;
    if (children->place > value_length(whole) || !name_passes(&length_name, children->test))
        return STEP_END;
    return yield_view(children, ROLE_LENGTH, &length_name, arena, node);
}

NodeCursor *clean_children_open(Node node, const NodeTest *test, Arena *arena) {
    const ViewNode *view = node.pointer;
    const ViewType *type = view->value.type;
    const bool is_leaf = view->role == ROLE_REP || view->role == ROLE_LENGTH;
    if (!is_leaf && (view->role != ROLE_VALUE || view->value.fault || !type || view_type_is_keyed(type)))
        return NULL;
    const bool is_array = !is_leaf && type->kind == P_KIND_ARRAY;
    CleanCursor *children = arena_alloc(arena, sizeof *children);
    children->cursor.next = is_leaf                     ? next_text
                            : is_array                  ? next_element
                            : view_type_is_simple(type) ? next_rep
                                                        : next_member;
    children->cursor.close = NULL;
    children->tree = node.tree;
    children->parent = view;
    children->test = test;
    children->place = is_array && !name_passes(&element_name, test) ? value_length(&view->value) : 0;
    return &children->cursor;
}
