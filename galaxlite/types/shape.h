/* shape.h: a schema, as the static typing sees it, and what a query turns out to use of it.
 *
 * There is one Shape for each path from a document, so a shape knows its parent. Children are made on
 * demand, which lets a schema be recursive.
 */
#ifndef GALAXLITE_TYPES_SHAPE_H
#define GALAXLITE_TYPES_SHAPE_H

#include "galaxlite/xdm/node.h"

typedef enum ShapeUse {
    SHAPE_REACHED = 1 << 0,  /* The query asks which of these nodes exist. */
    SHAPE_ATOMIZED = 1 << 1, /* It takes their typed values. */
    SHAPE_CONTENT = 1 << 2,  /* It may look at anything at or below them. */
    SHAPE_ESCAPED = 1 << 3,  /* They go where the analysis cannot follow, so it may look anywhere. */
} ShapeUse;

typedef struct Shape Shape;
struct Shape {
    NodeKind kind; /* A document, an element or text. */
    Bytes name;    /* In no namespace. */
    Shape *parent;
    uint32_t uses;

    /* Of a shape that stands for a whole recursive subtree: its content repeats that ancestor's. */
    Shape *repeats;

    uint64_t value_types; /* A bit per ItemType that atomizing may give. */
    const char *no_value; /* Or why atomizing always fails. */

    Shape **(*children)(Shape *shape, uint32_t *count);
};

#endif
