#include "padx/raw_output.h"

#include "pads/framing.h"
#include "pads/headings.h"
#include "padx/children.h"
#include "padx/document.h"
#include "padx/plan.h"

#include <iconv.h>

/* One record or more, or else some other node's bytes. */
typedef struct Piece {
    Document *document;
    bool is_record;
    bool is_cut_short;
    size_t length;
    size_t lead;             /* How many of its bytes come before the value: a separator, or a length word. */
    const Pbase_pd *array;   /* Of a main array that is held within its source. */
    const Pheading *heading; /* That its records are under, or NULL. */
} Piece;

typedef struct RawFormatter {
    Formatter formatter;
    const Session *session;

    /* A twin only collects its block. */
    struct RawFormatter *original;
    Buffer pieces, bytes;

    Piece first, last;  /* Their documents are NULL until something has been written. */
    uint32_t owed_ends; /* Line ends that the last record lacks. */
    Buffer separator;
    iconv_t converter; /* Back to a wide character set, or NULL. */
} RawFormatter;

static const Precords *records_of(const Document *document) { return &document->dataset->settings.records; }

static bool put_bytes(RawFormatter *raw, Bytes bytes, Output *out, Error *err) {
    if (!raw->converter) {
        output_append_text(out, bytes);
        return output_offer_flush(out, err);
    }
    enum { MOST_GROWTH = 4 };
    const size_t room = MOST_GROWTH * (bytes.length + 2);
    char *from = (char *)bytes.data;
    char *to = buffer_reserve(&out->buffer, room);
    size_t left = room;
    if (bytes.length && iconv(raw->converter, &from, &bytes.length, &to, &left) == (size_t)-1)
        return fail(err, NULL, NO_SPAN, "a character cannot be written in %s",
                    raw->first.document->facts.wide_charset);
    out->buffer.length += room - left;
    return output_offer_flush(out, err);
}

/* A block's length would be wrong for what is left of it, so each record gets a block of its own. */
static bool put_records(RawFormatter *raw, Bytes bytes, bool starts_block, Output *out, Error *err) {
    const Precords *records = records_of(raw->first.document);
    RecordFrame frame = {.block_left = starts_block ? 0 : (uint32_t)bytes.length};
    while (records->discipline == P_RECORDS_RDW_BLOCKED &&
           framing_find(records, NULL, bytes, false, frame.block_left, &frame) == VERDICT_YES &&
           frame.has_end) {
        const Bytes record = bytes_slice(bytes, frame.data_begin - DESCRIPTOR_SIZE, frame.end);
        const size_t size = record.length + DESCRIPTOR_SIZE;
        const char descriptor[DESCRIPTOR_SIZE] = {(char)(size >> 8), (char)size};
        if (!put_bytes(raw, (Bytes){descriptor, sizeof descriptor}, out, err) ||
            !put_bytes(raw, record, out, err))
            return false;
        bytes = bytes_from(bytes, frame.end);
    }
    return put_bytes(raw, bytes, out, err);
}

static Bytes header_of(const Piece *piece) {
    const Record *head = piece->document->head;
    return piece->array ? bytes_slice(head->frame, 0, (size_t)(piece->array->start.offset - head->offset))
                        : head->frame;
}

static bool begin_file(RawFormatter *raw, const Piece *piece, Output *out, Error *err) {
    const Stream *facts = &piece->document->facts;
    raw->first = *piece;
    if (facts->wide_charset && !out->is_terminal) {
        iconv_t converter = iconv_open(facts->wide_charset, "UTF-8");
        if (converter == (iconv_t)-1)
            return fail(err, NULL, NO_SPAN, "this system cannot write %s", facts->wide_charset);
        raw->converter = converter;
    }
    return (!facts->is_unicode || put_bytes(raw, BYTES("\xEF\xBB\xBF"), out, err)) &&
           (!piece->is_record || put_records(raw, header_of(piece), true, out, err));
}

/* How many line ends a record lacks, as the last of a file may. */
static uint32_t ends_lacking(const Document *document, Bytes bytes) {
    const Precords *records = records_of(document);
    const Pformat *format = document->dataset->format;
    if (records->discipline >= P_RECORDS_FIXED || !format->has_records || format->array_has_separator ||
        !bytes.length)
        return 0;
    const Pbyte last = (Pbyte)bytes.data[bytes.length - 1];
    const bool is_ended = last == records->terminator || (records->terminator == EBCDIC_LINE_FEED &&
                                                          (last == EBCDIC_NEW_LINE || last == '\n'));
    if (records->discipline != P_RECORDS_PARAGRAPHS)
        return !is_ended;
    return !is_ended ? 2 : !bytes_ends_with(bytes, BYTES("\n\n")) && !bytes_ends_with(bytes, BYTES("\n\r\n"));
}

