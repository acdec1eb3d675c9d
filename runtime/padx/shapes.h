/* shapes.h: the XML view of a description as a schema for the static typing. */
#ifndef PADX_SHAPES_H
#define PADX_SHAPES_H

#include "galaxlite/types/shape.h"
#include "padx/dataset.h"
#include "padx/fault.h"

typedef struct ViewShape ViewShape;
struct ViewShape {
    Shape shape;
    Role role;             /* Never ROLE_SOURCE or ROLE_MAIN_ARRAY. */
    const ViewType *type;  /* As in a node's Value. */
    const FaultPart *part; /* Of ROLE_FAULT. */
    Arena *arena;

    /* NULL until the typing asks. In a value they are its members or its `rep`, then an array's `length`,
     * and `pd` last. */
    Shape **children;
    uint32_t child_count;

    /* A transparent union's children are those of all its branches, and its own `pd`. */
    ViewShape *branches;
    ViewShape *owner; /* Of a branch: the shape in the tree that shows its children. */
};

/* The way from a document down to its records. The last two are NULL without a main array. */
typedef struct Outline {
    ViewShape *document, *source, *array, *element;
} Outline;

Outline outline_of(const Dataset *dataset, Arena *arena);

static inline const ViewShape *shape_child(const ViewShape *shape, uint32_t index) {
    return index < shape->child_count ? (const ViewShape *)shape->children[index] : NULL;
}

/* All the uses of a shape, which may be NULL, and of those below it. */
uint32_t shape_uses_within(const ViewShape *shape);

#endif
