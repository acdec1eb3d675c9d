#include "corral/profile/profiler.h"

#include "galaxlite/exec/parallel.h"
#include "padx/children.h"
#include "padx/document.h"
#include "padx/keys.h"

/* Arrays that hold arrays, as in JSON, mean something else at each depth, so they are folded only here. */
enum { DEEPEST_UNFOLDED = 12 };

static Arrival next_arrival(Profiler *profiler, uint64_t member) {
    Arrival arrival = profiler->here;
    arrival.step = arrival.step << 20 | member;
    return arrival;
}

static uint64_t next_ticket(Profiler *profiler) {
    return scramble(profiler->record_ticket + profiler->here.step);
}

static Form *add_form(Profiler *profiler, Field *field, const ViewType *type) {
    FieldTree *tree = &profiler->tree;
    Form form = {type};
    for (uint32_t i = 0; i < type->member_count && !view_type_is_keyed(type); i++) {
        const ViewMember *member = &type->members[i];
        Field *child = member->type ? field_child(tree, field, member->name.local, relation_within(type),
                                                  next_arrival(profiler, i + 1), member->type)
                                    : NULL;
        ARENA_APPEND(&tree->arena, form.members, form.member_count, child);
    }
    if (type->kind == P_KIND_ARRAY && !view_type_is_keyed(type)) {
        Field *length =
            field_child(tree, field, length_name.local, RELATION_MEMBER, next_arrival(profiler, 0), NULL);
        ARENA_APPEND(&tree->arena, form.members, form.member_count, length);
    }
    ARENA_APPEND(&tree->arena, field->forms, field->form_count, form);
    return &field->forms[field->form_count - 1];
}

/* It may move when the field gains another. */
static Form *form_of(Profiler *profiler, Field *field, const ViewType *type) {
    for (uint32_t i = 0; i < field->form_count; i++)
        if (field->forms[i].type == type)
            return &field->forms[i];
    return add_form(profiler, field, type);
}

/* Records mostly have the same keys in the same places. */
static Field *keyed_child(Profiler *profiler, Field *field, const Value *array, uint32_t index) {
    FieldTree *tree = &profiler->tree;
    const Pstring key = value_key(array, index);
    const Bytes spelling = {key.str, key.len};
    Form *form = form_of(profiler, field, array->type);
    if (field->pool)
        return field->pool;
    if (index < form->member_count && bytes_equal(form->members[index]->key, spelling))
        return form->members[index];
    Field *child = field_child(tree, field, key_name(key, &profiler->scratch), RELATION_KEYED,
                               next_arrival(profiler, 0), NULL);
    arena_rewind(&profiler->scratch, 0);
    if (!child->key.data)
        child->key = arena_copy_bytes(&tree->arena, spelling);
    if (index < form->member_count)
        form->members[index] = child;
    else
        ARENA_APPEND(&tree->arena, form->members, form->member_count, child);
    return child;
}

static void visit(Profiler *profiler, Field *field, const Value *value);

static inline void count_sound_leaf(Profiler *profiler, Field *field, const ViewType *type, const void *rep) {
    profiler->here.step++;
    field->good++;
    tally_add_rep(&field->tally, type, rep, next_ticket(profiler), &profiler->scratch);
}

static void count_value(Field *field, const Value *value) {
    field->good += !value->fault;
    field->bad += value->fault != NULL;
}

/* In recursive data, a value is counted at the ancestor that has its type. */
static Field *fold(Field *field, const Value *value) {
    if (!value->type || view_type_is_simple(value->type) ||
        (value->type->kind == P_KIND_ARRAY && field->depth < DEEPEST_UNFOLDED))
        return field;
    Field *ancestor = field->parent;
    while (ancestor && ancestor->visited_as != value->type)
        ancestor = ancestor->parent;
    if (!ancestor)
        return field;
    count_value(field, value);
    field->kinds |= 1U << value->type->kind;
    field->counted_at = ancestor;
    ancestor->nested++;
    return ancestor;
}

static void visit_member(Profiler *profiler, Field *field, const Value *parent, const ViewMember *member,
                         uint32_t index) {
    Value value;
    if (!value_member(parent, member, index, &value) || (!value.type && !value.fault))
        return;
    visit(profiler, member->type->has_no_level ? fold(field, &value) : field, &value);
}

