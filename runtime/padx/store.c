#include "padx/store.h"

#include "galaxlite/spill/spill.h"
#include "padx/reader.h"

enum { CHUNK_SIZE = 128 << 10, CACHED_CHUNKS = 16 };

/* A chunk's blob is its encoded elements, then an Entry for each. */
typedef struct Entry {
    uint64_t place, end;
} Entry;

typedef struct Chunk {
    uint64_t first_number, first_place;
    uint32_t count;
} Chunk;

typedef struct CachedChunk {
    const Chunk *chunk;
    Buffer blob;
    uint64_t last_use;
} CachedChunk;

struct Store {
    Arena arena;
    uint64_t count;
    const Element **held;

    Spill *spill;
    Chunk *chunks;
    uint64_t chunk_count;
    pthread_mutex_t lock; /* Of the cache. */
    CachedChunk cache[CACHED_CHUNKS];
    uint64_t uses;
};

bool store_serves_scans(const Document *document) {
    return document->strategy == STRATEGY_BULK ||
           (document->strategy == STRATEGY_RANDOM && !document->can_reopen);
}

static bool hold_all(Store *store, Reader *reader, Error *err) {
    Element *element;
    Step step;
    while ((step = reader_next(reader, &store->arena, &element, err)) == STEP_ITEM)
        ARENA_APPEND(&store->arena, store->held, store->count, element);
    return step == STEP_END;
}

static bool write_chunk(Store *store, Buffer *blob, Buffer *entries, Error *err) {
    const Chunk chunk = {store->count, ((const Entry *)entries->data)->place,
                         (uint32_t)(entries->length / sizeof(Entry))};
    ARENA_APPEND(&store->arena, store->chunks, store->chunk_count, chunk);
    store->count += chunk.count;
    buffer_append(blob, buffer_bytes(entries));
    uint64_t number;
    const bool ok = spill_append(store->spill, buffer_bytes(blob), &number, err);
    blob->length = entries->length = 0;
    return ok;
}

static bool encode_all(Store *store, Reader *reader, Error *err) {
    const size_t block_size = reader->document->dataset->options->block_size;
    Arena per_element = {0};
    Buffer blob = {0};
    Buffer entries = {0};
    Element *element;
    Step step;
    while ((step = reader_next(reader, &per_element, &element, err)) == STEP_ITEM) {
        element_encode(element, &blob);
        const Entry entry = {element->node.place, blob.length};
        buffer_append(&entries, (Bytes){(const char *)&entry, sizeof entry});
        arena_rewind(&per_element, 0);
        if (blob.length >= (block_size ? block_size : CHUNK_SIZE) &&
            !write_chunk(store, &blob, &entries, err))
            break;
    }
    const bool ok = step == STEP_END && (!entries.length || write_chunk(store, &blob, &entries, err));
    arena_free(&per_element);
    buffer_free(&blob);
    buffer_free(&entries);
    return ok;
}

static Store *fill(Document *document, Error *err) {
    Reader *reader = document_take_reader(document, err);
    if (!reader)
        return NULL;
    Store *store = memory_zeroed(sizeof *store);
    pthread_mutex_init(&store->lock, NULL);
    store->spill = document->strategy == STRATEGY_BULK ? NULL : spill_new();
    reader_start(reader, document->dataset->reading.needs_summary && !document->can_reopen);
    const bool ok = store->spill ? encode_all(store, reader, err) : hold_all(store, reader, err);
    reader_close(reader);
    if (!ok)
        store_free(store);
    return ok ? store : NULL;
}

Store *store_of(Document *document, Error *err) {
    pthread_mutex_lock(&document->lock);
    if (!document->store)
        document->store = fill(document, err);
    Store *store = document->store;
    pthread_mutex_unlock(&document->lock);
    return store;
}

void store_free(Store *store) {
    if (!store)
        return;
    for (size_t i = 0; i < CACHED_CHUNKS; i++)
        buffer_free(&store->cache[i].blob);
    spill_free(store->spill);
    arena_free(&store->arena);
    pthread_mutex_destroy(&store->lock);
    memory_free(store);
}

uint64_t store_count(const Store *store) { return store->count; }

