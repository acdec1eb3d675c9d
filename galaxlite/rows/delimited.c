/* delimited.c: CSV as in RFC 4180, and TSV with backslash escapes. Lines end in a line feed. */
#include "galaxlite/rows/row_formatter.h"

#include "base/ascii.h"
#include "base/lanes.h"
#include "galaxlite/xdm/atomic.h"

typedef struct Delimited {
    RowWriter writer;
    char separator;
    bool guards_formulas;
} Delimited;

/* A sign, alone or before a number, is the one start of a formula that a spreadsheet leaves as it is. */
static bool is_signed_number(Bytes text) {
    double number;
    return text.length == 1 ||
           ((ascii_is_digit(text.data[1]) || text.data[1] == '.') && double_parse(text, &number));
}

/* Spreadsheets look past blanks, and in TSV past a quote. */
static bool is_formula(Bytes text, char separator) {
    for (; text.length; text = bytes_from(text, 1)) {
        const char first = text.data[0];
        if (first > '@')
            return false;
        if (first == '+' || first == '-')
            return !is_signed_number(text);
        if (first != ' ' && first != '\n' && (first != '"' || separator != '\t'))
            return first == '=' || first == '@' || first == '\t' || first == '\r';
    }
    return false;
}

static inline Lanes csv_special(Lanes bytes) {
    return (Lanes)((bytes == ',') | (bytes == '"') | (bytes == '\n') | (bytes == '\r'));
}

static inline Lanes quotes(Lanes bytes) { return (Lanes)(bytes == '"'); }

static inline Lanes tsv_special(Lanes bytes) {
    return (Lanes)((bytes == '\t') | (bytes == '\\') | (bytes == '\n') | (bytes == '\r'));
}

static void append_csv_text(Buffer *out, Bytes text, bool is_guarded) {
    const size_t start = out->length;
    if (is_guarded)
        buffer_append_char(out, '\'');
    if (lanes_copy_until(out, text, 0, csv_special) == text.length)
        return;
    out->length = start;
    buffer_append(out, is_guarded ? BYTES("\"'") : BYTES("\""));
    for (size_t at = 0; (at = lanes_copy_until(out, text, at, quotes)) < text.length; at++)
        buffer_append(out, BYTES("\"\""));
    buffer_append_char(out, '"');
}

static void append_tsv_text(Buffer *out, Bytes text, bool is_guarded) {
    if (is_guarded)
        buffer_append_char(out, '\'');
    for (size_t at = 0; (at = lanes_copy_until(out, text, at, tsv_special)) < text.length; at++) {
        const char byte = text.data[at];
        buffer_append_text(out, byte == '\t' ? "\\t" : byte == '\n' ? "\\n" : byte == '\r' ? "\\r" : "\\\\");
    }
}

static void append_value(const Delimited *format, Buffer *out, const Item *value, Arena *scratch) {
    if (!type_is_textual(value->type) && value->type != TYPE_BASE64_BINARY) {
        atomic_append(out, value);
        return;
    }
    const Bytes text = type_is_textual(value->type) ? value->text : atomic_text(value, scratch);
    const bool is_guarded = format->guards_formulas && is_formula(text, format->separator);
    if (format->separator == ',')
        append_csv_text(out, text, is_guarded);
    else
        append_tsv_text(out, text, is_guarded);
}

static void append_line(const Delimited *format, const Cell *cells, size_t count, Buffer *out,
                        Arena *scratch) {
    const size_t start = out->length;
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            buffer_append_char(out, format->separator);
        if (cells[i].has_value)
            append_value(format, out, &cells[i].value, scratch);
    }
    /* Readers of CSV pass over an empty line. */
    if (out->length == start && format->separator == ',')
        buffer_append(out, BYTES("\"\""));
    buffer_append_char(out, '\n');
}

static bool write_cells(RowWriter *writer, const Cell *cells, size_t count, Output *out, Arena *scratch,
                        Error *err) {
    (void)err;
    Buffer line = {0};
    append_line((const Delimited *)writer, cells, count, out->is_terminal ? &line : &out->buffer, scratch);
    if (out->is_terminal)
        output_append_text(out, buffer_finish(&line, scratch));
    return true;
}

static bool write_heading(RowWriter *writer, const Columns *columns, Output *out, Error *err) {
    Arena scratch = {0};
    const bool ok = !columns->count || write_cells(writer, columns_heading(columns, &scratch), columns->count,
                                                   out, &scratch, err);
    arena_free(&scratch);
    return ok;
}

static RowWriter *delimited_writer(char separator, bool guards_formulas, Arena *arena) {
    Delimited *format = ARENA_NEW(arena, Delimited);
    *format = (Delimited){
        {.head = write_heading, .write = write_cells, .has_final_heading = true}, separator, guards_formulas};
    return &format->writer;
}

RowWriter *csv_writer(bool guards_formulas, Arena *arena) {
    return delimited_writer(',', guards_formulas, arena);
}

RowWriter *tsv_writer(bool guards_formulas, Arena *arena) {
    return delimited_writer('\t', guards_formulas, arena);
}
