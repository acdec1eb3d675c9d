#include "padx/reader.h"

#include "pads/input.h"
#include "padx/block_parser.h"
#include "padx/damage.h"

enum { LEAST_BUFFERED = 4096 };

static Stream *open_stream(Document *document, Error *err) {
    if (document->file->stream)
        return document->file->stream;
    const SessionOptions *options = document->dataset->options;
    const StreamOptions stream_options = {.follow = document_is_followed(document),
                                          .bytes_read = options->bytes_read,
                                          .read_ahead = options->threads != 1 && !options->no_optimize};
    Stream *stream = stream_open(document->file->path, &document->dataset->settings, stream_options, err);
    if (!stream || !document->head)
        return stream;
    /* Every scan must see the same records, so a file that has grown is read up to its old end. */
    if (stream->size < document->facts.size) {
        stream_close(stream);
        fail(err, NULL, NO_SPAN, "%s shrank while it was being read", document->file->path);
        return NULL;
    }
    stream->size = document->facts.size;
    stream->modified = document->facts.modified;
    return stream;
}

/* The cursor, unless all that has been passed of its record is the length word. */
static int64_t frame_boundary(const P_t *pads) {
    const Pmark *place = &pads->place;
    return place->is_framed && place->offset == place->data_begin ? place->frame_begin : place->offset;
}

/* An error may point to bytes that were not consumed. Any record that it lies in is held already. */
static int64_t end_of_quotable(Reader *reader, const Record *record) {
    P_t *pads = reader->pads;
    const Pbase_pd *pd = record->pd;
    if (!pd || !pd->nerr)
        return frame_boundary(pads);
    const int64_t beyond = pd->loc.b.offset + pd->ahead - P_offset(pads);
    const int64_t wanted = (beyond > 0 ? beyond : 0) + INPUT_QUOTED_AHEAD;
    if (pads->settings.records.discipline == P_RECORDS_NONE && !record->document->dataset->options->follow)
        input_buffered(pads, (size_t)wanted);
    return P_offset(pads) + wanted;
}

/* Gives the record the bytes read since `begin`, and lets the handle reuse its buffers. */
static void detach_since(Reader *reader, Record *record, int64_t begin, const Ptype *type, Arena *arena) {
    const Bytes held = input_bytes(reader->pads, begin, end_of_quotable(reader, record));
    record->offset = begin;
    record->frame = input_bytes(reader->pads, begin, frame_boundary(reader->pads));
    record->overhang = (uint32_t)(held.length - record->frame.length);
    record->frame.data = held.data;
    record_detach(record, type, arena);
    input_release(reader->pads);
}

Reader *reader_open(Document *document, Error *err) {
    Stream *stream = open_stream(document, err);
    if (!stream)
        return NULL;
    const Dataset *dataset = document->dataset;
    const Ptype *type = dataset->format->source;
    Reader *reader = memory_zeroed(sizeof *reader);
    *reader = (Reader){document, stream, handle_new(&dataset->settings),
                       .arena = memory_zeroed(sizeof(Arena)), .owns_arena = true};
    Record *source = reader->source = ARENA_NEW(reader->arena, Record);
    *source = (Record){document, arena_zeroed(reader->arena, type->rep_size),
                       arena_zeroed(reader->arena, type->pd_size)};

    input_from_stream(reader->pads, stream, NULL);
    handle_use_arena(reader->pads, reader->arena);
    dataset->format->open(reader->pads, dataset->source_mask, source->pd, source->rep);
    detach_since(reader, source, stream->first_offset, type, reader->arena);
    if (dataset_streams(dataset))
        reader->damaged_count = damage_in_header(source);
    document_note_scan(document, reader->damaged_count, false);
    return reader;
}

static void free_arena(void *arena) {
    arena_free(arena);
    memory_free(arena);
}

const Record *reader_keep_source(Reader *reader) {
    if (reader->owns_arena)
        arena_defer(&reader->document->arena, free_arena, reader->arena);
    reader->owns_arena = false;
    return reader->source;
}

static bool has_elements_left(const Reader *reader) {
    return P_PS_isPartial(record_array_value(reader->source).pd);
}

bool reader_is_between_records(const Reader *reader) {
    const Pmark *place = &reader->pads->place;
    return has_elements_left(reader) && (!place->is_framed || place->offset <= place->data_begin);
}

bool reader_can_take_blocks(const Reader *reader) {
    return dataset_splits(reader->document->dataset) && reader_is_between_records(reader);
}

void reader_start(Reader *reader, bool needs_counts) {
    const Dataset *dataset = reader->document->dataset;
    if (needs_counts)
        return;
    if (reader->document->reads_by_blocks) {
        const BlockOptions options = {.block_size = dataset->options->block_size,
                                      .after = reader->pads,
                                      .range_begin = reader->document->shard_begin,
                                      .range_end = reader->document->shard_end,
                                      .numbers_from_range = dataset->reading.ignores_lines ||
                                                            reader->document->knows_lines_before,
                                      .lines_before = reader->document->lines_before};
        reader->blocks = blocks_open(reader->stream, &dataset->settings, options);
        reader->mode = READ_BLOCKS;
    } else if (dataset->fast_mask && dataset->format->framing == P_FRAMING_PLAIN) {
        reader->mode = READ_UNFRAMED;
    }
}

