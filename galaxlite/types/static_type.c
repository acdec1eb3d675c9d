#include "galaxlite/types/static_type.h"

#include "galaxlite/xdm/atomic.h"

#include <stdlib.h>

_Static_assert(TYPE_COUNT <= 64, "a set of types is one word");

static int compare_addresses(const void *a, const void *b) {
    const uintptr_t left = (uintptr_t) * (Shape *const *)a;
    const uintptr_t right = (uintptr_t) * (Shape *const *)b;
    return (left > right) - (left < right);
}

StaticType static_of_shapes(ShapeList list, bool is_open) {
    if (list.count > 1)
        qsort(list.shapes, list.count, sizeof *list.shapes, compare_addresses);
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < list.count; i++)
        if (distinct == 0 || list.shapes[distinct - 1] != list.shapes[i])
            list.shapes[distinct++] = list.shapes[i];
    return (StaticType){.shapes = list.shapes, .shape_count = distinct, .is_open = is_open};
}

StaticType static_of_declared(const SequenceType *declared) {
    if (declared->occurrence == OCCURS_NEVER)
        return (StaticType){0};
    if (!type_is_atomic(declared->type) || declared->type == TYPE_ANY || declared->type == TYPE_ANY_ATOMIC)
        return OPEN_TYPE;
    StaticType type = {0};
    for (ItemType each = TYPE_UNTYPED_ATOMIC; each <= TYPE_QNAME; each++)
        if (type_derives_from(each, declared->type))
            type.atomics |= type_bit(each);
    return type;
}

StaticType static_union(StaticType a, StaticType b, Arena *arena) {
    StaticType both = a.shape_count ? a : b;
    if (a.shape_count && b.shape_count && a.shapes != b.shapes) {
        const ShapeList list = {ARENA_ARRAY(arena, Shape *, a.shape_count + b.shape_count),
                                a.shape_count + b.shape_count};
        memcpy(list.shapes, a.shapes, a.shape_count * sizeof *a.shapes);
        memcpy(list.shapes + a.shape_count, b.shapes, b.shape_count * sizeof *b.shapes);
        both = static_of_shapes(list, false);
    }
    both.atomics = a.atomics | b.atomics;
    both.is_open = a.is_open || b.is_open;
    both.from_data = a.from_data || b.from_data;
    return both;
}

bool static_widen(StaticType *type, StaticType more, Arena *arena) {
    const StaticType before = *type;
    *type = static_union(before, more, arena);
    return type->atomics != before.atomics || type->shape_count != before.shape_count ||
           type->is_open != before.is_open || type->from_data != before.from_data;
}

void static_use(StaticType type, uint32_t uses) {
    for (uint32_t i = 0; i < type.shape_count; i++)
        type.shapes[i]->uses |= uses;
}

void shape_append_path(Buffer *out, const Shape *shape) {
    if (shape->parent && shape->parent->parent) {
        shape_append_path(out, shape->parent);
        buffer_append_char(out, '/');
    }
    buffer_append(out, shape->kind == NODE_ELEMENT ? shape->name.local
                       : shape->kind == NODE_TEXT  ? BYTES("text()")
                                                   : BYTES("the document"));
}