/* Nearly all values are such fields of a record that the fast reader took. */
static void visit_field(Profiler *profiler, Field *field, const Value *parent, const ViewMember *member) {
    if (!parent->pd && view_type_is_simple(member->type))
        count_sound_leaf(profiler, field, member->type, parent->rep + member->layout->rep_offset);
    else
        visit_member(profiler, field, parent, member, 0);
}

static void visit_keyed(Profiler *profiler, Field *field, const Value *array) {
    const uint64_t this_visit = ++profiler->visit_count;
    for (uint32_t i = 0; i < value_length(array) && profiler->tree.field_count <= MOST_FIELDS; i++) {
        profiler->here.step++;
        Field *child = keyed_child(profiler, field, array, i);
        const uint64_t count = child->good + child->bad;
        visit_member(profiler, child, array, array->type->members, i);
        if (child->good + child->bad == count)
            continue;
        child->repeats += child->parent_visit == this_visit;
        child->parent_visit = this_visit;
    }
}

static void visit_parts(Profiler *profiler, Field *field, const Value *value) {
    const ViewType *type = value->type;
    Field *const *members = form_of(profiler, field, type)->members;
    if (type->kind == P_KIND_STRUCT) {
        for (uint32_t i = 0; i < type->member_count; i++)
            visit_field(profiler, members[i], value, &type->members[i]);
    } else if (type->kind == P_KIND_ARRAY) {
        members[1]->good++;
        tally_add_number(&members[1]->tally, value_length(value), next_ticket(profiler));
        for (uint32_t i = 0; i < value_length(value); i++)
            visit_member(profiler, members[0], value, type->members, i);
    } else {
        const ViewMember *branch = view_type_branch(type, value->rep);
        if (branch && !value->fault)
            tally_add_label(&field->tally, branch->name.local, next_ticket(profiler));
        if (branch && branch->type)
            visit_member(profiler, members[branch - type->members], value, branch, 0);
    }
}

static void visit(Profiler *profiler, Field *field, const Value *value) {
    const ViewType *type = value->type;
    if (type && view_type_is_simple(type) && !value->fault) {
        count_sound_leaf(profiler, field, type, value->rep);
        return;
    }
    profiler->here.step++;
    count_value(field, value);
    if (!type) {
        field->lost += value->fault != NULL;
    } else if (!view_type_is_simple(type)) {
        const ViewType *outer = field->visited_as;
        const bool is_keyed = view_type_is_keyed(type);
        field->visited_as = type;
        field->kinds |= is_keyed ? KIND_KEYED : 1U << type->kind;
        (is_keyed ? visit_keyed : visit_parts)(profiler, field, value);
        field->visited_as = outer;
    }
}

bool profiler_check_size(const Profiler *profiler, Error *err) {
    return profiler->tree.field_count <= MOST_FIELDS ||
           fail(err, NULL, NO_SPAN,
                "the records have more than %d different paths, which is too many to profile", MOST_FIELDS);
}

static Flow take_record(Sink *sink, const Item *item, Error *err) {
    Profiler *profiler = (Profiler *)sink;
    const ViewNode *node = view_of_item(item);
    const Document *document = node->record->document;
    profiler->here = (Arrival){(uint32_t)(document - document->dataset->documents), node->place};
    profiler->record_ticket = scramble(scramble(profiler->here.document + 1ULL) + node->place);
    visit(profiler, &profiler->tree.root, &node->value);
    profiler->tree.record_count++;
    profiler->tree.damaged_count += node->value.fault != NULL;
    return profiler_check_size(profiler, err) ? FLOW_MORE : FLOW_ERROR;
}

/* Even after a failure, since the records up to there are still worth a profile. */
static void hand_over(void *resource) {
    Profiler *twin = resource;
    field_tree_merge(&twin->original->tree, &twin->tree);
    profiler_free(twin);
}

static Sink *fork_profiler(Sink *sink, Worker *worker) {
    Profiler *twin = worker_alloc(worker, sizeof *twin);
    twin->sink = *sink;
    twin->original = (Profiler *)sink;
    worker_defer(worker, hand_over, twin);
    return &twin->sink;
}

void profiler_start(Profiler *profiler, const ViewType *record_type) {
    *profiler = (Profiler){{take_record, fork_profiler}, .tree.root.declared = record_type};
}

void profiler_free(Profiler *profiler) {
    field_tree_free(&profiler->tree);
    arena_free(&profiler->scratch);
}
