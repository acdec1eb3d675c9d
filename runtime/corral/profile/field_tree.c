#include "corral/profile/field_tree.h"

#include <stdlib.h>

enum { MOST_COLUMNS = 2000, MOST_INNER_KEYS = 200 };

static int compare_arrivals(Arrival a, Arrival b) {
    if (a.document != b.document)
        return a.document < b.document ? -1 : 1;
    return a.record != b.record ? (a.record > b.record) - (a.record < b.record)
                                : (a.step > b.step) - (a.step < b.step);
}

static Field *add_child(FieldTree *tree, Field *parent, Bytes name, Relation relation, Arrival arrival,
                        const ViewType *declared) {
    Field *child = ARENA_NEW(&tree->arena, Field);
    *child =
        (Field){parent, arena_copy_bytes(&tree->arena, name), relation, arrival, declared, parent->depth + 1};
    ARENA_APPEND(&tree->arena, parent->children, parent->child_count, child);
    parent->keyed_count += relation == RELATION_KEYED;
    tree->field_count++;
    return child;
}

static Field *pool_of(FieldTree *tree, Field *parent, Arrival arrival) {
    if (!parent->pool)
        parent->pool = add_child(tree, parent, BYTES("*"), RELATION_ELEMENT, arrival, NULL);
    return parent->pool;
}

Field *field_child(FieldTree *tree, Field *parent, Bytes name, Relation relation, Arrival arrival,
                   const ViewType *declared) {
    if (relation == RELATION_KEYED && parent->pool)
        return parent->pool;
    for (uint32_t i = 0; i < parent->child_count; i++)
        if (parent->children[i]->relation == relation && bytes_equal(parent->children[i]->name, name))
            return parent->children[i];
    if (relation == RELATION_KEYED &&
        parent->keyed_count == (parent->parent ? MOST_INNER_KEYS : MOST_COLUMNS))
        return pool_of(tree, parent, arrival);
    return add_child(tree, parent, name, relation, arrival, declared);
}

static void merge_field(FieldTree *tree, Field *into, const Field *from) {
    if (compare_arrivals(from->arrival, into->arrival) < 0) {
        into->arrival = from->arrival;
        into->declared = from->declared;
    }
    into->good += from->good;
    into->bad += from->bad;
    into->lost += from->lost;
    into->repeats += from->repeats;
    into->nested += from->nested;
    into->kinds |= from->kinds;
    for (const Field *above = into->parent; from->counted_at && above; above = above->parent)
        if (above->depth == from->counted_at->depth)
            into->counted_at = above;
    tally_merge(&into->tally, &from->tally);
    for (uint32_t i = 0; i < from->child_count; i++) {
        const Field *child = from->children[i];
        merge_field(tree,
                    child == from->pool ? pool_of(tree, into, child->arrival)
                                        : field_child(tree, into, child->name, child->relation,
                                                      child->arrival, child->declared),
                    child);
    }
}

void field_tree_merge(FieldTree *into, const FieldTree *from) {
    into->record_count += from->record_count;
    into->damaged_count += from->damaged_count;
    merge_field(into, &into->root, &from->root);
}

static void free_tallies(Field *field) {
    tally_free(&field->tally);
    for (uint32_t i = 0; i < field->child_count; i++)
        free_tallies(field->children[i]);
}

static void pool_keyed_children(FieldTree *tree, Field *field) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < field->child_count; i++) {
        Field *child = field->children[i];
        if (child->relation == RELATION_KEYED) {
            merge_field(tree, field->pool, child);
            free_tallies(child);
        } else {
            field->children[kept++] = child;
        }
    }
    field->child_count = kept;
}

static void add_unmet_members(FieldTree *tree, Field *field) {
    const ViewType *type = view_type_content(field->declared);
    for (const Field *above = field->parent; type && above; above = above->parent)
        if (view_type_content(above->declared) == type)
            return;
    if (!type || type->has_no_level || field->child_count || field->counted_at || view_type_is_keyed(type))
        return;
    for (uint32_t i = 0; i < type->member_count && tree->field_count < MOST_FIELDS; i++)
        if (type->members[i].type)
            add_child(tree, field, type->members[i].name.local, relation_within(type), (Arrival){.step = i},
                      type->members[i].type);
}

static int by_arrival(const void *left, const void *right) {
    return compare_arrivals((*(Field *const *)left)->arrival, (*(Field *const *)right)->arrival);
}

static void finish_field(FieldTree *tree, Field *field) {
    if (field->pool)
        pool_keyed_children(tree, field);
    add_unmet_members(tree, field);
    tally_finish(&field->tally);
    if (field->child_count)
        qsort((void *)field->children, field->child_count, sizeof(Field *), by_arrival);
    for (uint32_t i = 0; i < field->child_count; i++)
        finish_field(tree, field->children[i]);
}

void field_tree_finish(FieldTree *tree) { finish_field(tree, &tree->root); }

void field_tree_free(FieldTree *tree) {
    free_tallies(&tree->root);
    arena_free(&tree->arena);
}
