#include "padsc/emit/template.h"

#include "base/diagnostic.h"

#include <inttypes.h>
#include <stdlib.h>

/* C text from a description has these bytes only as escapes. */
#define ORIGIN_OPEN "\001"
#define ORIGIN_CLOSE "\002"
#define OWN_LINES_OPEN "\003\n"
#define OWN_LINES_CLOSE "\004\n"

static Bytes first_line(const char *text) {
    const size_t length = strcspn(text, "\n");
    return (Bytes){text, length + (text[length] == '\n')};
}

static const char *bound_text(const Binding *bindings, Bytes name) {
    for (; bindings->name; bindings++) {
        if (bytes_is(name, bindings->name))
            return bindings->text;
    }
    fprintf(stderr, "padsc: a template has the unbound hole %.*s\n", BYTES_ARG(name));
    abort();
}

static void append_indented(Buffer *out, const char *text, Bytes indent) {
    for (const char *at = text; *at; at += first_line(at).length) {
        if (at != text && *at != '\n')
            buffer_append(out, indent);
        buffer_append(out, first_line(at));
    }
}

static void fill_line(Buffer *out, Bytes line, const Binding *bindings) {
    const Bytes indent = {line.data, strspn(line.data, " ")};
    const size_t start = out->length;
    bool has_hole = false;
    for (size_t hole; (hole = bytes_find(line, BYTES("${"))) != BYTES_NOT_FOUND; has_hole = true) {
        const Bytes name = {line.data + hole + 2, strcspn(line.data + hole + 2, "}")};
        buffer_append(out, bytes_slice(line, 0, hole));
        append_indented(out, bound_text(bindings, name), indent);
        line = bytes_from(line, hole + name.length + 3);
    }
    const bool ends_with_hole = has_hole && bytes_is(line, "\n");
    if (ends_with_hole && out->length == start + indent.length)
        out->length = start;
    else if (!ends_with_hole || out->data[out->length - 1] != '\n')
        buffer_append(out, line);
}

const char *template_fill(Arena *arena, const char *template, const Binding *bindings) {
    Buffer out = {0};
    for (; *template; template += first_line(template).length)
        fill_line(&out, first_line(template), bindings);
    return buffer_finish(&out, arena).data;
}

void pieces_add(Arena *arena, Pieces *pieces, const char *text) {
    if (*text)
        ARENA_APPEND(arena, pieces->items, pieces->count, text);
}

const char *pieces_join(Arena *arena, Pieces pieces, const char *separator) {
    Buffer out = {0};
    for (size_t i = 0; i < pieces.count; i++) {
        buffer_append_text(&out, i ? separator : "");
        buffer_append_text(&out, pieces.items[i]);
    }
    return buffer_finish(&out, arena).data;
}

const char *c_integer(Arena *arena, int64_t value) {
    return value == INT64_MIN ? "INT64_MIN" : arena_printf(arena, "%" PRId64, value);
}

static void append_escaped(Buffer *out, uint8_t byte, char quote) {
    static const char CONTROLS[] = "\t\n\r", LETTERS[] = "tnr";
    const char *control = byte ? strchr(CONTROLS, byte) : NULL;
    if (control)
        buffer_printf(out, "\\%c", LETTERS[control - CONTROLS]);
    else if (byte == (uint8_t)quote || byte == '\\')
        buffer_printf(out, "\\%c", byte);
    else if (byte < ' ' || byte > '~')
        buffer_printf(out, "\\%03o", byte);
    else
        buffer_append_char(out, (char)byte);
}

const char *c_character(Arena *arena, uint8_t value) {
    if (value > '~' || (value < ' ' && (value < '\t' || value > '\n')))
        return arena_printf(arena, "0x%02x", value);
    Buffer out = {0};
    buffer_append_char(&out, '\'');
    append_escaped(&out, value, '\'');
    buffer_append_char(&out, '\'');
    return buffer_finish(&out, arena).data;
}

const char *c_string(Arena *arena, Bytes value) {
    Buffer out = {0};
    buffer_append_char(&out, '"');
    for (size_t i = 0; i < value.length; i++) {
        const bool may_start_trigraph = i && value.data[i] == '?' && value.data[i - 1] == '?';
        append_escaped(&out, (uint8_t)value.data[i], may_start_trigraph ? '?' : '"');
    }
    buffer_append_char(&out, '"');
    return buffer_finish(&out, arena).data;
}

const char *c_string_or_null(Arena *arena, const char *text) {
    return text ? c_string(arena, bytes_of(text)) : "NULL";
}

const char *text_from(Arena *arena, Span origin, const char *text) {
    if (!origin.source)
        return text;
    return arena_printf(arena, ORIGIN_OPEN "%" PRIu32 " %s" ORIGIN_CLOSE "%s", span_line_column(origin).line,
                        c_string(arena, bytes_of(origin.source->name)), text);
}

const char *text_with_own_lines(Arena *arena, const char *text) {
    return arena_printf(arena, OWN_LINES_OPEN "%s" OWN_LINES_CLOSE, text);
}

typedef struct File {
    Buffer *out;
    const char *quoted_name;
    size_t line_count;
    bool is_displaced; /* A #line into the description is in force. */
} File;

/* Appends a line without its origin marks, after a #line for the first of them. */
static void finish_line(File *file, Bytes line) {
    size_t mark = bytes_find(line, BYTES(ORIGIN_OPEN));
    if (mark != BYTES_NOT_FOUND) {
        const char *origin = line.data + mark + 1;
        buffer_printf(file->out, "#line %.*s\n", (int)strcspn(origin, ORIGIN_CLOSE), origin);
        file->line_count++;
    } else if (file->is_displaced) {
        buffer_printf(file->out, "#line %zu %s\n", ++file->line_count + 1, file->quoted_name);
    }
    file->is_displaced = mark != BYTES_NOT_FOUND;
    for (; mark != BYTES_NOT_FOUND; mark = bytes_find(line, BYTES(ORIGIN_OPEN))) {
        buffer_append(file->out, bytes_slice(line, 0, mark));
        line = bytes_from(line, bytes_find(line, BYTES(ORIGIN_CLOSE)) + 1);
    }
    buffer_append(file->out, line);
    file->line_count++;
}

void template_finish(Buffer *out, const char *name, const char *text) {
    Arena scratch = {0};
    File file = {.out = out, .quoted_name = c_string(&scratch, bytes_of(name))};
    for (bool has_own_lines = false; *text; text += first_line(text).length) {
        const Bytes line = first_line(text);
        if (bytes_is(line, has_own_lines ? OWN_LINES_CLOSE : OWN_LINES_OPEN)) {
            file.is_displaced = has_own_lines;
            has_own_lines = !has_own_lines;
        } else if (has_own_lines) {
            buffer_append(out, line);
            file.line_count++;
        } else {
            finish_line(&file, line);
        }
    }
    arena_free(&scratch);
}
