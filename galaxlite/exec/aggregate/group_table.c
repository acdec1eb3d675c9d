#include "galaxlite/exec/aggregate/group_table.h"

#include "base/hash.h"
#include "galaxlite/cluster/channel.h"
#include "galaxlite/exec/deferred.h"

enum { FIRST_SLOT_COUNT = 16, BLOCK_GROUPS = 2048, LEAST_SHARED_GROUPS = 8 * BLOCK_GROUPS };

/* The ordinal of a group that another has taken in. It is below every true one. */
enum { ABSORBED = 0 };

/* While the parts of overflowed groups are merged, the table is emptied at about this size. */
enum { MERGE_BATCH_SIZE = 64 << 10 };

typedef struct Failure {
    uint64_t ordinal;
    Error error;
} Failure;

/* Turns sorted rows back into groups. */
typedef struct RowReader {
    Sink sink;
    const GroupLayout *layout;
    Workspace workspace;
    GroupSink *next;
} RowReader;

GroupLayout group_layout(uint32_t key_count, const Collation *const *collations) {
    return (GroupLayout){key_count, 0, collations, NULL, sizeof(Group) + key_count * sizeof(Item)};
}

void group_layout_add(GroupLayout *layout, TotalKind kind, const Expr *call, Arena *arena) {
    const Column column = {accumulator_of(kind), call->statics->module->default_collation, call->span,
                           layout->size};
    ARENA_APPEND(arena, layout->columns, layout->column_count, column);
    layout->size += sizeof(Cell) + column.accumulator->size;
}

GroupTable group_table_new(const GroupLayout *layout, Run *run) {
    return (GroupTable){layout, {run}, .allowance = {run}, .seed = hash_seed()};
}

void group_table_clear(GroupTable *table) {
    arena_rewind(&table->workspace.storage, 0);
    allowance_release(&table->allowance);
    memory_free(table->slots);
    table->slots = NULL;
    table->slot_count = table->count = table->adopted_size = 0;
    table->first = table->last = NULL;
}

void group_table_free(GroupTable *table) {
    group_table_clear(table);
    workspace_free(&table->workspace);
    sorter_free(table->overflow);
    buffer_free(&table->key);
    buffer_free(&table->row);
}

static inline Comparer key_comparer(const GroupTable *table, uint32_t index) {
    return (Comparer){table->layout->collations[index], table->workspace.run->execution->implicit_zone};
}

uint64_t group_table_hash(const GroupTable *table, const Item *keys) {
    uint64_t hash = table->seed;
    for (uint32_t i = 0; i < table->layout->key_count; i++)
        hash = is_absent_key(&keys[i]) ? hash_word(hash, i)
                                       : atomic_hash(hash, &keys[i], key_comparer(table, i));
    return hash;
}

static inline bool same_key(const GroupTable *table, uint32_t index, const Item *a, const Item *b) {
    if (type_is_integer(a->type) && type_is_integer(b->type))
        return a->integer == b->integer;
    if (type_is_textual(a->type) && type_is_textual(b->type) && !table->layout->collations[index])
        return bytes_equal(a->text, b->text);
    if (is_absent_key(a) || is_absent_key(b))
        return a->type == b->type;
    return atomic_same_value(a, b, key_comparer(table, index));
}

static inline bool same_keys(const GroupTable *table, const Item *a, const Item *b) {
    for (uint32_t i = 0; i < table->layout->key_count; i++)
        if (!same_key(table, i, &a[i], &b[i]))
            return false;
    return true;
}

/* The keys' own slot, or the free one that they would get. */
static inline GroupSlot *find_slot(const GroupTable *table, uint64_t hash, const Item *keys) {
    const size_t mask = table->slot_count - 1;
    for (size_t i = hash & mask;; i = (i + 1) & mask) {
        GroupSlot *slot = &table->slots[i];
        if (!slot->group || (slot->hash == hash && same_keys(table, keys, slot->group->keys)))
            return slot;
    }
}

