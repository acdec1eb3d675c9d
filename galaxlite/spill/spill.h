/* spill.h: numbered blobs in a private temporary SQLite database.
 *
 * The database is made under TMPDIR at the first append and unlinked at once, so nothing is left behind
 * however the process ends. Blobs should be large: tens of kilobytes or more. Any number of threads may
 * append and read at once.
 */
#ifndef GALAXLITE_SPILL_SPILL_H
#define GALAXLITE_SPILL_SPILL_H

#include "base/buffer.h"
#include "base/error.h"

typedef struct Spill Spill;

Spill *spill_new(void);
void spill_free(Spill *spill); /* Gives the disk space back. The spill may be NULL. */

/* Copies a blob of less than 1 GB. Numbers count from 0, in the order of the calls. */
bool spill_append(Spill *spill, Bytes blob, uint64_t *number, Error *err);

bool spill_read(Spill *spill, uint64_t number, Buffer *out, Error *err); /* Appends to `out`. */

#endif
