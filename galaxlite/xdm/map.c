/* A map is a flat table, as it was built, and a persistent tree of the changes made to it since. */
#include "galaxlite/xdm/map.h"

#include "base/hash.h"
#include "galaxlite/xdm/atomic.h"

#include <stdlib.h>

enum { MOST_UNHASHED_ENTRIES = 8, FIRST_SLOT_COUNT = 32, BRANCH_BITS = 2, BRANCH_COUNT = 1 << BRANCH_BITS };

typedef struct Change {
    MapEntry entry;
    uint64_t hash;
    size_t place; /* In the order of the keys: a position in the table, or later. */
    bool is_removal;
} Change;

/* A digital search tree: each level branches on the next bits of the hash. */
typedef struct ChangeTree {
    const Change *change;
    const struct ChangeTree *branches[BRANCH_COUNT];
} ChangeTree;

struct Map {
    MapBuilder table;
    const ChangeTree *changes;
    size_t size, change_count, next_place;
};

static uint64_t key_hash(const Item *key) { return atomic_key_hash(hash_seed(), key); }

static inline bool same_key(const Item *a, const Item *b) {
    return type_is_textual(a->type) && type_is_textual(b->type) ? bytes_equal(a->text, b->text)
                                                                : atomic_same_key(a, b);
}

static uint32_t *slot_of(const MapBuilder *table, const Item *key) {
    for (uint64_t hash = key_hash(key);; hash++) {
        uint32_t *slot = &table->slots[hash & table->slot_mask];
        if (!*slot || same_key(&table->entries[*slot - 1].key, key))
            return slot;
    }
}

static MapEntry *table_find(const MapBuilder *table, const Item *key) {
    if (table->slots) {
        const uint32_t position = *slot_of(table, key);
        return position ? &table->entries[position - 1] : NULL;
    }
    for (size_t i = 0; i < table->count; i++)
        if (same_key(&table->entries[i].key, key))
            return &table->entries[i];
    return NULL;
}

static void rehash(MapBuilder *table, Arena *arena) {
    const size_t slot_count = table->slots ? 2 * (table->slot_mask + 1) : FIRST_SLOT_COUNT;
    if (slot_count > UINT32_MAX)
        memory_exhausted();
    table->slots = ARENA_ARRAY(arena, uint32_t, slot_count);
    table->slot_mask = slot_count - 1;
    for (size_t i = 0; i < table->count; i++)
        *slot_of(table, &table->entries[i].key) = (uint32_t)i + 1;
}

MapEntry *map_builder_entry(MapBuilder *builder, Arena *arena, const Item *key, bool *is_new) {
    MapEntry *entry = table_find(builder, key);
    *is_new = !entry;
    if (entry)
        return entry;
    ARENA_APPEND(arena, builder->entries, builder->count, (MapEntry){*key});
    if (builder->count > MOST_UNHASHED_ENTRIES && builder->count > builder->slot_mask / 2)
        rehash(builder, arena);
    else if (builder->slots)
        *slot_of(builder, key) = (uint32_t)builder->count;
    return &builder->entries[builder->count - 1];
}

const Map *map_built(const MapBuilder *builder, Arena *arena) {
    Map *map = arena_alloc(arena, sizeof *map);
    *map = (Map){*builder, .size = builder->count, .next_place = builder->count};
    return map;
}

size_t map_size(const Map *map) { return map->size; }

static bool concerns(const Change *change, const Item *key, uint64_t hash) {
    return change->hash == hash && same_key(&change->entry.key, key);
}

static const Change *find_change(const ChangeTree *tree, const Item *key, uint64_t hash) {
    for (uint64_t path = hash; tree; tree = tree->branches[path % BRANCH_COUNT], path >>= BRANCH_BITS)
        if (concerns(tree->change, key, hash))
            return tree->change;
    return NULL;
}

const Seq *map_get(const Map *map, const Item *key) {
    const Change *change = map->changes ? find_change(map->changes, key, key_hash(key)) : NULL;
    if (change)
        return change->is_removal ? NULL : &change->entry.value;
    const MapEntry *entry = table_find(&map->table, key);
    return entry ? &entry->value : NULL;
}

