#include "padx/fault.h"

#include "pads/framing.h"
#include "pads/show.h"
#include "padx/document.h"

#define PART(part_name, part_type) \
    { {.local = BYTES_INIT(part_name)}, (part_type) }

enum { LOC_FILE, LOC_RECORD, LOC_BYTE, LOC_OFFSET, LOC_LENGTH };
enum { PD_STATE, PD_NERR, PD_CODE, PD_LOC, PD_MESSAGE, PD_NEERR, PD_FIRST_ERROR };

static const FaultPart loc_parts[] = {
    PART("file", TYPE_STRING), PART("record", TYPE_LONG), PART("byte", TYPE_LONG),
    PART("offset", TYPE_LONG), PART("length", TYPE_LONG),
};

static const FaultPart pd_parts[] = {
    PART("pstate", TYPE_STRING),
    PART("nerr", TYPE_UNSIGNED_INT),
    PART("errCode", TYPE_STRING),
    {{.local = BYTES_INIT("loc")}, TYPE_ANY, loc_parts, COUNT_OF(loc_parts)},
    PART("message", TYPE_STRING),
    PART("neerr", TYPE_UNSIGNED_LONG),
    PART("firstError", TYPE_UNSIGNED_LONG),
};

const FaultPart fault_element = {{.local = BYTES_INIT("pd")}, TYPE_ANY, pd_parts, COUNT_OF(pd_parts)};

uint32_t fault_child_count(const FaultPart *part, const ViewType *type) {
    return part == &fault_element && !(type && type->kind == P_KIND_ARRAY) ? PD_NEERR : part->child_count;
}

static const Parray_pd *array_pd(const ViewNode *node) { return (const Parray_pd *)node->value.pd; }

bool fault_is_inherited(const Pbase_pd *pd) {
    return pd->errCode == P_STRUCT_FIELD_ERR || pd->errCode == P_ARRAY_ELEM_ERR ||
           pd->errCode == P_UNION_MATCH_ERR || pd->errCode == P_RECUR_VAL_ERR;
}

bool fault_has_child(const ViewNode *node, uint32_t index) {
    return node->part != &fault_element || index != PD_FIRST_ERROR || array_pd(node)->neerr > 0;
}

static Bytes input_at_fault(const ViewNode *node) {
    return record_bytes_from(node->record, node->value.fault->loc.b.offset + node->value.fault->ahead);
}

static Bytes fault_message(const ViewNode *node, Arena *arena) {
    const Psettings settings = document_settings(node->record->document);
    Buffer text = {0};
    show_message(&text, node->value.fault, input_at_fault(node), &settings);
    return buffer_finish(&text, arena);
}

static Item pd_value(const ViewNode *node, Arena *arena) {
    const Pbase_pd *pd = node->value.fault;
    switch (node->place) {
    case PD_STATE:
        return item_string(bytes_of(P_PS_isPanic(pd) ? "Panic" : P_PS_isPartial(pd) ? "Partial" : "Normal"));
    case PD_NERR:
        return item_integer(pd->nerr);
    case PD_CODE:
        return item_string(bytes_of(P_error_name(pd->errCode)));
    case PD_MESSAGE:
        return item_string(fault_message(node, arena));
    case PD_NEERR:
        return item_integer(array_pd(node)->neerr);
    default:
        return item_integer(array_pd(node)->firstError + 1);
    }
}

static Item loc_value(const ViewNode *node) {
    const Ploc_t *loc = &node->value.fault->loc;
    const Psettings settings = document_settings(node->record->document);
    switch (node->place) {
    case LOC_FILE:
        return item_string(node->record->document->name);
    case LOC_RECORD:
        return item_integer(loc->b.num);
    case LOC_BYTE:
        return item_integer(loc->b.byte);
    case LOC_OFFSET:
        return item_integer(loc->b.offset);
    default:
        return item_integer(show_located_length(node->value.fault, input_at_fault(node), &settings));
    }
}

bool fault_value(const ViewNode *node, Arena *arena, Item *value) {
    if (node->part->child_count)
        return false;
    *value = node->parent->part == &fault_element ? pd_value(node, arena) : loc_value(node);
    value->type = node->part->type;
    return true;
}

