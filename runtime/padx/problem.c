#include "padx/problem.h"

#include "base/utf8.h"
#include "pads/framing.h"
#include "pads/input.h"
#include "pads/show.h"
#include "pads/steps.h"
#include "padx/children.h"
#include "padx/document.h"
#include "padx/fault.h"

#include <inttypes.h>

/* A value on the way down from the record. */
typedef struct Level {
    const struct Level *parent;
    const char *name;  /* NULL where the view has no level. */
    uint64_t position; /* Of an element, from 1. */
    const Ptype *type;
    const Pbase_pd *pd;
    bool is_rejected, is_leftover;
} Level;

typedef struct Walk {
    const Record *record;
    Psettings settings;
    ProblemVisitor *visit;
    void *context;
    bool has_ended;
    uint64_t error_count; /* Those left out included. */
    Problem latest;
    int64_t explained_to; /* An error before this offset follows from the latest. */
    Buffer path, field, complaint, found;
} Walk;

static const Ptype *without_aliases(const Ptype *type) {
    while (type && type->kind == P_KIND_ALIAS)
        type = type->members[0].type;
    return type;
}

static const Pbase_pd *member_pd(const Pbase_pd *pd, const Pmember *member) {
    return (const Pbase_pd *)((const char *)pd + member->pd_offset);
}

static bool was_skipped(const Pbase_pd *pd) {
    return pd->errCode == P_PANIC_SKIPPED || (pd->errCode == P_AT_EOF && !pd->expected);
}

static void append_step(Buffer *out, const char *name) {
    buffer_append_text(out, out->length ? "/" : "");
    buffer_append_text(out, name);
}

/* Returns the length of the path to the innermost rejected branch. */
static size_t append_path(Buffer *out, const Level *level) {
    const size_t rejected = level->parent ? append_path(out, level->parent) : 0;
    if (level->name)
        append_step(out, level->name);
    if (level->position)
        buffer_printf(out, "[%" PRIu64 "]", level->position);
    return level->is_rejected && level->name ? out->length : rejected;
}

static void append_field(Buffer *out, const Level *level) {
    const bool may_recur =
        level->parent && level->parent->type && level->parent->type->kind == P_KIND_POINTER;
    for (const Level *above = level->parent; may_recur && above; above = above->parent)
        if (above->type == level->type)
            level = above;
    if (level->parent)
        append_field(out, level->parent);
    if (level->name)
        append_step(out, level->name);
}

static bool is_absent(const Pmember *member, const Pbase_pd *pd) {
    const Ptype *type = without_aliases(member->type);
    return type && type->kind == P_KIND_OPTION && ((const Punion_pd *)pd)->tag != type->members[0].tag;
}

/* A struct's own error lies between fields. This is the first that was passed over as absent at that place,
 * or else the last that was read. */
static const Pmember *field_before(const Level *level) {
    const Pmember *before = NULL;
    const int64_t place = level->pd->loc.b.offset;
    for (const Pmember *field = level->type->members;
         field < level->type->members + level->type->member_count; field++) {
        const Pbase_pd *pd = member_pd(level->pd, field);
        if (was_skipped(pd) || pd->stop > place)
            break;
        const Ptype *type = without_aliases(field->type);
        if (!type || field->rep_offset == P_NO_OFFSET)
            continue;
        if (pd->stop == place && is_absent(field, pd))
            return field;
        /* A computed field takes no bytes, and may stand after the literal. */
        if (pd->stop > pd->start.offset || type->kind != P_KIND_BASE || type->value_kind == P_VALUE_STRING)
            before = field;
    }
    return before;
}

static bool lies_between_fields(const Level *level) {
    const PerrCode_t code = level->pd->errCode;
    return level->type && level->type->kind == P_KIND_STRUCT &&
           (code == P_MISSING_LITERAL || code == P_STRUCT_EXTRA_BEFORE_SEP || code == P_EXTRA_BEFORE_EOR);
}

static void word_complaint(Buffer *out, const Pbase_pd *pd, const Pmember *before) {
    if (before && member_pd(pd, before)->stop == pd->loc.b.offset &&
        is_absent(before, member_pd(pd, before))) {
        buffer_printf(out, "expected %s or %s", before->name, pd->expected);
        return;
    }
    show_complaint(out, pd);
    if (before)
        buffer_printf(out, " after %s", before->name);
}

