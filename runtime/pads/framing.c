#include "pads/framing.h"

#include "pads/headings.h"

#include <inttypes.h>

enum { LARGEST_QUOTED_CELL = 16 << 20 };

typedef struct Line {
    size_t data_end, end;
} Line;

static size_t find_byte(Bytes bytes, size_t from, char byte) {
    const char *found = memchr(bytes.data + from, byte, bytes.length - from);
    return found ? (size_t)(found - bytes.data) : bytes.length;
}

static size_t find_terminator(const Precords *records, Bytes bytes, size_t from) {
    if (records->discipline != P_RECORDS_LINES || records->terminator != EBCDIC_LINE_FEED)
        return find_byte(bytes, from, (char)records->terminator);
    while (from < bytes.length && bytes.data[from] != EBCDIC_LINE_FEED &&
           bytes.data[from] != EBCDIC_NEW_LINE && bytes.data[from] != '\n')
        from++;
    return from;
}

/* False when the line's end has not arrived. */
static bool find_line(const Precords *records, Bytes bytes, bool may_grow, size_t from, Line *line) {
    const size_t stop = find_terminator(records, bytes, from);
    const bool is_terminated = stop < bytes.length;
    const bool drops_return = is_terminated && !records->keeps_carriage_return &&
                              records->discipline != P_RECORDS_TERMINATED && stop > from &&
                              bytes.data[stop - 1] == '\r';
    *line = (Line){stop - drops_return, stop + is_terminated};
    return is_terminated || !may_grow;
}

static Verdict end_at_line(Line line, RecordFrame *frame) {
    *frame = (RecordFrame){.data_end = line.data_end, .end = line.end, .has_end = true};
    return VERDICT_YES;
}

static Verdict find_terminated(const Precords *records, Bytes bytes, bool may_grow, RecordFrame *frame) {
    Line line;
    if (!find_line(records, bytes, may_grow, 0, &line))
        return VERDICT_NEEDS_MORE;
    if (records->comment) {
        const size_t comment = bytes_find(bytes_slice(bytes, 0, line.data_end), bytes_of(records->comment));
        line.data_end = comment == BYTES_NOT_FOUND ? line.data_end : comment;
    }
    return end_at_line(line, frame);
}

/* Where the cell that a quote opens is closed. VERDICT_NO if it is not closed as a cell should be; the
 * quote is then taken as data, so that a stray one costs a single line. */
static Verdict find_closing_quote(Bytes bytes, bool may_grow, size_t opening, size_t *closing) {
    for (size_t at = opening + 1;; at += 2) {
        at = find_byte(bytes, at, '"');
        if (at - opening > LARGEST_QUOTED_CELL)
            return VERDICT_NO;
        *closing = at;
        if (at + 1 >= bytes.length)
            return may_grow ? VERDICT_NEEDS_MORE : at < bytes.length ? VERDICT_YES : VERDICT_NO;
        if (bytes.data[at + 1] != '"')
            return framing_is_cell_boundary(bytes.data[at + 1]) ? VERDICT_YES : VERDICT_NO;
    }
}

static Verdict find_quoted(const Precords *records, Bytes bytes, bool may_grow, RecordFrame *frame) {
    Line line = {0};
    for (size_t at = 0;; at++) {
        if (at >= line.end && !find_line(records, bytes, may_grow, at, &line))
            return VERDICT_NEEDS_MORE;
        at = find_byte(bytes_slice(bytes, 0, line.end), at, '"');
        if (at == line.end)
            return end_at_line(line, frame);
        if (at > 0 && !framing_is_cell_boundary(bytes.data[at - 1]))
            continue;
        size_t closing;
        const Verdict verdict = find_closing_quote(bytes, may_grow, at, &closing);
        if (verdict == VERDICT_NEEDS_MORE)
            return verdict;
        if (verdict == VERDICT_YES)
            at = closing;
    }
}

static Verdict find_started(const Precords *records, RegexpScratch *scratch, Bytes bytes, bool may_grow,
                            RecordFrame *frame) {
    Line last = {0};
    while (may_grow || last.end < bytes.length) {
        Line line;
        if (!find_line(records, bytes, may_grow, last.end, &line))
            return VERDICT_NEEDS_MORE;
        const Subject subject = {bytes_slice(bytes, last.end, line.data_end), true, true, false};
        size_t begin;
        if (last.end > 0 && regexp_search(records->start, scratch, subject, &begin) == VERDICT_YES)
            break;
        /* An empty line before the first start is a record by itself, which a main array passes over. */
        if (last.end == 0 && (line.data_end == 0 || bytes_is(subject.bytes, "\r")))
            return end_at_line((Line){0, line.end}, frame);
        last = line;
    }
    return end_at_line(last, frame);
}

/* Blank lines are a paragraph's end mark; those that start the input are its leader. */
static Verdict find_paragraph(const Precords *records, Bytes bytes, bool may_grow, RecordFrame *frame) {
    *frame = (RecordFrame){.has_end = true};
    bool has_text = false;
    bool has_gap = false;
    while (may_grow || frame->end < bytes.length) {
        Line line;
        if (!find_line(records, bytes, may_grow, frame->end, &line))
            return VERDICT_NEEDS_MORE;
        if (bytes_trim(bytes_slice(bytes, frame->end, line.data_end)).length == 0) {
            has_gap = has_text;
        } else if (has_gap) {
            break;
        } else {
            frame->data_begin = has_text ? frame->data_begin : frame->end;
            frame->data_end = line.data_end;
            has_text = true;
        }
        frame->end = line.end;
    }
    return has_text ? VERDICT_YES : VERDICT_NO;
}

