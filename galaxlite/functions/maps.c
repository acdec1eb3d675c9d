/* maps.c: the map: functions. */
#include "galaxlite/functions/higher_order.h"

#include "galaxlite/functions/options.h"
#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/map.h"

/* A first map this many times larger than all the others is added to, not copied, so a fold stays cheap. */
enum { DOMINANT_RATIO = 8 };

static const Map *map_argument(const Call *call) { return call->arguments[0].items->map; }

static bool fail_duplicate(const Item *key, Arena *arena, Error *err) {
    const Bytes text = atomic_text(key, arena);
    return fail(err, "FOJS0003", NO_SPAN, "the key \"%.*s\" is in more than one of the maps",
                BYTES_ARG(text));
}

static bool merge_entry(MapBuilder *builder, const MapEntry *entry, Duplicates policy, Arena *arena,
                        Error *err) {
    bool is_new;
    MapEntry *merged = map_builder_entry(builder, arena, &entry->key, &is_new);
    if (policy == DUPLICATES_COMBINE) {
        SeqBuilder values = {(Item *)merged->value.items, merged->value.count};
        seq_add_all(&values, arena, entry->value);
        merged->value = seq_built(&values);
    } else if (is_new || policy == DUPLICATES_USE_LAST) {
        *merged = *entry;
    }
    return is_new || policy != DUPLICATES_REJECT || fail_duplicate(&entry->key, arena, err);
}

/* NULL on failure. */
static const Map *merge_maps(const Item *maps, size_t count, Duplicates policy, Arena *arena, Error *err) {
    MapBuilder builder = {0};
    for (size_t i = 0; i < count; i++) {
        const MapEntry *entries = map_entries(maps[i].map, arena);
        for (size_t j = 0; j < map_size(maps[i].map); j++)
            if (!merge_entry(&builder, &entries[j], policy, arena, err))
                return NULL;
    }
    return map_built(&builder, arena);
}

static const Map *merge_into(const Map *large, const Map *small, Duplicates policy, Arena *arena,
                             Error *err) {
    const MapEntry *entries = map_entries(small, arena);
    for (size_t i = 0; i < map_size(small); i++) {
        const Seq *old = map_get(large, &entries[i].key);
        SeqBuilder combined = {0};
        if (old && policy == DUPLICATES_REJECT) {
            fail_duplicate(&entries[i].key, arena, err);
            return NULL;
        }
        if (old && policy == DUPLICATES_COMBINE) {
            seq_add_all(&combined, arena, *old);
            seq_add_all(&combined, arena, entries[i].value);
            large = map_put(large, &entries[i].key, seq_built(&combined), arena);
        } else if (!old || policy == DUPLICATES_USE_LAST) {
            large = map_put(large, &entries[i].key, entries[i].value, arena);
        }
    }
    return large;
}

static bool fn_merge(const Call *call, Seq *result, Error *err) {
    const Seq maps = call->arguments[0];
    Duplicates policy = DUPLICATES_USE_FIRST;
    if (!option_duplicates(call, ~(1U << DUPLICATES_RETAIN), &policy, err))
        return false;
    size_t others = 0;
    for (size_t i = 1; i < maps.count; i++)
        others += map_size(maps.items[i].map);
    const bool has_dominant = maps.count > 0 && map_size(maps.items->map) > DOMINANT_RATIO * others;
    const Map *merged = has_dominant ? merge_maps(maps.items + 1, maps.count - 1, policy, call->arena, err)
                                     : merge_maps(maps.items, maps.count, policy, call->arena, err);
    if (merged && has_dominant)
        merged = merge_into(maps.items->map, merged, policy, call->arena, err);
    return merged && return_item(call, item_map(merged), result);
}

static bool fn_size(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, item_integer((Int128)map_size(map_argument(call))), result);
}

