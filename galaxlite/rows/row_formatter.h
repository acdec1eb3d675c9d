/* row_formatter.h: the outputs that make a row of each item. */
#ifndef GALAXLITE_ROWS_ROW_FORMATTER_H
#define GALAXLITE_ROWS_ROW_FORMATTER_H

#include "galaxlite/command/output_file.h"
#include "galaxlite/rows/columns.h"

/* One such output. Every row that it is given has a cell for each column. */
typedef struct RowWriter RowWriter;
struct RowWriter {
    /* Sees the rows that were held back, before the heading. May be NULL. */
    void (*preview)(RowWriter *writer, const Cell *cells, size_t count, Arena *scratch);

    bool (*head)(RowWriter *writer, const Columns *columns, Output *out, Error *err);
    bool (*write)(RowWriter *writer, const Cell *cells, size_t count, Output *out, Arena *scratch,
                  Error *err);
    bool (*end)(RowWriter *writer, Error *err); /* May be NULL. */

    /* `head` is called once, and then `write` on any thread. Otherwise all calls are on one thread, and
     * `head` is called again whenever columns have been added. */
    bool has_final_heading;
};

RowWriter *csv_writer(bool guards_formulas, Arena *arena);
RowWriter *tsv_writer(bool guards_formulas, Arena *arena);
RowWriter *table_writer(Arena *arena);

/* The file must be open by the first row. `is_live` commits each row by itself. */
RowWriter *sqlite_writer(const OutputFile *file, bool is_live, Arena *arena);

typedef enum Holding {
    HOLD_SOME, /* Rows are held back until their columns seem to be known. */
    HOLD_NONE,
    HOLD_ALL,
} Holding;

/* All of it may be zero. */
typedef struct RowOptions {
    Holding holding;
    const NodeForms *nodes;
    void (*add_expected_cells)(Row *row, const void *context); /* For the heading of an empty result. */
    const void *context;
} RowOptions;

Formatter *row_formatter(RowWriter *writer, RowOptions options, Arena *arena);

#endif
