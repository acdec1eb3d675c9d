/* filling.h: reps and parse descriptors for values that were not read from the input. */
#ifndef PADS_FILLING_H
#define PADS_FILLING_H

#include "pads/handle.h"
#include "pads/type.h"

/* Empties the value and marks all of its parts as skipped, so that none shows as a zero. */
void fill_skipped(P_t *pads, const Ptype *type, void *pd, void *rep);

/* For a value that C code made: copies all that it points to into the handle's arena, and shapes the pd
 * after it. The parts of the pd that are still zero get the header `clean`. */
void fill_made(P_t *pads, const Ptype *type, const Pbase_pd *clean, void *pd, void *rep);

#endif
