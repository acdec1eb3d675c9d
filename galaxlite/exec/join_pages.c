#include "galaxlite/exec/join_pages.h"

#include "galaxlite/spill/encoding.h"
#include "galaxlite/spill/sorter.h"
#include "galaxlite/spill/spill.h"

#include <endian.h>

enum { PAGE_SIZE = 3 << 10, RECENT_PAGE_COUNT = 16 };

struct JoinPages {
    Run *run;
    Sorter *sorter;
    uint64_t row_count;
    Buffer scratch;
    Spill *spill;
    Buffer last_codes; /* A uint64_t for each page. */
    uint64_t identity;
};

JoinPages *join_pages_new(Run *run) {
    JoinPages *pages = memory_alloc(sizeof *pages);
    *pages =
        (JoinPages){run, sorter_new(run, SORT_ALL), .spill = spill_new(), .identity = tree_next_rank().order};
    return pages;
}

void join_pages_free(JoinPages *pages) {
    if (!pages)
        return;
    spill_free(pages->spill);
    buffer_free(&pages->last_codes);
    memory_free(pages);
}

bool join_pages_add(JoinPages *pages, uint64_t code, uint64_t number, const Item *item, Error *err) {
    const uint64_t key[] = {htobe64(code), htobe64(pages->row_count++)};
    pages->scratch.length = 0;
    varint_append(&pages->scratch, number);
    if (!item_encode(&pages->scratch, item, &pages->run->arena))
        run_pin(pages->run);
    return sorter_add(pages->sorter, (Bytes){(const char *)key, sizeof key}, buffer_bytes(&pages->scratch),
                      err);
}

/* A page is a list of rows: a code, then the item's number and the item, counted. */
static bool write_page(JoinPages *pages, uint64_t last_code, Error *err) {
    uint64_t number;
    buffer_append(&pages->last_codes, (Bytes){(const char *)&last_code, sizeof last_code});
    const bool written = spill_append(pages->spill, buffer_bytes(&pages->scratch), &number, err);
    pages->scratch.length = 0;
    return written;
}

static bool write_pages(JoinPages *pages, Error *err) {
    if (!sorter_finish(pages->sorter, err))
        return false;
    Buffer *page = &pages->scratch;
    page->length = 0;
    uint64_t code = 0;
    Bytes key;
    Bytes value;
    Step step;
    while ((step = sorter_next(pages->sorter, &key, &value, err)) == STEP_ITEM) {
        memcpy(&code, key.data, sizeof code);
        code = be64toh(code);
        buffer_append(page, (Bytes){(const char *)&code, sizeof code});
        counted_append(page, value);
        if (page->length >= PAGE_SIZE && !write_page(pages, code, err))
            return false;
    }
    return step == STEP_END && (!page->length || write_page(pages, code, err));
}

bool join_pages_seal(JoinPages *pages, bool is_complete, Error *err) {
    const bool succeeded = !is_complete || write_pages(pages, err);
    sorter_free(pages->sorter);
    buffer_free(&pages->scratch);
    return succeeded;
}

/* Probes often come in the order of their keys, so each run keeps the pages that it read last. */
typedef struct RecentPage {
    uint64_t identity, number;
    Buffer rows;
} RecentPage;

static void free_recent_pages(void *state) {
    for (size_t i = 0; i < RECENT_PAGE_COUNT; i++)
        buffer_free(&((RecentPage *)state)[i].rows);
}

static const StateKind recent_pages_kind = {RECENT_PAGE_COUNT * sizeof(RecentPage), free_recent_pages};

/* Lends the page until the run's next read. */
static bool read_page(const JoinPages *pages, uint64_t number, Run *run, Bytes *rows, Error *err) {
    RecentPage *recent = run_state(run, &recent_pages_kind);
    recent += (number + pages->identity) % RECENT_PAGE_COUNT;
    if (recent->identity != pages->identity || recent->number != number) {
        recent->identity = recent->rows.length = 0;
        if (!spill_read(pages->spill, number, &recent->rows, err))
            return false;
        recent->identity = pages->identity;
        recent->number = number;
    }
    *rows = buffer_bytes(&recent->rows);
    return true;
}

