/* Handing out the finished groups in order of first appearance, on several threads if there are many. */
#include "galaxlite/exec/aggregate/group_parts.h"
#include "galaxlite/exec/parallel.h"

enum { BLOCK_GROUPS = 2048, LEAST_SHARED_GROUPS = 8 * BLOCK_GROUPS };

/* Turns sorted rows, or addresses, back into groups. */
typedef struct RowReader {
    Sink sink;
    const GroupLayout *layout;
    Workspace workspace;
    GroupSink *next;
} RowReader;

static Flow reader_accept(Sink *sink, const Item *row, Error *err) {
    RowReader *reader = (RowReader *)sink;
    Arena *storage = &reader->workspace.storage;
    arena_rewind(storage, 0);
    Group *group = arena_zeroed(storage, reader->layout->size);
    const char *cursor = row->text.data;
    if (!group_read_keys(reader->layout, &cursor, storage, group, err))
        return FLOW_ERROR;
    group_absorb_cells(reader->layout, cursor, group, &reader->workspace);
    return reader->next->accept(reader->next, group, err);
}

static void free_reader(void *reader) { workspace_free(&((RowReader *)reader)->workspace); }

static Sink *reader_fork(Sink *sink, Worker *worker) {
    const RowReader *reader = (RowReader *)sink;
    GroupSink *next = reader->next->fork ? reader->next->fork(reader->next, worker) : NULL;
    if (!next)
        return NULL;
    RowReader *twin = worker_alloc(worker, sizeof *twin);
    *twin = (RowReader){{sink->accept}, reader->layout, {worker_run(worker)}, next};
    worker_defer(worker, free_reader, twin);
    return &twin->sink;
}

static bool has_overflowed(const GroupTable *table) {
    return table->overflow && sorter_row_count(table->overflow) > 0;
}

static Flow push_sorted(GroupTable *table, GroupSink *sink, Error *err) {
    Sorter *by_ordinal = sorter_new(table->workspace.run, SORT_ALL);
    RowReader reader = {{reader_accept, reader_fork}, table->layout, {table->workspace.run}, sink};
    Flow flow = FLOW_ERROR;
    if ((!has_overflowed(table) || group_table_merge_overflow(table, by_ordinal, err)) &&
        group_table_move(table, by_ordinal, false, err))
        flow = sorter_push(by_ordinal, &reader.sink, err);
    free_reader(&reader);
    sorter_free(by_ordinal);
    return flow;
}

/* Deals the list of groups out to threads, as items that hold their addresses. */
typedef struct GroupDealer {
    BlockSource source;
    pthread_mutex_t lock;
    const Group *next;
    uint64_t block_count;
} GroupDealer;

static Flow deal_block(BlockSource *source, BlockTurn *turn, Error *err) {
    GroupDealer *dealer = (GroupDealer *)source;
    Item *items = arena_alloc(&turn->run->arena, BLOCK_GROUPS * sizeof *items);
    size_t count = 0;
    pthread_mutex_lock(&dealer->lock);
    for (; dealer->next && count < BLOCK_GROUPS; dealer->next = dealer->next->later)
        items[count++] = (Item){.type = TYPE_HEX_BINARY, .text = {(const char *)dealer->next}};
    turn->exhausted = count == 0;
    if (count)
        *turn->number = dealer->block_count++;
    pthread_mutex_unlock(&dealer->lock);
    return sink_accept_all(turn->sink, turn->run, (Seq){items, count}, err);
}

static Flow address_accept(Sink *sink, const Item *address, Error *err) {
    GroupSink *next = ((RowReader *)sink)->next;
    return next->accept(next, (const Group *)address->text.data, err);
}

static Flow push_in_blocks(GroupTable *table, GroupSink *sink, Error *err) {
    Run *run = table->workspace.run;
    GroupDealer dealer = {{deal_block}, PTHREAD_MUTEX_INITIALIZER, table->first};
    RowReader reader = {{address_accept, reader_fork}, .next = sink};
    const Flow flow = parallel_push(&dealer.source, run->execution->threads, run, &reader.sink, err);
    pthread_mutex_destroy(&dealer.lock);
    return flow;
}

Flow group_table_push(GroupTable *table, GroupSink *sink, Error *err) {
    if (table->is_shuffled || has_overflowed(table))
        return push_sorted(table, sink, err);
    if (table->count > LEAST_SHARED_GROUPS && sink->fork)
        return push_in_blocks(table, sink, err);
    Run *run = table->workspace.run;
    const ArenaMark mark = arena_mark(&run->arena);
    Flow flow = FLOW_MORE;
    for (const Group *group = table->first; group && flow == FLOW_MORE; group = group->later) {
        flow = sink->accept(sink, group, err);
        run_release(run, mark);
    }
    return flow;
}
