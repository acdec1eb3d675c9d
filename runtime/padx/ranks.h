/* ranks.h: a session whose main input is shared among the processes of a cluster, a shard to each.
 *
 * Every process compiles the same query, then calls ranks_begin, runs it, and calls ranks_end. What a query
 * sees of $records is gathered by galaxlite/cluster; here they agree on the shards and add up the damage.
 */
#ifndef PADX_RANKS_H
#define PADX_RANKS_H

#include "padx/plan.h"
#include "padx/scan.h"

/* Refuses, with the reason, what one scan of each shard cannot answer. */
bool ranks_check_plan(const Session *session, const PlannedInput *main, Error *err);

/* Fails only on a process that was given another query than the first. */
bool ranks_begin(Session *session, Error *err);

/* Pushes all the processes' shares of what `scan` gives. */
Flow ranks_push(Session *session, DatasetScan *scan, Run *run, Sink *sink, Error *err);

/* Returns the outcome of the whole run on the first process, and true on the others. */
bool ranks_end(Session *session, bool succeeded, Error *err);

#endif
