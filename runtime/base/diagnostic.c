#include "base/diagnostic.h"

#include "base/terminal.h"
#include "base/utf8.h"

#include <ctype.h>

enum { EXCERPT_REACH = 100, LONGEST_SUGGESTED_NAME = 63 };

static size_t line_begin(Bytes text, size_t offset) {
    while (offset > 0 && text.data[offset - 1] != '\n')
        offset--;
    return offset;
}

static size_t clamped_begin(Span span) {
    return span.begin < span.source->text.length ? span.begin : span.source->text.length;
}

LineColumn span_line_column(Span span) {
    const Bytes text = span.source->text;
    const size_t offset = clamped_begin(span);
    LineColumn place = {1, 1 + (uint32_t)utf8_length(bytes_slice(text, line_begin(text, offset), offset))};
    for (size_t i = 0; i < offset; i++)
        place.line += text.data[i] == '\n';
    return place;
}

/* Appends `filler` once per character of `shown`, keeping tabs so that columns line up. */
static void append_under(Buffer *out, Bytes shown, char filler) {
    for (size_t i = 0; i < shown.length; i++)
        if (!utf8_is_continuation(shown.data[i]))
            buffer_append_char(out, (char)(shown.data[i] == '\t' ? '\t' : filler));
}

void diagnostic_append_excerpt(Buffer *out, Bytes line, size_t begin, size_t end) {
    begin = begin < line.length ? begin : line.length;
    size_t first = begin > EXCERPT_REACH ? begin - EXCERPT_REACH : 0;
    size_t last = line.length - begin > EXCERPT_REACH ? begin + EXCERPT_REACH : line.length;
    while (first > 0 && first < begin && utf8_is_continuation(line.data[first]))
        first++;
    while (last < line.length && last > begin && utf8_is_continuation(line.data[last]))
        last--;
    end = end < begin ? begin : end > last ? last : end;

    Buffer shown = {0};
    buffer_append_text(&shown, first ? "  ..." : "  ");
    utf8_append_printable(&shown, bytes_slice(line, first, begin));
    const size_t mark_begin = shown.length;
    utf8_append_printable(&shown, bytes_slice(line, begin, end));
    const size_t mark_end = shown.length;
    utf8_append_printable(&shown, bytes_slice(line, end, last));

    buffer_append(out, buffer_bytes(&shown));
    buffer_append_text(out, last < line.length ? "...\n" : "\n");
    append_under(out, bytes_slice(buffer_bytes(&shown), 0, mark_begin), ' ');
    buffer_append_char(out, '^');
    if (mark_end > mark_begin)
        append_under(out, bytes_slice(buffer_bytes(&shown), mark_begin + 1, mark_end), '~');
    buffer_append_char(out, '\n');
    buffer_free(&shown);
}

static void append_span_excerpt(Buffer *out, Span span) {
    const Bytes text = span.source->text;
    const size_t offset = clamped_begin(span);
    const size_t begin = line_begin(text, offset);
    size_t end = offset;
    while (end < text.length && text.data[end] != '\n' && text.data[end] != '\r')
        end++;
    diagnostic_append_excerpt(out, bytes_slice(text, begin, end), offset - begin,
                              span.end > offset ? span.end - begin : 0);
}

void diagnostic_print(FILE *stream, const char *program, const Error *err) {
    const bool has_colour = terminal_shows_colour(fileno(stream));
    Buffer out = {0};
    buffer_append_text(&out, has_colour ? TERMINAL_BOLD : "");
    utf8_append_printable(&out, bytes_of(err->span.source ? err->span.source->name : program));
    if (err->span.source) {
        const LineColumn place = span_line_column(err->span);
        buffer_printf(&out, ":%u:%u", place.line, place.column);
    }
    buffer_append_text(&out, has_colour ? ": " TERMINAL_RED "error:" TERMINAL_PLAIN " " : ": error: ");
    utf8_append_printable(&out, bytes_of(err->message));
    if (err->code[0])
        buffer_printf(&out, " [%s]", err->code);
    buffer_append_char(&out, '\n');
    if (err->span.source)
        append_span_excerpt(&out, err->span);
    if (err->hint[0]) {
        buffer_append_text(&out, "hint: ");
        utf8_append_printable(&out, bytes_of(err->hint));
        buffer_append_char(&out, '\n');
    }
    fwrite(out.data, 1, out.length, stream);
    buffer_free(&out);
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static bool same_letter(char a, char b) { return tolower((uint8_t)a) == tolower((uint8_t)b); }

/* Insertions, deletions, replacements and swaps of neighbours each cost 1; letter case is free. */
static size_t edit_distance(Bytes a, Bytes b) {
    uint8_t cost[LONGEST_SUGGESTED_NAME + 1][LONGEST_SUGGESTED_NAME + 1];
    for (size_t i = 0; i <= a.length; i++) {
        for (size_t j = 0; j <= b.length; j++) {
            size_t best = i + j;
            if (i && j) {
                best = least(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = least(best, cost[i - 1][j - 1] + (size_t)!same_letter(a.data[i - 1], b.data[j - 1]));
            }
            if (i > 1 && j > 1 && a.data[i - 1] == b.data[j - 2] && a.data[i - 2] == b.data[j - 1])
                best = least(best, cost[i - 2][j - 2] + 1U);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[a.length][b.length];
}

void suggestion_offer(Suggestion *suggestion, Bytes candidate) {
    if (suggestion->typed.length > LONGEST_SUGGESTED_NAME || candidate.length > LONGEST_SUGGESTED_NAME)
        return;
    const size_t distance = edit_distance(suggestion->typed, candidate);
    const bool is_close =
        distance <= (suggestion->typed.length + 2) / 3 && distance < suggestion->typed.length;
    if (is_close && (!suggestion->best.length || distance < suggestion->best_distance)) {
        suggestion->best = candidate;
        suggestion->best_distance = distance;
    }
}