static size_t count_characters(Bytes text) {
    size_t count = utf8_ascii_prefix(text);
    for (size_t at = count; at < text.length; count++)
        utf8_next(text, &at);
    return count;
}

/* How many of the bytes belong to the line or the record that they start in. */
static size_t measure_rest(Bytes rest, size_t rest_of_frame, const Psettings *settings) {
    const Precords *records = &settings->records;
    if (records->discipline >= P_RECORDS_FIXED && records->discipline != P_RECORDS_NONE)
        return rest_of_frame < rest.length ? rest_of_frame : rest.length;
    if (settings->is_binary && records->discipline == P_RECORDS_NONE)
        return rest.length;
    const char *end = rest.length ? memchr(rest.data, records->terminator, rest.length) : NULL;
    const size_t length = end ? (size_t)(end - rest.data) : rest.length;
    const bool drops_return = records->terminator == '\n' && records->discipline != P_RECORDS_TERMINATED &&
                              !records->keeps_carriage_return;
    return length - (end && length && drops_return && end[-1] == '\r');
}

static void find_context(const Walk *walk, Problem *problem) {
    const Record *holder = record_holding(walk->record, problem->offset);
    problem->context_offset = problem->offset;
    if (!holder)
        return;
    const Bytes held = record_held_bytes(holder);
    const size_t at = (size_t)(problem->offset - holder->offset);
    const size_t before = (size_t)problem->column - 1 +
                          (settings_are_opaque(&walk->settings) ? walk->settings.records.leader : 0);
    const size_t begin = before < at ? at - before : 0;
    const Bytes rest =
        bytes_slice(held, at, held.length - at > INPUT_QUOTED_AHEAD ? at + INPUT_QUOTED_AHEAD : held.length);
    const size_t rest_of_frame = holder->frame.length > at ? holder->frame.length - at
                                 : problem->length         ? (size_t)problem->length
                                                           : 0;
    problem->context = bytes_slice(held, begin, at + measure_rest(rest, rest_of_frame, &walk->settings));
    problem->context_offset = holder->offset + (int64_t)begin;
    problem->starts_line = before <= at;
}

/* It goes on from the latest problem, since one long line may have very many. */
static void count_column_in_characters(const Walk *walk, Problem *problem) {
    const Problem *latest = &walk->latest;
    const bool follows = latest->line == problem->line && latest->context_offset == problem->context_offset &&
                         latest->offset <= problem->offset;
    const Bytes passed =
        bytes_slice(problem->context, follows ? (size_t)(latest->offset - problem->context_offset) : 0,
                    (size_t)(problem->offset - problem->context_offset));
    problem->column = (follows ? latest->column : problem->column - (int64_t)passed.length) +
                      (int64_t)count_characters(passed);
}

/* Where what was expected was due; but a quote that is never closed is best shown where it opens. */
static Ppos_t place_of(const Walk *walk, const Pbase_pd *pd) {
    Ppos_t place = pd->loc.b;
    place.byte += place.byte == 0;
    if (pd->errCode == P_CHAR_LIT_NOT_FOUND)
        return place;
    const Precords *records = &walk->settings.records;
    const bool has_lines = records->discipline < P_RECORDS_FIXED || framing_spans_lines(&walk->settings);
    const Bytes passed = record_bytes_from(walk->record, place.offset);
    place.byte += pd->ahead;
    for (int64_t i = 0; has_lines && i < pd->ahead && i < (int64_t)passed.length; i++)
        if (passed.data[i] == (char)records->terminator)
            place = (Ppos_t){place.num + 1, pd->ahead - i, place.offset};
    place.offset += pd->ahead;
    return place;
}

/* A record's pd tells of this only when all of its fields could be read. */
static void measure_short_record(const Walk *walk, Problem *problem) {
    const Precords *records = &walk->settings.records;
    const Record *record = walk->record;
    RecordFrame frame;
    if (record->document->dataset->format->framing != P_FRAMING_RECORDS || record == record->document->head ||
        records->discipline < P_RECORDS_FIXED || records->discipline > P_RECORDS_RDW ||
        framing_find(records, NULL, record->frame, false, 0, &frame) != VERDICT_YES || !frame.missing)
        return;
    problem->record_missing = frame.missing;
    problem->record_size = (uint32_t)(frame.end - frame.data_begin) + frame.missing;
}

