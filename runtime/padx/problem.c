#include "padx/problem.h"

#include "pads/show.h"
#include "pads/steps.h"
#include "padx/children.h"
#include "padx/document.h"
#include "padx/fault.h"
#include "padx/keys.h"
#include "padx/problem_place.h"

#include <inttypes.h>

/* A value on the way down from the record. */
typedef struct Level {
    const struct Level *parent;
    const Ptype *type;
    const Pbase_pd *pd;
    const char *rep;      /* NULL where none is kept. */
    Bytes name;           /* Empty where the view has no level. */
    uint64_t position;    /* Of an element that its name does not single out, from 1. */
    const char *rejected; /* Its name, if it is the branch of a failed union. */
    bool is_leftover, is_whole_file;
} Level;

typedef struct Walk {
    Scene scene;
    ProblemVisitor *visit;
    void *context;
    bool has_ended;
    uint64_t error_count; /* Those left out included. */
    Problem latest;
    int64_t explained_to; /* An error before this offset follows from the latest. */
    Buffer path, field, complaint, found;
    Arena names;
} Walk;

static const Pbase_pd *member_pd(const Pbase_pd *pd, const Pmember *member) {
    return (const Pbase_pd *)((const char *)pd + member->pd_offset);
}

static bool was_skipped(const Pbase_pd *pd) {
    return pd->errCode == P_PANIC_SKIPPED || (pd->errCode == P_AT_EOF && !pd->expected);
}

static Level member_level(const Level *level, const Pmember *member, const Pbase_pd *pd) {
    const bool is_named = level->type->kind != P_KIND_OPTION && !level->type->is_transparent;
    const char *rep =
        level->rep && member->rep_offset != P_NO_OFFSET ? level->rep + member->rep_offset : NULL;
    return (Level){level, member->type, pd, rep, bytes_of(is_named ? member->name : "")};
}

/* A rejected branch keeps no rep, but its keys are still in the input. */
static Pstring written_key(const Walk *walk, const Pbase_pd *pd) {
    Bytes text = record_bytes_from(walk->scene.record, pd->start.offset);
    if ((int64_t)text.length > pd->stop - pd->start.offset)
        text.length = (size_t)(pd->stop - pd->start.offset);
    text = bytes_from(text, bytes_starts_with(text, BYTES("\"")));
    return (Pstring){(char *)text.data, text.length};
}

static Level element_level(Walk *walk, const Level *array, uint64_t index) {
    const Ptype *type = without_aliases(array->type->members->type);
    const char *pds = ((const Parray_pd *)array->pd)->elts;
    const char *rep =
        array->rep ? (const char *)((const Parray_rep *)array->rep)->elts + index * type->rep_size : NULL;
    Level element = {array,
                     type,
                     (const Pbase_pd *)(pds + index * type->pd_size),
                     rep,
                     type->key ? BYTES("*") : element_name.local,
                     index + 1};
    const Pbase_pd *key_pd = type->key ? member_pd(element.pd, type->key) : NULL;
    if (key_pd && !key_pd->nerr && (rep || key_pd->stop > key_pd->start.offset)) {
        element.name = key_name(
            rep ? *(const Pstring *)(rep + type->key->rep_offset) : written_key(walk, key_pd), &walk->names);
        element.position = 0;
    }
    return element;
}

static void append_step(Buffer *out, Bytes name) {
    buffer_append_text(out, out->length && name.length ? "/" : "");
    buffer_append(out, name);
}

static void append_path(Buffer *out, const Level *level, Problem *problem) {
    if (level->parent)
        append_path(out, level->parent, problem);
    if (level->rejected) {
        problem->furthest_branch = level->rejected;
        problem->union_path_length = out->length;
    }
    append_step(out, level->name);
    if (level->position)
        buffer_printf(out, "[%" PRIu64 "]", level->position);
}

static void append_field(Buffer *out, const Level *level) {
    const Ptype *holder = level->parent ? level->parent->type : NULL;
    const bool may_recur = holder && holder->kind == P_KIND_POINTER && !level->type->is_transparent;
    for (const Level *above = level->parent; may_recur && above; above = above->parent)
        if (above->type == level->type)
            level = above;
    if (level->parent)
        append_field(out, level->parent);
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
        if (pd->stop > pd->start.offset || (type->kind == P_KIND_BASE && type->value_kind == P_VALUE_STRING))
            before = field;
    }
    return before;
}

