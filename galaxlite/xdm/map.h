/* map.h: immutable maps that remember the order in which their keys first came.
 *
 * A map borrows its keys, its values and the map that it was made from. Lookup, put and remove take
 * logarithmic time; a map made in bulk is a flat hash table. Threads may share maps.
 */
#ifndef GALAXLITE_XDM_MAP_H
#define GALAXLITE_XDM_MAP_H

#include "galaxlite/xdm/item.h"

typedef struct MapEntry {
    Item key;
    Seq value;
} MapEntry;

/* It starts zeroed, and uses one arena throughout, which is not rewound past what it has added. */
typedef struct MapBuilder {
    MapEntry *entries;
    size_t count;
    uint32_t *slots; /* Once there are more than a few entries: their positions, from 1, by hash. */
    size_t slot_mask;
} MapBuilder;

/* The key's entry, which the caller fills in before the next call. A new one has the empty value. */
MapEntry *map_builder_entry(MapBuilder *builder, Arena *arena, const Item *key, bool *is_new);
const Map *map_built(const MapBuilder *builder, Arena *arena);

size_t map_size(const Map *map);
const Seq *map_get(const Map *map, const Item *key);       /* NULL when the key is absent. */
const MapEntry *map_entries(const Map *map, Arena *arena); /* All map_size of them, in order. */

const Map *map_put(const Map *map, const Item *key, Seq value, Arena *arena); /* A key keeps its place. */
const Map *map_remove(const Map *map, const Item *key, Arena *arena);

#endif
