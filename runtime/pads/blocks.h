/* blocks.h: cutting an input into blocks of whole records, for any number of threads.
 *
 * Each worker calls blocks_next with a Block of its own. Where a block starts and ends depends on the
 * input and the block size alone, except on a live stream, whose blocks are what has arrived.
 */
#ifndef PADS_BLOCKS_H
#define PADS_BLOCKS_H

#include "base/buffer.h"
#include "pads/stream.h"

enum { BLOCK_DEFAULT_SIZE = 128 << 10, BLOCK_PADDING = 64 };

/* Offsets in `Block.bytes` of a record's data, without its marks. */
typedef struct RecordBounds {
    uint32_t begin, end;
} RecordBounds;

/* A zeroed Block is ready for use, and blocks_next reuses its memory. To keep a block, copy the struct
 * and zero the original; block_free each copy. */
typedef struct Block {
    uint64_t number; /* From 0, without gaps. A block may have no records. */
    Bytes bytes;     /* Whole frames, then BLOCK_PADDING readable bytes. */
    int64_t offset;  /* Of `bytes` in the input. */
    int64_t first_line;
    uint64_t first_record; /* How many records the earlier blocks hold. */
    RecordBounds *records;
    uint32_t count;
    uint32_t sound_count; /* One less than `count` when the last is cut short; it needs a careful read. */

    uint32_t line_count;
    uint32_t leader; /* Of every record, unless there are marks. */
    Buffer storage, bounds;
    Buffer marks; /* A Pmark for each record, its line counted from 0; or empty, when `records` tell all. */
} Block;

typedef struct BlockOptions {
    size_t block_size; /* 0 for the default. */

    /* Starts after what this handle has read of the same stream, such as a header; it must be at a
     * record's start, and reads no more afterwards. NULL to start at the beginning. */
    P_t *after;

    /* Only the records whose frames start in [range_begin, range_end); an end of 0 is no limit. Lines are
     * numbered as in the whole file, which takes a pass over what precedes the range, unless
     * `numbers_from_range` says to take the count of that from `lines_before`. */
    int64_t range_begin, range_end;
    bool numbers_from_range;
    int64_t lines_before; /* Between the start, or `after`, and the range. */
} BlockOptions;

typedef struct BlockReader BlockReader;

/* Whether a range of a file can be found without reading what precedes it, though its lines cannot be
 * numbered. */
bool blocks_pass_over_only_for_lines(const Psettings *settings);

/* Borrows the stream. The discipline must not be P_RECORDS_NONE. */
BlockReader *blocks_open(Stream *stream, const Psettings *settings, BlockOptions options);

/* Thread-safe. One caller gets STEP_ERROR, with `block->number` set to the failure's place in the order;
 * all later blocks are STEP_END. */
Step blocks_next(BlockReader *reader, Block *block, Error *err);

void blocks_close(BlockReader *reader);

Pmark block_mark(const Block *block, uint32_t index); /* For input_from_bytes and input_from_stream. */

void block_free(Block *block);

#endif
