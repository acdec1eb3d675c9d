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

bool leaf_has_text(const ViewNode *leaf, Arena *arena);

/* The name is NULL for text. */
static inline bool name_passes(const QName *name, const NodeTest *test) {
    if (test->kind != NODE_ANY && test->kind != (name ? NODE_ELEMENT : NODE_TEXT))
        return false;
    if (!name)
        return !test->tests_local && !test->tests_uri;
    return (!test->tests_local || bytes_equal(name->local, test->name.local)) &&
           !(test->tests_uri && test->name.uri.length);
}

#endif
