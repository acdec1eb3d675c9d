#include "padx/view_row.h"

#include "padx/children.h"
#include "padx/document.h"
#include "padx/fault.h"
#include "padx/keys.h"
#include "padx/plan.h"
#include "padx/simple_value.h"
#include "padx/view_json.h"

static bool add_json(Row *row, Bytes name, const Value *value, Error *err) {
    Output json = {0};
    const bool ok = value_write_json(value, &json, row->scratch, err);
    row_add_atomic(row, name, item_string(buffer_finish(&json.buffer, row->scratch)));
    return ok;
}

static bool add_value(Row *row, Bytes name, const ViewType *type, const Value *value, Error *err);

static inline bool add_simple(Row *row, Bytes name, const Value *value) {
    Cell *cell = row_add_cell(row, name);
    cell->has_value = value && !value->fault;
    if (cell->has_value)
        simple_load(value->type, value->rep, row->scratch, &cell->value);
    return true;
}

static inline bool add_member(Row *row, Bytes name, const ViewMember *member, const Value *parent,
                              Error *err) {
    Value value;
    const bool is_present = parent && value_field(parent, member, &value) && value.type;
    if (view_type_is_simple(member->type))
        return add_simple(row, name, is_present ? &value : NULL);
    return add_value(row, name, member->type, is_present ? &value : NULL, err);
}

/* The union's own cell names a branch that stores nothing. */
static bool add_branches(Row *row, Bytes name, const ViewType *type, const Value *value, Error *err) {
    const ViewMember *chosen = value ? view_type_branch(type, value->rep) : NULL;
    const ViewMember *sole = view_type_sole_branch(type);
    if (sole)
        return add_member(row, name, sole, chosen == sole ? value : NULL, err);
    bool has_own_cell = false;
    for (const ViewMember *member = type->members; member < type->members + type->member_count; member++) {
        if (member->type) {
            if (!add_member(row, row_nested_name(row, name, member->name.local), member,
                            member == chosen ? value : NULL, err))
                return false;
        } else if (!has_own_cell) {
            has_own_cell = true;
            if (chosen && !chosen->type)
                row_add_atomic(row, name, item_string(chosen->name.local));
            else
                row_add_cell(row, name);
        }
    }
    return true;
}

/* Whichever branch the value has, there is a cell for each field of all of them. */
static bool add_shared(Row *row, Bytes name, const ViewType *type, const Value *value, Error *err) {
    for (const ViewMember *shared = type->shared; shared < type->shared + type->shared_count; shared++) {
        const ViewMember *own = value ? view_type_member(value->type, shared->name.local) : NULL;
        if (!add_member(row, row_nested_name(row, name, shared->name.local), own ? own : shared,
                        own ? value : NULL, err))
            return false;
    }
    return true;
}

static bool add_keyed(Row *row, Bytes name, const Value *array, Error *err) {
    const ViewMember *element = array->type->members;
    for (uint32_t i = 0; i < value_length(array); i++) {
        const Bytes key = value_key_text(array, i, row->scratch);
        const Bytes nested =
            row_nested_name(row, name, key.length ? key : key_name((Pstring){0}, row->scratch));
        Value value;
        const bool is_present = value_member(array, element, i, &value) && value.type;
        if (is_present && view_type_is_keyed(value.type) && value_length(&value)
                ? !add_keyed(row, nested, &value, err)
                : !add_value(row, nested, element->type, is_present ? &value : NULL, err))
            return false;
    }
    return true;
}

