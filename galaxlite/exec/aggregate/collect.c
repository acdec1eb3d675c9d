/* The accumulators that keep items, encoded: all of them, the first, or one of each encoding. */
#include "base/hash.h"
#include "galaxlite/cluster/channel.h"
#include "galaxlite/exec/aggregate/accumulator.h"

#include <stdlib.h>

typedef struct Kept {
    const struct Kept *earlier;
    uint64_t ordinal;
    size_t length;
    char encoding[];
} Kept;

typedef struct Collection {
    const Kept *latest;
    size_t count;
} Collection;

typedef struct Set {
    Collection collection;
    Kept **slots;
    size_t slot_count;
    uint64_t seed;
} Set;

static Kept *keep(Collection *collection, uint64_t ordinal, Bytes encoding, Arena *storage) {
    Kept *kept = arena_alloc(storage, sizeof *kept + encoding.length);
    *kept = (Kept){collection->latest, ordinal, encoding.length};
    memcpy(kept->encoding, encoding.data, encoding.length);
    collection->latest = kept;
    collection->count++;
    return kept;
}

static Bytes encoded(const Item *item, Workspace *workspace) {
    workspace->scratch.length = 0;
    if (!item_encode(&workspace->scratch, item, &workspace->run->arena))
        run_pin(workspace->run);
    return buffer_bytes(&workspace->scratch);
}

static Bytes encoding_of(const Kept *kept) { return (Bytes){kept->encoding, kept->length}; }

static bool all_add(void *state, const Item *item, const Collation *collation, Workspace *workspace,
                    Error *err) {
    (void)collation, (void)err;
    keep(state, run_next_ordinal(workspace->run), encoded(item, workspace), &workspace->storage);
    return true;
}

bool accumulator_has_first(const void *state) { return ((const Collection *)state)->count != 0; }

static bool first_add(void *state, const Item *item, const Collation *collation, Workspace *workspace,
                      Error *err) {
    return accumulator_has_first(state) || all_add(state, item, collation, workspace, err);
}

static void collection_save(const void *state, Buffer *out) {
    const Collection *collection = state;
    varint_append(out, collection->count);
    for (const Kept *kept = collection->latest; kept; kept = kept->earlier) {
        varint_append(out, kept->ordinal);
        counted_append(out, encoding_of(kept));
    }
}

static bool collection_recode(const char **cursor, Buffer *out, Channel *channel, Error *err) {
    size_t left = varint_read(cursor);
    varint_append(out, left);
    Buffer encoding = {0};
    bool ok = true;
    for (; left > 0 && ok; left--) {
        varint_append(out, varint_read(cursor));
        encoding.length = 0;
        ok =
            channel_recode(channel, ENCODED_ITEM, &(const char *){counted_read(cursor).data}, &encoding, err);
        counted_append(out, buffer_bytes(&encoding));
    }
    buffer_free(&encoding);
    return ok;
}

static void all_absorb(void *state, const char **cursor, const Collation *collation, Workspace *workspace) {
    (void)collation;
    for (size_t left = varint_read(cursor); left > 0; left--) {
        const uint64_t ordinal = varint_read(cursor);
        keep(state, ordinal, counted_read(cursor), &workspace->storage);
    }
}

static void first_absorb(void *state, const char **cursor, const Collation *collation, Workspace *workspace) {
    Collection *collection = state, other = {0};
    all_absorb(&other, cursor, collation, workspace);
    if (other.count && (!collection->count || other.latest->ordinal < collection->latest->ordinal))
        *collection = other;
}

static Kept **find_slot(const Set *set, Bytes encoding) {
    for (uint64_t place = hash_bytes(set->seed, encoding);; place++) {
        Kept **slot = &set->slots[place & (set->slot_count - 1)];
        if (!*slot || bytes_equal(encoding_of(*slot), encoding))
            return slot;
    }
}

static void grow_set(Set *set, Arena *storage) {
    const Set old = *set;
    set->slot_count = old.slot_count ? 2 * old.slot_count : 4;
    set->slots = ARENA_ARRAY(storage, Kept *, set->slot_count);
    set->seed = hash_seed();
    for (size_t i = 0; i < old.slot_count; i++)
        if (old.slots[i])
            *find_slot(set, encoding_of(old.slots[i])) = old.slots[i];
}

static void keep_once(Set *set, uint64_t ordinal, Bytes encoding, Arena *storage) {
    if (2 * set->collection.count >= set->slot_count)
        grow_set(set, storage);
    Kept **slot = find_slot(set, encoding);
    if (!*slot)
        *slot = keep(&set->collection, ordinal, encoding, storage);
    else if (ordinal < (*slot)->ordinal)
        (*slot)->ordinal = ordinal;
}

static bool distinct_add(void *state, const Item *item, const Collation *collation, Workspace *workspace,
                         Error *err) {
    (void)collation, (void)err;
    keep_once(state, run_next_ordinal(workspace->run), encoded(item, workspace), &workspace->storage);
    return true;
}

static void distinct_absorb(void *state, const char **cursor, const Collation *collation,
                            Workspace *workspace) {
    (void)collation;
    for (size_t left = varint_read(cursor); left > 0; left--) {
        const uint64_t ordinal = varint_read(cursor);
        keep_once(state, ordinal, counted_read(cursor), &workspace->storage);
    }
}

static int compare_ordinals(const void *a, const void *b) {
    const uint64_t left = (*(const Kept *const *)a)->ordinal, right = (*(const Kept *const *)b)->ordinal;
    return (left > right) - (left < right);
}

static const Kept **in_input_order(const Collection *collection, Arena *arena) {
    const Kept **list = arena_alloc(arena, collection->count * sizeof *list);
    bool is_sorted = true;
    size_t index = collection->count;
    for (const Kept *kept = collection->latest; kept; kept = kept->earlier) {
        list[--index] = kept;
        is_sorted &= !kept->earlier || kept->earlier->ordinal < kept->ordinal;
    }
    if (!is_sorted)
        qsort(list, collection->count, sizeof *list, compare_ordinals);
    return list;
}

static bool collection_finish(const void *state, Run *run, Seq *outcome, Error *err) {
    const Collection *collection = state;
    const Kept **list = in_input_order(collection, &run->arena);
    Item *items = arena_alloc(&run->arena, collection->count * sizeof *items);
    for (size_t i = 0; i < collection->count; i++) {
        const char *cursor = list[i]->encoding;
        if (!item_decode(&cursor, &run->arena, &items[i], err))
            return false;
    }
    *outcome = (Seq){items, collection->count};
    return true;
}

const Accumulator all_accumulator = {sizeof(Collection), all_add,           collection_save,
                                     all_absorb,         collection_finish, collection_recode};
const Accumulator first_accumulator = {sizeof(Collection), first_add,         collection_save,
                                       first_absorb,       collection_finish, collection_recode};
const Accumulator distinct_accumulator = {sizeof(Set), distinct_add, collection_save, distinct_absorb,
                                          collection_finish};
