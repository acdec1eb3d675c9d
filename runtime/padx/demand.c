#include "padx/demand.h"

static const Ptype *without_aliases(const Ptype *type) {
    while (type->kind == P_KIND_ALIAS)
        type = type->members[0].type;
    return type;
}

static bool is_used(const ViewShape *shape) { return shape && shape->shape.uses; }

static Pdemand *demand_of(const Ptype *type, const ViewShape *shape, bool is_atomized, Arena *arena);

static void demand_members(Pdemand *demand, const Ptype *type, const ViewShape *shape, const ViewType *view, bool is_atomized, Arena *arena) {
    const Pdemand **members = ARENA_ARRAY(arena, const Pdemand *, type->member_count);
    demand->members = members;
    for (uint32_t i = 0; i < view->member_count; i++) {
        const Pmember *member = view->members[i].layout;
        const ViewShape *child = shape_child(shape, i);
        if (member->type && (is_atomized || is_used(child)))
            members[member - type->members] = demand_of(member->type, child, is_atomized, arena);
    }
}

/* A step counts only the elements that are present, and the reader counts all. */
static uint32_t leading_elements(const Ptype *array, const ViewShape *shape) {
    const ViewShape *element = shape_child(shape, 0);
    const bool sees_all = !is_used(element) || is_used(shape_child(shape, 1)) || element->shape.leading == EVERY_SIBLING ||
                          without_aliases(array->members[0].type)->kind == P_KIND_OPTION;
    return sees_all ? 0 : element->shape.leading;
}

/* `shape` is NULL for a part that is reached only by atomizing what holds it. */
static Pdemand *demand_of(const Ptype *type, const ViewShape *shape, bool is_atomized, Arena *arena) {
    type = without_aliases(type);
    const uint32_t uses = shape ? shape->shape.uses : 0;
    const bool is_simple = type->kind == P_KIND_BASE || type->kind == P_KIND_ENUM;
    is_atomized |= (uses & SHAPE_ATOMIZED) != 0;

    Pdemand *demand = ARENA_NEW(arena, Pdemand);
    demand->whole = (uses & SHAPE_CONTENT) || type->kind == P_KIND_POINTER ||
                    (is_atomized && !is_simple && type->kind != P_KIND_OPTION && !(shape && shape->children));
    if (demand->whole) {
        demand->value = demand->checked = true;
        return demand;
    }
    demand->checked = shape && shape->child_count && is_used(shape_child(shape, shape->child_count - 1));
    demand->value = !is_simple || is_atomized || (shape && is_used(shape_child(shape, 0)));
    if (type->kind == P_KIND_OPTION) {
        const Pdemand **content = ARENA_ARRAY(arena, const Pdemand *, type->member_count);
        content[0] = demand_of(type->members[0].type, shape, is_atomized, arena);
        demand->members = content;
    } else if (!is_simple && shape && shape->children) {
        demand_members(demand, type, shape, shape->type, is_atomized, arena);
        if (type->kind == P_KIND_ARRAY && !is_atomized && !demand->checked)
            demand->leading_elements = leading_elements(type, shape);
    }
    return demand;
}

static uint32_t uses_above_records(const Outline *outline) {
    return outline->document->shape.uses | outline->source->shape.uses | outline->array->shape.uses;
}

const Pdemand *demand_of_records(const Dataset *dataset, const Outline *outline, bool checks_all, Arena *arena) {
    ViewShape *element = outline->element;
    uint32_t uses_below = 0;
    for (uint32_t i = 0; i < element->child_count; i++)
        uses_below |= shape_uses_within(shape_child(element, i));
    if ((uses_below & SHAPE_LOCATED) || (shape_uses_within(outline->document) & SHAPE_ESCAPED))
        return NULL;
    if (uses_above_records(outline) & (SHAPE_CONTENT | SHAPE_ATOMIZED))
        element->shape.uses |= SHAPE_CONTENT;
    Pdemand *demand = demand_of(dataset->element->layout->type, element, false, arena);
    demand->checked |= checks_all;
    return demand;
}

static bool uses_children_after(const ViewShape *shape, uint32_t place) {
    for (uint32_t i = place + 1; i < shape->child_count; i++)
        if (is_used(shape_child(shape, i)))
            return true;
    return false;
}

bool demands_summary(const Dataset *dataset, const Outline *outline) {
    return (uses_above_records(outline) & (SHAPE_CONTENT | SHAPE_ATOMIZED)) || uses_children_after(outline->array, 0) ||
           (dataset->format->array_field && uses_children_after(outline->source, dataset->array_place));
}

typedef struct FieldList {
    Buffer *out;
    Buffer path;
    uint32_t count;
} FieldList;

static void list_field(FieldList *list, const char *note) {
    buffer_printf(list->out, "%s%.*s%s", list->count++ ? ", " : "", BYTES_ARG(buffer_bytes(&list->path)), note);
}

static void list_fields(FieldList *list, const Ptype *type, const Pdemand *demand) {
    type = without_aliases(type);
    if (type->kind == P_KIND_OPTION && !demand->whole) {
        list_fields(list, type->members[0].type, demand->members[0]);
        return;
    }
    const size_t length = list->path.length;
    const uint32_t listed = list->count;
    if (demand->checked && !demand->whole)
        list_field(list, length ? " (checked)" : "all checked");
    for (uint32_t i = 0; demand->members && i < type->member_count; i++) {
        if (!demand->members[i])
            continue;
        buffer_printf(&list->path, "%s%s", length ? "/" : "", type->kind == P_KIND_ARRAY ? "elt" : type->members[i].name);
        if (demand->leading_elements)
            buffer_printf(&list->path, "[position() <= %u]", demand->leading_elements);
        list_fields(list, type->members[i].type, demand->members[i]);
        list->path.length = length;
    }
    if (list->count == listed)
        list_field(list, length ? "" : demand->whole || (demand->value && type->kind <= P_KIND_ENUM) ? "all" : "none");
}

void demand_append_fields(Buffer *out, const Ptype *type, const Pdemand *demand) {
    FieldList list = {out};
    list_fields(&list, type, demand);
    buffer_free(&list.path);
}