static void read_trailer(Reader *reader) {
    Document *document = reader->document;
    const Dataset *dataset = document->dataset;
    const int64_t begin = frame_boundary(reader->pads);
    handle_use_arena(reader->pads, reader->arena);
    dataset->format->close(reader->pads, dataset->source_mask, reader->source->pd, reader->source->rep);
    Record *tail = arena_copy(reader->arena, reader->source, sizeof *tail);
    tail->also = reader->source;
    /* Only the trailer's strings need moving, but a header that other threads see must not be written to. */
    tail->rep = arena_copy(reader->arena, tail->rep, dataset->format->source->rep_size);
    detach_since(reader, tail, begin, dataset->format->source, reader->arena);
    reader->source = tail;
}

bool reader_end(Reader *reader, Error *err) {
    Document *document = reader->document;
    const bool streams = dataset_streams(document->dataset);
    const ReaderMode mode = reader->mode;
    reader->mode = READ_ENDED;
    if (mode != READ_BLOCKS) {
        if (streams)
            read_trailer(reader);
        if (input_failed(reader->pads, err))
            return false;
        reader->damaged_count +=
            streams ? damage_in_trailer(reader->source) : damage_in_whole(reader->source);
        pthread_mutex_lock(&document->lock);
        if (!document->tail_has_counts) {
            document->tail = reader_keep_source(reader);
            document->late = input_late_errors(reader->pads);
            document->tail_has_counts = mode == READ_BY_ROUNDS;
        }
        pthread_mutex_unlock(&document->lock);
    }
    document_note_scan(document, reader->damaged_count, true);
    return true;
}

/* Each of these three makes one attempt, and leaves `element` NULL when that gave no node. */

static Step next_from_block(Reader *reader, Arena *arena, Element **element, Error *err) {
    if (reader->next_in_block == reader->block.count) {
        reader->next_in_block = 0;
        return blocks_next(reader->blocks, &reader->block, err);
    }
    if (!reader->block_pads) {
        reader->block_pads = handle_new(&reader->document->dataset->settings);
        input_adopt(reader->block_pads, reader->stream);
        reader->block_pads->place.last_yearless = reader->pads->place.last_yearless;
    }
    handle_use_arena(reader->block_pads, arena);
    const BlockParser parser = block_parser(&reader->block, reader->document, reader->block_pads, true);
    *element = block_parse(&parser, reader->next_in_block++);
    return STEP_ITEM;
}

/* An element that the input's failure cut short is not data. */
static Step finish_element(Reader *reader, Element *read, int64_t begin, Arena *arena, Element **element,
                           Error *err) {
    const Dataset *dataset = reader->document->dataset;
    const Pbase_pd *pd = read->record.pd;
    if (pd && pd->nerr && input_failed(reader->pads, err) && P_at_eof(reader->pads))
        return STEP_ERROR;
    detach_since(reader, &read->record, begin, dataset->element->layout->type, arena);
    const uint64_t place =
        dataset->format->framing == P_FRAMING_RECORDS ? (uint64_t)pd->start.offset : reader->element_count++;
    *element = element_make_node(read, place) ? read : NULL;
    return STEP_ITEM;
}

/* Steps over the records that precede the shard, and makes the input end where the shard does. */
static void keep_to_shard(Reader *reader) {
    const Document *document = reader->document;
    P_t *pads = reader->pads;
    while (!P_at_eof(pads) && pads->place.frame_begin < document->shard_begin) {
        P_skip_record(pads);
        input_release(pads);
    }
    if (document->shard_end && !P_at_eof(pads) && pads->place.frame_begin >= document->shard_end) {
        const Pmark end = mark_at_record(pads->place.frame_begin, pads->place.line);
        input_from_bytes(pads, BYTES(""), end.offset, &end);
    }
}

static Step next_round(Reader *reader, Arena *arena, Element **element, Error *err) {
    if (reader->document->shard_begin || reader->document->shard_end)
        keep_to_shard(reader);
    const Dataset *dataset = reader->document->dataset;
    const Ptype *type = dataset->element->layout->type;
    const int64_t begin = frame_boundary(reader->pads);
    Element *read = element_new(reader->document, arena);
    memset(read->record.rep, 0, type->rep_size);
    read->record.pd = arena_zeroed(arena, type->pd_size);
    if (reader->pads->place.heading)
        read->record.mark = arena_copy(arena, &reader->pads->place, sizeof(Pmark));
    handle_use_arena(reader->pads, arena);
    const Pread_res_t outcome = dataset->format->next(reader->pads, dataset->source_mask, reader->source->pd,
                                                      reader->source->rep, read->record.pd, read->record.rep);
    if (outcome == P_READ_ALREADY_DONE_ERR)
        return STEP_END;
    if (outcome != P_READ_OK_NO_DATA)
        return finish_element(reader, read, begin, arena, element, err);
    input_release(reader->pads);
    return STEP_ITEM;
}

