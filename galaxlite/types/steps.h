/* steps.h: following an axis through a schema. */
#ifndef GALAXLITE_TYPES_STEPS_H
#define GALAXLITE_TYPES_STEPS_H

#include "galaxlite/core/expr.h"
#include "galaxlite/types/static_type.h"

/* What a step from `focus` may give, before its predicates. It marks what the step uses; a child step
 * reaches only the first `leading` nodes of each parent. */
StaticType step_type(StaticType focus, Axis axis, const NodeTest *test, uint32_t leading, Arena *arena);

/* Fills the error for a named step that can give nothing from `focus`, and returns false. */
bool step_refuse(const Expr *step, StaticType focus, Arena *arena, Error *err);

/* The one descendant of `from` that passes the test, if every node that may pass it has that shape. */
Shape *shape_sole_descendant(Shape *from, const NodeTest *test, Arena *arena);

#endif
