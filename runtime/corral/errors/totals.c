#include "corral/errors/totals.h"

#include "base/utf8.h"

#include <inttypes.h>
#include <stdlib.h>

/* Names may come from the data, so beyond this many rows the new ones are pooled. */
enum { MOST_ROWS = 1000 };

static Item key_of(Buffer *draft, Bytes field, Bytes cause) {
    draft->length = 0;
    buffer_append(draft, field);
    buffer_append_char(draft, ' ');
    buffer_append(draft, cause);
    return item_string(buffer_bytes(draft));
}

static ErrorTotal *find_row(Totals *totals, Bytes field, Bytes cause) {
    const Item key = key_of(&totals->draft, field, cause);
    const Seq *position = totals->index ? map_get(totals->index, &key) : NULL;
    return position ? &totals->rows[position->items->integer] : NULL;
}

static ErrorTotal *add_row(Totals *totals, Bytes field, Bytes cause) {
    Arena *arena = &totals->arena;
    const Item key = item_string(arena_copy_bytes(arena, key_of(&totals->draft, field, cause).text));
    const Map *index = totals->index ? totals->index : map_built(&(MapBuilder){0}, arena);
    totals->index = map_put(index, &key, seq_of(arena, item_integer(totals->count)), arena);
    const ErrorTotal row = {bytes_slice(key.text, 0, field.length), bytes_from(key.text, field.length + 1),
                            .arrival = totals->count};
    ARENA_APPEND(arena, totals->rows, totals->count, row);
    return &totals->rows[totals->count - 1];
}

void totals_add(Totals *totals, const Problem *problem, Bytes file) {
    const Bytes other = BYTES("(others)");
    ErrorTotal *row = find_row(totals, problem->field, problem->cause);
    if (!row && totals->count < MOST_ROWS)
        row = add_row(totals, problem->field, problem->cause);
    if (!row)
        row = totals->count == MOST_ROWS ? add_row(totals, other, other) : &totals->rows[MOST_ROWS];
    if (row->count++ == 0) {
        row->first_file = file;
        row->first_line = problem->line;
    }
}

void totals_free(Totals *totals) {
    arena_free(&totals->arena);
    buffer_free(&totals->draft);
}

static int compare_totals(const void *left, const void *right) {
    const ErrorTotal *a = left, *b = right;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return a->arrival < b->arrival ? -1 : 1;
}

void totals_sort(Totals *totals) {
    if (totals->count)
        qsort(totals->rows, totals->count, sizeof *totals->rows, compare_totals);
}

static Bytes shown_field(const ErrorTotal *row) { return row->field.length ? row->field : BYTES("(record)"); }

void totals_append_table(Buffer *out, const Totals *totals) {
    enum { WIDEST_PADDED = 80 };
    int field_width = (int)strlen("field");
    int cause_width = (int)strlen("cause");
    for (const ErrorTotal *row = totals->rows; row < totals->rows + totals->count; row++) {
        const int field = (int)shown_field(row).length, cause = (int)row->cause.length;
        field_width = field > field_width && field <= WIDEST_PADDED ? field : field_width;
        cause_width = cause > cause_width && cause <= WIDEST_PADDED ? cause : cause_width;
    }
    buffer_printf(out, "%10s  %-*s  %-*s  first at\n", "errors", field_width, "field", cause_width, "cause");
    Buffer line = {0};
    for (const ErrorTotal *row = totals->rows; row < totals->rows + totals->count; row++, line.length = 0) {
        buffer_printf(&line, "%10" PRIu64 "  %-*.*s  %-*.*s  %.*s:%" PRId64, row->count, field_width,
                      BYTES_ARG(shown_field(row)), cause_width, BYTES_ARG(row->cause),
                      BYTES_ARG(row->first_file), row->first_line);
        utf8_append_printable(out, buffer_bytes(&line));
        buffer_append_char(out, '\n');
    }
    buffer_free(&line);
}