static bool fn_keys(const Call *call, Seq *result, Error *err) {
    (void)err;
    const size_t count = map_size(map_argument(call));
    const MapEntry *entries = map_entries(map_argument(call), call->arena);
    Item *keys = ARENA_ARRAY(call->arena, Item, count);
    for (size_t i = 0; i < count; i++)
        keys[i] = entries[i].key;
    *result = (Seq){keys, count};
    return true;
}

static bool fn_contains(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, item_boolean(map_get(map_argument(call), call->arguments[1].items)), result);
}

static bool fn_get(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Seq *value = map_get(map_argument(call), call->arguments[1].items);
    *result = value ? *value : EMPTY_SEQ;
    return true;
}

static bool find_within(const Call *call, Seq input, const Array **found, Error *err) {
    bool ok = run_has_stack(call->scope->run, err);
    for (size_t i = 0; ok && i < input.count; i++) {
        const Item *item = &input.items[i];
        for (size_t j = 0; ok && item->type == TYPE_ARRAY && j < item->array->count; j++)
            ok = find_within(call, item->array->members[j], found, err);
        if (item->type != TYPE_MAP)
            continue;
        const Seq *value = map_get(item->map, call->arguments[1].items);
        if (value)
            *found = array_append(*found, *value, call->arena);
        const MapEntry *entries = map_entries(item->map, call->arena);
        for (size_t j = 0; ok && j < map_size(item->map); j++)
            ok = find_within(call, entries[j].value, found, err);
    }
    return ok;
}

static bool fn_find(const Call *call, Seq *result, Error *err) {
    const Array *found = array_new(NULL, 0, call->arena);
    return find_within(call, call->arguments[0], &found, err) && return_item(call, item_array(found), result);
}

static bool fn_put(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Map *map = map_put(map_argument(call), call->arguments[1].items, call->arguments[2], call->arena);
    return return_item(call, item_map(map), result);
}

static bool fn_entry(const Call *call, Seq *result, Error *err) {
    (void)err;
    MapBuilder builder = {0};
    map_builder_entry(&builder, call->arena, call->arguments[0].items, &(bool){0})->value =
        call->arguments[1];
    return return_item(call, item_map(map_built(&builder, call->arena)), result);
}

static bool fn_remove(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Map *map = map_argument(call);
    for (size_t i = 0; i < call->arguments[1].count; i++)
        map = map_remove(map, &call->arguments[1].items[i], call->arena);
    return return_item(call, item_map(map), result);
}

static bool fn_for_each(const Call *call, Seq *result, Error *err) {
    const MapEntry *entries = map_entries(map_argument(call), call->arena);
    SeqBuilder all = {0};
    for (size_t i = 0; i < map_size(map_argument(call)); i++) {
        Seq part;
        if (!call_with_two(call, (Seq){&entries[i].key, 1}, entries[i].value, &part, err))
            return false;
        seq_add_all(&all, call->arena, part);
    }
    *result = seq_built(&all);
    return true;
}

const Builtin map_functions[] = {
    {"map:merge", "(map(*)*, map(*)) as map(*)", 1, fn_merge},
    {"map:size", "(map(*)) as xs:integer", 1, fn_size},
    {"map:keys", "(map(*)) as xs:anyAtomicType*", 1, fn_keys},
    {"map:contains", "(map(*), xs:anyAtomicType) as xs:boolean", 2, fn_contains},
    {"map:get", "(map(*), xs:anyAtomicType) as item()*", 2, fn_get},
    {"map:find", "(item()*, xs:anyAtomicType) as array(*)", 2, fn_find},
    {"map:put", "(map(*), xs:anyAtomicType, item()*) as map(*)", 3, fn_put},
    {"map:entry", "(xs:anyAtomicType, item()*) as map(*)", 2, fn_entry},
    {"map:remove", "(map(*), xs:anyAtomicType*) as map(*)", 2, fn_remove},
    {"map:for-each", "(map(*), function(xs:anyAtomicType, item()*) as item()*) as item()*", 2, fn_for_each},
    {0},
};
