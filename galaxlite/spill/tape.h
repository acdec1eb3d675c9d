/* tape.h: rows of bytes that are written once, in order, and then read in order any number of times.
 *
 * Rows gather in memory until tape_spill moves them to a Spill, as one blob. One thread writes; once it has
 * finished, any number may read.
 */
#ifndef GALAXLITE_SPILL_TAPE_H
#define GALAXLITE_SPILL_TAPE_H

#include "galaxlite/spill/encoding.h"
#include "galaxlite/spill/spill.h"

/* It starts as {spill}, and borrows that. */
typedef struct Tape {
    Spill *spill;
    Buffer blobs; /* Their numbers, each a uint64_t. */
    Buffer tail;  /* The rows after them. */
} Tape;

/* How much to gather between calls of tape_spill: hundreds of tapes can then be read within the budget. */
size_t tape_blob_size(size_t memory_budget);

static inline void tape_append(Tape *tape, Bytes row) { counted_append(&tape->tail, row); }

bool tape_spill(Tape *tape, Error *err);
void tape_free(Tape *tape);

/* It starts as {tape}. */
typedef struct TapeReader {
    const Tape *tape;
    size_t parts_read;
    const char *at, *end;
    Buffer blob;
} TapeReader;

Step tape_load(TapeReader *reader, Error *err);

/* Lends the row until the next call. */
static inline Step tape_next(TapeReader *reader, Bytes *row, Error *err) {
    const Step step = reader->at == reader->end ? tape_load(reader, err) : STEP_ITEM;
    if (step == STEP_ITEM)
        *row = counted_read(&reader->at);
    return step;
}

static inline void tape_reader_free(TapeReader *reader) { buffer_free(&reader->blob); }

#endif
