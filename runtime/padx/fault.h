/* fault.h: the `pd` element, which says where and why a value is damaged, and the place and text of any node.
 */
#ifndef PADX_FAULT_H
#define PADX_FAULT_H

#include "padx/node.h"

struct FaultPart {
    QName name;
    ItemType type; /* TYPE_ANY when it has children instead of a value. */
    const FaultPart *children;
    uint32_t child_count;
};

extern const FaultPart fault_element;

/* How many of the part's children a value of this type may have: only an array has the last two. */
uint32_t fault_child_count(const FaultPart *part, const ViewType *type);

/* Whether the error only repeats that of a part. */
bool fault_is_inherited(const Pbase_pd *pd);

bool fault_has_child(const ViewNode *node, uint32_t index);
bool fault_value(const ViewNode *node, Arena *arena, Item *value); /* False when it has children. */

/* The bytes that a node was parsed from; `with_marks` keeps the marks of a record. Below a record this
 * needs a careful read, which the typing asks for by SHAPE_LOCATED. */
Bytes node_source(const ViewNode *node, bool with_marks);

/* A `loc` element, with no parent, for those bytes. */
Node node_location(const ViewNode *node, TreeRank rank, Arena *arena);
Node location_tree(const Record *record, Ploc_t where, TreeRank rank, Arena *arena); /* For any place. */

#endif
