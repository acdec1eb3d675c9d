#include "padx/view_json.h"

#include "galaxlite/serialize/escape.h"
#include "galaxlite/serialize/formatter.h"
#include "padx/children.h"
#include "padx/fault.h"
#include "padx/keys.h"
#include "padx/simple_value.h"

typedef struct JsonWriter {
    Output *out;
    Arena *scratch;
    Error *err;
} JsonWriter;

/* Every member is written with a comma after it, and the closing bracket takes the place of the last. */
static void close_members(Buffer *out, char bracket) {
    out->length -= out->length && out->data[out->length - 1] == ',';
    buffer_append_char(out, bracket);
}

/* A description's names need no escapes. */
static inline void append_name(Buffer *out, Bytes name) {
    char *text = buffer_reserve(out, name.length + 3 + sizeof(Lanes));
    text[0] = '"';
    if (name.length < sizeof(Lanes)) {
        const Lanes letters = lanes_of_short(name.data, name.length);
        memcpy(text + 1, &letters, sizeof letters);
    } else {
        memcpy(text + 1, name.data, name.length);
    }
    text[name.length + 1] = '"';
    text[name.length + 2] = ':';
    out->length += name.length + 3;
}

const ViewMember *view_type_sole_branch(const ViewType *type) {
    if (type->kind != P_KIND_UNION || type->member_count != 2 ||
        !type->members[0].type == !type->members[1].type)
        return NULL;
    const ViewMember *stored = &type->members[!type->members[0].type];
    return view_type_is_simple(stored->type) ? stored : NULL;
}

/* Most strings are ASCII with nothing to escape, and one pass both shows that and copies them. */
static inline bool append_if_plain(Buffer *out, const Value *value) {
    const ViewType *type = value->type;
    if (!type || type->kind != P_KIND_BASE || type->layout->value_kind != P_VALUE_STRING || value->fault)
        return false;
    const Pstring *string = (const Pstring *)value->rep;
    const size_t start = out->length;
    buffer_append_char(out, '"');
    const bool is_plain =
        lanes_copy_until(out, (Bytes){string->str, string->len}, 0, special_in_json) == string->len;
    buffer_append_char(out, '"');
    out->length = is_plain ? out->length : start;
    return is_plain;
}

static bool write_value(const JsonWriter *writer, const Value *value);

static bool write_keyed(const JsonWriter *writer, const Value *array) {
    Buffer *out = &writer->out->buffer;
    for (uint32_t i = 0; i < value_length(array); i++) {
        Value value;
        if (!value_member(array, array->type->members, i, &value))
            continue;
        json_append_string(out, value_key_text(array, i, writer->scratch));
        buffer_append_char(out, ':');
        if (!write_value(writer, &value))
            return false;
        buffer_append_char(out, ',');
    }
    return true;
}

static bool write_fields(const JsonWriter *writer, const Value *parent) {
    Buffer *out = &writer->out->buffer;
    const ViewType *type = parent->type;
    if (view_type_is_keyed(type))
        return write_keyed(writer, parent);
    const bool is_union = type->kind == P_KIND_UNION;
    const ViewMember *member = is_union ? view_type_branch(type, parent->rep) : type->members;
    for (uint32_t count = is_union ? member != NULL : type->member_count; count > 0; count--, member++) {
        Value value;
        if (!value_field(parent, member, &value))
            continue;
        append_name(out, member->name.local);
        if (!append_if_plain(out, &value) && !write_value(writer, &value))
            return false;
        buffer_append_char(out, ',');
    }
    return true;
}

/* An absent element is null, so that the others keep their places. */
static bool write_member(const JsonWriter *writer, const Value *parent, const ViewMember *member,
                         uint32_t index) {
    Value value;
    if (!member || !value_member(parent, member, index, &value))
        value.type = NULL;
    return write_value(writer, &value);
}

static bool write_elements(const JsonWriter *writer, const Value *array) {
    Buffer *out = &writer->out->buffer;
    buffer_append_char(out, '[');
    for (uint32_t i = 0; i < value_length(array); i++) {
        if (!write_member(writer, array, array->type->members, i) ||
            !output_offer_flush(writer->out, writer->err))
            return false;
        buffer_append_char(out, ',');
    }
    close_members(out, ']');
    return true;
}

static bool is_object(const Value *value) {
    const ViewType *type = value->type;
    if (!type || type->kind != P_KIND_UNION)
        return type && (type->kind == P_KIND_STRUCT || view_type_is_keyed(type));
    const ViewMember *branch = view_type_branch(type, value->rep);
    return branch && branch->type && !view_type_sole_branch(type);
}

static bool write_value(const JsonWriter *writer, const Value *value) {
    Buffer *out = &writer->out->buffer;
    const ViewType *type = value->type;
    if (!type || (view_type_is_simple(type) && value->fault)) {
        buffer_append(out, BYTES("null"));
    } else if (view_type_is_simple(type)) {
        Item item;
        simple_load(type, value->rep, writer->scratch, &item);
        json_append_atomic(out, &item, writer->scratch);
    } else if (type->kind == P_KIND_ARRAY && !view_type_is_keyed(type)) {
        return write_elements(writer, value);
    } else if (is_object(value)) {
        buffer_append_char(out, '{');
        if (!write_fields(writer, value))
            return false;
        close_members(out, '}');
    } else {
        const ViewMember *branch = view_type_branch(type, value->rep);
        if (!branch || view_type_sole_branch(type))
            return write_member(writer, value, branch, 0);
        json_append_string(out, branch->name.local);
    }
    return true;
}