static int compare_places(const void *a, const void *b) {
    const size_t first = (*(const ChangeTree *const *)a)->change->place;
    const size_t second = (*(const ChangeTree *const *)b)->change->place;
    return (first > second) - (first < second);
}

/* On the heap. */
static const ChangeTree **changes_in_order(const Map *map) {
    const ChangeTree **all = memory_alloc(memory_product(map->change_count, sizeof *all));
    size_t count = 0;
    all[count++] = map->changes;
    for (size_t i = 0; i < count; i++)
        for (size_t branch = 0; branch < BRANCH_COUNT; branch++)
            if (all[i]->branches[branch])
                all[count++] = all[i]->branches[branch];
    qsort(all, count, sizeof *all, compare_places);
    return all;
}

const MapEntry *map_entries(const Map *map, Arena *arena) {
    if (!map->changes)
        return map->table.entries;
    MapEntry *entries = arena_alloc(arena, memory_product(map->size, sizeof *entries));
    const ChangeTree **changes = changes_in_order(map);

    /* A key that was removed and put back has left its place in the table to no change. */
    size_t count = 0;
    for (size_t i = 0; i < map->table.count; i++) {
        const MapEntry *entry = &map->table.entries[i];
        const Change *change = find_change(map->changes, &entry->key, key_hash(&entry->key));
        if (!change || (!change->is_removal && change->place == i))
            entries[count++] = change ? change->entry : *entry;
    }
    for (size_t i = 0; i < map->change_count; i++)
        if (!changes[i]->change->is_removal && changes[i]->change->place >= map->table.count)
            entries[count++] = changes[i]->change->entry;
    memory_free(changes);
    return entries;
}

/* Copies the path down to the change's key. */
static void record(Map *map, const Change *change, Arena *arena) {
    const ChangeTree **link = &map->changes;
    ChangeTree *copy;
    for (uint64_t path = change->hash;; link = &copy->branches[path % BRANCH_COUNT], path >>= BRANCH_BITS) {
        const ChangeTree *old = *link;
        *link = copy = old ? arena_copy(arena, old, sizeof *old) : ARENA_NEW(arena, ChangeTree);
        map->change_count += !old;
        if (!old || concerns(old->change, &change->entry.key, change->hash))
            break;
    }
    copy->change = arena_copy(arena, change, sizeof *change);
}

static bool find_place(const Map *map, const Item *key, uint64_t hash, size_t *place) {
    const Change *change = find_change(map->changes, key, hash);
    const MapEntry *entry = change ? NULL : table_find(&map->table, key);
    if (change || entry)
        *place = change ? change->place : (size_t)(entry - map->table.entries);
    return change ? !change->is_removal : entry != NULL;
}

const Map *map_put(const Map *map, const Item *key, Seq value, Arena *arena) {
    Map *changed = arena_copy(arena, map, sizeof *map);
    Change change = {{*key, value}, key_hash(key)};
    if (!find_place(map, key, change.hash, &change.place)) {
        change.place = changed->next_place++;
        changed->size++;
    }
    record(changed, &change, arena);
    return changed;
}

static const Map *rebuilt(const Map *map, Arena *arena) {
    const MapEntry *entries = map_entries(map, arena);
    MapBuilder builder = {0};
    bool is_new;
    for (size_t i = 0; i < map->size; i++)
        *map_builder_entry(&builder, arena, &entries[i].key, &is_new) = entries[i];
    return map_built(&builder, arena);
}

const Map *map_remove(const Map *map, const Item *key, Arena *arena) {
    Change change = {{*key}, key_hash(key), .is_removal = true};
    if (!find_place(map, key, change.hash, &change.place))
        return map;
    Map *changed = arena_copy(arena, map, sizeof *map);
    changed->size--;
    record(changed, &change, arena);
    const bool is_mostly_removals = changed->change_count > 4 * changed->size + MOST_UNHASHED_ENTRIES;
    return is_mostly_removals ? rebuilt(changed, arena) : changed;
}
