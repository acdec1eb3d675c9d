/* Rows gather in a batch, which is sorted and becomes a tape when it is large. Tapes stay in memory until
 * the allowance first runs out, and go to disk from then on. Reading merges them. */
#include "galaxlite/spill/sorter.h"

#include "galaxlite/exec/parallel.h"
#include "galaxlite/spill/allowance.h"
#include "galaxlite/spill/merger.h"
#include "galaxlite/spill/sort_batch.h"

/* A batch that stays in memory is small, so that workers do the sorting as they go. */
enum { LARGEST_RESIDENT_BATCH = 8 << 20, BATCHES_PER_BUDGET = 8 };

/* Under a limit, a batch is cut back once it has twice the rows that are needed, and this many more. */
enum { TRIM_SLACK = 64 };

enum { LEAST_MERGE_WIDTH = 8 };

/* The blocks in which sorted rows are shared out among workers. */
enum { BLOCK_ROWS = 2048, BLOCK_SIZE = 256 << 10, LEAST_SHARED_ROWS = 8 * BLOCK_ROWS };

struct Sorter {
    Run *run;
    uint64_t limit, row_count;
    Buffer bound; /* If not empty, no later key is needed. */
    SortBatch batch;
    size_t resident_batch_size;

    Buffer resident, spilled; /* Tapes. */
    size_t resident_size;
    Allowance allowance;
    Spill *spill; /* NULL until it is needed. Forks borrow it. */
    bool is_fork;

    Merger *merger; /* NULL when all the rows are in the batch. */
    uint64_t rows_read;
};

typedef struct RowSource {
    BlockSource source;
    pthread_mutex_t lock; /* Guards the rest. */
    Sorter *sorter;
    uint64_t block_count;
    bool has_ended;
} RowSource;

static Tape *tapes_of(const Buffer *list) { return (Tape *)list->data; }
static size_t tape_count(const Buffer *list) { return list->length / sizeof(Tape); }
static void add_tape(Buffer *list, Tape tape) {
    buffer_append(list, (Bytes){(const char *)&tape, sizeof tape});
}

static void drop_first_tapes(Buffer *list, size_t count) {
    if (count == 0)
        return;
    for (size_t i = 0; i < count; i++)
        tape_free(&tapes_of(list)[i]);
    list->length -= count * sizeof(Tape);
    memmove(list->data, tapes_of(list) + count, list->length);
}

static void move_tapes(Buffer *from, Buffer *to) {
    buffer_append(to, buffer_bytes(from));
    from->length = 0;
}

Sorter *sorter_new(Run *run, uint64_t limit) {
    const size_t share = run->execution->memory_budget / BATCHES_PER_BUDGET;
    Sorter *sorter = memory_alloc(sizeof *sorter);
    *sorter =
        (Sorter){run, limit, .allowance = {run},
                 .resident_batch_size = share < LARGEST_RESIDENT_BATCH ? share : LARGEST_RESIDENT_BATCH};
    return sorter;
}

void sorter_free(Sorter *sorter) {
    if (!sorter)
        return;
    merger_free(sorter->merger);
    drop_first_tapes(&sorter->resident, tape_count(&sorter->resident));
    drop_first_tapes(&sorter->spilled, tape_count(&sorter->spilled));
    buffer_free(&sorter->resident);
    buffer_free(&sorter->spilled);
    buffer_free(&sorter->bound);
    sort_batch_free(&sorter->batch);
    allowance_release(&sorter->allowance);
    if (!sorter->is_fork)
        spill_free(sorter->spill);
    memory_free(sorter);
}

static Spill *spill_of(Sorter *sorter) {
    if (!sorter->spill)
        sorter->spill = spill_new();
    return sorter->spill;
}

Sorter *sorter_fork(Sorter *sorter, Run *worker) {
    Sorter *fork = sorter_new(worker, sorter->limit);
    fork->spill = spill_of(sorter);
    fork->is_fork = true;
    return fork;
}

uint64_t sorter_row_count(const Sorter *sorter) { return sorter->row_count; }

bool sorter_wants(const Sorter *sorter, Bytes key) {
    return sorter->bound.length == 0 || bytes_compare(key, buffer_bytes(&sorter->bound)) < 0;
}

static size_t blob_size(const Sorter *sorter) {
    return tape_blob_size(sorter->run->execution->memory_budget);
}

static void split_row(Bytes row, Bytes *key, Bytes *value) {
    const char *cursor = row.data;
    *key = counted_read(&cursor);
    *value = bytes_from(row, (size_t)(cursor - row.data));
}

