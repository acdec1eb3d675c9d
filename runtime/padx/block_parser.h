/* block_parser.h: from a block's records to elements. The usual case is inline, since it runs for every
 * record. */
#ifndef PADX_BLOCK_PARSER_H
#define PADX_BLOCK_PARSER_H

#include "pads/blocks.h"
#include "padx/children.h"
#include "padx/column.h"
#include "padx/document.h"

/* What is the same for all of a block's records, gathered where the compiler can keep it at hand. */
typedef struct BlockParser {
    const Block *block;
    Document *document;
    P_t *pads;
    bool copies;

    uint32_t usual_count; /* Records before this one have a successor, and no marks to look up. */
    const Pformat *format;
    const ViewType *type;
    const void *source_rep, *mask;
    size_t element_size;
    bool has_plain_nodes; /* A node's value is its record's rep, and nothing watches for it. */
} BlockParser;

/* Elements go into the handle's arena. With `copies` their bytes do too, so that they outlive the block. */
BlockParser block_parser(const Block *block, Document *document, P_t *pads, bool copies);

Element *block_parse_unusual(const BlockParser *parser, uint32_t index);

/* Takes the usual, clean records from `*index` on, and flushes. It always leaves at least one. */
bool block_parse_into_column(const BlockParser *parser, uint32_t *index, Column *column, Error *err);

/* NULL when the record has no node. */
static inline Element *block_parse(const BlockParser *parser, uint32_t index) {
    const Block *block = parser->block;
    const RecordBounds *bounds = &block->records[index];
    if (index >= parser->usual_count || bounds->begin == bounds->end)
        return block_parse_unusual(parser, index);

    Arena *arena = (Arena *)parser->pads->arena;
    Element *element = arena_alloc(arena, parser->element_size);
    Record *record = &element->record;
    const uint32_t frame_begin = bounds->begin - block->leader;
    record->frame = (Bytes){block->bytes.data + frame_begin, bounds[1].begin - bounds->begin};
    if (parser->copies)
        record->frame = arena_copy_bytes(arena, record->frame);
    record->document = parser->document;
    record->rep = element + 1;
    record->pd = NULL;
    record->offset = block->offset + frame_begin;
    record->line = block->first_line + index;
    record->data_begin = block->leader;
    record->data_end = bounds->end - frame_begin;
    record->is_framed = true;
    record->last_yearless = parser->pads->place.last_yearless;
    record->mark = NULL;
    record->overhang = 0;
    record->also = NULL;

    const uint64_t place = (uint64_t)block->offset + bounds->begin;
    const Pbyte *frame = (const Pbyte *)record->frame.data;
    if (!parser->format->read_fast(parser->pads, parser->source_rep, parser->mask, record->rep,
                                   frame + record->data_begin, frame + record->data_end))
        return element_read_carefully(element, parser->pads) && element_make_node(element, place) ? element
                                                                                                  : NULL;
    if (!parser->has_plain_nodes)
        return element_make_node(element, place) ? element : NULL;
    ViewNode *node = &element->node;
    node->role = ROLE_VALUE;
    node->value = (Value){parser->type, record->rep};
    node->record = record;
    node->parent = &parser->document->array;
    node->place = place;
    node->name = &element_name;
    return element;
}

#endif