static void report(Walk *walk, const Level *level) {
    const Pbase_pd *pd = level->pd;
    const Ppos_t place = place_of(walk, pd);
    const int64_t due = pd->loc.b.offset + pd->ahead;
    Problem problem = {.code = pd->errCode, .line = place.num, .column = place.byte, .offset = place.offset};
    if (walk->error_count++ && problem.offset < walk->explained_to)
        return;
    const Bytes input = record_bytes_from(walk->record, due);
    problem.length = due - place.offset + (int64_t)show_found_length(pd, input, &walk->settings);
    if (level->is_leftover && pd->errCode == P_EXTRA_BEFORE_EOR)
        problem.unread = pd->loc.e.offset + 1 - pd->loc.b.offset;
    if (walk->error_count == 1 && pd->errCode != P_EOF_BEFORE_EOR)
        measure_short_record(walk, &problem);
    find_context(walk, &problem);
    if (!settings_are_opaque(&walk->settings) && !walk->settings.codepage)
        count_column_in_characters(walk, &problem);

    walk->path.length = walk->field.length = walk->complaint.length = walk->found.length = 0;
    /* An error that lies ahead is that of the field before, in an attempt that was given back. */
    const Pmember *before = lies_between_fields(level) ? field_before(level) : NULL;
    const Level named = {level, before && pd->ahead ? before->name : NULL};
    const size_t rejected_length = append_path(&walk->path, &named);
    append_field(&walk->field, &named);
    word_complaint(&walk->complaint, pd, pd->ahead ? NULL : before);
    show_found(&walk->found, pd, input, &walk->settings);
    problem.path = buffer_bytes(&walk->path);
    problem.rejected_branch = bytes_slice(problem.path, 0, rejected_length);
    problem.field = buffer_bytes(&walk->field);
    problem.complaint = buffer_bytes(&walk->complaint);
    problem.found = buffer_bytes(&walk->found);
    problem.cause = pd->wanted ? BYTES("expected more bytes") : problem.complaint;

    /* What runs into the end of the record leaves nothing for any later field. */
    const int64_t spoiled = pd->wanted             ? pd->finding.length + 1
                            : pd->finding.is_whole ? pd->finding.length
                                                   : 0;
    walk->explained_to = due + (spoiled > 0 ? spoiled : 1);
    walk->latest = problem;
    walk->has_ended = !walk->visit(walk->context, &problem);
}

static void walk_level(Walk *walk, Level level);

static void walk_branch(Walk *walk, const Level *level) {
    const Punion_pd *pd = (const Punion_pd *)level->pd;
    for (const Pmember *branch = level->type->members;
         branch < level->type->members + level->type->member_count; branch++)
        if (branch->tag == (pd->tag ? pd->tag : pd->furthest))
            walk_level(walk, (Level){level, level->type->kind == P_KIND_UNION ? branch->name : NULL, 0,
                                     branch->type, &pd->val, !pd->tag});
}

static void walk_parts(Walk *walk, const Level *level) {
    const Pmember *members = level->type->members;
    const Parray_pd *array = (const Parray_pd *)level->pd;
    switch (level->type->kind) {
    case P_KIND_STRUCT:
        for (const Pmember *field = members; field < members + level->type->member_count; field++)
            walk_level(walk, (Level){level, field->name, 0, field->type, member_pd(level->pd, field)});
        break;
    case P_KIND_UNION:
    case P_KIND_OPTION:
        walk_branch(walk, level);
        break;
    case P_KIND_ARRAY:
        for (uint64_t i = array->firstError; array->neerr && i < array->length; i++)
            walk_level(walk,
                       (Level){level, "elt", i + 1, members->type,
                               (const Pbase_pd *)((const char *)array->elts + i * members->type->pd_size)});
        break;
    case P_KIND_POINTER:
        walk_level(walk, (Level){level, NULL, 0, members->type, ((const Ppointer_pd *)level->pd)->val});
        break;
    default:
        break;
    }
}

/* A pd describes only its first error, so an error of its own comes before those of its parts. */
static void walk_level(Walk *walk, Level level) {
    if (walk->has_ended || !level.pd || !level.pd->nerr || was_skipped(level.pd))
        return;
    level.type = without_aliases(level.type);
    const uint64_t count_before = walk->error_count;
    if (!fault_is_inherited(level.pd))
        report(walk, &level);
    if (level.type)
        walk_parts(walk, &level);
    if (walk->error_count == count_before)
        report(walk, &level);
}

