#include "galaxlite/xdm/walk.h"

/* An open document or element. Levels are stacked in the arena, each above its node. */
typedef struct Level {
    struct Level *outer;
    Node node;
    NodeKind kind;
    NodeCursor *children;
    ArenaMark mark; /* Above the level's own memory. */
} Level;

static bool enter(Node node, Level **top, NodeVisitor *visitor, Arena *arena, Error *err) {
    const NodeKind kind = node_kind(node);
    if (!visitor->enter(visitor, node, kind, arena, err))
        return false;
    if (kind != NODE_ELEMENT && kind != NODE_DOCUMENT)
        return true;
    Level *level = arena_alloc(arena, sizeof *level);
    *level = (Level){*top, node, kind, node_open(node, AXIS_CHILD, &any_node_test, arena)};
    level->mark = arena_mark(arena);
    *top = level;
    return true;
}

bool node_walk(Node root, NodeVisitor *visitor, Arena *arena, Error *err) {
    const ArenaMark start = arena_mark(arena);
    Level *top = NULL;
    bool ok = enter(root, &top, visitor, arena, err);
    while (top) {
        arena_rewind(arena, top->mark);
        Node child;
        const Step step = ok ? top->children->next(top->children, arena, &child, err) : STEP_ERROR;
        if (step == STEP_ITEM) {
            ok = enter(child, &top, visitor, arena, err);
            continue;
        }
        cursor_close(top->children);
        ok = step == STEP_END &&
             (top->kind != NODE_ELEMENT || !visitor->leave || visitor->leave(visitor, top->node, err));
        top = top->outer;
    }
    arena_rewind(arena, start);
    return ok;
}
