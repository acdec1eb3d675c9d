#include "corral/errors/excerpt.h"

#include "base/utf8.h"
#include "pads/codepage.h"
#include "pads/show.h"

#include <inttypes.h>
#include <utf8proc.h>

enum { TAB_WIDTH = 4, ROW_BYTES = 16, MOST_ROWS_AFTER = 2, LONGEST_CHARACTER = 4 };

static const char INDENT[] = "  ", CUT[] = "...";

static void append_repeated(Buffer *out, char c, size_t count) {
    memset(buffer_reserve(out, count), c, count);
    out->length += count;
}

/* Appends one character, steps over it, and returns the columns that it takes. A tab becomes blanks, since
 * where it would lead depends on the screen. */
static size_t append_character(Buffer *out, Bytes text, size_t *offset, const Pcodepage *page) {
    const uint8_t byte = (uint8_t)text.data[*offset];
    const size_t begin = out->length;
    if (byte == '\t') {
        ++*offset;
        append_repeated(out, ' ', TAB_WIDTH);
    } else if (page && byte >= 0x80) {
        utf8proc_uint8_t decoded[LONGEST_CHARACTER];
        const size_t length = (size_t)utf8proc_encode_char(page->characters[byte], decoded);
        ++*offset;
        show_character(out, (Bytes){(const char *)decoded, length}, &(size_t){0});
    } else {
        show_character(out, text, offset);
    }
    if ((uint8_t)out->data[begin] < 0x80)
        return out->length - begin;
    return (size_t)utf8proc_charwidth((utf8proc_int32_t)utf8_next(buffer_bytes(out), &(size_t){begin}));
}

static size_t measure_plain(Bytes text, size_t most) {
    size_t length = 0;
    while (length < text.length && length < most && text.data[length] >= ' ' && text.data[length] <= '~')
        length++;
    return length;
}

typedef struct Cursor {
    size_t offset, columns;
} Cursor;

static void append_until(Buffer *out, Bytes text, Cursor *cursor, size_t most_columns,
                         const Pcodepage *page) {
    while (cursor->offset < text.length) {
        const size_t plain = measure_plain(bytes_from(text, cursor->offset), most_columns - cursor->columns);
        buffer_append(out, (Bytes){text.data + cursor->offset, plain});
        *cursor = (Cursor){cursor->offset + plain, cursor->columns + plain};
        if (cursor->offset == text.length)
            return;
        size_t offset = cursor->offset;
        const size_t length = out->length;
        const size_t columns = cursor->columns + append_character(out, text, &offset, page);
        if (columns > most_columns) {
            out->length = length;
            return;
        }
        *cursor = (Cursor){offset, columns};
    }
}

static size_t measure(Buffer *scratch, Bytes text, size_t begin, const Pcodepage *page) {
    const size_t length = scratch->length;
    Cursor cursor = {begin};
    append_until(scratch, text, &cursor, SIZE_MAX, page);
    scratch->length = length;
    return cursor.columns;
}

/* Where the longest end of the text starts that takes no more than that many columns. */
static size_t start_of_tail(Buffer *scratch, Bytes text, size_t most_columns, const Pcodepage *page) {
    size_t begin =
        text.length > LONGEST_CHARACTER * most_columns ? text.length - LONGEST_CHARACTER * most_columns : 0;
    for (size_t i = 1; i < LONGEST_CHARACTER && begin && !page && utf8_is_continuation(text.data[begin]); i++)
        begin++;
    const size_t length = scratch->length;
    for (size_t columns = measure(scratch, text, begin, page); columns > most_columns;
         scratch->length = length)
        columns -= append_character(scratch, text, &begin, page);
    return begin;
}

static void append_mark(Buffer *out, size_t indent, size_t width, const ExcerptStyle *style) {
    append_repeated(out, ' ', indent);
    buffer_append_text(out, style->mark_begin);
    buffer_append_char(out, '^');
    append_repeated(out, '~', width ? width - 1 : 0);
    buffer_append_text(out, style->mark_end);
    buffer_append_char(out, '\n');
}

