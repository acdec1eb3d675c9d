#include "padx/demand.h"

static bool is_used(const ViewShape *shape) { return shape && shape->shape.uses; }

static Pdemand *demand_of(const Ptype *type, const ViewShape *shape, bool is_atomized, Arena *arena);

static void demand_members(Pdemand *demand, const Ptype *type, const ViewShape *shape, const ViewType *view,
                           bool is_atomized, Arena *arena) {
    const Pdemand **members = ARENA_ARRAY(arena, const Pdemand *, type->member_count);
    demand->members = members;
    for (uint32_t i = 0; i < view->member_count; i++) {
        const Pmember *member = view->members[i].layout;
        const ViewShape *child = shape_child(shape, i);
        if (member->type && (is_atomized || is_used(child)))
            members[member - type->members] = demand_of(member->type, child, is_atomized, arena);
    }
}

/* Every branch may be the one that the query's steps and uses meet. */
static void demand_branches(Pdemand *demand, const ViewShape *shape, bool is_atomized, Arena *arena) {
    const Ptype *type = shape->type->layout;
    const Pdemand **members = ARENA_ARRAY(arena, const Pdemand *, type->member_count);
    demand->members = members;
    for (uint32_t i = 0; i < shape->type->member_count; i++) {
        const Pmember *branch = shape->type->members[i].layout;
        if (branch->type)
            members[branch - type->members] =
                demand_of(branch->type, &shape->branches[i], is_atomized, arena);
    }
}

/* A simple value has no `rep` if the transparent struct around it is damaged. */
static bool may_be_simple(const Ptype *type) {
    type = without_aliases(type);
    if (!type->is_transparent && type->kind != P_KIND_OPTION && type->kind != P_KIND_POINTER)
        return type->kind == P_KIND_BASE || type->kind == P_KIND_ENUM;
    for (const Pmember *member = type->members; member < type->members + type->member_count; member++)
        if (member->type && member->rep_offset != P_NO_OFFSET && may_be_simple(member->type))
            return true;
    return false;
}

/* Of an option or a transparent struct, which has the shape of its content. */
static void demand_content(Pdemand *demand, const Ptype *type, const ViewShape *shape, bool is_atomized,
                           Arena *arena) {
    static const Pdemand whole = {.whole = true, .value = true, .checked = true};
    const Pdemand **members = ARENA_ARRAY(arena, const Pdemand *, type->member_count);
    demand->members = members;
    demand->checked |= type->key || (type->is_transparent && may_be_simple(type));
    for (uint32_t i = 0; i < type->member_count; i++) {
        const Pmember *member = &type->members[i];
        if (member->type && member->rep_offset != P_NO_OFFSET)
            members[i] = member == type->key ? &whole : demand_of(member->type, shape, is_atomized, arena);
    }
}

static bool is_keyed(const Ptype *type) {
    return type->kind == P_KIND_ARRAY && without_aliases(type->members->type)->key;
}

/* A step counts only the elements that are present, and the reader counts all. */
static uint32_t leading_elements(const ViewShape *shape) {
    const ViewShape *element = shape_child(shape, 0);
    const bool sees_all = !is_used(element) || is_used(shape_child(shape, 1)) ||
                          element->shape.leading == EVERY_SIBLING || shape->type->members->type->has_no_level;
    return sees_all ? 0 : element->shape.leading;
}

