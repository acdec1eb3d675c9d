#include "padx/children.h"

#include "padx/clean_children.h"
#include "padx/document.h"
#include "padx/fault.h"
#include "padx/keys.h"
#include "padx/records.h"

const QName source_name = {.local = BYTES_INIT("Psource")};
const QName element_name = {.local = BYTES_INIT("elt")};
const QName length_name = {.local = BYTES_INIT("length")};
const QName rep_name = {.local = BYTES_INIT("rep")};

/* Children have consecutive places, some of them vacant. In a value, the members or the elements or the
 * `rep` come first, then an array's `length`, and `pd` is last. */
static uint64_t content_count(const ViewNode *node) {
    const ViewType *type = node->value.type;
    if (node->role == ROLE_MAIN_ARRAY)
        return MAIN_FAULT_PLACE;
    if (!type || view_type_is_simple(type))
        return type != NULL;
    return type->kind == P_KIND_ARRAY ? (uint64_t)value_length(&node->value) + !view_type_is_keyed(type)
                                      : type->member_count;
}

static bool is_leaf(const ViewNode *node) {
    return node->role == ROLE_FAULT ? !node->part->child_count
                                    : node->role == ROLE_REP || node->role == ROLE_LENGTH;
}

static uint64_t place_count(const ViewNode *node) {
    if (node->role == ROLE_DOCUMENT || is_leaf(node))
        return 1;
    if (node->role == ROLE_FAULT)
        return fault_child_count(node->part, node->value.type);
    return node->role == ROLE_TEXT ? 0 : content_count(node) + 1;
}

static bool is_keyed_place(const ViewNode *node, uint64_t place) {
    return node->role == ROLE_VALUE && node->value.type && view_type_is_keyed(node->value.type) &&
           place < value_length(&node->value);
}

/* NULL for text. It does not serve for a keyed place. */
static const QName *name_at(const ViewNode *node, uint64_t place) {
    if (is_leaf(node))
        return NULL;
    if (node->role == ROLE_DOCUMENT)
        return &source_name;
    if (node->role == ROLE_FAULT)
        return &node->part->children[place].name;
    const uint64_t count = content_count(node);
    const ViewType *type = node->value.type;
    if (place == count)
        return &fault_element.name;
    if (type->kind == P_KIND_ARRAY)
        return place + 1 == count ? &length_name : &element_name;
    return view_type_is_simple(type) ? &rep_name : &type->members[place].name;
}

bool leaf_has_text(const ViewNode *leaf, Arena *arena) {
    const ItemType type = leaf->role == ROLE_REP ? leaf->value.type->item_type : TYPE_STRING;
    if (!type_is_textual(type) && type != TYPE_HEX_BINARY)
        return true;
    Item value;
    view_leaf_value(leaf, arena, &value);
    return (!type_is_textual(value.type) && value.type != TYPE_HEX_BINARY) || value.text.length > 0;
}

/* `child` starts as a copy of the parent. */
static bool become_child_of_value(ViewNode *child, const ViewNode *parent, uint64_t place) {
    const Value whole = child->value;
    const uint64_t count = content_count(parent);
    if (place == count) {
        child->role = ROLE_FAULT;
        child->part = &fault_element;
        return whole.fault != NULL;
    }
    if (view_type_is_simple(whole.type)) {
        child->role = ROLE_REP;
        return !whole.fault;
    }
    if (whole.type->kind == P_KIND_ARRAY && place + 1 == count && !view_type_is_keyed(whole.type)) {
        child->role = ROLE_LENGTH;
        return true;
    }
    child->role = ROLE_VALUE;
    if (whole.type->kind == P_KIND_ARRAY)
        return value_member(&whole, whole.type->members, place, &child->value);
    const ViewMember *member = &whole.type->members[place];
    if (whole.type->kind == P_KIND_UNION && member->layout->tag != rep_tag(whole.rep))
        return false;
    return value_member(&whole, member, 0, &child->value);
}

/* Gives the copy of a source or a main array the value that has this child, reading as far as that takes. */
static bool read_outer_value(ViewNode *outer, uint64_t place, Error *err) {
    Document *document = outer->record->document;
    const bool is_in_header = outer->role == ROLE_SOURCE && place < document->array.place;
    outer->record = is_in_header ? document_head(document, err) : document_summary(document, err);
    if (!outer->record)
        return false;
    outer->value =
        outer->role == ROLE_SOURCE ? record_source_value(outer->record) : record_array_value(outer->record);
    return true;
}