static size_t page_count(const JoinPages *pages) { return pages->last_codes.length / sizeof(uint64_t); }

static size_t first_page_with(const JoinPages *pages, uint64_t code) {
    size_t low = 0;
    size_t high = page_count(pages);
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (((const uint64_t *)pages->last_codes.data)[middle] < code)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Stands at a row. Those of one code are in the order of adding. */
typedef struct Cursor {
    size_t page, offset, next_offset;
    bool is_at_end;
    uint64_t code, number;
} Cursor;

/* Moves to the next row whose code is at least `least`. */
static bool advance(Cursor *cursor, uint64_t least, const JoinPages *pages, Run *run, Error *err) {
    for (; cursor->page < page_count(pages); cursor->page++, cursor->next_offset = 0) {
        Bytes rows;
        if (!read_page(pages, cursor->page, run, &rows, err))
            return false;
        while (cursor->next_offset < rows.length) {
            const char *at = rows.data + cursor->next_offset;
            memcpy(&cursor->code, at, sizeof cursor->code);
            at += sizeof cursor->code;
            const char *row = counted_read(&at).data;
            cursor->next_offset = (size_t)(at - rows.data);
            if (cursor->code >= least) {
                cursor->number = varint_read(&row);
                cursor->offset = (size_t)(row - rows.data);
                return true;
            }
        }
    }
    cursor->is_at_end = true;
    return true;
}

typedef struct Cursors {
    Cursor *items;
    size_t count;
} Cursors;

/* Adds a cursor for each code of the range that has rows. */
static bool open_cursors(const JoinPages *pages, CodeRange codes, Run *run, Cursors *cursors, Error *err) {
    for (uint64_t least = codes.first;;) {
        Cursor cursor = {first_page_with(pages, least)};
        if (!advance(&cursor, least, pages, run, err))
            return false;
        if (cursor.is_at_end || cursor.code > codes.last)
            return true;
        ARENA_APPEND(&run->arena, cursors->items, cursors->count, cursor);
        if (cursor.code == codes.last)
            return true;
        least = cursor.code + 1;
    }
}

/* Decodes the earliest item, and moves past it every cursor that is at it. */
static bool take_earliest(const JoinPages *pages, Cursors *cursors, Run *run, Item *item, Error *err) {
    Cursor earliest = cursors->items[0];
    for (size_t i = 1; i < cursors->count; i++)
        if (cursors->items[i].number < earliest.number)
            earliest = cursors->items[i];
    Bytes rows;
    if (!read_page(pages, earliest.page, run, &rows, err))
        return false;
    const char *encoded = rows.data + earliest.offset;
    if (!item_decode(&encoded, &run->arena, item, err))
        return false;
    for (size_t i = 0; i < cursors->count;) {
        Cursor *cursor = &cursors->items[i];
        const uint64_t code = cursor->code;
        if (cursor->number != earliest.number)
            i++;
        else if (!advance(cursor, code, pages, run, err))
            return false;
        else if (cursor->is_at_end || cursor->code != code)
            *cursor = cursors->items[--cursors->count];
    }
    return true;
}

Flow join_pages_search(const JoinPages *pages, const IndexSearch *searches, size_t count, Run *run,
                       IndexVisitor *visitor, Error *err) {
    Cursors cursors = {0};
    for (size_t i = 0; i < count; i++)
        if (!open_cursors(pages, searches[i].codes, run, &cursors, err))
            return FLOW_ERROR;
    const ArenaMark mark = arena_mark(&run->arena);
    Flow flow = FLOW_MORE;
    while (cursors.count && flow == FLOW_MORE) {
        Item item;
        flow = take_earliest(pages, &cursors, run, &item, err) ? visitor->visit(visitor, &item, false, err)
                                                               : FLOW_ERROR;
        run_release(run, mark);
    }
    return flow;
}
