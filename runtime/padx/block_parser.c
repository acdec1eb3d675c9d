#include "padx/block_parser.h"

BlockParser block_parser(const Block *block, Document *document, P_t *pads, bool copies) {
    const Dataset *dataset = document->dataset;
    const ViewType *type = dataset->element->type;
    const bool is_usual = dataset->fast_mask && !block->marks.length && block->count;
    return (BlockParser){block,
                         document,
                         pads,
                         copies,
                         .usual_count = is_usual ? block->count - 1 : 0,
                         .format = dataset->format,
                         .type = type,
                         .has_plain_nodes =
                             !type->has_no_level && !key_watch_is_waiting(dataset->reading.key_watch),
                         .source_rep = document->head->rep,
                         .mask = dataset->fast_mask,
                         .element_size = sizeof(Element) + type->layout->rep_size};
}

Element *block_parse_unusual(const BlockParser *parser, uint32_t index) {
    const Block *block = parser->block;
    Arena *arena = (Arena *)parser->pads->arena;
    const Pmark mark = block_mark(block, index);
    const Bytes frame = bytes_slice(block->bytes, (size_t)(mark.frame_begin - block->offset),
                                    (size_t)(mark.frame_end - block->offset));
    Element *element = element_new(parser->document, arena);
    Record *record = &element->record;
    record->is_framed = true;
    record->last_yearless = parser->pads->place.last_yearless;
    record->frame = parser->copies ? arena_copy_bytes(arena, frame) : frame;
    record->offset = mark.frame_begin;
    record->line = mark.line;
    record->data_begin = (uint32_t)(mark.data_begin - mark.frame_begin);
    record->data_end = (uint32_t)(mark.data_end - mark.frame_begin);
    record->mark = block->marks.length ? arena_copy(arena, &mark, sizeof mark) : NULL;
    const bool is_element = index < block->sound_count ? element_read(element, parser->pads)
                                                       : element_read_carefully(element, parser->pads);
    return is_element && element_make_node(element, (uint64_t)mark.data_begin) ? element : NULL;
}

bool block_parse_into_column(const BlockParser *parser, uint32_t *index, Column *column, Error *err) {
    Arena *arena = (Arena *)parser->pads->arena;
    const ArenaMark start = arena_mark(arena);
    char *rep = arena_alloc(arena, parser->element_size);
    const ArenaMark mark = arena_mark(arena);
    const Pbyte *bytes = (const Pbyte *)parser->block->bytes.data;
    const RecordBounds *first = parser->block->records, *record = first + *index;
    bool succeeded = true;
    for (; succeeded && record < first + parser->usual_count && record->begin != record->end; record++) {
        if (!parser->format->read_fast(parser->pads, parser->source_rep, parser->mask, rep,
                                       bytes + record->begin, bytes + record->end))
            break;
        succeeded = column_add(column, rep, err);
        arena_rewind(arena, mark);
    }
    arena_rewind(arena, start);
    *index = (uint32_t)(record - first);
    return succeeded && batch_flush(&column->batch, err);
}