static bool end_last_record(RawFormatter *raw, Output *out, Error *err) {
    if (raw->last.is_cut_short)
        return fail(err, NULL, NO_SPAN,
                    "the last record of %s is incomplete, so nothing can be written after it",
                    raw->last.document->file->path);
    for (; raw->owed_ends > 0; raw->owed_ends--)
        if (!put_bytes(raw, (Bytes){(const char *)&records_of(raw->last.document)->terminator, 1}, out, err))
            return false;
    return true;
}

static bool check_header(const RawFormatter *raw, const Piece *piece, Error *err) {
    const Document *first = raw->first.document;
    if (piece->document == raw->last.document || !raw->first.is_record ||
        !piece->document->dataset->format->array_needs_header ||
        bytes_equal(bytes_trim(header_of(piece)), bytes_trim(header_of(&raw->first))))
        return true;
    return fail(err, NULL, NO_SPAN, "%s and %s have different headers, so their records cannot share a file",
                first->file->path, piece->document->file->path);
}

/* The first record of a file has no separator before it, and the first one written must have none. */
static bool put_separated(RawFormatter *raw, const Piece *piece, Bytes bytes, Output *out, Error *err) {
    if (piece->lead) {
        raw->separator.length = 0;
        buffer_append(&raw->separator, bytes_slice(bytes, 0, piece->lead));
    }
    if (raw->last.is_record && !raw->separator.length)
        return fail(err, NULL, NO_SPAN,
                    "no separator has been read that could stand before this record of %s",
                    piece->document->file->path);
    return (!raw->last.is_record || put_bytes(raw, buffer_bytes(&raw->separator), out, err)) &&
           put_bytes(raw, bytes_from(bytes, piece->lead), out, err);
}

/* Only the first record under a heading has it among its own bytes. */
static bool put_heading(RawFormatter *raw, const Piece *piece, Bytes bytes, Output *out, Error *err) {
    if (!piece->heading || piece->heading == raw->last.heading)
        return true;
    const Bytes line = heading_line(piece->heading);
    return bytes_find(bytes_slice(bytes, 0, piece->lead), line) != BYTES_NOT_FOUND ||
           (put_bytes(raw, line, out, err) && put_bytes(raw, BYTES("\n"), out, err));
}

static bool put_piece(RawFormatter *raw, const Piece *piece, Bytes bytes, Output *out, Error *err) {
    bool ok = raw->first.document ? end_last_record(raw, out, err) : begin_file(raw, piece, out, err);
    if (!piece->is_record)
        ok = ok && put_bytes(raw, bytes, out, err);
    else if (piece->document->dataset->format->array_has_separator)
        ok = ok && check_header(raw, piece, err) && put_separated(raw, piece, bytes, out, err);
    else
        ok = ok && check_header(raw, piece, err) && put_heading(raw, piece, bytes, out, err) &&
             put_records(raw, bytes, piece->lead > DESCRIPTOR_SIZE, out, err);
    raw->last = *piece;
    raw->owed_ends = piece->is_record ? ends_lacking(piece->document, bytes) : 0;
    return ok;
}

/* Records that need nothing between them become one piece. */
static void collect_piece(RawFormatter *twin, const Piece *piece, Bytes bytes) {
    Piece *last = twin->pieces.length ? (Piece *)(twin->pieces.data + twin->pieces.length) - 1 : NULL;
    const bool continues = last && last->document == piece->document && last->is_record && piece->is_record &&
                           !last->is_cut_short && !piece->is_cut_short && last->heading == piece->heading &&
                           records_of(piece->document)->discipline != P_RECORDS_RDW_BLOCKED &&
                           !piece->document->dataset->format->array_has_separator &&
                           !ends_lacking(last->document, buffer_bytes(&twin->bytes));
    if (continues)
        last->length += piece->length;
    else
        buffer_append(&twin->pieces, (Bytes){(const char *)piece, sizeof *piece});
    buffer_append(&twin->bytes, bytes);
}

static bool is_cut_short(const ViewNode *node, Bytes bytes) {
    const Precords *records = records_of(node->record->document);
    RecordFrame frame;
    return node->value.fault && records->discipline >= P_RECORDS_FIXED &&
           records->discipline <= P_RECORDS_RDW &&
           framing_find(records, NULL, bytes, false, 0, &frame) == VERDICT_YES && !frame.has_end;
}

