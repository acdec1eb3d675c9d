/* static_type.h: what an expression may give. It is an upper bound, and says nothing of how many items. */
#ifndef GALAXLITE_TYPES_STATIC_TYPE_H
#define GALAXLITE_TYPES_STATIC_TYPE_H

#include "galaxlite/core/sequence_type.h"
#include "galaxlite/types/shape.h"

/* Immutable. A zeroed one is the empty sequence. */
typedef struct StaticType {
    uint64_t atomics;     /* A bit per ItemType. */
    Shape *const *shapes; /* Ordered by address, without duplicates. */
    uint32_t shape_count;
    bool is_open;   /* Any other item is possible, and the shapes may be inside maps, arrays or functions. */
    bool from_data; /* Some of the atomic values are those of shapes. */
} StaticType;

#define OPEN_TYPE ((StaticType){.is_open = true})

static inline uint64_t type_bit(ItemType type) { return (uint64_t)1 << type; }
static inline StaticType static_atomic(ItemType type) { return (StaticType){.atomics = type_bit(type)}; }

static inline StaticType static_opened(StaticType type) {
    type.is_open = true;
    return type;
}

static inline bool static_is_only_shapes(StaticType type) {
    return type.shape_count && !type.is_open && !type.atomics;
}

/* Shapes being gathered, in any order; it starts zeroed. */
typedef struct ShapeList {
    Shape **shapes;
    uint32_t count;
} ShapeList;

StaticType static_of_shapes(ShapeList list, bool is_open); /* Takes over the list. */
StaticType static_of_declared(const SequenceType *declared);
StaticType static_union(StaticType a, StaticType b, Arena *arena);
bool static_widen(StaticType *type, StaticType more, Arena *arena); /* Whether it changed. */

void static_use(StaticType type, uint32_t uses); /* Marks its shapes. */

void shape_append_path(Buffer *out, const Shape *shape); /* Psource/orders/elt */

#endif
