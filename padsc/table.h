/* table.h: a map from names to pointers, kept in an arena. A zeroed Table is empty. Names are borrowed. */
#ifndef PADSC_TABLE_H
#define PADSC_TABLE_H

#include "base/arena.h"

typedef struct TableEntry {
    Bytes name;
    void *value;
} TableEntry;

typedef struct Table {
    TableEntry *entries; /* In order of first insertion. */
    size_t count;
    size_t *slots; /* An entry's index plus 1, or 0. */
    size_t slot_count;
} Table;

void *table_get(const Table *table, Bytes name); /* NULL when it is absent. */
void table_set(Table *table, Arena *arena, Bytes name, void *value);

#endif
