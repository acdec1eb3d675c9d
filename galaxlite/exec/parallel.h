/* parallel.h: running a pipeline of sinks on several threads.
 *
 * A worker is a Run with its own twin of the pipeline. A thread picks an idle worker and pushes one block
 * of the input into it; the worker is idle again once that block has been committed, in input order. There
 * are more workers than threads, so a thread that is ahead goes on with another. A block that leaves nothing
 * to be done in order frees its worker at once, so that partial results are not spread over the spare ones.
 *
 * The twin reaches as far as the sinks can fork. It ends either in a sink that gathers partial results, or
 * in a relay that holds a block's items and passes them to the real sink in input order. What the query
 * sees, its first error included, does not depend on the number of threads.
 *
 * A worker's pinned memory lasts as long as anything that the calling run has pinned.
 */
#ifndef GALAXLITE_EXEC_PARALLEL_H
#define GALAXLITE_EXEC_PARALLEL_H

#include "galaxlite/exec/sink.h"

/* One request for a block. */
typedef struct BlockTurn {
    uint32_t worker_index; /* Below parallel_worker_count. No two threads have the same one at once. */
    Run *run;
    Sink *sink;
    uint64_t *number; /* For the source to fill before it pushes: from 0, with no gaps, even if it fails. */
    bool exhausted;   /* For the source to set instead, when no block is left. */
    bool needs_no_commit; /* For the source to set, if `commit_block` would do nothing for this block. */
} BlockTurn;

typedef struct BlockSource BlockSource;
struct BlockSource {
    /* Takes the next block that no worker has had, and pushes its items. Called on many threads at once.
     * The run's arena is released after the block's commit, not before, so a block that may be pinned
     * belongs there, or behind an arena_defer. */
    Flow (*push_block)(BlockSource *source, BlockTurn *turn, Error *err);

    /* Called, one at a time and in order, for each block that the pipeline has taken in, wholly or up to
     * a stop or an error, and before that worker gets another. May be NULL. */
    void (*commit_block)(BlockSource *source, uint32_t worker_index);
};

static inline uint32_t parallel_worker_count(uint32_t threads) { return threads > 1 ? 2 * threads : 1; }

/* Uses up to `threads` threads, the calling one among them. The first two blocks go straight into `sink`,
 * with `run` and as worker 0, and so does the rest with one thread or when called on a worker. */
Flow parallel_push(BlockSource *source, uint32_t threads, Run *run, Sink *sink, Error *err);

/* For use in a sink's `fork`, which is called on the calling thread before any worker starts. */
Run *worker_run(Worker *worker);
void *worker_alloc(Worker *worker, size_t size);        /* Zeroed; it lasts as long as the worker. */
Scope worker_scope(Worker *worker, const Scope *scope); /* With the worker's one copy of the frame. */
Sink *worker_fork(Worker *worker, Sink *downstream);    /* Its twin, or else a relay to it. */
Sink *worker_relay(Worker *worker, Sink *downstream);

/* Calls cleanup(resource) when the worker ends, however it ends. */
void worker_defer(Worker *worker, void (*cleanup)(void *), void *resource);

/* How a twin that gathers gives its results back. The calls never overlap, unless it is private. Any may be
 * NULL. */
typedef struct Gatherer Gatherer;
typedef struct Channel Channel; /* cluster/channel.h */
struct Gatherer {
    /* After each block, in input order; also for what came before the error in a block that failed. */
    Flow (*end_block)(Gatherer *gatherer, Error *err);

    /* Once for each worker, on the calling thread, after every block has gone well. */
    bool (*end_input)(Gatherer *gatherer, Error *err);

    /* Between processes, where a whole share is one block and these two take the place of `end_input`.
     * Without `receive`, the items themselves are sent. */
    bool (*send)(Gatherer *gatherer, Channel *channel, Error *err);
    bool (*receive)(Gatherer *gatherer, Channel *channel, Bytes row, Error *err);

    bool is_private; /* `end_block` touches only the twin, so it needs no order. It may be called twice. */
};

void worker_gather(Worker *worker, Gatherer *gatherer);

/* The ends of a twin that stands for a whole process. Threads there fork it again, so a twin should keep the
 * `fork` of its original. */
typedef struct TwinEnd {
    Sink relay; /* The caller's, for what has to reach `destination`. The rest is filled in. */
    Sink *start, *destination;
    Gatherer *gatherer; /* NULL when it ends in the relay. */
    uint64_t shape;     /* It differs between twins that end in different places. */
} TwinEnd;

Worker *worker_open(Run *parent, Sink *sink, TwinEnd *end);
void worker_close(Worker *worker);
TwinEnd *worker_end(const Worker *worker); /* NULL for a thread's worker. */

#endif
