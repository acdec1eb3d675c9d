#include "galaxlite/exec/join_index.h"

#include "base/hash.h"
#include "galaxlite/exec/holder.h"
#include "galaxlite/exec/join_pages.h"

#include <stdlib.h>

/* With more hits than one in this many items, marking them is quicker than sorting them. */
enum { SPARSEST_TO_MARK = 256 };

typedef struct Entry {
    uint64_t code, number;
} Entry;

struct JoinIndex {
    Holder holder;
    Buffer entry_bytes; /* Sorted by code and number, once sealed. */
    Allowance allowance;
    uint64_t item_count;
    bool may_spill, has_doubtful;

    Seq items;
    uint32_t *slots; /* By the hash of a code: the position, from 1, of its first entry. */
    size_t slot_mask;

    JoinPages *pages; /* In place of all the above, once it has spilled. */
};

static const Entry *entries_of(const JoinIndex *index) { return (const Entry *)index->entry_bytes.data; }
static size_t entry_count(const JoinIndex *index) { return index->entry_bytes.length / sizeof(Entry); }

static void free_index(void *resource) {
    JoinIndex *index = resource;
    buffer_free(&index->entry_bytes);
    join_pages_free(index->pages);
}

JoinIndex *join_index_new(Run *run, bool may_spill) {
    JoinIndex *index = ARENA_NEW(&run->arena, JoinIndex);
    arena_defer(&run->arena, free_index, index);
    *index = (JoinIndex){holder_start(run), .allowance = {run}, .may_spill = may_spill};
    return index;
}

void join_index_expect_workers(JoinIndex *index) { holder_begin_copying(&index->holder); }

static bool move_to_pages(JoinIndex *index, Error *err) {
    Holder *holder = &index->holder;
    allowance_release(&index->allowance);
    index->pages = join_pages_new(holder->run);
    for (size_t i = 0; i < entry_count(index); i++) {
        const Entry *entry = &entries_of(index)[i];
        if (!join_pages_add(index->pages, entry->code, entry->number, &holder->items.items[entry->number],
                            err))
            return false;
    }
    buffer_free(&index->entry_bytes);
    holder_clear(holder);
    allowance_release(&holder->allowance);
    return true;
}

Flow join_index_add(JoinIndex *index, const Item *item, const uint64_t *codes, size_t count, Error *err) {
    if (!count)
        return FLOW_MORE;
    const uint64_t number = index->item_count++;
    for (size_t i = 0; i < count; i++) {
        index->has_doubtful |= codes[i] == CODE_DOUBTFUL;
        if (!index->pages)
            buffer_append(&index->entry_bytes,
                          (Bytes){(const char *)&(Entry){codes[i], number}, sizeof(Entry)});
        else if (!join_pages_add(index->pages, codes[i], number, item, err))
            return FLOW_ERROR;
    }
    if (index->pages)
        return FLOW_MORE;
    if (!holder_add(&index->holder, item, err))
        return FLOW_ERROR;
    /* The entries take as much again while they are sorted. */
    if (!holder_is_full(&index->holder) &&
        allowance_covers(&index->allowance, 2 * index->entry_bytes.capacity) &&
        entry_count(index) < INT32_MAX)
        return FLOW_MORE;
    if (!index->may_spill)
        return FLOW_STOP;
    return move_to_pages(index, err) ? FLOW_MORE : FLOW_ERROR;
}

static int compare_entries(const void *a, const void *b) {
    const Entry *first = a;
    const Entry *second = b;
    if (first->code != second->code)
        return first->code < second->code ? -1 : 1;
    return (first->number > second->number) - (first->number < second->number);
}

static uint32_t *slot_of(const JoinIndex *index, uint64_t code) {
    size_t at = hash_word(hash_seed(), code) & index->slot_mask;
    while (index->slots[at] && entries_of(index)[index->slots[at] - 1].code != code)
        at = (at + 1) & index->slot_mask;
    return &index->slots[at];
}

static void hash_entries(JoinIndex *index, Arena *arena) {
    const Entry *entries = entries_of(index);
    size_t size = 4;
    while (size < 2 * entry_count(index))
        size *= 2;
    index->slots = ARENA_ARRAY(arena, uint32_t, size);
    index->slot_mask = size - 1;
    for (size_t i = 0; i < entry_count(index); i++)
        if (i == 0 || entries[i].code != entries[i - 1].code)
            *slot_of(index, entries[i].code) = (uint32_t)i + 1;
}

