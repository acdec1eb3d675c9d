/* node.h: the virtual XML nodes of parsed data.
 *
 * A node is made when a cursor arrives at it, in the arena of whoever asked, and only points into the rep
 * and pd of its record. Its identity is its document and the places along its path, so two ViewNodes may
 * be the same node.
 */
#ifndef PADX_NODE_H
#define PADX_NODE_H

#include "galaxlite/xdm/node.h"
#include "padx/view_type.h"

typedef struct Record Record; /* record.h */

/* A parsed value, with the types that have no level followed. */
typedef struct Value {
    const ViewType *type; /* NULL when there is nothing to show but `fault`: a literal, or a skipped value. */
    const char *rep;
    const Pbase_pd *pd;    /* NULL where a fast reader made the value, which is then clean. */
    const Pbase_pd *fault; /* What its `pd` element shows; NULL when it is clean throughout. */
} Value;

bool value_follow(const ViewType *type, const void *rep, const void *pd, Value *value);

/* These return false when the value is absent. `index` counts in an array, and is 0 for other members. */
static inline bool value_of(const ViewType *type, const void *rep, const void *pd, Value *value) {
    if (pd || type->has_no_level)
        return value_follow(type, rep, pd, value);
    *value = (Value){.type = type, .rep = rep};
    return true;
}

bool value_member(const Value *parent, const ViewMember *member, uint64_t index, Value *value);

static inline uint32_t value_length(const Value *array) { return ((const Parray_rep *)array->rep)->length; }

typedef enum Role {
    ROLE_VALUE,
    ROLE_DOCUMENT,
    ROLE_SOURCE,     /* A struct around the main array, whose other members are read when asked for. */
    ROLE_MAIN_ARRAY, /* Its elements are read from the file. */
    ROLE_REP,
    ROLE_LENGTH,
    ROLE_FAULT, /* A `pd` element, or a part of one. */
    ROLE_TEXT,
} Role;

typedef struct FaultPart FaultPart; /* fault.h */

typedef struct ViewNode {
    Role role;
    Value value; /* Its own; from ROLE_REP on, that of the element that it belongs to. */
    const Record *record;
    const struct ViewNode *parent;
    uint64_t place; /* Grows along its siblings. */
    union {
        const QName *name;
        const FaultPart *part; /* Of ROLE_FAULT. */
    };
} ViewNode;

extern const NodeModel view_model;

Node node_of_view(const ViewNode *node);

/* NULL for any other item. */
static inline const ViewNode *view_of_item(const Item *item) {
    return item->type == TYPE_NODE && item->node.tree->model == &view_model ? item->node.pointer : NULL;
}

/* The value of a `rep`, a `length` or a leaf of a `pd`; false for any other node. */
bool view_leaf_value(const ViewNode *node, Arena *arena, Item *value);

#endif