uint64_t store_chunk_count(const Store *store) { return store->chunk_count; }

/* How many of the rising keys, which lie `stride` bytes apart, are below `key`. */
static uint64_t count_below(const uint64_t *first, size_t stride, uint64_t count, uint64_t key) {
    uint64_t low = 0;
    while (low < count) {
        const uint64_t middle = low + (count - low) / 2;
        if (*(const uint64_t *)((const char *)first + middle * stride) < key)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static const Entry *entries_of(const Chunk *chunk, const Buffer *blob) {
    return (const Entry *)(blob->data + blob->length) - chunk->count;
}

static Bytes copy_encoded(const Chunk *chunk, const Buffer *blob, uint64_t index, Arena *arena) {
    const Entry *entries = entries_of(chunk, blob);
    return arena_copy_bytes(
        arena, bytes_slice(buffer_bytes(blob), index ? entries[index - 1].end : 0, entries[index].end));
}

/* The caller holds the lock for as long as it uses the blob. */
static const Buffer *cached_blob(Store *store, const Chunk *chunk, Error *err) {
    CachedChunk *chosen = store->cache;
    for (size_t i = 0; i < CACHED_CHUNKS && chosen->chunk != chunk; i++)
        if (store->cache[i].chunk == chunk || store->cache[i].last_use < chosen->last_use)
            chosen = &store->cache[i];
    if (chosen->chunk != chunk) {
        chosen->chunk = NULL;
        chosen->blob.length = 0;
        if (!spill_read(store->spill, (uint64_t)(chunk - store->chunks), &chosen->blob, err))
            return NULL;
        chosen->chunk = chunk;
    }
    chosen->last_use = ++store->uses;
    return &chosen->blob;
}

const Element *store_element(Store *store, uint64_t number, Arena *arena, Error *err) {
    if (!store->spill)
        return store->held[number];
    const Chunk *chunk = &store->chunks[count_below(&store->chunks->first_number, sizeof(Chunk),
                                                    store->chunk_count, number + 1) -
                                        1];
    Bytes encoded = {0};
    pthread_mutex_lock(&store->lock);
    const Buffer *blob = cached_blob(store, chunk, err);
    if (blob)
        encoded = copy_encoded(chunk, blob, number - chunk->first_number, arena);
    pthread_mutex_unlock(&store->lock);
    return blob ? element_decode(&encoded, arena) : NULL;
}

static uint64_t held_rank(const Store *store, uint64_t place) {
    uint64_t low = 0;
    for (uint64_t high = store->count; low < high;) {
        const uint64_t middle = low + (high - low) / 2;
        if (store->held[middle]->node.place < place)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool store_rank(Store *store, uint64_t place, uint64_t *count, Error *err) {
    *count = store->spill ? 0 : held_rank(store, place);
    const uint64_t earlier = store->chunk_count ? count_below(&store->chunks->first_place, sizeof(Chunk),
                                                              store->chunk_count, place)
                                                : 0;
    if (earlier == 0)
        return true;
    const Chunk *chunk = &store->chunks[earlier - 1];
    pthread_mutex_lock(&store->lock);
    const Buffer *blob = cached_blob(store, chunk, err);
    if (blob)
        *count = chunk->first_number +
                 count_below(&entries_of(chunk, blob)->place, sizeof(Entry), chunk->count, place);
    pthread_mutex_unlock(&store->lock);
    return blob != NULL;
}

Flow store_push_chunk(Store *store, uint64_t number, Run *run, Sink *sink, Error *err) {
    const Chunk *chunk = &store->chunks[number];
    Buffer blob = {0};
    Flow flow = spill_read(store->spill, number, &blob, err) ? FLOW_MORE : FLOW_ERROR;
    for (uint32_t i = 0; i < chunk->count && flow == FLOW_MORE; i++) {
        const ArenaMark mark = arena_mark(&run->arena);
        Bytes encoded = copy_encoded(chunk, &blob, i, &run->arena);
        const Item item = item_node(node_of_view(&element_decode(&encoded, &run->arena)->node));
        flow = sink_accept(sink, &item, err);
        run_release(run, mark);
    }
    buffer_free(&blob);
    return flow;
}
