#include "corral/errors/totals.h"

#include "base/utf8.h"

#include <inttypes.h>
#include <stdlib.h>

void totals_add(Totals *totals, const Problem *problem, Bytes file) {
    Arena *arena = &totals->arena;
    const ArenaMark mark = arena_mark(arena);
    const Bytes field = problem->field, cause = problem->cause;
    char *text = arena_alloc(arena, field.length + 1 + cause.length);
    if (field.length)
        memcpy(text, field.data, field.length);
    text[field.length] = ' ';
    memcpy(text + field.length + 1, cause.data, cause.length);
    const Item key = item_string((Bytes){text, field.length + 1 + cause.length});

    const ArenaMark after_key = arena_mark(arena);
    bool is_new;
    const MapEntry *entry = map_builder_entry(&totals->index, arena, &key, &is_new);
    const ErrorTotal first = {
        {text, field.length}, bytes_from(key.text, field.length + 1), 0, file, problem->line, totals->count};
    if (is_new)
        ARENA_APPEND(arena, totals->rows, totals->count, first);
    else if (arena_mark(arena) == after_key)
        arena_rewind(arena, mark);
    totals->rows[entry - totals->index.entries].count++;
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
    enum { WIDEST_PADDED = 60 };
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
