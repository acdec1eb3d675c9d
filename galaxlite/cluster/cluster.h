/* cluster.h: one scan, shared among processes that all run the same query.
 *
 * The host divides a large source into contiguous shares, and calls cluster_push where it would have scanned
 * the whole. A remote process pushes its share into a twin of the pipeline, as a worker thread would, and
 * the first process takes in the twins' results after its own share, in order. Only the first goes on with
 * the query. Every process calls cluster_finish when its query has ended, however it ended.
 */
#ifndef GALAXLITE_CLUSTER_CLUSTER_H
#define GALAXLITE_CLUSTER_CLUSTER_H

#include "galaxlite/cluster/exchange.h"
#include "galaxlite/exec/sink.h"

typedef struct Cluster Cluster;
struct Cluster {
    Exchange *exchange;

    /* As a NodeModel's `encode` and `decode`, for the host's own nodes and for another process. */
    bool (*export_node)(Cluster *cluster, Node node, Buffer *out);
    bool (*import_node)(Cluster *cluster, Bytes encoded, Arena *arena, Node *node, Error *err);

    /* Something that the host counts while it scans, such as bad records. */
    const _Atomic uint64_t *tally;

    /* The rest starts zeroed. */
    uint64_t remote_tally; /* The sum of the others' tallies, up to the last item that the query took. */
    uint32_t heard_count;  /* How many of the others it has taken anything from. */
    bool has_scanned;
};

/* Pushes this process's share. */
typedef Flow ShareScan(void *context, Run *run, Sink *sink, Error *err);

/* It fails when called again. On a remote process it always fails, so that the query unwinds. */
Flow cluster_push(Cluster *cluster, ShareScan *scan, void *context, Run *run, Sink *sink, Error *err);

void cluster_finish(Cluster *cluster, Run *run, const Error *failure); /* `failure` may be NULL. */

#endif
