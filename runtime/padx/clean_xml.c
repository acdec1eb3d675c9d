#include "padx/clean_xml.h"

#include "galaxlite/serialize/escape.h"
#include "galaxlite/xdm/atomic.h"
#include "padx/children.h"
#include "padx/document.h"
#include "padx/keys.h"
#include "padx/simple_value.h"

/* Returns where the content starts. */
static size_t open_element(Buffer *out, Bytes name) {
    char *tag = buffer_reserve(out, name.length + 2);
    tag[0] = '<';
    memcpy(tag + 1, name.data, name.length);
    tag[name.length + 1] = '>';
    return out->length += name.length + 2;
}

static void close_element(Buffer *out, Bytes name, size_t content) {
    char *tag = buffer_reserve(out, name.length + 3);
    if (out->length++ == content) {
        tag[-1] = '/';
        tag[0] = '>';
        return;
    }
    tag[0] = '<';
    tag[1] = '/';
    memcpy(tag + 2, name.data, name.length);
    tag[name.length + 2] = '>';
    out->length += name.length + 2;
}

static void append_leaf(Buffer *out, Bytes name, const Item *value) {
    const size_t content = open_element(out, name);
    if (type_is_textual(value->type))
        escape_append(out, value->text, ESCAPE_CONTENT, &forgiving_serialization, NULL);
    else
        atomic_append(out, value);
    close_element(out, name, content);
}

static void append_value(Buffer *out, Bytes name, const Value *value, Arena *scratch);

static void append_member(Buffer *out, const Value *parent, const ViewMember *member, uint32_t index,
                          Arena *scratch) {
    Value value;
    if (member && value_member(parent, member, index, &value))
        append_value(out,
                     view_type_is_keyed(parent->type) ? key_name(value_key(parent, index), scratch)
                                                      : member->name.local,
                     &value, scratch);
}

static void append_content(Buffer *out, const Value *value, Arena *scratch) {
    const ViewType *type = value->type;
    Item item;
    if (view_type_is_simple(type)) {
        simple_load(type, value->rep, scratch, &item);
        append_leaf(out, rep_name.local, &item);
    } else if (type->kind == P_KIND_UNION) {
        append_member(out, value, view_type_branch(type, value->rep), 0, scratch);
    } else if (type->kind == P_KIND_ARRAY) {
        for (uint32_t i = 0; i < value_length(value); i++)
            append_member(out, value, type->members, i, scratch);
        item = item_integer(value_length(value));
        if (!view_type_is_keyed(type))
            append_leaf(out, length_name.local, &item);
    } else {
        for (uint32_t i = 0; i < type->member_count; i++)
            append_member(out, value, &type->members[i], 0, scratch);
    }
}

static void append_value(Buffer *out, Bytes name, const Value *value, Arena *scratch) {
    const size_t content = open_element(out, name);
    if (value->type)
        append_content(out, value, scratch);
    close_element(out, name, content);
}

bool view_append_xml(Node element, Buffer *out, Arena *scratch) {
    const ViewNode *node = element.pointer;
    const Dataset *dataset = node->record->document->dataset;
    /* A source that is held whole may be large, and the general way flushes as it goes. */
    if (node->role != ROLE_VALUE || node->value.fault || !dataset_streams(dataset) ||
        dataset->options->no_optimize)
        return false;
    append_value(out, node->name->local, &node->value, scratch);
    return true;
}
