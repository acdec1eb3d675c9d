#include "galaxlite/spill/tape.h"

enum { BLOBS_PER_BUDGET = 1024, SMALLEST_BLOB = 4096, LARGEST_BLOB = 256 << 10 };

/* A giant row is cut into blobs of this size, and a shorter one ends it. */
enum { PIECE_SIZE = 256 << 20 };

size_t tape_blob_size(size_t memory_budget) {
    const size_t size = memory_budget / BLOBS_PER_BUDGET;
    return size < SMALLEST_BLOB ? SMALLEST_BLOB : size > LARGEST_BLOB ? LARGEST_BLOB : size;
}

bool tape_spill(Tape *tape, Error *err) {
    if (tape->tail.length == 0)
        return true;
    for (size_t start = 0; start <= tape->tail.length; start += PIECE_SIZE) {
        const size_t end = tape->tail.length - start < PIECE_SIZE ? tape->tail.length : start + PIECE_SIZE;
        uint64_t number;
        if (!spill_append(tape->spill, bytes_slice(buffer_bytes(&tape->tail), start, end), &number, err))
            return false;
        buffer_append(&tape->blobs, (Bytes){(const char *)&number, sizeof number});
    }
    tape->tail.length = 0;
    return true;
}

void tape_free(Tape *tape) {
    buffer_free(&tape->blobs);
    buffer_free(&tape->tail);
}

static bool read_pieces(TapeReader *reader, Error *err) {
    const uint64_t *numbers = (const uint64_t *)reader->tape->blobs.data;
    size_t start;
    reader->blob.length = 0;
    do {
        start = reader->blob.length;
        if (!spill_read(reader->tape->spill, numbers[reader->parts_read++], &reader->blob, err))
            return false;
    } while (reader->blob.length - start == PIECE_SIZE);
    return true;
}

Step tape_load(TapeReader *reader, Error *err) {
    const Tape *tape = reader->tape;
    const size_t blob_count = tape->blobs.length / sizeof(uint64_t);
    const Buffer *part = reader->parts_read < blob_count ? &reader->blob : &tape->tail;
    if (part == &reader->blob && !read_pieces(reader, err))
        return STEP_ERROR;
    if (part == &tape->tail && (reader->parts_read++ > blob_count || part->length == 0))
        return STEP_END;
    reader->at = part->data;
    reader->end = part->data + part->length;
    return STEP_ITEM;
}
