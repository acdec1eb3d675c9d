#include "padx/record.h"

#include "pads/input.h"
#include "padx/children.h"
#include "padx/document.h"

Element *element_new(Document *document, Arena *arena) {
    Element *element =
        arena_alloc(arena, sizeof *element + document->dataset->element->layout->type->rep_size);
    element->record = (Record){.document = document, .rep = element + 1};
    return element;
}

bool element_make_node(Element *element, uint64_t place) {
    const Record *record = &element->record;
    ViewNode *node = &element->node;
    node->role = ROLE_VALUE;
    node->record = record;
    node->parent = &record->document->array;
    node->place = place;
    node->name = &element_name;
    const Dataset *dataset = record->document->dataset;
    if (!value_of(dataset->element->type, record->rep, record->pd, &node->value))
        return false;
    if (key_watch_is_waiting(dataset->reading.key_watch))
        key_watch_observe(dataset->reading.key_watch, &node->value);
    return true;
}

bool element_read_carefully(Element *element, P_t *pads) {
    Record *record = &element->record;
    const Document *document = record->document;
    const Dataset *dataset = document->dataset;
    const Ptype *type = dataset->element->layout->type;
    Pmark start = record->mark ? *record->mark : mark_at_record(record->offset, record->line);
    start.last_yearless = record->last_yearless;
    record->pd = arena_zeroed((Arena *)pads->arena, type->pd_size);
    memset(record->rep, 0, type->rep_size);
    input_from_bytes(pads, record->frame, record->offset, &start);
    const bool is_empty_line = P_at_empty_line(pads);
    return dataset->format->read(pads, document->head->rep, dataset->element_mask, record->pd, record->rep) ==
               P_OK ||
           !is_empty_line;
}

bool element_read(Element *element, P_t *pads) {
    Record *record = &element->record;
    const Dataset *dataset = record->document->dataset;
    const Pbyte *frame = (const Pbyte *)record->frame.data;
    record->pd = NULL;
    pads->place.heading = record->mark ? record->mark->heading : NULL;
    pads->place.last_yearless = record->last_yearless;
    /* A fast reader that was asked for nothing would take an empty line for an element. */
    const bool may_be_fast = dataset->fast_mask && record->data_end > record->data_begin;
    return (may_be_fast &&
            dataset->format->read_fast(pads, record->document->head->rep, dataset->fast_mask, record->rep,
                                       frame + record->data_begin, frame + record->data_end)) ||
           element_read_carefully(element, pads);
}

const Record *record_holding(const Record *record, int64_t offset) {
    const Record *ending_there = NULL;
    for (; record; record = record->also) {
        const int64_t end = record->offset + (int64_t)record_held_bytes(record).length;
        if (offset >= record->offset && offset < end)
            return record;
        if (offset == end && (!ending_there || end > record->offset))
            ending_there = record;
    }
    return ending_there;
}

Bytes record_bytes_from(const Record *record, int64_t offset) {
    record = record_holding(record, offset);
    return record ? bytes_from(record_held_bytes(record), (size_t)(offset - record->offset)) : BYTES("");
}

static Value value_with_fault(const ViewType *type, const char *rep, const void *pd) {
    const Pbase_pd *header = pd;
    return (Value){type, rep, header, header->nerr ? header : NULL};
}

Value record_source_value(const Record *record) {
    return value_with_fault(record->document->dataset->source, record->rep, record->pd);
}

Value record_array_value(const Record *record) {
    const Dataset *dataset = record->document->dataset;
    const Pmember *field = dataset->format->array_field;
    if (!field)
        return record_source_value(record);
    return value_with_fault(dataset->array, (const char *)record->rep + field->rep_offset,
                            (const char *)record->pd + field->pd_offset);
}
