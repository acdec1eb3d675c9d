/* Moving a record away from the memory that it was read into.
 *
 * An element that is one record is encoded as its frame alone and parsed again. Any other may have been
 * decided by bytes beyond its end, so its rep and pd are stored, with all that they point to.
 */
#include "padx/record.h"

#include "pads/headings.h"
#include "pads/input.h"
#include "padx/document.h"

/* Called for each pointer in a value, before the walk follows it. */
typedef struct PointerVisitor PointerVisitor;
struct PointerVisitor {
    void (*visit)(PointerVisitor *visitor, void **pointer, size_t size, bool is_string);
    void (*visit_constant)(PointerVisitor *visitor, const char **text); /* May be NULL. */
    union {
        Arena *arena;
        Buffer *out;
        Bytes *encoded;
    };
};

static const Pdemand whole_demand = {.whole = true};

static void walk_value(PointerVisitor *visitor, const Ptype *type, const Pdemand *demand, char *rep,
                       char *pd);

static const Pdemand *member_demand(const Pdemand *demand, uint32_t index) {
    return demand->whole ? demand : demand->members ? demand->members[index] : NULL;
}

static void walk_array(PointerVisitor *visitor, const Ptype *element, const Pdemand *demand, Parray_rep *rep,
                       Parray_pd *pd) {
    if (!demand || !rep->length || !rep->elts)
        return;
    visitor->visit(visitor, &rep->elts, (size_t)rep->length * element->rep_size, false);
    if (pd)
        visitor->visit(visitor, &pd->elts, (size_t)rep->length * element->pd_size, false);
    for (size_t i = 0; i < rep->length; i++)
        walk_value(visitor, element, demand, (char *)rep->elts + i * element->rep_size,
                   pd ? (char *)pd->elts + i * element->pd_size : NULL);
}

static void walk_pointer(PointerVisitor *visitor, const Ptype *target, const Pdemand *demand, void **rep,
                         void **pd) {
    if (!*rep)
        return;
    visitor->visit(visitor, rep, target->rep_size, false);
    if (pd)
        visitor->visit(visitor, pd, target->pd_size, false);
    walk_value(visitor, target, demand, *rep, pd ? *pd : NULL);
}

static void walk_value(PointerVisitor *visitor, const Ptype *type, const Pdemand *demand, char *rep,
                       char *pd) {
    const Pmember *members = type->members;
    Pbase_pd *header = (Pbase_pd *)pd;
    if (header && header->nerr && header->expected && visitor->visit_constant)
        visitor->visit_constant(visitor, &header->expected);
    switch (type->kind) {
    case P_KIND_BASE:
        if ((type->value_kind == P_VALUE_STRING || type->value_kind == P_VALUE_BYTES) &&
            (demand->whole || demand->value) && ((Pstring *)rep)->len)
            visitor->visit(visitor, (void **)&((Pstring *)rep)->str, ((Pstring *)rep)->len, true);
        break;
    case P_KIND_ENUM:
        break;
    case P_KIND_ALIAS:
        walk_value(visitor, members->type, demand, rep, pd);
        break;
    case P_KIND_ARRAY:
        walk_array(visitor, members->type, member_demand(demand, 0), (Parray_rep *)rep, (Parray_pd *)pd);
        break;
    case P_KIND_POINTER:
        walk_pointer(visitor, members->type, demand, (void **)rep,
                     pd ? (void **)(pd + members->pd_offset) : NULL);
        break;
    default:
        for (uint32_t i = 0; i < type->member_count; i++) {
            const Pmember *member = &members[i];
            const Pdemand *wanted = member_demand(demand, i);
            const bool is_branch = type->kind == P_KIND_UNION || type->kind == P_KIND_OPTION;
            if (wanted && member->type && member->rep_offset != P_NO_OFFSET &&
                (!is_branch || member->tag == rep_tag(rep)))
                walk_value(visitor, member->type, wanted, rep + member->rep_offset,
                           pd ? pd + member->pd_offset : NULL);
        }
    }
}

static void walk_record(PointerVisitor *visitor, Record *record, const Ptype *type) {
    visitor->visit(visitor, &record->rep, type->rep_size, false);
    if (record->pd)
        visitor->visit(visitor, &record->pd, type->pd_size, false);
    walk_value(visitor, type, record->pd ? &whole_demand : record->document->dataset->reading.demand,
               record->rep, record->pd);
}

static void copy_string(PointerVisitor *visitor, void **pointer, size_t size, bool is_string) {
    if (is_string)
        *pointer = arena_copy(visitor->arena, *pointer, size);
}

void record_detach(Record *record, const Ptype *type, Arena *arena) {
    record->frame.data = arena_copy_bytes(arena, record_held_bytes(record)).data;
    if (record->pd || record->document->dataset->demands_strings)
        walk_record(&(PointerVisitor){copy_string, .arena = arena}, record, type);
}

static size_t padded(size_t size) { return (size + 7) & ~(size_t)7; }

static void put_block(Buffer *out, const void *block, size_t size) {
    char *room = buffer_reserve(out, padded(size));
    if (size) {
        memset(room + padded(size) - 8, 0, 8);
        memcpy(room, block, size);
    }
    out->length += padded(size);
}