Step view_child(const ViewNode *parent, uint64_t place, Arena *arena, const ViewNode **child, Error *err) {
    Document *document = parent->record->document;
    if (parent->role == ROLE_DOCUMENT)
        return (*child = document_source(document, err)) ? STEP_ITEM : STEP_ERROR;
    if (parent->role == ROLE_SOURCE && place == document->array.place) {
        *child = &document->array;
        return STEP_ITEM;
    }

    ViewNode node = *parent;
    node.parent = parent;
    node.place = place;
    node.name = is_keyed_place(parent, place) ? key_qname(value_key(&parent->value, place), arena)
                                              : name_at(parent, place);
    bool exists;
    if (is_leaf(parent)) {
        node.role = ROLE_TEXT;
        exists = leaf_has_text(parent, arena);
    } else if (parent->role == ROLE_FAULT) {
        node.part = &parent->part->children[place];
        exists = fault_has_child(parent, (uint32_t)place);
    } else if (parent->role == ROLE_VALUE || read_outer_value(&node, place, err)) {
        exists = become_child_of_value(&node, parent, place);
    } else {
        return STEP_ERROR;
    }
    if (!exists)
        return STEP_END;
    ViewNode *kept = arena_alloc(arena, sizeof *kept);
    *kept = node;
    *child = kept;
    return STEP_ITEM;
}

/* Over the children whose places are in [first, end), from either side. */
typedef struct ChildCursor {
    NodeCursor cursor;
    const Tree *tree;
    const ViewNode *parent;
    const NodeTest *test;
    uint64_t first, end;
    bool is_backward;
    RecordCursor *records; /* The main array's elements in that range, if they are wanted. */
} ChildCursor;

static bool place_passes(const ViewNode *parent, uint64_t place, const NodeTest *test) {
    if (!is_keyed_place(parent, place))
        return name_passes(name_at(parent, place), test);
    return name_passes(&test->name, test) &&
           (!test->tests_local || key_has_name(value_key(&parent->value, place), test->name.local));
}

static Step next_by_place(ChildCursor *children, Arena *arena, const ViewNode **child, Error *err) {
    Step step = STEP_END;
    while (step == STEP_END && children->first < children->end) {
        const uint64_t place = children->is_backward ? --children->end : children->first++;
        if (place_passes(children->parent, place, children->test))
            step = view_child(children->parent, place, arena, child, err);
    }
    return step;
}

static Step next_child(NodeCursor *cursor, Arena *arena, Node *node, Error *err) {
    ChildCursor *children = (ChildCursor *)cursor;
    const ViewNode *child = NULL;
    Step step = STEP_END;
    if (children->records && !children->is_backward)
        step = record_cursor_next(children->records, arena, &child, err);
    if (step == STEP_END)
        step = next_by_place(children, arena, &child, err);
    if (step == STEP_END && children->records && children->is_backward)
        step = record_cursor_next(children->records, arena, &child, err);
    *node = (Node){.tree = children->tree, .pointer = child};
    return step;
}

static void close_records(NodeCursor *cursor) { record_cursor_close(((ChildCursor *)cursor)->records); }

/* Passes over the places that cannot match, so that a named step into a long array is quick. */
static void narrow_to_test(ChildCursor *children, Arena *arena) {
    const ViewNode *parent = children->parent;
    const bool is_array = (parent->role == ROLE_MAIN_ARRAY || parent->role == ROLE_VALUE) &&
                          parent->value.type && parent->value.type->kind == P_KIND_ARRAY;
    if (!is_array || view_type_is_keyed(parent->value.type))
        return;
    const uint64_t length_place = content_count(parent) - 1;
    const bool wants_elements = name_passes(&element_name, children->test);
    if (parent->role == ROLE_MAIN_ARRAY && wants_elements && children->first < length_place) {
        const uint64_t bound = children->is_backward ? children->end : children->first;
        children->records = record_cursor_open(parent->record->document, bound, children->is_backward, arena);
        children->cursor.close = close_records;
    }
    if ((parent->role == ROLE_MAIN_ARRAY || !wants_elements) && children->first < length_place)
        children->first = length_place;
}

static bool has_no_fault_within(const ViewNode *node, const NodeTest *test) {
    return node->role == ROLE_VALUE && !node->value.fault && test->tests_local &&
           bytes_equal(test->name.local, fault_element.name.local);
}

NodeCursor *view_open(Node node, Axis axis, const NodeTest *test, Arena *arena) {
    NodeCursor *clean = axis == AXIS_CHILD ? clean_children_open(node, test, arena) : NULL;
    if (clean)
        return clean;
    const ViewNode *view = node.pointer;
    const bool is_sideways = axis == AXIS_FOLLOWING_SIBLING || axis == AXIS_PRECEDING_SIBLING;
    const bool is_downward = axis == AXIS_CHILD || axis == AXIS_DESCENDANT || axis == AXIS_DESCENDANT_OR_SELF;
    const bool is_empty = axis == AXIS_ATTRIBUTE || (is_sideways && !view->parent) ||
                          (is_downward && has_no_fault_within(view, test));
    if (!is_empty && !is_sideways && axis != AXIS_CHILD)
        return NULL;

    ChildCursor *children = arena_alloc(arena, sizeof *children);
    *children = (ChildCursor){.cursor.next = next_child, .tree = node.tree, .test = test};
    if (is_empty)
        return &children->cursor;
    children->parent = is_sideways ? view->parent : view;
    children->is_backward = axis == AXIS_PRECEDING_SIBLING;
    children->first = axis == AXIS_FOLLOWING_SIBLING ? view->place + 1 : 0;
    children->end = children->is_backward ? view->place : place_count(children->parent);
    narrow_to_test(children, arena);
    return &children->cursor;
}
