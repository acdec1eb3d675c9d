/* children.h: a node's children, by place and by cursor. */
#ifndef PADX_CHILDREN_H
#define PADX_CHILDREN_H

#include "padx/node.h"

extern const QName source_name, element_name, length_name, rep_name;

/* The main array's pd comes after every record, and after its length. */
#define MAIN_FAULT_PLACE (UINT64_MAX - 1)

/* STEP_END when nothing is at that place. It does not serve for the main array's elements. */
Step view_child(const ViewNode *parent, uint64_t place, Arena *arena, const ViewNode **child, Error *err);

NodeCursor *view_open(Node node, Axis axis, const NodeTest *test, Arena *arena); /* NodeModel.open */

#endif
