/* A radix sort from the front of the keys, which passes over the bits that a whole group shares. */
#include "galaxlite/spill/sort_batch.h"

enum { DIGIT_BITS = 8, BUCKET_COUNT = 1 << DIGIT_BITS, INSERTION_LIMIT = 32 };
enum { PREFETCH_DISTANCE = 8, PREFETCHED_BYTES = 256, CACHE_LINE = 64 };

typedef struct Part {
    SortEntry *entries, *spare;
    size_t count;
    size_t depth; /* The keys agree before this offset, and the words start at it. */
} Part;

static inline Bytes row_at(const char *rows, size_t offset) {
    const char *cursor = rows + offset;
    return counted_read(&cursor);
}

Bytes sort_batch_row(const SortBatch *batch, size_t index) {
    const SortEntry *entries = (const SortEntry *)batch->entries.data;
    if (index + PREFETCH_DISTANCE < sort_batch_count(batch))
        for (size_t at = 0; at < PREFETCHED_BYTES; at += CACHE_LINE)
            __builtin_prefetch(batch->rows.data + entries[index + PREFETCH_DISTANCE].offset + at);
    return row_at(batch->rows.data, entries[index].offset);
}

void sort_batch_add(SortBatch *batch, Bytes key, Bytes value) {
    *(SortEntry *)buffer_reserve(&batch->entries, sizeof(SortEntry)) =
        (SortEntry){key_word(key, 0), batch->rows.length};
    batch->entries.length += sizeof(SortEntry);
    varint_append(&batch->rows, varint_length(key.length) + key.length + value.length);
    counted_append(&batch->rows, key);
    buffer_append(&batch->rows, value);
}

static inline bool precedes(const char *rows, SortEntry a, SortEntry b) {
    if (a.word != b.word)
        return a.word < b.word;
    return bytes_compare(row_key(row_at(rows, a.offset)), row_key(row_at(rows, b.offset))) < 0;
}

static void insertion_sort(const char *rows, SortEntry *entries, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const SortEntry entry = entries[i];
        size_t place = i;
        for (; place > 0 && precedes(rows, entry, entries[place - 1]); place--)
            entries[place] = entries[place - 1];
        entries[place] = entry;
    }
}

static uint64_t differing_bits(Part part) {
    uint64_t bits = 0;
    for (size_t i = 1; i < part.count; i++)
        bits |= part.entries[i].word ^ part.entries[0].word;
    return bits;
}

static void load_next_words(const char *rows, Part *part) {
    part->depth += sizeof(uint64_t);
    for (size_t i = 0; i < part->count; i++) {
        if (i + PREFETCH_DISTANCE < part->count)
            __builtin_prefetch(rows + part->entries[i + PREFETCH_DISTANCE].offset + part->depth);
        part->entries[i].word = key_word(row_key(row_at(rows, part->entries[i].offset)), part->depth);
    }
}

/* Leaves where each bucket ends in `ends`, which starts zeroed. */
static void distribute(Part part, uint32_t shift, size_t *ends) {
    for (size_t i = 0; i < part.count; i++)
        ends[(part.entries[i].word >> shift) % BUCKET_COUNT]++;
    for (size_t bucket = 0, start = 0; bucket < BUCKET_COUNT; bucket++) {
        const size_t size = ends[bucket];
        ends[bucket] = start;
        start += size;
    }
    for (size_t i = 0; i < part.count; i++)
        part.spare[ends[(part.entries[i].word >> shift) % BUCKET_COUNT]++] = part.entries[i];
    memcpy(part.entries, part.spare, part.count * sizeof *part.entries);
}

static void sort_part(const char *rows, Part part);

/* Returns the largest bucket unsorted, so that the recursion is no deeper than log n. */
static Part sort_lesser_buckets(const char *rows, Part part, uint64_t differing) {
    const int32_t shift = 64 - DIGIT_BITS - __builtin_clzll(differing);
    size_t ends[BUCKET_COUNT] = {0};
    distribute(part, shift < 0 ? 0 : (uint32_t)shift, ends);
    Part largest = {0};
    for (size_t bucket = 0, start = 0; bucket < BUCKET_COUNT; start = ends[bucket++]) {
        const Part current = {part.entries + start, part.spare, ends[bucket] - start, part.depth};
        const Part lesser = current.count > largest.count ? largest : current;
        if (current.count > largest.count)
            largest = current;
        if (lesser.count > 1)
            sort_part(rows, lesser);
    }
    return largest;
}

static void sort_part(const char *rows, Part part) {
    while (part.count > INSERTION_LIMIT) {
        const uint64_t differing = differing_bits(part);
        if (differing)
            part = sort_lesser_buckets(rows, part, differing);
        else
            load_next_words(rows, &part);
    }
    insertion_sort(rows, part.entries, part.count);
}

void sort_batch_sort(SortBatch *batch) {
    const size_t count = sort_batch_count(batch);
    SortEntry *spare =
        count > INSERTION_LIMIT ? (SortEntry *)buffer_reserve(&batch->entries, batch->entries.length) : NULL;
    sort_part(batch->rows.data, (Part){(SortEntry *)batch->entries.data, spare, count});
}

void sort_batch_clear(SortBatch *batch) { batch->rows.length = batch->entries.length = 0; }

void sort_batch_free(SortBatch *batch) {
    buffer_free(&batch->rows);
    buffer_free(&batch->entries);
}