/* The last that ends by the array's own error, if its key names it; otherwise it has no name. */
static Level keyed_element_before(Walk *walk, const Level *array) {
    const Pbase_pd *pd = array->pd;
    const int64_t place = pd->loc.b.offset + (pd->errCode == P_ARRAY_SIZE_ERR ? pd->ahead : 0);
    uint64_t count = without_aliases(array->type->members->type)->key ? ((const Parray_pd *)pd)->length : 0;
    while (count && element_level(walk, array, count - 1).pd->stop > place)
        count--;
    const Level element = count ? element_level(walk, array, count - 1) : (Level){array};
    return element.position ? (Level){array} : element;
}

static bool lies_between_parts(const Level *level, Pkind kind) {
    const PerrCode_t code = level->pd->errCode;
    return level->type && level->type->kind == kind &&
           (code == P_MISSING_LITERAL || code == P_STRUCT_EXTRA_BEFORE_SEP || code == P_EXTRA_BEFORE_EOR ||
            code == P_ARRAY_SEP_ERR || code == P_ARRAY_SIZE_ERR || code == P_ARRAY_EXTRA_BEFORE_SEP ||
            code == P_ARRAY_EXTRA_BEFORE_TERM);
}

/* An error between parts is told by the part before it. If it lies ahead, it is that part's own, in an
 * attempt that was given back. */
static Level word_complaint(Walk *walk, const Level *level) {
    const Pbase_pd *pd = level->pd;
    const Pmember *field = lies_between_parts(level, P_KIND_STRUCT) ? field_before(level) : NULL;
    Level before = lies_between_parts(level, P_KIND_ARRAY) ? keyed_element_before(walk, level)
                   : field                                 ? member_level(level, field, member_pd(pd, field))
                                                           : (Level){level};
    if (field && field == level->type->key && !pd->ahead)
        before.name = BYTES("the key");
    const bool is_attempt = pd->ahead && pd->errCode != P_ARRAY_SIZE_ERR;
    if (!is_attempt && before.name.length && field && before.pd->stop == pd->loc.b.offset &&
        is_absent(field, before.pd)) {
        buffer_printf(&walk->complaint, "expected %s or %s", field->name, pd->expected);
        return (Level){level};
    }
    show_complaint(&walk->complaint, pd);
    if (!is_attempt && before.name.length)
        buffer_printf(&walk->complaint, " after %.*s", BYTES_ARG(before.name));
    return is_attempt ? before : (Level){level};
}

static void word_problem(Walk *walk, const Level *level, Problem *problem) {
    const Pbase_pd *pd = level->pd;
    walk->path.length = walk->field.length = walk->complaint.length = walk->found.length = 0;
    const Level named = word_complaint(walk, level);
    append_path(&walk->path, &named, problem);
    append_field(&walk->field, &named);
    show_found(&walk->found, pd, record_bytes_from(walk->scene.record, pd->loc.b.offset + pd->ahead),
               &walk->scene.settings);
    problem->path = buffer_bytes(&walk->path);
    problem->field = buffer_bytes(&walk->field);
    problem->complaint = buffer_bytes(&walk->complaint);
    problem->found = buffer_bytes(&walk->found);
    problem->cause = pd->wanted ? BYTES("expected more bytes") : problem->complaint;
}

static void report(Walk *walk, const Level *level) {
    const Pbase_pd *pd = level->pd;
    const int64_t due = pd->loc.b.offset + pd->ahead;
    if (walk->error_count++ && due < walk->explained_to)
        return;
    Problem problem = {.code = pd->errCode};
    problem_locate(&walk->scene, pd, &walk->latest, &problem);
    word_problem(walk, level, &problem);
    if (level->is_whole_file)
        problem.found.length = problem.context.length = 0;
    if (level->is_leftover && pd->errCode == P_EXTRA_BEFORE_EOR)
        problem.unread = pd->loc.e.offset + 1 - pd->loc.b.offset;
    if (walk->error_count == 1 && pd->errCode != P_EOF_BEFORE_EOR)
        problem_measure_record(&walk->scene, &problem);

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
    for (uint32_t i = 0; i < level->type->member_count; i++) {
        const Pmember *member = &level->type->members[i];
        if (member->tag != (pd->tag ? pd->tag : pd->furthest))
            continue;
        Level branch = member_level(level, member, &pd->val);
        branch.rep = pd->tag ? branch.rep : NULL;
        branch.rejected = !pd->tag && level->type->kind == P_KIND_UNION ? member->name : NULL;
        walk_level(walk, branch);
    }
}

