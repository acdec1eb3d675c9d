#include "corral/errors/wording.h"

#include "base/terminal.h"
#include "base/utf8.h"
#include "corral/errors/excerpt.h"
#include "corral/rows.h"

#include <inttypes.h>

enum { LONGEST_PATH_SHOWN = 120 };

static const char *colour(Screen screen, const char *code) { return screen.has_colour ? code : ""; }

/* Recursive data has paths of any length. */
static void append_path(Buffer *out, Bytes path) {
    if (path.length > LONGEST_PATH_SHOWN) {
        const Bytes tail = bytes_from(path, path.length - LONGEST_PATH_SHOWN);
        const size_t step = bytes_find(tail, BYTES("/"));
        path = step == BYTES_NOT_FOUND ? tail : bytes_from(tail, step);
        buffer_append_text(out, "...");
    }
    utf8_append_printable(out, path);
}

static void append_message(Buffer *out, const Problem *problem) {
    utf8_append_printable(out, problem->complaint);
    buffer_append_text(out, problem->found.length ? ", found " : "");
    buffer_append(out, problem->found);
}

static Bytes last_step(Bytes path) {
    const char *slash = path.length ? memrchr(path.data, '/', path.length) : NULL;
    return path.length ? bytes_from(path, slash ? (size_t)(slash - path.data) + 1 : 0) : BYTES("the record");
}

static void append_notes(Buffer *out, const Problem *problem) {
    const Bytes owner = last_step(bytes_slice(problem->path, 0, problem->union_path_length));
    if (problem->furthest_branch)
        buffer_printf(out, "  note: no branch of %.*s fits; %s got furthest\n", BYTES_ARG(owner),
                      problem->furthest_branch);
    if (problem->record_missing)
        buffer_printf(out, "  note: the input ends after %" PRIu32 " of this record's %" PRIu32 " bytes\n",
                      problem->record_size - problem->record_missing, problem->record_size);
    if (problem->unread)
        buffer_printf(out, "  note: %" PRId64 " byte%s left unread, from offset %" PRId64 " on\n",
                      problem->unread, problem->unread == 1 ? " is" : "s are", problem->offset);
}

void problem_append(Buffer *out, const Problem *problem, const Document *document, Screen screen) {
    const char *plain = colour(screen, TERMINAL_PLAIN);
    buffer_append_text(out, colour(screen, TERMINAL_BOLD));
    utf8_append_printable(out, document->name);
    buffer_printf(out, ":%" PRId64 ":%" PRId64 ": %serror:%s ", problem->line, problem->column,
                  colour(screen, TERMINAL_RED), plain);
    append_path(out, problem->path);
    buffer_append_text(out, problem->path.length ? ": " : "");
    append_message(out, problem);
    buffer_append_char(out, '\n');

    const Psettings settings = document_settings(document);
    excerpt_append(out, problem, &settings,
                   &(ExcerptStyle){screen.width, colour(screen, TERMINAL_RED), plain});
    append_notes(out, problem);
}

Item problem_row(const Problem *problem, const Document *document, Arena *arena) {
    Row row = {arena};
    row_put_text(&row, "file", document->name);
    row_put(&row, "line", item_integer(problem->line));
    row_put(&row, "column", item_integer(problem->column));
    row_put(&row, "offset", item_integer(problem->offset));
    row_put(&row, "length", item_integer(problem->length));
    row_put_text(&row, "field", problem->path);
    row_put_text(&row, "code", bytes_of(P_error_name(problem->code)));
    Buffer message = {0};
    append_message(&message, problem);
    row_put_text(&row, "message", buffer_finish(&message, arena));
    return row_item(&row);
}

Item total_row(const ErrorTotal *total, Arena *arena) {
    Row row = {arena};
    row_put(&row, "errors", item_integer(total->count));
    row_put_text(&row, "field", total->field);
    row_put_text(&row, "cause", total->cause);
    row_put_text(&row, "first_file", total->first_file);
    row_put(&row, "first_line", item_integer(total->first_line));
    return row_item(&row);
}
