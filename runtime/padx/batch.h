/* batch.h: values that point to nothing, on their way from reps to a sink that takes several at once. */
#ifndef PADX_BATCH_H
#define PADX_BATCH_H

#include "galaxlite/exec/sink.h"
#include "padx/simple_value.h"

enum { BATCH_SIZE = 128 };

typedef struct Batch {
    Sink *sink;
    size_t count;
    Item items[BATCH_SIZE];
} Batch;

static inline bool batch_flush(Batch *batch, Error *err) {
    const Seq items = {batch->items, batch->count};
    batch->count = 0;
    return batch->sink->accept_batch(batch->sink, items, err);
}

static inline bool batch_make_room(Batch *batch, Error *err) {
    return batch->count < BATCH_SIZE || batch_flush(batch, err);
}

static inline bool batch_add(Batch *batch, const ViewType *type, const char *rep, Error *err) {
    if (!batch_make_room(batch, err))
        return false;
    simple_load_plain(type, rep, &batch->items[batch->count++]);
    return true;
}

#endif
