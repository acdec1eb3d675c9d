#include "galaxlite/spill/tape.h"

enum { BLOBS_PER_BUDGET = 1024, SMALLEST_BLOB = 4096, LARGEST_BLOB = 256 << 10 };

size_t tape_blob_size(size_t memory_budget) {
    const size_t size = memory_budget / BLOBS_PER_BUDGET;
    return size < SMALLEST_BLOB ? SMALLEST_BLOB : size > LARGEST_BLOB ? LARGEST_BLOB : size;
}

bool tape_spill(Tape *tape, Error *err) {
    if (tape->tail.length == 0)
        return true;
    uint64_t number;
    if (!spill_append(tape->spill, buffer_bytes(&tape->tail), &number, err))
        return false;
    buffer_append(&tape->blobs, (Bytes){(const char *)&number, sizeof number});
    tape->tail.length = 0;
    return true;
}

void tape_free(Tape *tape) {
    buffer_free(&tape->blobs);
    buffer_free(&tape->tail);
}

Step tape_load(TapeReader *reader, Error *err) {
    const Tape *tape = reader->tape;
    const size_t blob_count = tape->blobs.length / sizeof(uint64_t);
    const Buffer *part = &tape->tail;
    if (reader->parts_read < blob_count) {
        const uint64_t number = ((const uint64_t *)tape->blobs.data)[reader->parts_read];
        reader->blob.length = 0;
        if (!spill_read(tape->spill, number, &reader->blob, err))
            return STEP_ERROR;
        part = &reader->blob;
    } else if (reader->parts_read > blob_count || part->length == 0) {
        return STEP_END;
    }
    reader->parts_read++;
    reader->at = part->data;
    reader->end = part->data + part->length;
    return STEP_ITEM;
}
