/* route.h: a path or a condition, expanded against one type into loads at known offsets.
 *
 * A route works on the rep of a clean value and makes no node. It cannot fail: what might is left to the
 * general evaluator.
 */
#ifndef PADX_ROUTE_H
#define PADX_ROUTE_H

#include "galaxlite/core/expr.h"
#include "padx/batch.h"

typedef enum RouteKind {
    /* Ways on, to `next`. */
    ROUTE_BRANCH, /* If the tag is `tag`; otherwise to `other`. */
    ROUTE_POINTER,
    ROUTE_GUARD, /* If `other` holds. */
    ROUTE_NTH,   /* Into the element at `position` among those for which `other`, if there is one, holds. */
    ROUTE_EACH,  /* Into every element for which `other`, if there is one, holds. */

    /* Ends. As a condition, a route holds if it comes to an end that holds. */
    ROUTE_NOTHING,
    ROUTE_UNSURE, /* Of a route to values: here the general evaluator must find them. */
    ROUTE_FOUND,  /* A node, or a value of `type`. */
    ROUTE_RANGE,
    ROUTE_EQUALS,
    ROUTE_NAMED, /* A key gives the name `text`. */
    ROUTE_DIFFERS,
    ROUTE_CONTAINS,
    ROUTE_STARTS_WITH,
    ROUTE_ENDS_WITH,
    ROUTE_NOT, /* Of `next`. */
    ROUTE_AND, /* Of `next` and `other`. */
    ROUTE_OR,
} RouteKind;

typedef struct Route {
    RouteKind kind;
    uint32_t offset; /* Added to the rep before anything else. */
    const struct Route *next, *other;
    union {
        int32_t tag;
        const ViewType *type;
        Bytes text; /* ASCII, so that it can be compared with a string before that is made valid UTF-8. */
        struct {
            uint32_t size, position;
        } element;
        struct {
            uint64_t low, span; /* It holds if value - low <= span, without sign. */
            uint32_t size;
            bool is_signed;
        } range;
    };
} Route;

bool route_holds(const Route *route, const char *rep);

bool route_may_be_unsure(const Route *route);

/* For a route to values: the first, and how many there are, counting no further than 2. An unsure end gives
 * 2, and a route that has one cannot push. */
uint32_t route_first(const Route *route, const char *rep, Arena *arena, Item *first);
Flow route_push(const Route *route, const char *rep, Run *run, Sink *sink, Error *err);

/* For a route to values that point to nothing, and can therefore wait in a batch. */
bool route_gives_plain_values(const Route *route);
bool route_gather(const Route *route, const char *rep, Batch *batch, Error *err);

typedef enum RouteGoal { GOAL_CONDITION, GOAL_VALUES } RouteGoal;

/* The variable that the expression's paths start from, or NULL for the context item. False when it is not
 * made of child steps, or of tests of them against constants. */
bool route_start(const Expr *expr, const Variable **start);

/* NULL when the expression cannot be expanded for a start of this type. */
const Route *route_compile(const Expr *expr, RouteGoal goal, const ViewType *type, int32_t implicit_zone,
                           Arena *arena);

#endif
