/* node_sorter.h: puts any number of nodes in document order and drops duplicates, spilling if it must. */
#ifndef GALAXLITE_EXEC_NODE_SORTER_H
#define GALAXLITE_EXEC_NODE_SORTER_H

#include "galaxlite/exec/holder.h"
#include "galaxlite/spill/tape.h"

typedef struct SortedRuns SortedRuns;

typedef struct NodeSorter {
    Holder holder;
    SortedRuns *runs; /* NULL until it spills. */
} NodeSorter;

static inline NodeSorter node_sorter_start(Run *run) { return (NodeSorter){holder_start(run)}; }

bool node_sorter_add(NodeSorter *sorter, const Item *node, Error *err);

/* Always ends the sorter. `flow` is what its producer returned; if that is FLOW_MORE, the nodes are pushed.
 */
Flow node_sorter_finish(NodeSorter *sorter, Flow flow, Sink *sink, Error *err);

#endif
