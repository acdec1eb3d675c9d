/* sorter.h: sorts rows by keys of bytes, in as much memory as the budget allows.
 *
 * Add every row, call sorter_finish, then read. Keys compare as by memcmp; no key may equal another or
 * start with another. A sorter belongs to one run; workers fill forks of it, which are then joined to it.
 */
#ifndef GALAXLITE_SPILL_SORTER_H
#define GALAXLITE_SPILL_SORTER_H

#include "galaxlite/exec/run.h"

#define SORT_ALL UINT64_MAX

typedef struct Sorter Sorter;

Sorter *sorter_new(const Run *run, uint64_t limit); /* Only the first `limit` rows need be kept. */
void sorter_free(Sorter *sorter);                   /* Forks go first. The sorter may be NULL. */

Sorter *sorter_fork(Sorter *sorter, const Run *worker);
bool sorter_join(Sorter *sorter, Sorter *fork, Error *err); /* Leaves the fork empty. */

/* False when a row with this key is already known to fall beyond the limit. */
bool sorter_wants(const Sorter *sorter, Bytes key);

bool sorter_add(Sorter *sorter, Bytes key, Bytes value, Error *err); /* Copies both. */
bool sorter_finish(Sorter *sorter, Error *err);
Step sorter_next(Sorter *sorter, Bytes *key, Bytes *value, Error *err); /* Lends both until the next call. */

#endif