/* `shape` is NULL for a part that is reached only by atomizing what holds it. */
static Pdemand *demand_of(const Ptype *type, const ViewShape *shape, bool is_atomized, Arena *arena) {
    type = without_aliases(type);
    const uint32_t uses = shape ? shape->shape.uses : 0;
    const bool is_simple = type->kind == P_KIND_BASE || type->kind == P_KIND_ENUM;
    const bool wraps = type->kind == P_KIND_OPTION || (type->is_transparent && type->kind == P_KIND_STRUCT);
    is_atomized |= (uses & SHAPE_ATOMIZED) != 0;

    Pdemand *demand = ARENA_NEW(arena, Pdemand);
    demand->whole = (uses & SHAPE_CONTENT) || type->kind == P_KIND_POINTER ||
                    (is_atomized && !is_simple && !wraps && !(shape && shape->children));
    if (demand->whole) {
        demand->value = demand->checked = true;
        return demand;
    }
    demand->checked = shape && shape->child_count && is_used(shape_child(shape, shape->child_count - 1));
    demand->value = !is_simple || is_atomized || (shape && is_used(shape_child(shape, 0)));
    if (wraps) {
        demand_content(demand, type, shape, is_atomized, arena);
    } else if (shape && shape->branches) {
        demand_branches(demand, shape, is_atomized, arena);
    } else if (!is_simple && shape && shape->children) {
        demand_members(demand, type, shape, shape->type, is_atomized, arena);
        /* With an element too many or too few, the others may be under the wrong names. */
        demand->checked |= is_keyed(type) && demand->members[0];
        if (type->kind == P_KIND_ARRAY && !is_atomized && !demand->checked)
            demand->leading_elements = leading_elements(shape);
    }
    return demand;
}

static uint32_t uses_above_records(const Outline *outline) {
    return outline->document->shape.uses | outline->source->shape.uses | outline->array->shape.uses;
}

const Pdemand *demand_of_records(const Dataset *dataset, const Outline *outline, bool checks_all,
                                 Arena *arena) {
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
    return (uses_above_records(outline) & (SHAPE_CONTENT | SHAPE_ATOMIZED)) ||
           uses_children_after(outline->array, 0) ||
           (dataset->format->array_field && uses_children_after(outline->source, dataset->array_place));
}

typedef struct FieldList {
    Buffer text; /* Each entry follows a comma and a blank, and a comma ends the last. */
    Buffer path;
    uint32_t count;
} FieldList;

/* The branches of a transparent union may repeat one another's fields. */
static void list_field(FieldList *list, const char *note) {
    Buffer entry = {0};
    buffer_printf(&entry, ", %.*s%s,", BYTES_ARG(buffer_bytes(&list->path)), note);
    list->count++;
    if (bytes_find(buffer_bytes(&list->text), buffer_bytes(&entry)) == BYTES_NOT_FOUND)
        buffer_append(&list->text, bytes_from(buffer_bytes(&entry), list->text.length > 0));
    buffer_free(&entry);
}

static void list_fields(FieldList *list, const Ptype *type, const Pdemand *demand, bool is_branch) {
    type = without_aliases(type);
    if (type->kind == P_KIND_OPTION && !demand->whole) {
        list_fields(list, type->members[0].type, demand->members[0], is_branch);
        return;
    }
    const size_t length = list->path.length;
    const uint32_t listed = list->count;
    if (demand->checked && !demand->whole && !(type->is_transparent && length))
        list_field(list, length ? " (checked)" : "all checked");
    for (uint32_t i = 0; demand->members && i < type->member_count; i++) {
        if (!demand->members[i] || &type->members[i] == type->key)
            continue;
        if (type->is_transparent) {
            list_fields(list, type->members[i].type, demand->members[i], true);
            continue;
        }
        buffer_printf(&list->path, "%s%s", length ? "/" : "", is_keyed(type) ? "*" : type->members[i].name);
        if (demand->leading_elements)
            buffer_printf(&list->path, "[position() <= %u]", demand->leading_elements);
        list_fields(list, type->members[i].type, demand->members[i], false);
        list->path.length = length;
    }
    if (list->count == listed && !(is_branch && !demand->whole))
        list_field(list, length                                                          ? ""
                         : demand->whole || (demand->value && type->kind <= P_KIND_ENUM) ? "all"
                                                                                         : "none");
}

void demand_append_fields(Buffer *out, const Ptype *type, const Pdemand *demand) {
    FieldList list = {0};
    list_fields(&list, type, demand, false);
    buffer_append(out, bytes_slice(buffer_bytes(&list.text), strlen(", "), list.text.length - 1));
    buffer_free(&list.text);
    buffer_free(&list.path);
}
