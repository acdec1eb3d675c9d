/* group_parts.h: what the files of the GroupTable share. */
#ifndef GALAXLITE_EXEC_AGGREGATE_GROUP_PARTS_H
#define GALAXLITE_EXEC_AGGREGATE_GROUP_PARTS_H

#include "galaxlite/exec/aggregate/group_table.h"

typedef struct Failure {
    uint64_t ordinal;
    Error error;
} Failure;

/* The text of a key lies just behind its group. */
static inline void group_prefetch(const GroupTable *table, const Group *group) {
    enum { CACHE_LINE = 64, KEY_TEXT = 128 };
    for (size_t offset = 0; offset < table->layout->size + KEY_TEXT; offset += CACHE_LINE)
        __builtin_prefetch((const char *)group + offset);
}

/* The keys' own slot, or a free one for them. */
GroupSlot *group_table_slot(GroupTable *table, uint64_t hash, const Item *keys);

void group_copy_keys(GroupTable *table, Group *group, const Item *keys);
void group_note_failure(Cell *cell, const Failure *failure, Arena *storage);

/* A row is the ordinal, the keys, and each cell's failure and state. */
Bytes group_save(GroupTable *table, const Group *group);
void group_save_cells(const GroupLayout *layout, const Group *group, Buffer *row);
bool group_read_keys(const GroupLayout *layout, const char **cursor, Arena *arena, Group *group, Error *err);
void group_absorb_cells(const GroupLayout *layout, const char *cursor, Group *group, Workspace *workspace);
bool group_table_absorb(GroupTable *table, Bytes row, Error *err);

bool group_table_move(GroupTable *table, Sorter *sorter, bool by_hash, Error *err);
bool group_table_merge_overflow(GroupTable *table, Sorter *by_ordinal, Error *err);

#endif
