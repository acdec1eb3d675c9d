#include "padx/records.h"

#include "padx/reader.h"
#include "padx/store.h"

struct RecordCursor {
    Document *document;
    uint64_t bound; /* A place until it has started, and then a number in the store. */
    bool is_backward;
    Reader *reader;
    Store *store;
};

RecordCursor *record_cursor_open(Document *document, uint64_t bound, bool is_backward, Arena *arena) {
    const RecordCursor cursor = {document, bound, is_backward};
    return arena_copy(arena, &cursor, sizeof cursor);
}

static bool start(RecordCursor *cursor, Error *err) {
    Document *document = cursor->document;
    if (cursor->bound > 0 || cursor->is_backward || store_serves_scans(document)) {
        cursor->store = store_of(document, err);
        return cursor->store && store_rank(cursor->store, cursor->bound, &cursor->bound, err);
    }
    cursor->reader = document_take_reader(document, err);
    if (cursor->reader)
        reader_start(cursor->reader, document->dataset->reading.needs_summary);
    return cursor->reader != NULL;
}

Step record_cursor_next(RecordCursor *cursor, Arena *arena, const ViewNode **node, Error *err) {
    if (!cursor->reader && !cursor->store && !start(cursor, err))
        return STEP_ERROR;
    if (cursor->reader) {
        Element *element;
        const Step step = reader_next(cursor->reader, arena, &element, err);
        *node = step == STEP_ITEM ? &element->node : NULL;
        return step;
    }
    if (cursor->bound == (cursor->is_backward ? 0 : store_count(cursor->store)))
        return STEP_END;
    const Element *element =
        store_element(cursor->store, cursor->is_backward ? --cursor->bound : cursor->bound++, arena, err);
    *node = element ? &element->node : NULL;
    return element ? STEP_ITEM : STEP_ERROR;
}

bool record_cursor_pass_into_column(RecordCursor *cursor, Arena *arena, Column *column, Error *err) {
    return !cursor->reader || reader_pass_into_column(cursor->reader, arena, column, err);
}

void record_cursor_close(RecordCursor *cursor) {
    Document *document = cursor->document;
    if (!cursor->reader)
        return;
    /* A strict run goes on from here afterwards, to check the rest, and so does one that copies the trailer.
     */
    const Dataset *dataset = document->dataset;
    const bool goes_on = dataset->options->strict ||
                         (dataset->options->writes_source_bytes && dataset->format->source_has_trailer);
    pthread_mutex_lock(&document->lock);
    if (goes_on && cursor->reader->mode != READ_ENDED && !document->can_reopen)
        document->unfinished = cursor->reader;
    else
        reader_close(cursor->reader);
    pthread_mutex_unlock(&document->lock);
}
