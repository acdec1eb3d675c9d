#include "galaxlite/exec/aggregate/group_queue.h"

#include "galaxlite/exec/operators.h"

/* Long values do not wait long. */
enum { MOST_COPIED_BYTES = 64 << 10 };

bool group_queue_add(GroupQueue *queue, GroupTable *table, Error *err) {
    Item *tuple = queue->tuples[queue->count];
    const uint64_t hash = group_table_hash(table, tuple);
    group_table_prefetch_slot(table, hash);
    queue->hashes[queue->count++] = hash;
    for (uint32_t i = 0; i < table->layout->key_count + table->layout->column_count; i++) {
        if (type_is_textual(tuple[i].type))
            tuple[i].text = arena_copy_bytes(&queue->copies, tuple[i].text);
        else if (!type_is_self_contained(tuple[i].type))
            tuple[i] = atomic_copy(&tuple[i], &queue->copies);
    }
    if (queue->count < GROUP_QUEUE_LENGTH && arena_mark(&queue->copies) < MOST_COPIED_BYTES)
        return true;
    group_queue_drain(queue, table);
    return group_table_make_room(table, err);
}

static void enter_tuple(GroupTable *table, uint64_t hash, const Item *tuple) {
    Error err;
    const GroupLayout *layout = table->layout;
    Group *group = group_table_enter_hashed(table, hash, tuple);
    const Item *input = tuple + layout->key_count;
    for (const Column *column = layout->columns; column < layout->columns + layout->column_count;
         column++, input++)
        if (!is_absent_key(input) && !group_has_failed(group, column) &&
            !group_add(table, group, column, input, &err))
            group_defer_error(table, group, column, &err);
}

void group_queue_drain(GroupQueue *queue, GroupTable *table) {
    for (uint32_t i = 0; i < queue->count; i++)
        group_table_prefetch_group(table, queue->hashes[i]);
    for (uint32_t i = 0; i < queue->count; i++)
        enter_tuple(table, queue->hashes[i], queue->tuples[i]);
    queue->count = 0;
    arena_rewind(&queue->copies, 0);
}
