/* fast_route.h: the skips that take a fast reader past the fields of a struct that nothing needs. */
#ifndef PADS_FAST_ROUTE_H
#define PADS_FAST_ROUTE_H

#include "pads/fast.h"

/* Gives skips to `parts`, whose `is_read` is set, among the first `reached` steps. When `is_strict`,
 * damage must be noticed, so nothing is passed that could be damaged. */
void route_struct(P_t *pads, const Ptype *type, Pplan *parts, Puint32 reached, _Bool is_strict);

#endif
