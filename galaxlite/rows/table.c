/* table.c: aligned columns for people. The rows that were held back set the widths; nothing is cut short. */
#include "galaxlite/rows/row_formatter.h"

#include "base/terminal.h"
#include "base/utf8.h"
#include "galaxlite/xdm/atomic.h"

#include <unistd.h>
#include <utf8proc.h>

/* One longer value does not widen every row beyond this. */
enum { WIDEST_COLUMN = 120, GAP = 2 };

typedef struct Layout {
    size_t width;
    bool has_number, has_text;
} Layout;

typedef struct Table {
    RowWriter writer;
    Arena *arena;
    Layout *layouts;
    size_t count;
    bool has_heading;
} Table;

static bool is_printable_ascii(Bytes text) {
    size_t at = 0;
    while (at < text.length && text.data[at] >= ' ' && text.data[at] <= '~')
        at++;
    return at == text.length;
}

static Bytes shown_text(const Cell *cell, Arena *scratch) {
    if (!cell->has_value)
        return BYTES("");
    const Bytes text = atomic_text(&cell->value, scratch);
    if (is_printable_ascii(text))
        return text;
    Buffer shown = {0};
    size_t begin = 0;
    for (size_t at = 0; at < text.length; at++) {
        if (text.data[at] == '\t' || text.data[at] == '\n') {
            utf8_append_printable(&shown, bytes_slice(text, begin, at));
            buffer_append_text(&shown, text.data[at] == '\t' ? "\\t" : "\\n");
            begin = at + 1;
        }
    }
    utf8_append_printable(&shown, bytes_from(text, begin));
    return buffer_finish(&shown, scratch);
}

static size_t display_width(Bytes text) {
    size_t at = utf8_ascii_prefix(text);
    size_t width = at;
    while (at < text.length)
        width += (size_t)utf8proc_charwidth((utf8proc_int32_t)utf8_next(text, &at));
    return width;
}

static void widen(Table *table, const Cell *cells, size_t count, Arena *scratch) {
    while (table->count < count)
        ARENA_APPEND(table->arena, table->layouts, table->count, (Layout){0});
    for (size_t i = 0; i < count; i++) {
        const size_t width = display_width(shown_text(&cells[i], scratch));
        if (width > table->layouts[i].width)
            table->layouts[i].width = width < WIDEST_COLUMN ? width : WIDEST_COLUMN;
    }
}

static bool is_number(const Item *value) {
    double number;
    return type_is_numeric(value->type) ||
           (value->type == TYPE_UNTYPED_ATOMIC && double_parse(value->text, &number));
}

static void preview(RowWriter *writer, const Cell *cells, size_t count, Arena *scratch) {
    Table *table = (Table *)writer;
    widen(table, cells, count, scratch);
    for (size_t i = 0; i < count; i++)
        if (cells[i].has_value)
            *(is_number(&cells[i].value) ? &table->layouts[i].has_number : &table->layouts[i].has_text) =
                true;
}

static void append_run(Buffer *out, char byte, size_t count) {
    memset(buffer_reserve(out, count), byte, count);
    out->length += count;
}

/* Blanks are owed until text follows them, so that no line ends in any. */
static void append_line(const Table *table, const Cell *cells, Buffer *out, Arena *scratch) {
    size_t owed = 0;
    for (size_t i = 0; i < table->count; i++) {
        const Layout *layout = &table->layouts[i];
        const Bytes text = shown_text(&cells[i], scratch);
        const size_t width = display_width(text);
        const size_t slack = width < layout->width ? layout->width - width : 0;
        const size_t before = layout->has_number && !layout->has_text ? slack : 0;
        owed += before;
        if (text.length) {
            append_run(out, ' ', owed);
            buffer_append(out, text);
            owed = 0;
        }
        owed += slack - before + GAP;
    }
}

static bool write_cells(RowWriter *writer, const Cell *cells, size_t count, Output *out, Arena *scratch,
                        Error *err) {
    (void)count, (void)err;
    append_line((const Table *)writer, cells, &out->buffer, scratch);
    buffer_append_char(&out->buffer, '\n');
    return true;
}

static bool write_heading(RowWriter *writer, const Columns *columns, Output *out, Error *err) {
    (void)err;
    Table *table = (Table *)writer;
    if (!columns->count)
        return true;
    Arena scratch = {0};
    const Cell *names = columns_heading(columns, &scratch);
    widen(table, names, columns->count, &scratch);
    const bool is_bold = out->is_terminal && terminal_shows_colour(STDOUT_FILENO);
    buffer_printf(&out->buffer, "%s%s", table->has_heading ? "\n" : "", is_bold ? TERMINAL_BOLD : "");
    append_line(table, names, &out->buffer, &scratch);
    buffer_printf(&out->buffer, "%s\n", is_bold ? TERMINAL_PLAIN : "");
    for (size_t i = 0; i < table->count; i++) {
        append_run(&out->buffer, ' ', i ? GAP : 0);
        append_run(&out->buffer, '-', table->layouts[i].width);
    }
    buffer_append_char(&out->buffer, '\n');
    arena_free(&scratch);
    return table->has_heading = true;
}

RowWriter *table_writer(Arena *arena) {
    Table *table = ARENA_NEW(arena, Table);
    *table = (Table){{preview, write_heading, write_cells}, arena};
    return &table->writer;
}
