/* join_index.h: items by the codes of their keys, in memory or, beyond the budget, on disk.
 *
 * One thread adds the items and seals the index; then any number may search it. It lives until the arena of
 * the run that made it is rewound. */
#ifndef GALAXLITE_EXEC_JOIN_INDEX_H
#define GALAXLITE_EXEC_JOIN_INDEX_H

#include "galaxlite/exec/key_codes.h"
#include "galaxlite/exec/sink.h"

typedef struct JoinIndex JoinIndex;

JoinIndex *join_index_new(Run *run, bool may_spill);
void join_index_expect_workers(JoinIndex *index); /* For a sink's `fork` to call. */

/* FLOW_STOP when it is full and may not spill. */
Flow join_index_add(JoinIndex *index, const Item *item, const uint64_t *codes, size_t count, Error *err);

/* Always call it, with what the producer returned. */
Flow join_index_seal(JoinIndex *index, Flow flow, Error *err);

typedef struct IndexSearch {
    CodeRange codes;
    bool is_certain; /* Whatever it finds is known to match. */
} IndexSearch;

typedef struct IndexVisitor IndexVisitor;
struct IndexVisitor {
    Flow (*visit)(IndexVisitor *visitor, const Item *item, bool is_certain, Error *err);
};

/* Visits the items that any search finds, and those with doubtful keys, once each and in the order of adding.
 * `searches` has room for one more. */
Flow join_index_search(const JoinIndex *index, IndexSearch *searches, size_t count, Run *run,
                       IndexVisitor *visitor, Error *err);

#endif