static bool is_source(const ViewNode *node) { return node->parent && node->parent->role == ROLE_DOCUMENT; }

static bool is_element(const ViewNode *node) { return bytes_equal(node->name->local, element_name.local); }

/* The bytes that the source type left, which its own pd tells of only when nothing else went wrong. */
static const Pbase_pd *leftover_of(const ViewNode *node) {
    const Pbase_pd *leftover = &node->record->document->leftover;
    return is_source(node) && leftover->nerr ? leftover : NULL;
}

static const Ptype *declared_type(const ViewNode *node) {
    const Dataset *dataset = node->record->document->dataset;
    if (is_source(node))
        return dataset->format->source;
    return is_element(node) ? dataset->element->layout->type
                            : dataset->source->members[node->place].layout->type;
}

/* Whether the node stands for an error of the source's or the main array's own. */
static bool is_bare(const ViewNode *node) {
    const Dataset *dataset = node->record->document->dataset;
    return dataset->array && (is_source(node) || (!is_element(node) && node->place == dataset->array_place));
}

/* The node's own pd, before options and pointers were followed. */
static const Pbase_pd *declared_pd(const ViewNode *node) {
    const Dataset *dataset = node->record->document->dataset;
    const Pbase_pd *pd = node->record->pd;
    if (is_source(node) || node->parent->role == ROLE_MAIN_ARRAY)
        return pd;
    if (!is_element(node))
        return member_pd(pd, dataset->source->members[node->place].layout);
    const Parray_pd *array = (const Parray_pd *)node->parent->value.pd;
    return (const Pbase_pd *)((const char *)array->elts +
                              node->place * dataset->element->layout->type->pd_size);
}

static void walk_bare(Walk *walk, Level level, bool has_leftover) {
    level.type = NULL;
    if (!fault_is_inherited(level.pd)) {
        report(walk, &level);
    } else if (!has_leftover) {
        const Pbase_pd unplaced = {
            .errCode = P_UNEXPECTED_ERR,
            .loc.b = level.pd->start,
            .expected = "the separators, size and constraints that are described for the whole"};
        level.pd = &unplaced;
        report(walk, &level);
    }
}

static void report_leftover(Walk *walk, Pbase_pd leftover, bool follows_damage) {
    if (follows_damage && leftover.errCode == P_EXTRA_BEFORE_EOR)
        leftover.expected = "a place to resume after the damage";
    walk->explained_to = 0;
    report(walk, &(Level){.pd = &leftover, .is_leftover = true});
}

bool problems_visit(const ViewNode *node, ProblemVisitor *visit, void *context) {
    Walk walk = {node->record, document_settings(node->record->document), visit, context};
    Buffer name = {0};
    buffer_append(&name, node->name->local);
    buffer_append_char(&name, '\0');
    const Level top = {NULL, is_source(node) || is_element(node) ? NULL : name.data, 0, declared_type(node),
                       declared_pd(node)};
    const Pbase_pd *leftover = leftover_of(node);
    const bool has_more = !leftover || top.pd->nerr > 1;
    if (has_more && is_bare(node))
        walk_bare(&walk, top, leftover);
    else if (has_more)
        walk_level(&walk, top);
    if (leftover && !walk.has_ended)
        report_leftover(&walk, *leftover, has_more);
    if (!walk.error_count)
        report(&walk, &(Level){.name = top.name, .pd = top.pd});
    Buffer *const buffers[] = {&name, &walk.path, &walk.field, &walk.complaint, &walk.found};
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        buffer_free(buffers[i]);
    return !walk.has_ended;
}

Extent damaged_extent(const ViewNode *node) {
    const Record *record = node->record;
    if (node->parent->role == ROLE_MAIN_ARRAY)
        return (Extent){record->offset, record->offset + (int64_t)record->frame.length};
    if (is_bare(node))
        return leftover_of(node) ? (Extent){leftover_of(node)->loc.b.offset, INT64_MAX} : (Extent){0};
    if (is_source(node))
        return (Extent){0, INT64_MAX};
    const Pbase_pd *pd = declared_pd(node);
    const uint32_t leader = pd->start.byte <= 1 ? record->document->dataset->settings.records.leader : 0;
    return (Extent){pd->start.offset - leader, pd->stop};
}
