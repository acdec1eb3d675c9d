/* uses.h: the places where a variable is used, and how often each is reached. */
#ifndef GALAXLITE_PLAN_USES_H
#define GALAXLITE_PLAN_USES_H

#include "galaxlite/plan/rewrite.h"

/* What lies between the binding and a use. */
typedef enum Obstacle {
    OBSTACLE_LOOP = 1 << 0,
    OBSTACLE_CONDITION = 1 << 1,
    OBSTACLE_FOCUS = 1 << 2,
    OBSTACLE_TRY = 1 << 3,
    OBSTACLE_REGROUPING = 1 << 4, /* A `group by` names the variable, which is not among the places. */
} Obstacle;

typedef struct Use {
    Expr *parent;
    uint32_t operand;
    uint32_t obstacles;
} Use;

typedef struct Uses {
    Use *places;
    uint32_t count;
    uint32_t obstacles; /* Those of all the places. */
} Uses;

Uses uses_of_let(Expr *flwor, uint32_t index, Arena *arena);
Uses uses_of_global(Expr *root, const Global *global, Arena *arena); /* Below the root. */

static inline Expr **use_place(Use use) { return &use.parent->operands[use.operand]; }

#endif