/* Returns how many of its rows are within the limit. */
static size_t sort_batch(Sorter *sorter) {
    sort_batch_sort(&sorter->batch);
    if (sort_batch_count(&sorter->batch) < sorter->limit)
        return sort_batch_count(&sorter->batch);
    sorter->bound.length = 0;
    buffer_append(&sorter->bound, row_key(sort_batch_row(&sorter->batch, sorter->limit - 1)));
    return sorter->limit;
}

static void trim_batch(Sorter *sorter) {
    SortBatch kept = {0};
    for (size_t i = 0, count = sort_batch(sorter); i < count; i++) {
        Bytes key, value;
        split_row(sort_batch_row(&sorter->batch, i), &key, &value);
        sort_batch_add(&kept, key, value);
    }
    sort_batch_free(&sorter->batch);
    sorter->batch = kept;
}

static void seal_resident(Sorter *sorter) {
    Tape tape = {0};
    buffer_reserve(&tape.tail, sorter->batch.rows.length + VARINT_MAX_LENGTH);
    for (size_t i = 0, count = sort_batch(sorter); i < count; i++)
        tape_append(&tape, sort_batch_row(&sorter->batch, i));
    add_tape(&sorter->resident, tape);
    sorter->resident_size += tape.tail.length;
    sort_batch_clear(&sorter->batch);
}

static bool write_row(const Sorter *sorter, Tape *tape, Bytes row, Error *err) {
    tape_append(tape, row);
    return tape->tail.length < blob_size(sorter) || tape_spill(tape, err);
}

/* The sorter takes the tape over, even when it could not be written. */
static bool end_spilled(Sorter *sorter, Tape tape, bool is_written, Error *err) {
    is_written = is_written && tape_spill(&tape, err);
    buffer_free(&tape.tail);
    add_tape(&sorter->spilled, tape);
    return is_written;
}

static bool seal_spilled(Sorter *sorter, Error *err) {
    Tape tape = {spill_of(sorter)};
    bool is_written = true;
    for (size_t i = 0, count = sort_batch(sorter); i < count && is_written; i++)
        is_written = write_row(sorter, &tape, sort_batch_row(&sorter->batch, i), err);
    sort_batch_clear(&sorter->batch);
    return end_spilled(sorter, tape, is_written, err);
}

/* Merges the first tapes of a list into a new one on disk. */
static bool merge_to_disk(Sorter *sorter, Buffer *list, size_t count, Error *err) {
    Merger *merger = merger_new(tapes_of(list), count);
    Tape tape = {spill_of(sorter)};
    Bytes row;
    Step step;
    while ((step = merger_next(merger, &row, err)) == STEP_ITEM && write_row(sorter, &tape, row, err))
        continue;
    merger_free(merger);
    drop_first_tapes(list, count);
    return end_spilled(sorter, tape, step == STEP_END, err);
}

static bool spill_all(Sorter *sorter, Error *err) {
    const size_t resident_count = tape_count(&sorter->resident);
    sorter->resident_size = 0;
    return (resident_count == 0 || merge_to_disk(sorter, &sorter->resident, resident_count, err)) &&
           (sort_batch_count(&sorter->batch) == 0 || seal_spilled(sorter, err));
}

static bool has_spilled(const Sorter *sorter) { return sorter->spilled.length != 0; }

bool sorter_add(Sorter *sorter, Bytes key, Bytes value, Error *err) {
    sort_batch_add(&sorter->batch, key, value);
    sorter->row_count++;
    const size_t count = sort_batch_count(&sorter->batch);
    if (count > TRIM_SLACK && (count - TRIM_SLACK) / 2 >= sorter->limit)
        trim_batch(sorter);
    const size_t batch_size = sort_batch_memory(&sorter->batch);
    if (!allowance_covers(&sorter->allowance, batch_size + sorter->resident_size))
        return spill_all(sorter, err);
    if (batch_size > sorter->resident_batch_size && !has_spilled(sorter))
        seal_resident(sorter);
    return true;
}

/* Afterwards every row is on a tape, and the allowance is no more than the resident ones need. */
static bool seal_last_batch(Sorter *sorter, bool to_disk, Error *err) {
    if (to_disk && !spill_all(sorter, err))
        return false;
    if (sort_batch_count(&sorter->batch))
        seal_resident(sorter);
    sort_batch_free(&sorter->batch);
    allowance_release(&sorter->allowance);
    return allowance_covers(&sorter->allowance, sorter->resident_size) || spill_all(sorter, err);
}

