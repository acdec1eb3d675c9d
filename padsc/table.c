#include "padsc/table.h"

#include "base/hash.h"

static size_t *find_slot(const Table *table, Bytes name) {
    size_t index = hash_bytes(hash_seed(), name) & (table->slot_count - 1);
    while (table->slots[index] && !bytes_equal(table->entries[table->slots[index] - 1].name, name))
        index = (index + 1) & (table->slot_count - 1);
    return &table->slots[index];
}

void *table_get(const Table *table, Bytes name) {
    const size_t slot = table->count ? *find_slot(table, name) : 0;
    return slot ? table->entries[slot - 1].value : NULL;
}

void table_set(Table *table, Arena *arena, Bytes name, void *value) {
    if (table->count * 2 >= table->slot_count) {
        table->slot_count = table->slot_count ? table->slot_count * 4 : 16;
        table->slots = ARENA_ARRAY(arena, size_t, table->slot_count);
        for (size_t i = 0; i < table->count; i++)
            *find_slot(table, table->entries[i].name) = i + 1;
    }
    size_t *slot = find_slot(table, name);
    if (!*slot) {
        ARENA_APPEND(arena, table->entries, table->count, ((TableEntry){name, NULL}));
        *slot = table->count;
    }
    table->entries[*slot - 1].value = value;
}
