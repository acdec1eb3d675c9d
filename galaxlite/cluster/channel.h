/* channel.h: the way from a remote process's twin to the first process, for the sinks that gather.
 *
 * Both make a twin of the same pipeline. The remote one's Gatherer sends rows of its own design, and the
 * other's receives them, in order, and merges them into the original.
 */
#ifndef GALAXLITE_CLUSTER_CHANNEL_H
#define GALAXLITE_CLUSTER_CHANNEL_H

#include "galaxlite/cluster/outbox.h"
#include "galaxlite/cluster/portable.h"
#include "galaxlite/exec/parallel.h"
#include "galaxlite/spill/sorter.h"

struct Channel {
    TwinEnd end; /* First, for worker_channel. */
    Portable portable;
    Outbox outbox; /* Of a remote process. */
    Buffer row;    /* For a gatherer to build one in. */
};

/* NULL for a thread's worker. */
static inline Channel *worker_channel(const Worker *worker) { return (Channel *)worker_end(worker); }

/* A message holds rows, each a kind, the sender's tally and counted bytes. */
typedef enum RowKind { ROW_SHAPE, ROW_RESULT, ROW_END, ROW_FAILURE } RowKind;

void channel_put(Channel *channel, RowKind kind, Bytes row);

/* Sends a result. It fails once no more are wanted, though that failure is never seen. */
bool channel_send(Channel *channel, Bytes row, Error *err);
bool channel_send_item(Channel *channel, const Item *item, Error *err);

typedef enum Encoded { ENCODED_ITEM, ENCODED_SEQ } Encoded;

/* Appends the value at the cursor to `out`: made portable on a remote process, and in the spill encoding
 * again on the first. The cursor moves past it. */
bool channel_recode(Channel *channel, Encoded kind, const char **cursor, Buffer *out, Error *err);

/* For a sorter whose values are each any number of encoded things. Only the rows within its limit are sent.
 * No such row starts with a zero byte. */
bool channel_send_sorted(Channel *channel, Sorter *sorter, Encoded kind, Error *err);
bool channel_receive_sorted(Channel *channel, Sorter *sorter, Encoded kind, Bytes row, Error *err);

#endif