static void grow_slots(GroupTable *table) {
    const size_t count = table->slot_count ? 2 * table->slot_count : FIRST_SLOT_COUNT;
    /* Not calloc's pages, which would fault twice: once to be read, and again to be written. */
    GroupSlot *slots = memory_alloc(memory_product(count, sizeof *slots));
    explicit_bzero(slots, count * sizeof *slots);
    for (size_t i = 0; i < table->slot_count; i++) {
        if (!table->slots[i].group)
            continue;
        size_t place = table->slots[i].hash & (count - 1);
        while (slots[place].group)
            place = (place + 1) & (count - 1);
        slots[place] = table->slots[i];
    }
    memory_free(table->slots);
    table->slots = slots;
    table->slot_count = count;
}

static inline void make_free_slot(GroupTable *table) {
    if (3 * table->count >= 2 * table->slot_count)
        grow_slots(table);
}

static void copy_keys(GroupTable *table, Group *group, const Item *keys) {
    for (uint32_t i = 0; i < table->layout->key_count; i++)
        group->keys[i] = is_absent_key(&keys[i]) ? keys[i] : atomic_copy(&keys[i], &table->workspace.storage);
}

static Group *add_group(GroupTable *table, GroupSlot *slot, uint64_t hash, const Item *keys) {
    Group *group = arena_zeroed(&table->workspace.storage, table->layout->size);
    copy_keys(table, group, keys);
    group->ordinal = run_next_ordinal(table->workspace.run) + 1;
    *(table->last ? &table->last->later : &table->first) = group;
    table->last = group;
    table->count++;
    *slot = (GroupSlot){hash, group};
    return group;
}

bool group_table_has(const GroupTable *table, const Item *keys) {
    return table->count && find_slot(table, group_table_hash(table, keys), keys)->group;
}

/* The text of a key lies just behind its group. */
static inline void prefetch_group(const GroupTable *table, const Group *group) {
    enum { CACHE_LINE = 64, KEY_TEXT = 128 };
    for (size_t offset = 0; offset < table->layout->size + KEY_TEXT; offset += CACHE_LINE)
        __builtin_prefetch((const char *)group + offset);
}

void group_table_prefetch_group(const GroupTable *table, uint64_t hash) {
    const size_t mask = table->slot_count - 1;
    size_t i = hash & mask;
    while (table->slots[i].group && table->slots[i].hash != hash)
        i = (i + 1) & mask;
    if (table->slots[i].group)
        prefetch_group(table, table->slots[i].group);
}

Group *group_table_enter(GroupTable *table, const Item *keys) {
    return group_table_enter_hashed(table, group_table_hash(table, keys), keys);
}

Group *group_table_enter_hashed(GroupTable *table, uint64_t hash, const Item *keys) {
    make_free_slot(table);
    GroupSlot *slot = find_slot(table, hash, keys);
    return slot->group ? slot->group : add_group(table, slot, hash, keys);
}

static void note_failure(Cell *cell, const Failure *failure, Arena *storage) {
    if (!cell->failure || failure->ordinal < cell->failure->ordinal)
        cell->failure = arena_copy(storage, failure, sizeof *failure);
}

void group_defer_error(GroupTable *table, Group *group, const Column *column, const Error *error) {
    const Failure failure = {run_next_ordinal(table->workspace.run), *error};
    note_failure(group_cell(group, column), &failure, &table->workspace.storage);
}

bool group_outcome(const Group *group, const Column *column, Run *run, Seq *outcome, Error *err) {
    const Cell *cell = group_cell(group, column);
    if (cell->failure)
        *err = cell->failure->error;
    else if (column->accumulator->finish(cell->state, run, outcome, err))
        return true;
    else if (column->accumulator == &all_accumulator || column->accumulator == &first_accumulator)
        return false;
    error_locate(err, column->span);
    *outcome = seq_of(&run->arena, deferred_error(err, &run->arena));
    return true;
}

