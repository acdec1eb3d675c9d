/* records.h: the elements of a document's main array, one at a time.
 *
 * A walk from the start reads the file itself, unless the strategy says otherwise. A walk from any other
 * place goes through the store.
 */
#ifndef PADX_RECORDS_H
#define PADX_RECORDS_H

#include "padx/column.h"
#include "padx/document.h"

typedef struct RecordCursor RecordCursor;

/* Forwards from the first element whose place is at least `bound`, or backwards from the last one below it.
 */
RecordCursor *record_cursor_open(Document *document, uint64_t bound, bool is_backward, Arena *arena);
Step record_cursor_next(RecordCursor *cursor, Arena *arena, const ViewNode **node, Error *err);
/* As reader_pass_into_column, if the cursor is reading the file. */
bool record_cursor_pass_into_column(RecordCursor *cursor, Arena *arena, Column *column, Error *err);

void record_cursor_close(RecordCursor *cursor);

#endif