static void append_line(Buffer *out, const Problem *problem, const Pcodepage *page,
                        const ExcerptStyle *style) {
    const Bytes line = problem->context;
    const size_t at = (size_t)(problem->offset - problem->context_offset);
    const size_t end =
        (size_t)problem->length < line.length - at ? at + (size_t)problem->length : line.length;
    const size_t width = style->width - strlen(INDENT) - 2 * strlen(CUT);

    /* What follows the mark gets a third of the width, and any more that is left over. */
    const Bytes before = bytes_slice(line, 0, at);
    const size_t after = line.length - at > width ? width : measure(out, line, at, page) + 1;
    Cursor cursor = {start_of_tail(out, before, width - (after < width / 3 ? after : width / 3), page)};
    const char *opening = cursor.offset || !problem->starts_line ? CUT : "";
    buffer_append_text(out, INDENT);
    buffer_append_text(out, opening);
    append_until(out, before, &cursor, width, page);
    const size_t mark_begin = cursor.columns;
    append_until(out, bytes_slice(line, 0, end), &cursor, width, page);
    const size_t mark_width = cursor.columns - mark_begin;
    append_until(out, line, &cursor, width, page);
    buffer_append_text(out, cursor.offset < line.length ? CUT : "");
    buffer_append_char(out, '\n');
    append_mark(out, strlen(INDENT) + strlen(opening) + mark_begin, mark_width, style);
}

static char legible_byte(char byte, const Pcodepage *page) {
    const char character = (char)(page ? codepage_narrow(page, byte) : byte);
    return (char)(character >= ' ' && character <= '~' ? character : '.');
}

/* Returns the column of the row's first byte. */
static size_t append_row(Buffer *out, const Problem *problem, int64_t row, const Pcodepage *page) {
    const size_t begin = out->length;
    buffer_printf(out, "%s%08" PRIx64 "  ", INDENT, (uint64_t)row);
    const size_t first_column = out->length - begin;
    char text[ROW_BYTES];
    for (int64_t i = 0; i < ROW_BYTES; i++) {
        const int64_t at = row + i - problem->context_offset;
        const bool is_held = at >= 0 && at < (int64_t)problem->context.length;
        const uint8_t byte = is_held ? (uint8_t)problem->context.data[at] : 0;
        const char cell[] = {"0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 0xF], ' '};
        buffer_append(out, is_held ? (Bytes){cell, sizeof cell} : BYTES("   "));
        text[i] = (char)(is_held ? legible_byte((char)byte, page) : ' ');
    }
    buffer_printf(out, " |%.*s|\n", ROW_BYTES, text);
    return first_column;
}

static void append_rows(Buffer *out, const Problem *problem, const Pcodepage *page,
                        const ExcerptStyle *style) {
    const int64_t marked_row = problem->offset - problem->offset % ROW_BYTES;
    const int64_t held_end = problem->context_offset + (int64_t)problem->context.length;
    const int64_t end =
        problem->offset + problem->length < held_end ? problem->offset + problem->length : held_end;
    if (marked_row > problem->context_offset)
        append_row(out, problem, marked_row - ROW_BYTES, page);
    for (int64_t row = marked_row;
         row == marked_row || (row < end && row <= marked_row + (int64_t)MOST_ROWS_AFTER * ROW_BYTES);
         row += ROW_BYTES) {
        const size_t first_column = append_row(out, problem, row, page);
        const int64_t first = row == marked_row ? problem->offset - row : 0;
        const int64_t count = (end < row + ROW_BYTES ? end - row : ROW_BYTES) - first;
        append_mark(out, first_column + 3 * (size_t)first, count > 0 ? 3 * (size_t)count - 1 : 1, style);
    }
}

void excerpt_append(Buffer *out, const Problem *problem, const Psettings *settings,
                    const ExcerptStyle *style) {
    if (problem->context.length == 0)
        return;
    if (settings_are_opaque(settings))
        append_rows(out, problem, settings->codepage, style);
    else
        append_line(out, problem, settings->codepage, style);
}