static void save_cells(const GroupLayout *layout, const Group *group, Buffer *row) {
    for (uint32_t i = 0; i < layout->column_count; i++) {
        const Cell *cell = group_cell(group, &layout->columns[i]);
        counted_append(row, (Bytes){(const char *)cell->failure, cell->failure ? sizeof(Failure) : 0});
        layout->columns[i].accumulator->save(cell->state, row);
    }
}

/* A row is the ordinal, the keys, and each cell's failure and state. */
static Bytes save_group(GroupTable *table, const Group *group) {
    const GroupLayout *layout = table->layout;
    Buffer *row = &table->row;
    row->length = 0;
    varint_append(row, group->ordinal);
    for (uint32_t i = 0; i < layout->key_count; i++)
        item_encode(row, &group->keys[i], NULL);
    save_cells(layout, group, row);
    return buffer_bytes(row);
}

static bool read_keys(const GroupLayout *layout, const char **cursor, Arena *arena, Group *group,
                      Error *err) {
    group->ordinal = varint_read(cursor);
    for (uint32_t i = 0; i < layout->key_count; i++)
        if (!item_decode(cursor, arena, &group->keys[i], err))
            return false;
    return true;
}

static void absorb_cells(const GroupLayout *layout, const char *cursor, Group *group, Workspace *workspace) {
    for (uint32_t i = 0; i < layout->column_count; i++) {
        const Column *column = &layout->columns[i];
        Cell *cell = group_cell(group, column);
        const Bytes saved = counted_read(&cursor);
        Failure failure;
        if (saved.length)
            note_failure(cell, memcpy(&failure, saved.data, sizeof failure), &workspace->storage);
        column->accumulator->absorb(cell->state, &cursor, column->collation, workspace);
    }
}

/* Equal keys may differ in type or spelling, and those of the first appearance are the group's. */
static bool absorb_row(GroupTable *table, Bytes row, Error *err) {
    Arena *scratch = &table->workspace.run->arena;
    const ArenaMark mark = arena_mark(scratch);
    Group *part = arena_alloc(scratch, table->layout->size);
    const char *cursor = row.data;
    if (!read_keys(table->layout, &cursor, scratch, part, err))
        return false;
    const size_t known = table->count;
    Group *group = group_table_enter(table, part->keys);
    if (table->count == known && part->ordinal < group->ordinal)
        copy_keys(table, group, part->keys);
    if (table->count != known || part->ordinal < group->ordinal)
        group->ordinal = part->ordinal;
    absorb_cells(table->layout, cursor, group, &table->workspace);
    table->is_shuffled = true;
    arena_rewind(scratch, mark);
    return true;
}

static bool move_groups(GroupTable *table, Sorter *sorter, bool by_hash, Error *err) {
    for (const Group *group = table->first; group; group = group->later) {
        table->key.length = 0;
        if (by_hash)
            sorter_key_word(&table->key, group_table_hash(table, group->keys));
        sorter_key_number(&table->key, group->ordinal);
        if (!sorter_add(sorter, buffer_bytes(&table->key), save_group(table, group), err))
            return false;
    }
    group_table_clear(table);
    return true;
}

static Sorter *overflow_of(GroupTable *table) {
    if (!table->overflow)
        table->overflow = sorter_new(table->workspace.run, SORT_ALL);
    return table->overflow;
}

bool group_table_overflow(GroupTable *table, Error *err) {
    return move_groups(table, overflow_of(table), true, err);
}

GroupTable group_table_fork(GroupTable *table, Run *worker) {
    GroupTable fork = group_table_new(table->layout, worker);
    fork.overflow = sorter_fork(overflow_of(table), worker);
    return fork;
}

static void free_storage(void *storage) { arena_free(storage); }

static void adopt_storage(GroupTable *table, GroupTable *fork) {
    Arena *own = &table->workspace.storage, *other = &fork->workspace.storage;
    table->adopted_size += arena_mark(other) + fork->adopted_size;
    arena_defer(own, free_storage, arena_copy(own, other, sizeof *other));
    *other = (Arena){0};
}

