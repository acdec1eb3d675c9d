/* clean_children.h: the child axis of a value without damage, where each kind has a short way of its own. */
#ifndef PADX_CLEAN_CHILDREN_H
#define PADX_CLEAN_CHILDREN_H

#include "padx/node.h"

/* NULL when the node or the test needs the general cursor. */
NodeCursor *clean_children_open(Node node, const NodeTest *test, Arena *arena);

#endif
