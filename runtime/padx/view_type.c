#include "padx/view_type.h"

#include "padx/simple_value.h"

static bool is_shown(const Ptype *owner, const Pmember *member) {
    if (owner->kind == P_KIND_UNION && !member->type)
        return true;
    return member->type && member->rep_offset != P_NO_OFFSET && member != owner->key;
}

static const ViewType *build(ViewTypes *known, const Ptype *type, Arena *arena) {
    bool is_untyped = false;
    for (; type->kind == P_KIND_ALIAS; type = type->members[0].type)
        is_untyped |= type->is_untyped;
    for (uint32_t i = 0; i < known->count; i++)
        if (known->types[i]->layout == type &&
            (known->types[i]->item_type == TYPE_UNTYPED_ATOMIC) == is_untyped)
            return known->types[i];

    ViewType *view = ARENA_NEW(arena, ViewType);
    *view = (ViewType){.kind = type->kind, .layout = type};
    view->has_no_level = type->kind == P_KIND_OPTION || type->kind == P_KIND_POINTER || type->is_transparent;
    ARENA_APPEND(arena, known->types, known->count, view);
    if (view_type_is_simple(view)) {
        view->item_type = is_untyped ? TYPE_UNTYPED_ATOMIC : simple_item_type(type);
        return view;
    }
    view->members = ARENA_ARRAY(arena, ViewMember, type->member_count);
    for (const Pmember *member = type->members; member < type->members + type->member_count; member++) {
        if (!is_shown(type, member))
            continue;
        const QName name = {.local =
                                bytes_of(type->kind == P_KIND_ARRAY || !member->name ? "elt" : member->name)};
        const ViewType *member_type = member->type ? build(known, member->type, arena) : NULL;
        view->members[view->member_count++] = (ViewMember){name, member_type, member};
    }
    return view;
}

/* False when a recursive type is among the branches. */
static bool share_fields(ViewType *whole, const ViewType *type, Arena *arena) {
    if (!type || (!type->has_no_level && type->kind != P_KIND_STRUCT))
        return true;
    for (uint32_t i = 0; i < type->member_count; i++) {
        const ViewType so_far = {.members = whole->shared, .member_count = whole->shared_count};
        if (type->kind == P_KIND_POINTER ||
            (type->has_no_level && !share_fields(whole, type->members[i].type, arena)))
            return false;
        if (!type->has_no_level && !view_type_member(&so_far, type->members[i].name.local))
            ARENA_APPEND(arena, whole->shared, whole->shared_count, type->members[i]);
    }
    return true;
}

const ViewType *view_type_of(ViewTypes *known, const Ptype *type, Arena *arena) {
    const uint32_t first_new = known->count;
    const ViewType *view = build(known, type, arena);
    for (uint32_t i = first_new; i < known->count; i++) {
        ViewType *made = known->types[i];
        if (made->has_no_level && made->kind == P_KIND_UNION && !share_fields(made, made, arena))
            made->shared_count = 0;
    }
    return view;
}

const ViewType *view_type_content(const ViewType *type) {
    while (type && type->has_no_level && type->kind != P_KIND_UNION)
        type = type->members[0].type;
    return type;
}

void view_forms_add(ViewForms *forms, const ViewType *declared, Arena *arena) {
    if (declared && declared->has_no_level) {
        const bool hides_branch =
            declared->kind == P_KIND_UNION && declared->member_count < declared->layout->member_count;
        forms->may_be_absent |= declared->kind == P_KIND_OPTION || hides_branch;
        for (uint32_t i = 0; i < declared->member_count; i++)
            view_forms_add(forms, declared->members[i].type, arena);
        return;
    }
    for (uint32_t i = 0; i < forms->count; i++)
        if (forms->types[i] == declared)
            return;
    ARENA_APPEND(arena, forms->types, forms->count, declared);
}

static bool is_same_field(const ViewField *field, const ViewType *owner, const ViewMember *member) {
    return view_type_is_keyed(field->owner) == view_type_is_keyed(owner) &&
           bytes_equal(field->member->name.local, member->name.local);
}

ViewField *view_forms_fields(const ViewForms *forms, Arena *arena, uint32_t *count) {
    ViewField *fields = NULL;
    *count = 0;
    for (const ViewType **form = forms->types; form && form < forms->types + forms->count; form++) {
        for (uint32_t i = 0; *form && i < (*form)->member_count; i++) {
            const ViewMember *member = &(*form)->members[i];
            uint32_t at = 0;
            while (at < *count && !is_same_field(&fields[at], *form, member))
                at++;
            if (at == *count)
                ARENA_APPEND(arena, fields, *count, ((ViewField){member, *form}));
            fields[at].doc = fields[at].doc ? fields[at].doc : member->layout->doc;
            view_forms_add(&fields[at].forms, member->type, arena);
        }
    }
    for (ViewField *field = fields; field && field < fields + *count; field++)
        for (uint32_t i = 0; i < forms->count; i++)
            field->forms.may_be_absent |= !forms->types[i] || forms->types[i]->kind == P_KIND_UNION ||
                                          !view_type_member(forms->types[i], field->member->name.local);
    return fields;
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
    buffer_append_text(&text, type->member_count ? "has no single value; choose one of its fields: "
                                                 : "has no value");
    for (uint32_t i = 0; i < type->member_count; i++)
        buffer_printf(&text, "%s%.*s", i ? ", " : "", BYTES_ARG(type->members[i].name.local));
    return buffer_finish(&text, arena).data;
}
