/* document.h: one input file as a tree.
 *
 * Nothing is read until a node needs it. The document keeps the source's header and, once some scan has
 * reached the end, its trailer; the elements of the main array come and go, as records.h describes.
 */
#ifndef PADX_DOCUMENT_H
#define PADX_DOCUMENT_H

#include "pads/input.h"
#include "padx/dataset.h"
#include "padx/record.h"

typedef struct Reader Reader; /* reader.h */
typedef struct Store Store;   /* store.h */

struct Document {
    Tree tree;
    Dataset *dataset;
    const InputFile *file;
    Bytes name;
    Record nothing; /* The record of the nodes that lie above all data. */
    ViewNode root;

    /* Only the records whose frames start within these offsets are read. An end of 0 is no limit. */
    int64_t shard_begin, shard_end;
    bool knows_lines_before;
    int64_t lines_before; /* Those of the main array that precede `shard_begin`. */

    pthread_mutex_t lock; /* Recursive. The rest is set under it, and what `head` guards then stays. */
    Arena arena;

    const Record *head; /* The source as far as the main array. NULL until the file has been opened. */
    ViewNode source, array;
    const ViewNode *source_element;
    Stream facts; /* What the stream said of itself. */
    Strategy strategy;
    bool can_reopen, reads_by_blocks;
    int64_t last_yearless; /* As in a Pmark, after `head`. */

    Reader *unread;     /* The reader that read `head`, while it is the only way on. */
    Reader *unfinished; /* One that stopped early, kept for document_check_rest. */
    const Record *tail; /* The source after a scan to the end. */
    LateErrors late;    /* Of that scan. */
    bool tail_has_counts;
    Store *store;

    bool was_scanned;         /* To the end. */
    uint64_t damaged_records; /* The most that any scan has met. */
    uint64_t sound_records;   /* That a scan for damage has passed. */
    uint64_t damaged_before;  /* In the files that a followed one has replaced. */
};

int64_t input_file_size(const InputFile *file); /* -1 unless it is a regular file. */

/* And so can be opened again. */
static inline bool input_file_is_regular(const InputFile *file) { return input_file_size(file) >= 0; }

void document_start(Document *document, Dataset *dataset, const InputFile *file);
void document_finish(Document *document);

Psettings document_settings(const Document *document); /* The dataset's, with its byte-order mark heeded. */
bool document_is_followed(const Document *document);   /* --follow applies to the last of the main files. */

/* If a followed file has been read to its end, makes the document stand for the file that replaced it. */
bool document_move_on(Document *document);

bool document_open(Document *document, Error *err); /* For a caller that is about to take a reader. */

/* These read as far as they must, and return NULL on failure. */
const Record *document_head(Document *document, Error *err);
const ViewNode *document_source(Document *document, Error *err);
const Record *document_summary(Document *document, Error *err); /* The source, with the array's counts. */

/* A reader at the start of the main array, which the caller closes. */
Reader *document_take_reader(Document *document, Error *err);

bool document_check_rest(Document *document, Error *err); /* See dataset_check_rest. */

void document_note_scan(Document *document, uint64_t damaged_records, bool is_complete);

/* A handle for parsing one of its records again. */
P_t *document_borrow_handle(Document *document, Arena *arena);
void document_return_handle(Document *document, P_t *pads);

#endif
