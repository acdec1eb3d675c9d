#include "padsc/copybook/struct_text.h"

#include <inttypes.h>

/* A final backslash would join the next line to the comment. */
static void append_comment_text(Buffer *out, Bytes text) {
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.data[i];
        buffer_append_char(out, (char)(c < ' ' || c > '~' || (c == '\\' && i + 1 == text.length) ? '?' : c));
    }
}

static void append_comments(Buffer *out, const Item *item) {
    if (!item->is_movable || item->picture || item->usage.word)
        buffer_append_text(out, " /-");
    if (!item->is_movable)
        buffer_printf(out, " byte %" PRId64 "%s", item->offset + 1,
                      item->picture || item->usage.word ? ":" : "");
    if (item->picture)
        buffer_printf(out, " PIC %.*s", BYTES_ARG(item->picture->text));
    if (item->usage.word)
        buffer_printf(out, " %.*s", BYTES_ARG(item->usage.word->text));
    for (size_t i = 0; i < item->condition_count; i++) {
        buffer_append_text(out, "\n    // 88");
        append_comment_text(out, bytes_of(item->conditions[i]));
    }
}

/* The width of a column: that of its widest entry, apart from those too long to line up with. */
static int widened(int width, const char *entry) {
    enum { WIDEST = 36 };
    const size_t length = strlen(entry);
    return length <= WIDEST && (int)length > width ? (int)length : width;
}

void lines_append(Buffer *out, const Line *lines, size_t count) {
    int type_width = 0, name_width = 0;
    for (const Line *line = lines; line < lines + count; line++) {
        type_width = widened(type_width, line->type);
        name_width = widened(name_width, line->name);
    }
    for (const Line *line = lines; line < lines + count; line++) {
        const int spare = name_width - (int)strlen(line->name);
        buffer_printf(out, "  %-*s %s;%*s", type_width, line->type, line->name, spare > 0 ? spare : 0, "");
        if (line->item)
            append_comments(out, line->item);
        while (out->data[out->length - 1] == ' ')
            out->length--;
        buffer_append_char(out, '\n');
    }
}