static void exchange_slots(GroupTable *a, GroupTable *b) {
    const GroupTable old = *a;
    a->slots = b->slots, a->slot_count = b->slot_count, a->count = b->count;
    b->slots = old.slots, b->slot_count = old.slot_count, b->count = old.count;
}

/* Of two groups with equal keys, the one that appeared first takes in the other. */
static void adopt_group(GroupTable *table, GroupSlot adopted) {
    make_free_slot(table);
    GroupSlot *slot = find_slot(table, adopted.hash, adopted.group->keys);
    if (!slot->group) {
        *slot = adopted;
        table->count++;
        return;
    }
    Group *later = adopted.group;
    if (later->ordinal < slot->group->ordinal) {
        later = slot->group;
        slot->group = adopted.group;
    }
    table->row.length = 0;
    save_cells(table->layout, later, &table->row);
    absorb_cells(table->layout, table->row.data, slot->group, &table->workspace);
    later->ordinal = ABSORBED;
}

static void adopt_slots(GroupTable *table, const GroupTable *fork) {
    enum { LOOKAHEAD = 16 };
    for (size_t i = 0; i < fork->slot_count; i++) {
        const GroupSlot *coming = &fork->slots[(i + LOOKAHEAD) & (fork->slot_count - 1)];
        if (coming->group) {
            prefetch_group(table, coming->group);
            group_table_prefetch_group(table, coming->hash);
        }
        if (fork->slots[i].group)
            adopt_group(table, fork->slots[i]);
    }
}

static void merge_lists(GroupTable *table, Group *other) {
    Group *own = table->first, **link = &table->first;
    while (own || other) {
        Group **from = own && (!other || own->ordinal < other->ordinal) ? &own : &other;
        Group *group = *from;
        *from = group->later;
        if (group->ordinal == ABSORBED)
            continue;
        *link = table->last = group;
        link = &group->later;
    }
    *link = NULL;
}

bool group_table_join(GroupTable *table, GroupTable *fork, Error *err) {
    if (fork->count) {
        adopt_storage(table, fork);
        if (fork->count > table->count)
            exchange_slots(table, fork);
        adopt_slots(table, fork);
        merge_lists(table, fork->first);
        table->is_shuffled |= fork->is_shuffled;
        group_table_clear(fork);
    }
    return group_table_make_room(table, err) && sorter_join(table->overflow, fork->overflow, err);
}

/* The parts of a group are neighbours in the overflow, so it is whole once the hash has changed. */
static bool merge_overflow(GroupTable *table, Sorter *by_ordinal, Error *err) {
    if (!group_table_overflow(table, err) || !sorter_finish(table->overflow, err))
        return false;
    uint64_t hash = 0;
    Bytes key, row;
    Step step;
    while ((step = sorter_next(table->overflow, &key, &row, err)) == STEP_ITEM) {
        const bool is_batch_done = arena_mark(&table->workspace.storage) > MERGE_BATCH_SIZE &&
                                   memcmp(&hash, key.data, sizeof hash) != 0;
        memcpy(&hash, key.data, sizeof hash);
        if ((is_batch_done && !move_groups(table, by_ordinal, false, err)) || !absorb_row(table, row, err))
            return false;
    }
    sorter_free(table->overflow);
    table->overflow = NULL;
    return step == STEP_END;
}

