#include "padx/view_type.h"

#include "padx/simple_value.h"

static bool is_shown(const Ptype *owner, const Pmember *member) {
    if (owner->kind == P_KIND_UNION && !member->type)
        return true;
    return member->type && member->rep_offset != P_NO_OFFSET;
}

const ViewType *view_type_of(ViewTypes *known, const Ptype *type, Arena *arena) {
    while (type->kind == P_KIND_ALIAS)
        type = type->members[0].type;
    for (uint32_t i = 0; i < known->count; i++)
        if (known->types[i]->layout == type)
            return known->types[i];

    ViewType *view = ARENA_NEW(arena, ViewType);
    *view = (ViewType){.kind = type->kind, .layout = type};
    ARENA_APPEND(arena, known->types, known->count, view);
    if (view_type_is_simple(view)) {
        view->item_type = simple_item_type(type);
        return view;
    }
    view->members = ARENA_ARRAY(arena, ViewMember, type->member_count);
    for (const Pmember *member = type->members; member < type->members + type->member_count; member++) {
        if (!is_shown(type, member))
            continue;
        const QName name = {.local = bytes_of(type->kind == P_KIND_ARRAY || !member->name ? "elt" : member->name)};
        const ViewType *member_type = member->type ? view_type_of(known, member->type, arena) : NULL;
        view->members[view->member_count++] = (ViewMember){name, member_type, member};
    }
    return view;
}

const ViewType *view_type_content(const ViewType *type) {
    while (type && (type->kind == P_KIND_OPTION || type->kind == P_KIND_POINTER))
        type = type->members[0].type;
    return type;
}

const ViewMember *view_type_member(const ViewType *type, Bytes name) {
    for (uint32_t i = 0; i < type->member_count; i++)
        if (bytes_equal(type->members[i].name.local, name))
            return &type->members[i];
    return NULL;
}

const ViewMember *view_type_branch(const ViewType *type, const void *rep) {
    for (uint32_t i = 0; i < type->member_count; i++)
        if (type->members[i].layout->tag == rep_tag(rep))
            return &type->members[i];
    return NULL;
}

const char *view_type_no_value(const ViewType *type, Arena *arena) {
    Buffer text = {0};
    buffer_append_text(&text, type->member_count ? "has no single value; choose one of its fields: " : "has no value");
    for (uint32_t i = 0; i < type->member_count; i++)
        buffer_printf(&text, "%s%.*s", i ? ", " : "", BYTES_ARG(type->members[i].name.local));
    return buffer_finish(&text, arena).data;
}
