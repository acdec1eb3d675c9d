/* child_path.h: recognising a path of named child steps, however the query spells it. */
#ifndef PADX_CHILD_PATH_H
#define PADX_CHILD_PATH_H

#include "galaxlite/core/expr.h"

enum { LONGEST_PATH = 32 };

typedef struct ChildPath {
    const Variable *start; /* NULL for the context item. */
    const Expr *steps[LONGEST_PATH];
    uint32_t count;
} ChildPath;

bool child_path_of(const Expr *expr, ChildPath *path);

/* A step's first predicate that is a constant position. Both are 0 when it has none. */
typedef struct StepPosition {
    uint32_t position;
    uint32_t index; /* Among the predicates. */
} StepPosition;

StepPosition step_position(const Expr *step);

#endif
