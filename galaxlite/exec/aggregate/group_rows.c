/* Groups as rows of bytes, and their overflow to a Sorter. */
#include "galaxlite/exec/aggregate/group_parts.h"

#include "galaxlite/spill/encoding.h"

/* While the parts of overflowed groups are merged, the table is emptied at about this size. */
enum { MERGE_BATCH_SIZE = 64 << 10 };

void group_save_cells(const GroupLayout *layout, const Group *group, Buffer *row) {
    for (uint32_t i = 0; i < layout->column_count; i++) {
        const Cell *cell = group_cell(group, &layout->columns[i]);
        counted_append(row, (Bytes){(const char *)cell->failure, cell->failure ? sizeof(Failure) : 0});
        layout->columns[i].accumulator->save(cell->state, row);
    }
}

Bytes group_save(GroupTable *table, const Group *group) {
    const GroupLayout *layout = table->layout;
    Buffer *row = &table->row;
    row->length = 0;
    varint_append(row, group->ordinal);
    for (uint32_t i = 0; i < layout->key_count; i++)
        item_encode(row, &group->keys[i], NULL);
    group_save_cells(layout, group, row);
    return buffer_bytes(row);
}

bool group_read_keys(const GroupLayout *layout, const char **cursor, Arena *arena, Group *group, Error *err) {
    group->ordinal = varint_read(cursor);
    for (uint32_t i = 0; i < layout->key_count; i++)
        if (!item_decode(cursor, arena, &group->keys[i], err))
            return false;
    return true;
}

void group_absorb_cells(const GroupLayout *layout, const char *cursor, Group *group, Workspace *workspace) {
    for (uint32_t i = 0; i < layout->column_count; i++) {
        const Column *column = &layout->columns[i];
        Cell *cell = group_cell(group, column);
        const Bytes saved = counted_read(&cursor);
        Failure failure;
        if (saved.length)
            group_note_failure(cell, memcpy(&failure, saved.data, sizeof failure), &workspace->storage);
        column->accumulator->absorb(cell->state, &cursor, column->collation, workspace);
    }
}

/* Equal keys may differ in type or spelling, and those of the first appearance are the group's. */
bool group_table_absorb(GroupTable *table, Bytes row, Error *err) {
    Arena *scratch = &table->workspace.run->arena;
    const ArenaMark mark = arena_mark(scratch);
    Group *part = arena_alloc(scratch, table->layout->size);
    const char *cursor = row.data;
    if (!group_read_keys(table->layout, &cursor, scratch, part, err))
        return false;
    const size_t known = table->count;
    Group *group = group_table_enter(table, part->keys);
    if (table->count == known && part->ordinal < group->ordinal)
        group_copy_keys(table, group, part->keys);
    if (table->count != known || part->ordinal < group->ordinal)
        group->ordinal = part->ordinal;
    group_absorb_cells(table->layout, cursor, group, &table->workspace);
    table->is_shuffled = true;
    arena_rewind(scratch, mark);
    return true;
}

bool group_table_move(GroupTable *table, Sorter *sorter, bool by_hash, Error *err) {
    for (const Group *group = table->first; group; group = group->later) {
        table->key.length = 0;
        if (by_hash)
            sorter_key_word(&table->key, group_table_hash(table, group->keys));
        sorter_key_number(&table->key, group->ordinal);
        if (!sorter_add(sorter, buffer_bytes(&table->key), group_save(table, group), err))
            return false;
    }
    group_table_clear(table);
    return true;
}

static Sorter *overflow_of(GroupTable *table) {
    if (!table->overflow)
        table->overflow = sorter_new(table->workspace.run, SORT_ALL);
    return table->overflow;
}

bool group_table_overflow(GroupTable *table, Error *err) {
    return group_table_move(table, overflow_of(table), true, err);
}

GroupTable group_table_fork(GroupTable *table, Run *worker) {
    GroupTable fork = group_table_new(table->layout, worker);
    fork.overflow = sorter_fork(overflow_of(table), worker);
    return fork;
}

/* The parts of a group are neighbours in the overflow, so it is whole once the hash has changed. */
bool group_table_merge_overflow(GroupTable *table, Sorter *by_ordinal, Error *err) {
    if (!group_table_overflow(table, err) || !sorter_finish(table->overflow, err))
        return false;
    uint64_t hash = 0;
    Bytes key, row;
    Step step;
    while ((step = sorter_next(table->overflow, &key, &row, err)) == STEP_ITEM) {
        const bool is_batch_done = arena_mark(&table->workspace.storage) > MERGE_BATCH_SIZE &&
                                   memcmp(&hash, key.data, sizeof hash) != 0;
        memcpy(&hash, key.data, sizeof hash);
        if ((is_batch_done && !group_table_move(table, by_ordinal, false, err)) ||
            !group_table_absorb(table, row, err))
            return false;
    }
    sorter_free(table->overflow);
    table->overflow = NULL;
    return step == STEP_END;
}
