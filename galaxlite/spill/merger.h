/* merger.h: the rows of several sorted tapes, in one order. Rows are as in sort_batch.h. */
#ifndef GALAXLITE_SPILL_MERGER_H
#define GALAXLITE_SPILL_MERGER_H

#include "galaxlite/spill/tape.h"

typedef struct Merger Merger;

Merger *merger_new(const Tape *tapes, size_t count); /* Borrows them; there is at least one. */
void merger_free(Merger *merger);                    /* The merger may be NULL. */

Step merger_next(Merger *merger, Bytes *row, Error *err); /* Lends the row until the next call. */

#endif
