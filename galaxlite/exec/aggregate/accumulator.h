/* accumulator.h: aggregates as running states that can be saved and merged.
 *
 * A state starts zeroed. The outcome does not depend on how the items were shared among states, nor on the
 * order of the merges: sums are exact, and where the order of the items matters they carry ordinals. For the
 * same reason `add` refuses only an item that is wrong by itself, and `finish` refuses a bad mixture.
 */
#ifndef GALAXLITE_EXEC_AGGREGATE_ACCUMULATOR_H
#define GALAXLITE_EXEC_AGGREGATE_ACCUMULATOR_H

#include "galaxlite/exec/run.h"

typedef struct Channel Channel; /* cluster/channel.h */

/* What the states of one owner work with. */
typedef struct Workspace {
    Run *run;
    Arena storage; /* Holds all that they point to. */
    Buffer scratch;
} Workspace;

static inline void workspace_free(Workspace *workspace) {
    arena_free(&workspace->storage);
    buffer_free(&workspace->scratch);
}

/* Items are atomic for all but TOTAL_COUNT, TOTAL_FIRST and TOTAL_ALL. Errors have no place. */
typedef struct Accumulator {
    size_t size;
    bool (*add)(void *state, const Item *item, const Collation *collation, Workspace *workspace, Error *err);
    void (*save)(const void *state, Buffer *out);

    /* Merges a saved state into this one, and moves the cursor past it. */
    void (*absorb)(void *state, const char **cursor, const Collation *collation, Workspace *workspace);

    /* The outcome is all in the run's arena. That of no items is empty, except for a count. */
    bool (*finish)(const void *state, Run *run, Seq *outcome, Error *err);

    /* As channel_recode, for a saved state. NULL when that means the same to any process. */
    bool (*recode)(const char **cursor, Buffer *out, Channel *channel, Error *err);

    /* Adds the first items for as long as they are like `added`, the latest one, and tells how many. It may
     * be NULL. */
    size_t (*add_alike)(void *state, const Item *added, Seq items);
} Accumulator;

extern const Accumulator count_accumulator, sum_accumulator, average_accumulator, minimum_accumulator,
    maximum_accumulator, first_accumulator, all_accumulator, distinct_accumulator;

const Accumulator *accumulator_of(TotalKind kind);

bool accumulator_has_first(const void *state); /* Of first_accumulator, which then needs no more. */

#endif
