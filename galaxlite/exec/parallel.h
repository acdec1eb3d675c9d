/* parallel.h: running a pipeline of sinks on several threads.
 *
 * Each worker takes blocks of the input and pushes their items into its own twin of the pipeline. The
 * twin reaches as far as the sinks can fork. It ends either in a sink that gathers partial results, or
 * in a relay that holds a block's items and passes them to the real sink in input order. What the
 * query sees, its first error included, does not depend on the number of threads.
 *
 * A worker's pinned memory lasts as long as anything that the calling run has pinned.
 */
#ifndef GALAXLITE_EXEC_PARALLEL_H
#define GALAXLITE_EXEC_PARALLEL_H

#include "galaxlite/exec/sink.h"

typedef struct BlockSource BlockSource;
struct BlockSource {
    /* Takes the next block that no worker has had, sets run->block to its number (from 0, with no gaps,
     * even when it fails), and pushes its items. Sets *exhausted instead when none is left. Called on
     * many threads at once. */
    Flow (*push_block)(BlockSource *source, uint32_t worker_index, Run *run, Sink *sink, bool *exhausted,
                       Error *err);

    /* Called, one at a time and in order, for each block that the pipeline has taken in. May be NULL. */
    void (*commit_block)(BlockSource *source, uint32_t worker_index);
};

/* Uses up to `threads` workers, one of them on the calling thread. With one, nothing is forked. */
Flow parallel_push(BlockSource *source, uint32_t threads, Run *run, Sink *sink, Error *err);

/* For use in a sink's `fork`, which is called before the worker starts. */
Run *worker_run(Worker *worker);
void *worker_alloc(Worker *worker, size_t size);        /* Zeroed; it lasts as long as the worker. */
Scope worker_scope(Worker *worker, const Scope *scope); /* With the worker's one copy of the frame. */
Sink *worker_fork(Worker *worker, Sink *downstream);    /* Its twin, or else a relay to it. */

/* How a twin that gathers gives its results back. The calls never overlap. Either may be NULL. */
typedef struct Gatherer Gatherer;
struct Gatherer {
    Flow (*end_block)(Gatherer *gatherer, Error *err); /* After each block, in input order. */
    bool (*end_input)(Gatherer *gatherer, Error *err); /* Once, after every block has gone well. */
};

void worker_gather(Worker *worker, Gatherer *gatherer);

#endif
