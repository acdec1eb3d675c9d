#include "galaxlite/exec/aggregate/group_parts.h"

#include "base/hash.h"
#include "galaxlite/exec/deferred.h"

enum { FIRST_SLOT_COUNT = 16 };

GroupLayout group_layout(uint32_t key_count, const Collation *const *collations) {
    return (GroupLayout){key_count, 0, collations, NULL, sizeof(Group) + key_count * sizeof(Item)};
}

void group_layout_add(GroupLayout *layout, TotalKind kind, const Expr *call, Arena *arena) {
    const Column column = {accumulator_of(kind), call->statics->module->default_collation, call->span,
                           layout->size};
    ARENA_APPEND(arena, layout->columns, layout->column_count, column);
    layout->size += sizeof(Cell) + column.accumulator->size;
}

GroupTable group_table_new(const GroupLayout *layout, Run *run) {
    return (GroupTable){layout, {run}, .allowance = {run}, .seed = hash_seed()};
}

void group_table_clear(GroupTable *table) {
    arena_rewind(&table->workspace.storage, 0);
    allowance_release(&table->allowance);
    memory_free(table->slots);
    table->slots = NULL;
    table->slot_count = table->count = table->adopted_size = 0;
    table->first = table->last = NULL;
}

void group_table_free(GroupTable *table) {
    group_table_clear(table);
    workspace_free(&table->workspace);
    sorter_free(table->overflow);
    buffer_free(&table->key);
    buffer_free(&table->row);
}

static inline Comparer key_comparer(const GroupTable *table, uint32_t index) {
    return (Comparer){table->layout->collations[index], table->workspace.run->execution->implicit_zone};
}

uint64_t group_table_hash(const GroupTable *table, const Item *keys) {
    uint64_t hash = table->seed;
    for (uint32_t i = 0; i < table->layout->key_count; i++)
        hash = is_absent_key(&keys[i]) ? hash_word(hash, i)
                                       : atomic_hash(hash, &keys[i], key_comparer(table, i));
    return hash;
}

static inline bool same_key(const GroupTable *table, uint32_t index, const Item *a, const Item *b) {
    if (type_is_integer(a->type) && type_is_integer(b->type))
        return a->integer == b->integer;
    if (type_is_textual(a->type) && type_is_textual(b->type) && !table->layout->collations[index])
        return bytes_equal(a->text, b->text);
    if (is_absent_key(a) || is_absent_key(b))
        return a->type == b->type;
    return atomic_same_value(a, b, key_comparer(table, index));
}

static inline bool same_keys(const GroupTable *table, const Item *a, const Item *b) {
    for (uint32_t i = 0; i < table->layout->key_count; i++)
        if (!same_key(table, i, &a[i], &b[i]))
            return false;
    return true;
}

static inline GroupSlot *find_slot(const GroupTable *table, uint64_t hash, const Item *keys) {
    const size_t mask = table->slot_count - 1;
    for (size_t i = hash & mask;; i = (i + 1) & mask) {
        GroupSlot *slot = &table->slots[i];
        if (!slot->group || (slot->hash == hash && same_keys(table, keys, slot->group->keys)))
            return slot;
    }
}

static void grow_slots(GroupTable *table) {
    const size_t count = table->slot_count ? 2 * table->slot_count : FIRST_SLOT_COUNT;
    /* Not calloc's pages, which would fault twice: once to be read, and again to be written. */
    GroupSlot *slots = memory_alloc(memory_product(count, sizeof *slots));
    explicit_bzero(slots, count * sizeof *slots);
    for (size_t i = 0; i < table->slot_count; i++) {
        if (!table->slots[i].group)
            continue;
        size_t place = table->slots[i].hash & (count - 1);
        while (slots[place].group)
            place = (place + 1) & (count - 1);
        slots[place] = table->slots[i];
    }
    memory_free(table->slots);
    table->slots = slots;
    table->slot_count = count;
}

GroupSlot *group_table_slot(GroupTable *table, uint64_t hash, const Item *keys) {
    if (3 * table->count >= 2 * table->slot_count)
        grow_slots(table);
    return find_slot(table, hash, keys);
}

void group_copy_keys(GroupTable *table, Group *group, const Item *keys) {
    for (uint32_t i = 0; i < table->layout->key_count; i++)
        group->keys[i] = is_absent_key(&keys[i]) ? keys[i] : atomic_copy(&keys[i], &table->workspace.storage);
}

static Group *add_group(GroupTable *table, GroupSlot *slot, uint64_t hash, const Item *keys) {
    Group *group = arena_zeroed(&table->workspace.storage, table->layout->size);
    group_copy_keys(table, group, keys);
    group->ordinal = run_next_ordinal(table->workspace.run) + 1; /* 0 marks an absorbed one. */
    *(table->last ? &table->last->later : &table->first) = group;
    table->last = group;
    table->count++;
    *slot = (GroupSlot){hash, group};
    return group;
}

bool group_table_has(const GroupTable *table, const Item *keys) {
    return table->count && find_slot(table, group_table_hash(table, keys), keys)->group;
}

void group_table_prefetch_group(const GroupTable *table, uint64_t hash) {
    const size_t mask = table->slot_count - 1;
    size_t i = hash & mask;
    while (table->slots[i].group && table->slots[i].hash != hash)
        i = (i + 1) & mask;
    if (table->slots[i].group)
        group_prefetch(table, table->slots[i].group);
}

Group *group_table_enter(GroupTable *table, const Item *keys) {
    return group_table_enter_hashed(table, group_table_hash(table, keys), keys);
}

Group *group_table_enter_hashed(GroupTable *table, uint64_t hash, const Item *keys) {
    GroupSlot *slot = group_table_slot(table, hash, keys);
    return slot->group ? slot->group : add_group(table, slot, hash, keys);
}

void group_note_failure(Cell *cell, const Failure *failure, Arena *storage) {
    if (!cell->failure || failure->ordinal < cell->failure->ordinal)
        cell->failure = arena_copy(storage, failure, sizeof *failure);
}

void group_defer_error(GroupTable *table, Group *group, const Column *column, const Error *error) {
    const Failure failure = {run_next_ordinal(table->workspace.run), *error};
    group_note_failure(group_cell(group, column), &failure, &table->workspace.storage);
}

bool group_outcome(const Group *group, const Column *column, Run *run, Seq *outcome, Error *err) {
    const Cell *cell = group_cell(group, column);
    if (cell->failure)
        *err = cell->failure->error;
    else if (column->accumulator->finish(cell->state, run, outcome, err))
        return true;
    else if (column->accumulator == &all_accumulator || column->accumulator == &first_accumulator)
        return false;
    error_locate(err, column->span);
    *outcome = seq_of(&run->arena, deferred_error(err, &run->arena));
    return true;
}
