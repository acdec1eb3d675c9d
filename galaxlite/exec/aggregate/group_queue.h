/* group_queue.h: tuples that wait a little on their way into a GroupTable.
 *
 * In a table that has outgrown the processor's cache, finding a group misses twice: for its slot and for the
 * group itself. The queue asks for those of many tuples at once, so that the waits overlap. Tuples enter in
 * the order that they came. Drain the queue before any other use of the table, and at the end of each block.
 */
#ifndef GALAXLITE_EXEC_AGGREGATE_GROUP_QUEUE_H
#define GALAXLITE_EXEC_AGGREGATE_GROUP_QUEUE_H

#include "galaxlite/exec/aggregate/group_table.h"

enum { GROUP_QUEUE_LENGTH = 48 };

/* It starts zeroed. */
typedef struct GroupQueue {
    Arena copies;
    uint32_t count;
    uint64_t hashes[GROUP_QUEUE_LENGTH];
    Item *tuples[GROUP_QUEUE_LENGTH];
} GroupQueue;

static inline bool group_queue_is_worthwhile(const GroupTable *table) {
    enum { CACHED_GROUPS = 1024 };
    return table->count > CACHED_GROUPS;
}

/* Room for the next tuple: its keys and then an item for each column, all of them atomic or ABSENT_KEY. */
static inline Item *group_queue_reserve(GroupQueue *queue, const GroupLayout *layout) {
    const size_t size = (layout->key_count + layout->column_count) * sizeof(Item);
    return queue->tuples[queue->count] = arena_alloc(&queue->copies, size);
}

bool group_queue_add(GroupQueue *queue, GroupTable *table,
                     Error *err); /* Copies what that tuple points to. */

void group_queue_drain(GroupQueue *queue, GroupTable *table);

static inline void group_queue_free(GroupQueue *queue) { arena_free(&queue->copies); }

#endif