static void *take_block(Bytes *encoded, size_t size) {
    void *block = (void *)encoded->data;
    *encoded = bytes_from(*encoded, padded(size));
    return block;
}

static void put_target(PointerVisitor *visitor, void **pointer, size_t size, bool is_string) {
    (void)is_string;
    put_block(visitor->out, *pointer, size);
}

static void take_target(PointerVisitor *visitor, void **pointer, size_t size, bool is_string) {
    (void)is_string;
    *pointer = take_block(visitor->encoded, size);
}

/* Another process has its constants elsewhere. */
static void put_constant(PointerVisitor *visitor, const char **text) {
    put_block(visitor->out, *text, strlen(*text) + 1);
}

static void take_constant(PointerVisitor *visitor, const char **text) {
    *text = take_block(visitor->encoded, strlen(visitor->encoded->data) + 1);
}

typedef struct ElementHeader {
    Document *document;
    int64_t offset, line;
    uint32_t frame_length, overhang, data_begin, data_end;
    bool is_framed, has_mark, has_pd, has_place;
} ElementHeader;

static uint64_t usual_place(const Record *record) { return (uint64_t)record->offset + record->data_begin; }

void element_encode(const Element *element, Buffer *out) {
    Record record = element->record;
    ElementHeader header = {
        record.document, record.offset,     record.line,     (uint32_t)record.frame.length,
        record.overhang, record.data_begin, record.data_end, record.is_framed};
    header.has_mark = record.mark != NULL;
    header.has_pd = record.pd != NULL;
    header.has_place = element->node.place != usual_place(&record);
    put_block(out, &header, sizeof header);
    put_block(out, record.frame.data, record_held_bytes(&record).length);
    if (header.has_place)
        put_block(out, &element->node.place, sizeof element->node.place);
    if (record.mark)
        put_block(out, record.mark, sizeof *record.mark);
    if (record.document->dataset->format->carries_year)
        put_block(out, &record.last_yearless, sizeof record.last_yearless);
    if (!record.is_framed)
        walk_record(&(PointerVisitor){put_target, put_constant, .out = out}, &record,
                    record.document->dataset->element->layout->type);
}

/* All but its rep and pd. */
static Element *take_element(Bytes *encoded, const ElementHeader *header, Arena *arena) {
    Element *element = arena_alloc(arena, sizeof *element);
    Record *record = &element->record;
    *record = (Record){.document = header->document,
                       .offset = header->offset,
                       .line = header->line,
                       .overhang = header->overhang,
                       .data_begin = header->data_begin,
                       .data_end = header->data_end,
                       .is_framed = header->is_framed};
    record->frame =
        (Bytes){take_block(encoded, (size_t)header->frame_length + header->overhang), header->frame_length};
    element->node.place =
        header->has_place ? *(const uint64_t *)take_block(encoded, sizeof(uint64_t)) : usual_place(record);
    record->mark = header->has_mark ? take_block(encoded, sizeof *record->mark) : NULL;
    if (record->document->dataset->format->carries_year)
        record->last_yearless = *(const int64_t *)take_block(encoded, sizeof record->last_yearless);
    return element;
}

static Element *restore_value(Element *element, Bytes *encoded, const ElementHeader *header, Arena *arena) {
    Record *record = &element->record;
    Document *document = record->document;
    const Ptype *type = document->dataset->element->layout->type;
    if (record->is_framed) {
        P_t *pads = document_borrow_handle(document, arena);
        record->rep = arena_alloc(arena, type->rep_size);
        (header->has_pd ? element_read_carefully : element_read)(element, pads);
        document_return_handle(document, pads);
    } else {
        record->pd = header->has_pd ? record : NULL; /* Only its presence counts until the walk sets it. */
        walk_record(&(PointerVisitor){take_target, take_constant, .encoded = encoded}, record, type);
    }
    element_make_node(element, element->node.place);
    return element;
}

Element *element_decode(Bytes *encoded, Arena *arena) {
    const ElementHeader *header = take_block(encoded, sizeof *header);
    return restore_value(take_element(encoded, header, arena), encoded, header, arena);
}

/* The line of the record's heading goes first, since its mark only points to that. */
void element_export(const Element *element, Buffer *out) {
    const Pmark *mark = element->record.mark;
    const Bytes line = mark && mark->heading ? heading_line(mark->heading) : BYTES("");
    put_block(out, &line.length, sizeof line.length);
    put_block(out, line.data, line.length);
    element_encode(element, out);
}

Element *element_import(Bytes *encoded, Document *document, Arena *arena) {
    const size_t length = *(const size_t *)take_block(encoded, sizeof length);
    const Bytes line = {take_block(encoded, length), length};
    ElementHeader *header = take_block(encoded, sizeof *header);
    header->document = document;
    Element *element = take_element(encoded, header, arena);
    if (length)
        ((Pmark *)element->record.mark)->heading =
            headings_find(document->dataset->settings.records.headings, line);
    return restore_value(element, encoded, header, arena);
}