static Flow reader_accept(Sink *sink, const Item *row, Error *err) {
    RowReader *reader = (RowReader *)sink;
    Arena *storage = &reader->workspace.storage;
    arena_rewind(storage, 0);
    Group *group = arena_zeroed(storage, reader->layout->size);
    const char *cursor = row->text.data;
    if (!read_keys(reader->layout, &cursor, storage, group, err))
        return FLOW_ERROR;
    absorb_cells(reader->layout, cursor, group, &reader->workspace);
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
    if ((!has_overflowed(table) || merge_overflow(table, by_ordinal, err)) &&
        move_groups(table, by_ordinal, false, err))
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

static void recode_failure(Bytes saved, Channel *channel, Buffer *out) {
    Failure failure;
    Buffer portable = {0};
    if (exchange_is_remote(channel->portable.cluster->exchange)) {
        memcpy(&failure, saved.data, sizeof failure);
        varint_append(&portable, failure.ordinal);
        error_export(&portable, &failure.error, &channel->portable);
        counted_append(out, buffer_bytes(&portable));
    } else {
        failure.ordinal = varint_read(&saved.data);
        error_import(&saved.data, &channel->portable, &failure.error);
        counted_append(out, (Bytes){(const char *)&failure, sizeof failure});
    }
    buffer_free(&portable);
}

/* Into the channel's row. What needs no change is read into a throwaway group, to find its end. */
static bool recode_row(const GroupLayout *layout, Bytes row, Channel *channel, Workspace *throwaway,
                       Error *err) {
    Buffer *out = &channel->row;
    Group *group = arena_zeroed(&throwaway->storage, layout->size);
    const char *cursor = row.data;
    if (!read_keys(layout, &cursor, &throwaway->storage, group, err))
        return false;
    buffer_append(out, bytes_slice(row, 0, (size_t)(cursor - row.data)));
    for (const Column *column = layout->columns; column < layout->columns + layout->column_count; column++) {
        const Bytes failure = counted_read(&cursor);
        if (failure.length)
            recode_failure(failure, channel, out);
        else
            counted_append(out, failure);
        const char *state = cursor;
        if (!column->accumulator->recode) {
            column->accumulator->absorb(group_cell(group, column)->state, &cursor, column->collation,
                                        throwaway);
            buffer_append(out, (Bytes){state, (size_t)(cursor - state)});
        } else if (!column->accumulator->recode(&cursor, out, channel, err)) {
            return false;
        }
    }
    return true;
}

static bool holds_addresses(const GroupLayout *layout, const Group *group) {
    for (const Column *column = layout->columns; column < layout->columns + layout->column_count; column++)
        if (column->accumulator->recode || group_has_failed(group, column))
            return true;
    return false;
}

static bool append_row(GroupTable *table, Bytes row, bool needs_recoding, Channel *channel, Error *err) {
    if (!needs_recoding) {
        buffer_append(&channel->row, row);
        return true;
    }
    Workspace throwaway = {table->workspace.run};
    const bool ok = recode_row(table->layout, row, channel, &throwaway, err);
    workspace_free(&throwaway);
    return ok;
}

typedef struct GroupSender {
    GroupSink sink;
    GroupTable *table;
    Channel *channel;
} GroupSender;

/* A row that is sent starts with whether it has been recoded. */
static Flow send_group(GroupSink *sink, const Group *group, Error *err) {
    const GroupSender *sender = (GroupSender *)sink;
    Channel *channel = sender->channel;
    const bool needs_recoding = holds_addresses(sender->table->layout, group);
    channel->row.length = 0;
    buffer_append_char(&channel->row, (char)needs_recoding);
    return append_row(sender->table, save_group(sender->table, group), needs_recoding, channel, err) &&
                   channel_send(channel, buffer_bytes(&channel->row), err)
               ? FLOW_MORE
               : FLOW_ERROR;
}

bool group_table_send(GroupTable *fork, Channel *channel, Error *err) {
    GroupSender sender = {{send_group}, fork, channel};
    return group_table_push(fork, &sender.sink, err) != FLOW_ERROR;
}

bool group_table_receive(GroupTable *table, Channel *channel, Bytes row, Error *err) {
    channel->row.length = 0;
    return append_row(table, bytes_from(row, 1), row.data[0], channel, err) &&
           absorb_row(table, buffer_bytes(&channel->row), err) && group_table_make_room(table, err);
}