/* Directives and empty lines are the leader of the line that follows them. */
static Verdict find_headed(const Precords *records, Bytes bytes, bool may_grow, RecordFrame *frame) {
    const Bytes mark = headings_mark(records->headings);
    Bytes heading = {0};
    Line line = {0};
    while (may_grow || line.end < bytes.length) {
        const size_t begin = line.end;
        if (!find_line(records, bytes, may_grow, begin, &line))
            return VERDICT_NEEDS_MORE;
        const Bytes text = bytes_slice(bytes, begin, line.data_end);
        if (text.length && text.data[0] != mark.data[0]) {
            end_at_line(line, frame);
            frame->data_begin = begin;
            frame->heading = heading.length ? headings_find(records->headings, heading) : NULL;
            return VERDICT_YES;
        }
        heading = bytes_starts_with(text, mark) ? text : heading;
    }
    return VERDICT_NO;
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static Verdict take_sized(Bytes bytes, bool may_grow, size_t leader, size_t data, size_t trailer,
                          RecordFrame *frame) {
    const size_t size = leader + data + trailer;
    if (size > bytes.length && may_grow)
        return VERDICT_NEEDS_MORE;
    const size_t end = smaller(size, bytes.length);
    *frame = (RecordFrame){.data_begin = end < leader ? 0 : leader,
                           .data_end = smaller(leader + data, end),
                           .end = end,
                           .missing = (uint32_t)(size - end),
                           .has_end = end == size};
    return VERDICT_YES;
}

/* The bad length word becomes the data of a last, faulty record. */
static Verdict take_bad_length(size_t begin, size_t end, RecordFrame *frame) {
    *frame = (RecordFrame){.data_begin = begin, .data_end = end, .end = end, .is_final = true};
    return VERDICT_YES;
}

static Verdict find_prefixed(const Precords *records, Bytes bytes, bool may_grow, RecordFrame *frame) {
    if (bytes.length < records->leader)
        return take_sized(bytes, may_grow, records->leader, 0, 0, frame);
    const uint32_t size = framing_prefixed_size(records, bytes.data);
    return size ? take_sized(bytes, may_grow, records->leader, size - records->leader, 0, frame)
                : take_bad_length(0, records->leader, frame);
}

static Verdict find_described(bool is_blocked, Bytes bytes, bool may_grow, uint32_t block_left,
                              RecordFrame *frame) {
    const size_t word = is_blocked && block_left == 0 ? DESCRIPTOR_SIZE : 0;
    const size_t leader = word + DESCRIPTOR_SIZE;
    if (bytes.length < leader)
        return take_sized(bytes, may_grow, leader, 0, 0, frame);
    if (word) {
        block_left = framing_described_size(bytes.data);
        if (block_left < leader)
            return take_bad_length(0, word, frame);
        block_left -= DESCRIPTOR_SIZE;
    }
    const uint32_t length = framing_described_size(bytes.data + word);
    if (length == 0 || (is_blocked && length > block_left))
        return take_bad_length(word, leader, frame);
    const Verdict verdict = take_sized(bytes, may_grow, leader, length - DESCRIPTOR_SIZE, 0, frame);
    frame->block_left = is_blocked ? block_left - length : 0;
    return verdict;
}

Verdict framing_find(const Precords *records, RegexpScratch *scratch, Bytes bytes, bool may_grow,
                     uint32_t block_left, RecordFrame *frame) {
    if (bytes.length == 0)
        return may_grow ? VERDICT_NEEDS_MORE : VERDICT_NO;
    switch (records->discipline) {
    case P_RECORDS_LINES:
    case P_RECORDS_TERMINATED:
        return find_terminated(records, bytes, may_grow, frame);
    case P_RECORDS_QUOTED:
        return find_quoted(records, bytes, may_grow, frame);
    case P_RECORDS_START:
        return find_started(records, scratch, bytes, may_grow, frame);
    case P_RECORDS_PARAGRAPHS:
        return find_paragraph(records, bytes, may_grow, frame);
    case P_RECORDS_HEADED:
        return find_headed(records, bytes, may_grow, frame);
    case P_RECORDS_FIXED:
        return take_sized(bytes, may_grow, records->leader, records->data, records->trailer, frame);
    case P_RECORDS_PREFIXED:
        return find_prefixed(records, bytes, may_grow, frame);
    case P_RECORDS_RDW:
    case P_RECORDS_RDW_BLOCKED:
        return find_described(records->discipline == P_RECORDS_RDW_BLOCKED, bytes, may_grow, block_left,
                              frame);
    default:
        return VERDICT_NO;
    }
}

void framing_enter(Pmark *mark, const RecordFrame *frame) {
    const int64_t begin = mark->offset;
    mark->frame_begin = mark->counted = begin;
    mark->offset = mark->data_begin = mark->line_begin = begin + (int64_t)frame->data_begin;
    mark->data_end = begin + (int64_t)frame->data_end;
    mark->frame_end = begin + (int64_t)frame->end;
    mark->block_left_before = mark->block_left;
    mark->block_left = frame->block_left;
    mark->heading = frame->heading ? frame->heading : mark->heading;
    mark->missing = frame->missing;
    mark->is_framed = true;
    mark->has_end = frame->has_end;
    mark->is_final = frame->is_final;
}

bool framing_fail_too_long(const char *name, int64_t offset, Error *err) {
    fail(err, NULL, NO_SPAN, "%s: the record or value at offset %" PRId64 " is longer than the limit of 1 GB",
         name, offset);
    return error_hint(err, "check that --records matches the file");
}

uint32_t framing_count_newlines(Bytes bytes) {
    uint32_t count = 0;
    for (size_t at = 0; at < bytes.length && (at = find_byte(bytes, at, '\n')) < bytes.length; at++)
        count++;
    return count;
}