Flow join_index_seal(JoinIndex *index, Flow flow, Error *err) {
    index->items = holder_finish(&index->holder);
    allowance_release(&index->allowance);
    if (index->pages)
        return join_pages_seal(index->pages, flow == FLOW_MORE, err) ? flow : FLOW_ERROR;
    if (flow != FLOW_MORE)
        return flow;
    if (entry_count(index))
        qsort(index->entry_bytes.data, entry_count(index), sizeof(Entry), compare_entries);
    hash_entries(index, &index->holder.run->arena);
    return FLOW_MORE;
}

static size_t first_entry_in(const JoinIndex *index, CodeRange codes) {
    if (codes.first == codes.last) {
        const uint32_t position = *slot_of(index, codes.first);
        return position ? position - 1 : entry_count(index);
    }
    size_t low = 0;
    size_t high = entry_count(index);
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (entries_of(index)[middle].code < codes.first)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_entry_in(const JoinIndex *index, size_t at, CodeRange codes) {
    return at < entry_count(index) && entries_of(index)[at].code <= codes.last;
}

static Flow visit_item(const JoinIndex *index, uint64_t number, bool is_certain, Run *run,
                       IndexVisitor *visitor, Error *err) {
    const ArenaMark mark = arena_mark(&run->arena);
    const Flow flow = visitor->visit(visitor, &index->items.items[number], is_certain, err);
    run_release(run, mark);
    return flow;
}

/* The entries of one code are already in order. */
static Flow visit_one_code(const JoinIndex *index, const IndexSearch *search, Run *run, IndexVisitor *visitor,
                           Error *err) {
    const Entry *entries = entries_of(index);
    const size_t first = first_entry_in(index, search->codes);
    Flow flow = FLOW_MORE;
    for (size_t at = first; flow == FLOW_MORE && is_entry_in(index, at, search->codes); at++)
        if (at == first || entries[at].number != entries[at - 1].number)
            flow = visit_item(index, entries[at].number, search->is_certain, run, visitor, err);
    return flow;
}

/* An item's number, doubled, and odd if it is not certain. */
typedef uint32_t Hit;

static int compare_hits(const void *a, const void *b) {
    return (*(const Hit *)a > *(const Hit *)b) - (*(const Hit *)a < *(const Hit *)b);
}

static void sort_hits(Hit *hits, size_t *count, size_t item_count, Arena *arena) {
    if (*count <= item_count / SPARSEST_TO_MARK) {
        qsort(hits, *count, sizeof *hits, compare_hits);
        return;
    }
    const size_t word_count = (2 * item_count + 63) / 64;
    uint64_t *marks = ARENA_ARRAY(arena, uint64_t, word_count);
    for (size_t i = 0; i < *count; i++)
        marks[hits[i] / 64] |= UINT64_C(1) << hits[i] % 64;
    *count = 0;
    for (size_t word = 0; word < word_count; word++)
        for (uint64_t bits = marks[word]; bits; bits &= bits - 1)
            hits[(*count)++] = (Hit)(64 * word) + (Hit)__builtin_ctzll(bits);
}

static Flow visit_merged(const JoinIndex *index, const IndexSearch *searches, size_t count, Run *run,
                         IndexVisitor *visitor, Error *err) {
    Hit *hits = NULL;
    size_t hit_count = 0;
    for (const IndexSearch *search = searches; search < searches + count; search++)
        for (size_t at = first_entry_in(index, search->codes); is_entry_in(index, at, search->codes); at++)
            ARENA_APPEND(&run->arena, hits, hit_count,
                         (Hit)(2 * entries_of(index)[at].number + !search->is_certain));
    if (hit_count > 1)
        sort_hits(hits, &hit_count, index->items.count, &run->arena);
    Flow flow = FLOW_MORE;
    for (size_t i = 0; i < hit_count && flow == FLOW_MORE; i++)
        if (i == 0 || hits[i] / 2 != hits[i - 1] / 2)
            flow = visit_item(index, hits[i] / 2, hits[i] % 2 == 0, run, visitor, err);
    return flow;
}

Flow join_index_search(const JoinIndex *index, IndexSearch *searches, size_t count, Run *run,
                       IndexVisitor *visitor, Error *err) {
    if (index->has_doubtful)
        searches[count++] = (IndexSearch){{CODE_DOUBTFUL, CODE_DOUBTFUL}};
    if (index->pages)
        return join_pages_search(index->pages, searches, count, run, visitor, err);
    if (count == 1 && searches->codes.first == searches->codes.last)
        return visit_one_code(index, searches, run, visitor, err);
    return visit_merged(index, searches, count, run, visitor, err);
}