static Step next_unframed(Reader *reader, Arena *arena, Element **element, Error *err) {
    const Dataset *dataset = reader->document->dataset;
    P_t *pads = reader->pads;
    if (!has_elements_left(reader) || P_at_eof(pads))
        return STEP_END;
    const Ppos_t begin = P_position(pads);
    const int64_t frame_begin = frame_boundary(pads);
    const Bytes buffered = input_buffered(pads, reader->stream->is_live ? 1 : LEAST_BUFFERED);
    const Pbyte *at = (const Pbyte *)buffered.data;
    Element *read = element_new(reader->document, arena);
    handle_use_arena(pads, arena);
    const Pbyte *end = dataset->format->read_fast(pads, reader->source->rep, dataset->fast_mask,
                                                  read->record.rep, at, at + buffered.length);
    if (!end || end == at)
        return next_round(reader, arena, element, err);
    /* The element may span records, each of which the handle must count. */
    const int64_t stop = begin.offset + (end - at);
    while (P_offset(pads) < stop && !P_at_eof(pads) && pads->place.data_end < stop)
        P_skip_record(pads);
    P_move_to(pads, stop);
    read->record.line = begin.num;
    read->record.data_begin = (uint32_t)(begin.offset - frame_begin);
    return finish_element(reader, read, frame_begin, arena, element, err);
}

bool reader_pass_into_column(Reader *reader, Arena *arena, Column *column, Error *err) {
    const Dataset *dataset = reader->document->dataset;
    P_t *pads = reader->pads;
    if (reader->mode != READ_UNFRAMED || pads->settings.records.discipline != P_RECORDS_NONE ||
        !has_elements_left(reader))
        return true;
    const Bytes buffered = input_buffered(pads, 0);
    const Pbyte *const begin = (const Pbyte *)buffered.data, *const end = begin + buffered.length;
    const ArenaMark start = arena_mark(arena);
    char *rep = arena_alloc(arena, dataset->element->layout->type->rep_size);
    const ArenaMark mark = arena_mark(arena);
    handle_use_arena(pads, arena);
    const Pbyte *at = begin;
    bool succeeded = true;
    for (const Pbyte *next; succeeded && at < end; at = next, reader->element_count++) {
        if (!(next = dataset->format->read_fast(pads, reader->source->rep, dataset->fast_mask, rep, at, end)))
            break;
        succeeded = column_add(column, rep, err);
        arena_rewind(arena, mark);
    }
    arena_rewind(arena, start);
    P_move_to(pads, P_offset(pads) + (at - begin));
    input_release(pads);
    return succeeded && batch_flush(&column->batch, err);
}

/* The array's pd points to the first damaged element, and its message quotes from there. */
static void count_damaged(Reader *reader, const Record *damaged) {
    document_note_scan(reader->document, ++reader->damaged_count, false);
    if (reader->mode != READ_BY_ROUNDS || reader->source->also)
        return;
    const Record bytes = {.frame = arena_copy_bytes(reader->arena, record_held_bytes(damaged)),
                          .offset = damaged->offset};
    reader->source->also = arena_copy(reader->arena, &bytes, sizeof bytes);
}

Step reader_next(Reader *reader, Arena *arena, Element **element, Error *err) {
    const ArenaMark mark = arena_mark(arena);
    *element = NULL;
    while (!*element) {
        if (reader->mode == READ_ENDED)
            return STEP_END;
        arena_rewind(arena, mark);
        const Step step = reader->mode == READ_BLOCKS     ? next_from_block(reader, arena, element, err)
                          : reader->mode == READ_UNFRAMED ? next_unframed(reader, arena, element, err)
                                                          : next_round(reader, arena, element, err);
        if (step == STEP_ERROR || (step == STEP_END && !reader_end(reader, err))) {
            reader->mode = READ_ENDED;
            return STEP_ERROR;
        }
    }
    if ((*element)->node.value.fault)
        count_damaged(reader, &(*element)->record);
    return STEP_ITEM;
}

bool reader_drain(Reader *reader, Error *err) {
    Arena arena = {0};
    Element *element;
    Step step;
    while ((step = reader_next(reader, &arena, &element, err)) == STEP_ITEM)
        arena_rewind(&arena, 0);
    arena_free(&arena);
    return step == STEP_END;
}

void reader_close(Reader *reader) {
    if (reader->blocks)
        blocks_close(reader->blocks);
    if (reader->block_pads)
        handle_free(reader->block_pads);
    block_free(&reader->block);
    handle_free(reader->pads);
    if (reader->stream != reader->document->file->stream)
        stream_close(reader->stream);
    if (reader->owns_arena)
        free_arena(reader->arena);
    memory_free(reader);
}
