/* descent.h: a path of child steps, expanded against one type, that makes its nodes without cursors or
 * comparing names. Like a route, it starts from a clean value. */
#ifndef PADX_DESCENT_H
#define PADX_DESCENT_H

#include "padx/child_path.h"
#include "padx/node.h"
#include "padx/route.h"

typedef struct Descent Descent;

/* NULL unless each step goes to a member, with at most a condition and then a position. */
const Descent *descent_compile(const ChildPath *path, const ViewType *type, int32_t implicit_zone,
                               Arena *arena);

Flow descent_push(const Descent *descent, const ViewNode *start, Run *run, Sink *sink, Error *err);

#endif
