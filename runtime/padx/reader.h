/* reader.h: one pass over a file, on one thread.
 *
 * reader_open reads up to the main array, reader_start chooses how to go on, and reader_next gives the
 * elements. At the end the reader hands the source's trailer and its count of damage to the document.
 */
#ifndef PADX_READER_H
#define PADX_READER_H

#include "pads/blocks.h"
#include "padx/column.h"
#include "padx/document.h"

typedef enum ReaderMode {
    READ_BY_ROUNDS, /* The array's own rounds, which keep its counts. */
    READ_UNFRAMED,  /* The fast reader on what is buffered, and a round where it gives up. */
    READ_BLOCKS,
    READ_ENDED,
} ReaderMode;

struct Reader {
    Document *document;
    Stream *stream;
    P_t *pads;
    ReaderMode mode;
    Arena *arena; /* Of `source`. */
    bool owns_arena;
    Record *source;
    uint64_t element_count, damaged_count;

    BlockReader *blocks;
    P_t *block_pads;
    Block block;
    uint32_t next_in_block;
};

Reader *reader_open(Document *document, Error *err); /* NULL on failure. */
const Record *reader_keep_source(Reader *reader);    /* Makes it last as long as the document. */
bool reader_is_between_records(const Reader *reader);
bool reader_can_take_blocks(const Reader *reader);
void reader_start(Reader *reader, bool needs_counts);

/* The element is wholly in the arena. */
Step reader_next(Reader *reader, Arena *arena, Element **element, Error *err);

/* Takes the clean elements that come next in what is buffered of an input without records, and flushes. */
bool reader_pass_into_column(Reader *reader, Arena *arena, Column *column, Error *err);

bool reader_drain(Reader *reader, Error *err); /* Reads and drops the rest. */
bool reader_end(Reader *reader, Error *err);   /* For a caller that has taken the blocks itself. */
void reader_close(Reader *reader);

#endif