bool sorter_join(Sorter *sorter, Sorter *fork, Error *err) {
    if (!seal_last_batch(fork, has_spilled(sorter) || has_spilled(fork), err))
        return false;
    move_tapes(&fork->resident, &sorter->resident);
    move_tapes(&fork->spilled, &sorter->spilled);
    sorter->row_count += fork->row_count;
    sorter->resident_size += fork->resident_size;
    sorter->allowance.granted += fork->allowance.granted;
    fork->allowance.granted = 0;
    return true;
}

/* A blob of each tape is in memory during a merge, so a great many are first merged in part. */
static bool narrow_merge(Sorter *sorter, Error *err) {
    size_t width = sorter->run->execution->memory_budget / 2 / blob_size(sorter);
    width = width < LEAST_MERGE_WIDTH ? LEAST_MERGE_WIDTH : width;
    while (tape_count(&sorter->spilled) > width) {
        const size_t needed = tape_count(&sorter->spilled) - width + 1;
        if (!merge_to_disk(sorter, &sorter->spilled, needed < width ? needed : width, err))
            return false;
    }
    return true;
}

bool sorter_finish(Sorter *sorter, Error *err) {
    if (sorter->row_count > sorter->limit)
        sorter->row_count = sorter->limit;
    if (!has_spilled(sorter) && sorter->resident.length == 0) {
        sort_batch_sort(&sorter->batch);
        return true;
    }
    if (!seal_last_batch(sorter, has_spilled(sorter), err) || !narrow_merge(sorter, err))
        return false;
    move_tapes(&sorter->resident, &sorter->spilled);
    sorter->merger = merger_new(tapes_of(&sorter->spilled), tape_count(&sorter->spilled));
    return true;
}

Step sorter_next(Sorter *sorter, Bytes *key, Bytes *value, Error *err) {
    if (sorter->rows_read == sorter->row_count)
        return STEP_END;
    Bytes row;
    if (!sorter->merger)
        row = sort_batch_row(&sorter->batch, sorter->rows_read);
    else if (merger_next(sorter->merger, &row, err) == STEP_ERROR)
        return STEP_ERROR;
    sorter->rows_read++;
    split_row(row, key, value);
    return STEP_ITEM;
}

static Item value_item(Bytes value) { return (Item){.type = TYPE_HEX_BINARY, .text = value}; }

static Step take_block(RowSource *rows, Arena *arena, Seq *block, Error *err) {
    Item *items = arena_alloc(arena, BLOCK_ROWS * sizeof *items);
    size_t count = 0, size = 0;
    Step step = STEP_ITEM;
    Bytes key, value;
    while (count < BLOCK_ROWS && size < BLOCK_SIZE &&
           (step = sorter_next(rows->sorter, &key, &value, err)) == STEP_ITEM) {
        items[count++] = value_item(arena_copy_bytes(arena, value));
        size += value.length;
    }
    *block = (Seq){items, count};
    return step;
}

static Flow push_block(BlockSource *source, BlockTurn *turn, Error *err) {
    RowSource *rows = (RowSource *)source;
    Seq block = EMPTY_SEQ;
    Step step = STEP_END;
    pthread_mutex_lock(&rows->lock);
    turn->exhausted = rows->has_ended;
    if (!turn->exhausted) {
        *turn->number = rows->block_count++;
        step = take_block(rows, &turn->run->arena, &block, err);
        rows->has_ended = step != STEP_ITEM;
    }
    pthread_mutex_unlock(&rows->lock);
    return step == STEP_ERROR ? FLOW_ERROR : sink_accept_all(turn->sink, turn->run, block, err);
}

static Flow push_in_blocks(Sorter *sorter, Sink *sink, Error *err) {
    RowSource rows = {{push_block}, PTHREAD_MUTEX_INITIALIZER, sorter};
    const Flow flow = parallel_push(&rows.source, sorter->run->execution->threads, sorter->run, sink, err);
    pthread_mutex_destroy(&rows.lock);
    return flow;
}

Flow sorter_push(Sorter *sorter, Sink *sink, Error *err) {
    Run *run = sorter->run;
    if (!sorter_finish(sorter, err))
        return FLOW_ERROR;
    if (run->execution->threads > 1 && sorter->row_count > LEAST_SHARED_ROWS)
        return push_in_blocks(sorter, sink, err);
    const ArenaMark mark = arena_mark(&run->arena);
    Bytes key, value;
    Step step;
    while ((step = sorter_next(sorter, &key, &value, err)) == STEP_ITEM) {
        const Item item = value_item(value);
        const Flow flow = sink_accept(sink, &item, err);
        run_release(run, mark);
        if (flow != FLOW_MORE)
            return flow;
    }
    return step == STEP_END ? FLOW_MORE : FLOW_ERROR;
}
