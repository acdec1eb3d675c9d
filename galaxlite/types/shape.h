/* shape.h: a schema, as the static typing sees it, and what a query turns out to use of it.
 *
 * There is one Shape for each path from a document, so a shape knows its parent. Children are made on
 * demand, which lets a schema be recursive.
 */
#ifndef GALAXLITE_TYPES_SHAPE_H
#define GALAXLITE_TYPES_SHAPE_H

#include "galaxlite/xdm/node.h"

typedef enum ShapeUse {
    SHAPE_REACHED = 1 << 0,    /* The query asks which of these nodes exist. */
    SHAPE_ATOMIZED = 1 << 1,   /* It takes their typed values. */
    SHAPE_CONTENT = 1 << 2,    /* It may look at anything at or below them. */
    SHAPE_LOCATED = 1 << 3,    /* It asks where they came from. */
    SHAPE_FROM_BELOW = 1 << 4, /* It comes to them from a descendant. */
    SHAPE_FROM_SIBLING = 1 << 5,
    SHAPE_ESCAPED = 1 << 6, /* They go where the typing cannot follow, so it may look anywhere. */
} ShapeUse;

#define EVERY_SIBLING UINT32_MAX

typedef struct Shape Shape;
struct Shape {
    NodeKind kind; /* A document, an element or text. */
    QName name;
    bool (*may_be_named)(Bytes local); /* Set where the data gives the names; `name` is then a placeholder. */
    Shape *parent;
    Shape *repeats;   /* An ancestor whose content this one repeats, in a recursive schema; or NULL. */
    bool is_repeated; /* Some descendant may repeat this one. */

    uint64_t value_types; /* A bit per ItemType that atomizing may give. */
    const char *no_value; /* Or why atomizing always fails. */

    Shape **(*children)(Shape *shape, uint32_t *count);

    /* Filled by the typing. */
    uint32_t uses;
    uint32_t leading; /* How many of these, from the first, a step may reach in one parent. */
    Bytes *asked;     /* With `may_be_named`: the names of the child steps that can reach nothing else. */
    uint32_t asked_count;
};

#endif