bool value_write_json(const Value *value, Output *out, Arena *scratch, Error *err) {
    return write_value(&(JsonWriter){out, scratch, err}, value);
}

typedef bool ChildWriter(const JsonWriter *writer, const ViewNode *child, void *context);

static bool each_child(const JsonWriter *writer, const ViewNode *node, ChildWriter *write, void *context) {
    NodeCursor *cursor = view_open(node_of_view(node), AXIS_CHILD, &any_element_test, writer->scratch);
    const ArenaMark mark = arena_mark(writer->scratch);
    Node child;
    Step step;
    while ((step = cursor->next(cursor, writer->scratch, &child, writer->err)) == STEP_ITEM &&
           write(writer, child.pointer, context))
        arena_rewind(writer->scratch, mark);
    cursor_close(cursor);
    return step == STEP_END;
}

static bool write_node(const JsonWriter *writer, const ViewNode *node);

static bool write_named(const JsonWriter *writer, const ViewNode *node, void *context) {
    (void)context;
    append_name(&writer->out->buffer, node_name(node_of_view(node))->local);
    if (!write_node(writer, node))
        return false;
    buffer_append_char(&writer->out->buffer, ',');
    return true;
}

/* The path from the node whose errors are being listed, as a query would spell it. */
static void append_path(Buffer *out, const ViewNode *node, const ViewNode *top) {
    if (node == top)
        return;
    append_path(out, node->parent, top);
    buffer_printf(out, "%s%.*s", node->parent == top ? "" : "/", BYTES_ARG(node->name->local));
    if (node->name == &element_name)
        buffer_printf(out, "[%llu]", (unsigned long long)node->place + 1);
}

typedef struct ErrorList {
    const ViewNode *top;
    bool has_error; /* Below the node whose children are being listed. */
} ErrorList;

/* The innermost errors, as padx:errors finds them. */
static bool write_errors(const JsonWriter *writer, const ViewNode *node, void *context) {
    ErrorList *list = context;
    Buffer *out = &writer->out->buffer;
    if (node->role == ROLE_VALUE && node->value.fault) {
        list->has_error = true;
        return each_child(writer, node, write_errors, &(ErrorList){list->top});
    }
    if (node->role != ROLE_FAULT || (list->has_error && fault_is_inherited(node->value.fault)))
        return true;
    Buffer path = {0};
    append_path(&path, node->parent, list->top);
    buffer_append_text(out, "{\"field\":");
    json_append_string(out, buffer_finish(&path, writer->scratch));
    buffer_append_char(out, ',');
    if (!each_child(writer, node, write_named, NULL))
        return false;
    close_members(out, '}');
    buffer_append_char(out, ',');
    return true;
}

static bool has_field(const Value *object, Bytes name) {
    if (!view_type_is_keyed(object->type))
        return view_type_member(object->type, name) != NULL;
    for (uint32_t i = 0; i < value_length(object); i++)
        if (key_has_name(value_key(object, i), name))
            return true;
    return false;
}

static bool write_with_errors(const JsonWriter *writer, const ViewNode *node) {
    Buffer *out = &writer->out->buffer;
    const Value *value = &node->value;
    const bool has_fields = is_object(value);
    buffer_append_text(out, has_fields ? "{" : "{\"value\":");
    if (!(has_fields ? write_fields(writer, value) : write_value(writer, value)))
        return false;
    Bytes name = BYTES("errors");
    while (has_fields && has_field(value, name))
        name = bytes_of(arena_printf(writer->scratch, "_%s", name.data));
    buffer_append_text(out, has_fields ? "" : ",");
    append_name(out, name);
    buffer_append_char(out, '[');
    if (!each_child(writer, node, write_errors, &(ErrorList){node}))
        return false;
    close_members(out, ']');
    buffer_append_char(out, '}');
    return true;
}

static bool write_record(const JsonWriter *writer, const ViewNode *node, void *context) {
    (void)context;
    if (node->role != ROLE_VALUE)
        return true;
    if (!write_node(writer, node) || !output_offer_flush(writer->out, writer->err))
        return false;
    buffer_append_char(&writer->out->buffer, ',');
    return true;
}

/* A source's `pd` would only repeat the first error of its records. */
static bool write_part(const JsonWriter *writer, const ViewNode *node, void *context) {
    const bool is_repeat =
        node->role == ROLE_FAULT && node->part == &fault_element && fault_is_inherited(node->value.fault);
    return is_repeat || write_named(writer, node, context);
}

static bool write_node(const JsonWriter *writer, const ViewNode *node) {
    Buffer *out = &writer->out->buffer;
    if (node->role == ROLE_VALUE) {
        const bool lists_errors =
            node->value.fault && (is_object(&node->value) || node->parent->role == ROLE_MAIN_ARRAY);
        return lists_errors ? write_with_errors(writer, node) : write_value(writer, &node->value);
    }
    Item leaf;
    if (view_leaf_value(node->role == ROLE_TEXT ? node->parent : node, writer->scratch, &leaf)) {
        json_append_atomic(out, &leaf, writer->scratch);
        return true;
    }
    const bool is_array = node->role == ROLE_MAIN_ARRAY;
    buffer_append_char(out, is_array ? '[' : '{');
    if (!each_child(writer, node, is_array ? write_record : write_part, NULL))
        return false;
    close_members(out, is_array ? ']' : '}');
    return true;
}

bool view_write_json(Node node, Output *out, Arena *scratch, Error *err) {
    return write_node(&(JsonWriter){out, scratch, err}, node.pointer);
}
