#include "galaxlite/rows/row_formatter.h"

#include "galaxlite/spill/tape.h"

enum { SAMPLE_SIZE = 2 << 20 };

typedef struct RowFormatter {
    Formatter formatter;
    RowWriter *writer;
    RowOptions options;
    Row row;
    Columns columns;
    bool has_heading;

    Tape held;
    uint64_t held_count;
    Buffer encoded;
    Arena scratch;
    bool rows_differ;
} RowFormatter;

static void encode_row(Buffer *out, const Row *row) {
    varint_append(out, row->count);
    for (const Cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        counted_append(out, cell->name);
        buffer_append_char(out, (char)cell->has_value);
        if (cell->has_value)
            item_encode(out, &cell->value, row->scratch);
    }
}

/* The row lasts until the next is decoded, and borrows its names from the bytes. */
static bool decode_row(RowFormatter *rows, const char **cursor, Error *err) {
    Row *row = &rows->row;
    row->count = 0;
    row->scratch = &rows->scratch;
    arena_rewind(row->scratch, 0);
    for (size_t count = varint_read(cursor); count > 0; count--) {
        Cell *cell = row_add_cell(row, counted_read(cursor));
        cell->has_value = *(*cursor)++;
        if (cell->has_value && !item_decode(cursor, row->scratch, &cell->value, err))
            return false;
    }
    return true;
}

static const Cell *arrange(const Columns *columns, Row *row, const Cell **stray) {
    return row->count && columns_match(columns, row) ? row->cells : columns_arrange(columns, row, stray);
}

static bool write_row(RowFormatter *rows, Output *out, Error *err) {
    RowWriter *writer = rows->writer;
    const Cell *stray = NULL;
    const Cell *cells = arrange(&rows->columns, &rows->row, &stray);
    if (!cells && writer->has_final_heading) {
        fail(err, NULL, NO_SPAN, "the column `%.*s` first appears after the heading was written",
             BYTES_ARG(stray->name));
        return error_hint(err, rows->options.holding == HOLD_NONE
                                   ? "give every row the same keys, or use -o json"
                                   : "--all-columns sees every row before it writes the heading");
    }
    if (!cells) {
        columns_learn(&rows->columns, &rows->row);
        cells = arrange(&rows->columns, &rows->row, &stray);
        if (!writer->head(writer, &rows->columns, out, err))
            return false;
    }
    return writer->write(writer, cells, rows->columns.count, out, rows->row.scratch, err) &&
           output_offer_flush(out, err);
}

static bool preview_row(RowFormatter *rows, Output *out, Error *err) {
    (void)out, (void)err;
    const Cell *stray;
    rows->writer->preview(rows->writer, arrange(&rows->columns, &rows->row, &stray), rows->columns.count,
                          &rows->scratch);
    return true;
}

static bool replay(RowFormatter *rows, bool (*take)(RowFormatter *rows, Output *out, Error *err), Output *out,
                   Error *err) {
    TapeReader reader = {&rows->held};
    Bytes encoded;
    Step step;
    while ((step = tape_next(&reader, &encoded, err)) == STEP_ITEM && decode_row(rows, &encoded.data, err) &&
           take(rows, out, err))
        continue;
    tape_reader_free(&reader);
    return step == STEP_END;
}

static bool release_rows(RowFormatter *rows, Output *out, Error *err) {
    RowWriter *writer = rows->writer;
    rows->has_heading = true;
    columns_drop_placeholders(&rows->columns);
    if (!rows->held_count && rows->options.add_expected_cells) {
        rows->row = (Row){rows->row.cells, 0, rows->row.capacity, &rows->scratch};
        rows->options.add_expected_cells(&rows->row, rows->options.context);
        columns_learn(&rows->columns, &rows->row);
    }
    const bool ok = (!writer->preview || replay(rows, preview_row, out, err)) &&
                    writer->head(writer, &rows->columns, out, err) && replay(rows, write_row, out, err);
    tape_free(&rows->held);
    return ok;
}

