/* allowance.h: one operator's share of the execution's memory budget.
 *
 * The operator says how much it holds as it grows, and spills when told to. Each is sure of a small share,
 * so that it makes progress while others hold the rest. An allowance belongs to one run.
 */
#ifndef GALAXLITE_SPILL_ALLOWANCE_H
#define GALAXLITE_SPILL_ALLOWANCE_H

#include "galaxlite/exec/run.h"

/* It starts as {run}. */
typedef struct Allowance {
    const Run *run;
    size_t granted;
} Allowance;

bool allowance_grow(Allowance *allowance, size_t in_use);

/* False when it is time to spill. */
static inline bool allowance_covers(Allowance *allowance, size_t in_use) {
    return in_use <= allowance->granted || allowance_grow(allowance, in_use);
}

void allowance_release(Allowance *allowance); /* When the memory has been freed. */

#endif
