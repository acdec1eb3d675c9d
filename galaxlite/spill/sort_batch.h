/* sort_batch.h: the rows that a Sorter sorts at one time, in memory.
 *
 * A row is its counted key, then its value. Rows are stored as a Tape has them. */
#ifndef GALAXLITE_SPILL_SORT_BATCH_H
#define GALAXLITE_SPILL_SORT_BATCH_H

#include "galaxlite/spill/encoding.h"

#include <endian.h>

typedef struct SortEntry {
    uint64_t word; /* Eight bytes of the key, from as far in as the sort has come. */
    size_t offset; /* Of the row. */
} SortEntry;

/* It starts zeroed. */
typedef struct SortBatch {
    Buffer rows, entries;
} SortBatch;

static inline Bytes row_key(Bytes row) { return counted_read(&row.data); }

/* The eight bytes from `depth`, as a number that compares the way they do. Zeros stand for those past the
 * end. */
static inline uint64_t key_word(Bytes key, size_t depth) {
    uint64_t word = 0;
    if (depth + sizeof word <= key.length)
        memcpy(&word, key.data + depth, sizeof word);
    else if (depth < key.length)
        memcpy(&word, key.data + depth, key.length - depth);
    return be64toh(word);
}

static inline size_t sort_batch_count(const SortBatch *batch) {
    return batch->entries.length / sizeof(SortEntry);
}

/* With the second list of entries that sorting needs. */
static inline size_t sort_batch_memory(const SortBatch *batch) {
    return batch->rows.length + 2 * batch->entries.length;
}

Bytes sort_batch_row(const SortBatch *batch, size_t index); /* Quickest when they are taken in order. */

void sort_batch_add(SortBatch *batch, Bytes key, Bytes value);
void sort_batch_sort(SortBatch *batch); /* Once. */
void sort_batch_clear(SortBatch *batch);
void sort_batch_free(SortBatch *batch);

#endif