static Bytes without_record_end(Bytes bytes, const Precords *records) {
    if (records->discipline >= P_RECORDS_FIXED)
        return bytes_slice(bytes, 0,
                           bytes.length - (bytes.length >= records->trailer ? records->trailer : 0));
    const char terminator = (char)(records->discipline == P_RECORDS_TERMINATED ? records->terminator : '\n');
    while (bytes.length && bytes.data[bytes.length - 1] == terminator) {
        bytes.length--;
        if (records->discipline == P_RECORDS_TERMINATED)
            break;
        bytes.length -= bytes_ends_with(bytes, BYTES("\r")) && !records->keeps_carriage_return;
    }
    return bytes;
}

static const ViewNode *owning_element(const ViewNode *node) {
    while (node->role >= ROLE_REP && node->parent)
        node = node->parent;
    return node;
}

static bool is_whole_record(const ViewNode *node) {
    return node->parent && node->parent->role == ROLE_MAIN_ARRAY;
}

/* A record of a transparent type covers more than the part that it shows as. */
static const Pbase_pd *extent_of(const ViewNode *node) {
    return is_whole_record(node) ? node->record->pd : node->value.pd;
}

static Ppos_t start_of(const ViewNode *node) {
    const Record *record = node->record;
    if (extent_of(node))
        return extent_of(node)->start;
    const bool counts_lines = framing_spans_lines(&record->document->dataset->settings);
    const int64_t leading_lines =
        counts_lines ? framing_count_newlines(bytes_slice(record->frame, 0, record->data_begin)) : 0;
    return (Ppos_t){record->line + leading_lines, record->data_end > record->data_begin,
                    record->offset + record->data_begin};
}

/* Whether the value ends with the end of a record. */
static bool ends_record(const ViewNode *node) {
    const ViewNode *parent = node->parent;
    if (!parent || parent->role == ROLE_DOCUMENT)
        return false;
    const ViewType *owner = parent->value.type;
    for (const Ptype *type = owner->members[owner->kind == P_KIND_ARRAY ? 0 : node->place].layout->type; type;
         type = type->kind == P_KIND_ALIAS || type->kind == P_KIND_OPTION ? type->members[0].type : NULL)
        if (type->is_record)
            return true;
    return is_whole_record(node) && node->record->document->dataset->format->has_records;
}

Bytes node_source(const ViewNode *node, bool with_marks) {
    node = owning_element(node);
    const Record *record = node->record;
    if (node->role != ROLE_VALUE)
        return BYTES("");
    if (with_marks && is_whole_record(node))
        return record->frame;
    const int64_t begin = start_of(node).offset;
    Bytes bytes = record_bytes_from(record, begin);
    const Pbase_pd *extent = extent_of(node);
    if (extent && (uint64_t)(extent->stop - begin) < bytes.length)
        bytes.length = (size_t)(extent->stop - begin);
    return !with_marks && ends_record(node)
               ? without_record_end(bytes, &record->document->dataset->settings.records)
               : bytes;
}

Node location_tree(const Record *record, Ploc_t where, TreeRank rank, Arena *arena) {
    Pbase_pd *place = ARENA_NEW(arena, Pbase_pd);
    place->loc = where;
    const ViewNode loc = {
        .role = ROLE_FAULT, .value.fault = place, .record = record, .part = &pd_parts[PD_LOC]};
    const Tree tree = {.model = &view_model, .rank = rank};
    return (Node){.tree = arena_copy(arena, &tree, sizeof tree),
                  .pointer = arena_copy(arena, &loc, sizeof loc)};
}

Node node_location(const ViewNode *node, TreeRank rank, Arena *arena) {
    node = owning_element(node);
    Ploc_t where = {node->role == ROLE_VALUE ? start_of(node) : (Ppos_t){1, 1, 0}};
    where.e.offset = where.b.offset + (int64_t)node_source(node, false).length - 1;
    return location_tree(node->record, where, rank, arena);
}
