#include "padx/shapes.h"

#include "galaxlite/types/static_type.h"
#include "padx/children.h"
#include "padx/keys.h"

enum { DEEPEST_ATOMIZED = 12 };

static uint64_t value_types(const ViewType *declared, uint32_t depth) {
    const ViewType *type = view_type_content(declared);
    if (!type || (type->kind == P_KIND_STRUCT && type->member_count != 1))
        return 0;
    if (view_type_is_simple(type))
        return type_bit(type->item_type);
    /* Untyped stands for whatever lies deeper, since the typing refuses nothing for it. */
    if (depth == DEEPEST_ATOMIZED)
        return type_bit(TYPE_UNTYPED_ATOMIC);
    uint64_t types = 0;
    for (uint32_t i = 0; i < type->member_count; i++)
        types |= value_types(type->members[i].type, depth + 1);
    return types;
}

static Shape **children_of(Shape *shape, uint32_t *count);

static ViewShape *add_child(ViewShape *parent, Role role, const QName *name, uint64_t types) {
    ViewShape *child = ARENA_NEW(parent->arena, ViewShape);
    *child = (ViewShape){.role = role, .type = parent->type, .arena = parent->arena};
    child->shape = (Shape){.kind = name ? NODE_ELEMENT : NODE_TEXT,
                           .parent = &(parent->owner ? parent->owner : parent)->shape,
                           .value_types = types,
                           .children = children_of};
    if (name)
        child->shape.name = *name;
    ARENA_APPEND(parent->arena, parent->children, parent->child_count, &child->shape);
    return child;
}

static ViewShape *add_value(ViewShape *parent, const QName *name, const ViewType *declared) {
    ViewShape *child = add_child(parent, ROLE_VALUE, name, value_types(declared, 0));
    const ViewType *type = child->type = view_type_content(declared);
    if (type && type->kind == P_KIND_STRUCT && type->member_count != 1)
        child->shape.no_value = view_type_no_value(type, parent->arena);
    for (Shape *above = child->shape.parent; above->parent && !child->shape.repeats; above = above->parent)
        if (((ViewShape *)above)->type == type) {
            child->shape.repeats = above;
            above->is_repeated = true;
        }
    return child;
}

static void add_fault(ViewShape *parent, const FaultPart *part) {
    add_child(parent, ROLE_FAULT, &part->name, type_bit(part->child_count ? TYPE_UNTYPED_ATOMIC : part->type))
        ->part = part;
}

static void add_children_of_value(ViewShape *shape);

/* Each branch gets a shape outside the tree, whose children the union adopts. */
static void add_children_of_branches(ViewShape *shape) {
    shape->branches = ARENA_ARRAY(shape->arena, ViewShape, shape->type->member_count);
    for (uint32_t i = 0; i < shape->type->member_count; i++) {
        ViewShape *branch = &shape->branches[i];
        *branch = (ViewShape){shape->shape, ROLE_VALUE, view_type_content(shape->type->members[i].type),
                              .arena = shape->arena, .owner = shape->owner ? shape->owner : shape};
        add_children_of_value(branch);
        for (uint32_t k = 0; k < branch->child_count; k++)
            ARENA_APPEND(shape->arena, shape->children, shape->child_count, branch->children[k]);
    }
}

static void add_children_of_value(ViewShape *shape) {
    static const QName any_name = {.local = BYTES_INIT("*")};
    const ViewType *type = shape->type;
    if (!type)
        return;
    if (view_type_is_simple(type))
        add_child(shape, ROLE_REP, &rep_name, type_bit(type->item_type));
    else if (type->has_no_level)
        add_children_of_branches(shape);
    else if (view_type_is_keyed(type))
        add_value(shape, &any_name, type->members->type)->shape.may_be_named = key_may_give;
    else
        for (uint32_t i = 0; i < type->member_count; i++)
            add_value(shape, &type->members[i].name, type->members[i].type);
    if (type->kind == P_KIND_ARRAY && !view_type_is_keyed(type))
        add_child(shape, ROLE_LENGTH, &length_name, type_bit(TYPE_UNSIGNED_INT));
    add_fault(shape, &fault_element);
}

static void add_children(ViewShape *shape) {
    if (shape->role == ROLE_DOCUMENT)
        add_value(shape, &source_name, shape->type);
    else if (shape->role == ROLE_VALUE)
        add_children_of_value(shape);
    else if (shape->role == ROLE_FAULT && shape->part->child_count)
        for (uint32_t i = 0; i < fault_child_count(shape->part, shape->type); i++)
            add_fault(shape, &shape->part->children[i]);
    else if (shape->role != ROLE_TEXT)
        add_child(shape, ROLE_TEXT, NULL, type_bit(TYPE_UNTYPED_ATOMIC));
}

static Shape **children_of(Shape *shape, uint32_t *count) {
    ViewShape *view = (ViewShape *)shape;
    if (!view->children)
        add_children(view);
    *count = view->child_count;
    return view->children;
}

static ViewShape *made_child(ViewShape *shape, uint32_t index) {
    uint32_t count;
    return (ViewShape *)children_of(&shape->shape, &count)[index];
}

Outline outline_of(const Dataset *dataset, Arena *arena) {
    Outline outline = {ARENA_NEW(arena, ViewShape)};
    *outline.document = (ViewShape){
        {.kind = NODE_DOCUMENT, .children = children_of}, ROLE_DOCUMENT, dataset->source, .arena = arena};
    outline.source = made_child(outline.document, 0);
    outline.document->shape.value_types = outline.source->shape.value_types;
    outline.document->shape.no_value = outline.source->shape.no_value;
    if (!dataset->array)
        return outline;
    outline.array =
        dataset->format->array_field ? made_child(outline.source, dataset->array_place) : outline.source;
    outline.element = made_child(outline.array, 0);
    return outline;
}

uint32_t shape_uses_within(const ViewShape *shape) {
    uint32_t uses = shape ? shape->shape.uses : 0;
    for (uint32_t i = 0; shape && i < shape->child_count; i++)
        uses |= shape_uses_within(shape_child(shape, i));
    return uses;
}
