/* route_test.h: the end of a route that compares a simple value with constants. */
#ifndef PADX_ROUTE_TEST_H
#define PADX_ROUTE_TEST_H

#include "padx/route.h"

typedef struct ValueTest {
    RouteKind search;      /* ROUTE_CONTAINS and its two kin; or ROUTE_NOTHING for a comparison. */
    Comparison comparison; /* With the value on the left. */
    Seq constants;         /* It holds if it does for any of them. */
    int32_t implicit_zone;
} ValueTest;

Route *route_new(Arena *arena, RouteKind kind, const Route *next, const Route *other);

/* NULL when this test of this type needs the general evaluator. */
Route *route_test(const ValueTest *test, const ViewType *type, Arena *arena);

#endif