static bool write_value(RawFormatter *raw, const ViewNode *node, Output *out, Error *err) {
    const Record *record = node->record;
    const Bytes bytes = node_source(node, true);
    Piece piece = {record->document, .length = bytes.length};
    if (node->role == ROLE_VALUE && node->parent->role == ROLE_MAIN_ARRAY) {
        piece.is_record = true;
        piece.is_cut_short = is_cut_short(node, bytes);
        piece.heading = record->mark ? record->mark->heading : NULL;
        piece.lead =
            node->value.pd ? (size_t)(node->value.pd->start.offset - record->offset) : record->data_begin;
    } else if (node->role == ROLE_VALUE && !dataset_streams(piece.document->dataset) &&
               node->parent->value.type && node->parent->value.type == piece.document->dataset->array) {
        piece.is_record = true;
        piece.array = node->parent->value.pd;
    }
    if (!raw->original)
        return put_piece(raw, &piece, bytes, out, err);
    collect_piece(raw, &piece, bytes);
    return true;
}

static bool write_document(RawFormatter *raw, Document *document, Output *out, Arena *scratch, Error *err) {
    const ViewNode *source = document_source(document, err);
    if (!source || source->role == ROLE_VALUE)
        return source && write_value(raw, source, out, err);
    NodeCursor *cursor =
        view_open(node_of_view(&document->array), AXIS_CHILD,
                  &(NodeTest){NODE_ELEMENT, .tests_local = true, .name = element_name}, scratch);
    const ArenaMark mark = arena_mark(scratch);
    Node record;
    Step step;
    while ((step = cursor->next(cursor, scratch, &record, err)) == STEP_ITEM &&
           write_value(raw, record.pointer, out, err))
        arena_rewind(scratch, mark);
    cursor_close(cursor);
    return step == STEP_END;
}

static bool write_item(Formatter *formatter, const Item *item, Output *out, Arena *scratch, Error *err) {
    RawFormatter *raw = (RawFormatter *)formatter;
    const ViewNode *node = view_of_item(item);
    if (!node || !node->parent != (node->role == ROLE_DOCUMENT)) {
        fail(err, NULL, NO_SPAN,
             "-o raw writes parsed records and their parts, but this item was made by the query");
        return error_hint(err, "-o text writes any value as it is");
    }
    const bool is_outer =
        node->role == ROLE_DOCUMENT || node->role == ROLE_SOURCE || node->role == ROLE_MAIN_ARRAY;
    return is_outer ? write_document(raw, node->record->document, out, scratch, err)
                    : write_value(raw, node, out, err);
}

static bool put_trailer(RawFormatter *raw, Output *out, Error *err) {
    Document *document = raw->first.document;
    Bytes trailer = BYTES("");
    if (raw->first.array) {
        trailer = record_bytes_from(document->head, raw->first.array->stop);
    } else if (document->dataset->format->source_has_trailer) {
        if (!document_check_rest(document, err))
            return false;
        trailer = document->tail->frame;
    }
    return !trailer.length || (end_last_record(raw, out, err) && put_bytes(raw, trailer, out, err));
}

/* With no records, the file is the header and the trailer. */
static bool end_file(Formatter *formatter, Output *out, Error *err) {
    RawFormatter *raw = (RawFormatter *)formatter;
    const PlannedInput *input = raw->session->inputs;
    Document *document = input->dataset.documents;
    if (!raw->first.document && document->head && dataset_streams(&input->dataset) &&
        raw->session->result_shape == input->outline.element &&
        !begin_file(raw, &(Piece){document, .is_record = true}, out, err))
        return false;
    return !raw->first.is_record || put_trailer(raw, out, err);
}

static bool join_twin(Formatter *formatter, Output *out, Error *err) {
    RawFormatter *twin = (RawFormatter *)formatter;
    Bytes rest = buffer_bytes(&twin->bytes);
    const Piece *pieces = (const Piece *)twin->pieces.data;
    const size_t count = twin->pieces.length / sizeof *pieces;
    twin->pieces.length = twin->bytes.length = 0;
    for (size_t i = 0; i < count; rest = bytes_from(rest, pieces[i++].length))
        if (!put_piece(twin->original, &pieces[i], bytes_slice(rest, 0, pieces[i].length), out, err))
            return false;
    return true;
}

static void free_raw(void *resource) {
    RawFormatter *raw = resource;
    buffer_free(&raw->pieces);
    buffer_free(&raw->bytes);
    buffer_free(&raw->separator);
    if (raw->converter)
        iconv_close(raw->converter);
}

static Formatter *keep_formatter(RawFormatter formatter, Arena *arena) {
    RawFormatter *raw = arena_copy(arena, &formatter, sizeof formatter);
    arena_defer(arena, free_raw, raw);
    return &raw->formatter;
}

static Formatter *fork_raw(Formatter *formatter, Arena *arena) {
    return keep_formatter(
        (RawFormatter){{.write = write_item, .join = join_twin}, .original = (RawFormatter *)formatter},
        arena);
}

Formatter *raw_formatter(const Session *session, Arena *arena) {
    return keep_formatter((RawFormatter){{write_item, end_file, fork_raw}, session}, arena);
}
