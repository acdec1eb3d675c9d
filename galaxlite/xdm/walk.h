/* walk.h: visiting a subtree of any model in document order, without recursion and in flat memory. */
#ifndef GALAXLITE_XDM_WALK_H
#define GALAXLITE_XDM_WALK_H

#include "galaxlite/xdm/node.h"

/* Attributes are not visited. What the calls put in the arena is freed once their node has been left. */
typedef struct NodeVisitor NodeVisitor;
struct NodeVisitor {
    bool (*enter)(NodeVisitor *visitor, Node node, NodeKind kind, Arena *arena, Error *err);
    bool (*leave)(NodeVisitor *visitor, Node element, Error *err); /* May be NULL. */
};

/* The arena is left as it was found. */
bool node_walk(Node root, NodeVisitor *visitor, Arena *arena, Error *err);

#endif