/* `value` is NULL when there is none. What repeats or recurs has no fixed set of cells, so it is JSON. */
static bool add_value(Row *row, Bytes name, const ViewType *type, const Value *value, Error *err) {
    while (type->has_no_level && (type->kind == P_KIND_OPTION || type->kind == P_KIND_STRUCT))
        type = type->members->type;
    if (type->has_no_level && type->kind == P_KIND_UNION) {
        if (type->shared_count && (!value || value->type->kind == P_KIND_STRUCT))
            return add_shared(row, name, type, value, err);
        if (value)
            return add_value(row, name, value->type, value, err);
        row_add_cell(row, name);
    } else if (view_type_is_simple(type)) {
        return add_simple(row, name, value);
    } else if (type->kind == P_KIND_STRUCT) {
        for (const ViewMember *member = type->members; member < type->members + type->member_count; member++)
            if (member->type &&
                !add_member(row, row_nested_name(row, name, member->name.local), member, value, err))
                return false;
    } else if (type->kind == P_KIND_UNION) {
        return add_branches(row, name, type, value, err);
    } else if (value) {
        return add_json(row, name, value, err);
    } else {
        row_add_cell(row, name);
    }
    return true;
}

static bool has_named_parts(const ViewType *type) {
    if (type->has_no_level)
        return type->shared_count > 0;
    if (view_type_sole_branch(type))
        return false;
    for (uint32_t i = 0; type->kind == P_KIND_UNION && i < type->member_count; i++)
        if (type->members[i].type)
            return true;
    return type->kind == P_KIND_STRUCT;
}

/* A whole row that is a single value goes by its element's name. `type` is NULL for a literal branch. */
static bool add_element(Row *row, Bytes name, Bytes own_name, const ViewType *type, const Value *value,
                        Error *err) {
    if (value && view_type_is_keyed(value->type))
        return add_keyed(row, name, value, err);
    if (!name.data && !(type && has_named_parts(type)) && !bytes_equal(own_name, element_name.local))
        name = own_name;
    if (type)
        return add_value(row, name, type, value, err);
    row_add_cell(row, name);
    return true;
}

/* A value that a panic passed over has no type of its own. */
static const ViewType *declared_type(const ViewNode *node) {
    const ViewType *owner = node->parent->value.type;
    return view_type_content(owner ? owner->members[owner->kind == P_KIND_ARRAY ? 0 : node->place].type
                                   : node->record->document->dataset->source);
}

static bool add_node(Row *row, Bytes name, Node node, Error *err) {
    const ViewNode *view = node.pointer;
    const Value *value = &view->value;
    if (view->role == ROLE_VALUE) {
        const ViewType *declared = declared_type(view);
        const bool is_enough =
            value->type && !(declared && declared->shared_count && value->type->kind == P_KIND_STRUCT);
        return add_element(row, name, view->name->local, is_enough ? value->type : declared,
                           value->type ? value : NULL, err);
    }
    if (view->role < ROLE_REP) {
        fail(err, NULL, NO_SPAN, "a whole file cannot be one row");
        return error_hint(err, "ask for its records, as with $records");
    }
    if (view->role == ROLE_TEXT)
        view = view->parent;
    Item leaf;
    if (view_leaf_value(view, row->scratch, &leaf)) {
        const ViewNode *named = view->role == ROLE_REP ? view->parent : view;
        row_add_atomic(row, name.data ? name : node_name(node_of_view(named))->local, leaf);
        return true;
    }
    Seq parts;
    bool ok = node_select(node, AXIS_CHILD, &any_element_test, row->scratch, &parts, err);
    for (const Item *part = parts.items; ok && part < parts.items + parts.count; part++)
        ok = add_node(row, row_nested_name(row, name, node_name(part->node)->local), part->node, err);
    return ok;
}

const NodeForms view_forms = {{&view_model, view_write_json}, add_node, BYTES_INIT("rep"), BYTES_INIT("pd")};

void session_add_expected_cells(Row *row, const void *session) {
    const ViewShape *shape = ((const Session *)session)->result_shape;
    if (shape && shape->role == ROLE_VALUE && !shape->shape.may_be_named &&
        !(shape->type && view_type_is_keyed(shape->type)))
        add_element(row, WHOLE_ROW, shape->shape.name.local, shape->type, NULL, NULL);
}
