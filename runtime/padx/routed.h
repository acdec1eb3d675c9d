/* routed.h: the operator that runs a route in place of an expression.
 *
 * It holds a route for each type that its start may have, and looks at the start each time. For a damaged
 * value, or anything else, it evaluates its one operand, the expression as written. So it needs no static
 * type, and cannot change an answer.
 */
#ifndef PADX_ROUTED_H
#define PADX_ROUTED_H

#include "padx/route.h"

typedef struct Router {
    const ViewTypes *types;
    int32_t implicit_zone;
    Arena *arena;
} Router;

/* It stands for `expr`, or under GOAL_VALUES for its atomized value. NULL when no type has a route. */
Expr *routed_new(const Router *router, Expr *expr, RouteGoal goal);

/* The route that the expression runs for that goal when the context item is a clean value of the type; or
 * NULL. The expression may be NULL. */
const Route *routed_route(const Expr *expr, RouteGoal goal, const ViewType *type);

#endif