static bool take_row(RowFormatter *rows, Output *out, Error *err) {
    if (rows->has_heading)
        return write_row(rows, out, err);
    const size_t known = rows->columns.count;
    columns_learn(&rows->columns, &rows->row);
    rows->rows_differ |= rows->held_count++ && (rows->columns.count > known || rows->row.count < known);
    rows->encoded.length = 0;
    encode_row(&rows->encoded, &rows->row);
    tape_append(&rows->held, buffer_bytes(&rows->encoded));
    if (rows->options.holding != HOLD_NONE && rows->held.tail.length < SAMPLE_SIZE)
        return true;
    const bool must_see_all =
        rows->options.holding == HOLD_ALL || (rows->rows_differ && rows->writer->has_final_heading);
    return must_see_all ? tape_spill(&rows->held, err) : release_rows(rows, out, err);
}

static bool flatten(Row *row, const Item *item, Arena *scratch, Error *err) {
    row->count = 0;
    row->scratch = scratch;
    return row_add_item(row, WHOLE_ROW, item, err);
}

static bool write_item(Formatter *formatter, const Item *item, Output *out, Arena *scratch, Error *err) {
    RowFormatter *rows = (RowFormatter *)formatter;
    return flatten(&rows->row, item, scratch, err) && take_row(rows, out, err);
}

static bool end_rows(Formatter *formatter, Output *out, Error *err) {
    RowFormatter *rows = (RowFormatter *)formatter;
    return (rows->has_heading || release_rows(rows, out, err)) &&
           (!rows->writer->end || rows->writer->end(rows->writer, err));
}

/* It writes the rows that fit a final heading. From the first that does not, it leaves the rest of its
 * block to the original. */
typedef struct RowTwin {
    Formatter formatter;
    RowFormatter *original;
    bool knows_heading;
    Row row;
    Buffer left_over;
} RowTwin;

static bool write_on_worker(Formatter *formatter, const Item *item, Output *out, Arena *scratch, Error *err) {
    RowTwin *twin = (RowTwin *)formatter;
    const RowFormatter *rows = twin->original;
    if (!flatten(&twin->row, item, scratch, err))
        return false;
    const Cell *stray;
    const Cell *cells =
        twin->knows_heading && !twin->left_over.length ? arrange(&rows->columns, &twin->row, &stray) : NULL;
    if (cells)
        return rows->writer->write(rows->writer, cells, rows->columns.count, out, scratch, err);
    encode_row(&twin->left_over, &twin->row);
    return true;
}

static bool is_settled(const RowFormatter *rows) {
    return rows->has_heading && rows->writer->has_final_heading;
}

static bool join_rows(Formatter *formatter, Output *out, Error *err) {
    RowTwin *twin = (RowTwin *)formatter;
    RowFormatter *rows = twin->original;
    const Bytes left_over = buffer_bytes(&twin->left_over);
    twin->left_over.length = 0;
    for (const char *cursor = left_over.data; left_over.length && cursor < left_over.data + left_over.length;)
        if (!decode_row(rows, &cursor, err) || !take_row(rows, out, err))
            return false;
    twin->knows_heading = is_settled(rows);
    return true;
}

static void free_twin(void *resource) {
    RowTwin *twin = resource;
    memory_free(twin->row.cells);
    buffer_free(&twin->left_over);
}

static Formatter *fork_rows(Formatter *formatter, Arena *arena) {
    RowFormatter *rows = (RowFormatter *)formatter;
    RowTwin *twin = ARENA_NEW(arena, RowTwin);
    *twin = (RowTwin){
        {.write = write_on_worker, .join = join_rows}, rows, is_settled(rows), {.nodes = rows->row.nodes}};
    arena_defer(arena, free_twin, twin);
    return &twin->formatter;
}

static void free_rows(void *resource) {
    RowFormatter *rows = resource;
    memory_free(rows->row.cells);
    arena_free(&rows->columns.arena);
    spill_free(rows->held.spill);
    tape_free(&rows->held);
    buffer_free(&rows->encoded);
    arena_free(&rows->scratch);
}

Formatter *row_formatter(RowWriter *writer, RowOptions options, Arena *arena) {
    RowFormatter *rows = ARENA_NEW(arena, RowFormatter);
    *rows =
        (RowFormatter){{.write = write_item, .end = end_rows, .fork = fork_rows, .ends_after_failure = true},
                       writer,
                       options,
                       .row.nodes = options.nodes,
                       .held.spill = spill_new()};
    arena_defer(arena, free_rows, rows);
    return &rows->formatter;
}