static void walk_parts(Walk *walk, const Level *level) {
    const Pmember *members = level->type->members;
    const Parray_pd *array = (const Parray_pd *)level->pd;
    switch (level->type->kind) {
    case P_KIND_STRUCT:
        for (const Pmember *field = members; field < members + level->type->member_count; field++)
            walk_level(walk, member_level(level, field, member_pd(level->pd, field)));
        break;
    case P_KIND_UNION:
    case P_KIND_OPTION:
        walk_branch(walk, level);
        break;
    case P_KIND_ARRAY:
        for (uint64_t i = array->firstError; array->neerr && i < array->length; i++)
            walk_level(walk, element_level(walk, level, i));
        break;
    case P_KIND_POINTER:
        walk_level(walk, (Level){level, members->type, ((const Ppointer_pd *)level->pd)->val,
                                 level->rep ? *(const char *const *)level->rep : NULL});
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
    const Pbase_pd *leftover = &node->record->document->late.leftover;
    return is_source(node) && leftover->nerr ? leftover : NULL;
}

/* Whether the node stands for an error of the source's or the main array's own. */
static bool is_bare(const ViewNode *node) {
    const Dataset *dataset = node->record->document->dataset;
    return dataset->array && (is_source(node) || (!is_element(node) && node->place == dataset->array_place));
}

/* The node's value as it was declared, before the types with no level were followed. */
static Level declared_level(const ViewNode *node) {
    const Record *record = node->record;
    const Dataset *dataset = record->document->dataset;
    const Level whole = {
        NULL, is_source(node) || !is_element(node) ? dataset->source->layout : dataset->element->layout->type,
        record->pd, record->rep};
    if (is_source(node) || node->parent->role == ROLE_MAIN_ARRAY)
        return whole;
    if (!is_element(node)) {
        const Pmember *field = dataset->source->members[node->place].layout;
        return (Level){NULL, field->type, member_pd(whole.pd, field), whole.rep + field->rep_offset,
                       node->name->local};
    }
    const char *pds = ((const Parray_pd *)node->parent->value.pd)->elts;
    const char *reps = ((const Parray_rep *)node->parent->value.rep)->elts;
    return (Level){NULL, whole.type, (const Pbase_pd *)(pds + node->place * whole.type->pd_size),
                   reps + node->place * whole.type->rep_size};
}

static void walk_bare(Walk *walk, Level level, bool has_leftover) {
    const LateErrors *late = &walk->scene.record->document->late;
    const bool failed_test = late->tested_pd == level.pd;
    const Pbase_pd later = {.errCode = failed_test ? P_USER_CONSTRAINT_VIOLATION : P_UNEXPECTED_ERR,
                            .loc.b = level.pd->start,
                            .expected = failed_test
                                            ? late->failed_test
                                            : "the separators and the checks of the whole file to hold"};
    const bool is_hidden = fault_is_inherited(level.pd);
    if (is_hidden && has_leftover && !failed_test)
        return;
    level.type = NULL;
    level.pd = is_hidden ? &later : level.pd;
    level.is_whole_file = is_hidden || level.pd->errCode == P_USER_CONSTRAINT_VIOLATION ||
                          level.pd->errCode == P_ARRAY_USER_CONSTRAINT_ERR;
    report(walk, &level);
}

static void report_leftover(Walk *walk, Pbase_pd leftover, bool follows_damage) {
    if (follows_damage && leftover.errCode == P_EXTRA_BEFORE_EOR)
        leftover.expected = "a place to resume after the damage";
    walk->explained_to = 0;
    report(walk, &(Level){.pd = &leftover, .is_leftover = true});
}

bool problems_visit(const ViewNode *node, ProblemVisitor *visit, void *context) {
    Walk walk = {{node->record, document_settings(node->record->document)}, visit, context};
    const Level top = declared_level(node);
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
    Buffer *const buffers[] = {&walk.path, &walk.field, &walk.complaint, &walk.found};
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        buffer_free(buffers[i]);
    arena_free(&walk.names);
    return !walk.has_ended;
}

bool damaged_is_record(const ViewNode *node) {
    return is_element(node) || (is_source(node) && !is_bare(node));
}

Extent damaged_extent(const ViewNode *node) {
    const Record *record = node->record;
    if (node->parent->role == ROLE_MAIN_ARRAY)
        return (Extent){record->offset, record->offset + (int64_t)record->frame.length};
    if (is_bare(node))
        return leftover_of(node) ? (Extent){leftover_of(node)->loc.b.offset, INT64_MAX} : (Extent){0};
    if (is_source(node))
        return (Extent){0, INT64_MAX};
    const Pbase_pd *pd = declared_level(node).pd;
    const uint32_t leader = pd->start.byte <= 1 ? record->document->dataset->settings.records.leader : 0;
    return (Extent){pd->start.offset - leader, pd->stop};
}
