/* The `group by` clause. Each total, and each variable that is regrouped whole, is a column of a GroupTable.
 */
#include "galaxlite/exec/aggregate/group_queue.h"
#include "galaxlite/exec/deferred.h"
#include "galaxlite/exec/flwor/clause.h"
#include "galaxlite/plan/properties.h"

typedef struct Grouper Grouper;
struct Grouper {
    TupleSink stage;
    GroupTable table;
    Item *keys; /* Of the current tuple. */
    bool may_queue;
    GroupQueue queue;

    /* Of a twin. */
    Gatherer gatherer;
    Grouper *original;
};

typedef struct ColumnSink {
    Sink sink;
    GroupTable *table;
    Group *group;
    const Column *column;
} ColumnSink;

typedef struct GroupReader {
    GroupSink sink;
    const Clause *clause;
    TupleSink *next;
} GroupReader;

static bool atomize_key(const Scope *scope, const Variable *variable, Item *key, Error *err) {
    Seq value;
    if (!seq_atomize(*slot_of(scope, variable), &scope->run->arena, &value, err))
        return error_locate(err, variable->span);
    if (value.count > 1)
        return fail(err, "XPTY0004", variable->span, "the grouping key $%.*s has %zu values, not one",
                    BYTES_ARG(variable->name.local), value.count);
    *key = value.count ? *value.items : ABSENT_KEY;
    return true;
}

static inline bool read_key(const Scope *scope, const Variable *variable, Item *key, Error *err) {
    const Seq *value = slot_of(scope, variable);
    if (value->count != 1 || !type_is_atomic(value->items->type))
        return atomize_key(scope, variable, key, err);
    *key = *value->items;
    return true;
}

static Flow column_accept(Sink *sink, const Item *item, Error *err) {
    const ColumnSink *self = (ColumnSink *)sink;
    return group_add(self->table, self->group, self->column, item, err) ? FLOW_MORE : FLOW_ERROR;
}

static bool feed_items(GroupTable *table, Group *group, const Column *column, Seq items, Error *err) {
    for (size_t i = 0; i < items.count; i++)
        if (!group_add(table, group, column, &items.items[i], err))
            return false;
    return true;
}

static Flow first_accept(Sink *sink, const Item *item, Error *err) {
    column_accept(sink, item, err);
    return FLOW_STOP;
}

/* An error counts only if it comes before the first item, so it is kept as if it were one. */
static void feed_first(Grouper *self, Group *group, const Column *column, const Expr *input, Error *err) {
    const Scope *scope = self->stage.scope;
    ColumnSink sink = {{first_accept}, &self->table, group, column};
    if (accumulator_has_first(group_cell(group, column)->state) ||
        expr_push(input, scope, &sink.sink, err) != FLOW_ERROR)
        return;
    const Item failure = deferred_error(err, &scope->run->arena);
    group_add(&self->table, group, column, &failure, err);
}

static bool feed_total(Grouper *self, Group *group, const Column *column, const Expr *input, Error *err) {
    const Scope *scope = self->stage.scope;
    if (input->kind == EXPR_LOCAL)
        return feed_items(&self->table, group, column, *slot_of(scope, input->variable), err);
    if (column->accumulator == &first_accumulator) {
        feed_first(self, group, column, input, err);
        return true;
    }
    if (!expr_is(input, PROPERTY_AT_MOST_ONE)) {
        ColumnSink sink = {{column_accept}, &self->table, group, column};
        return expr_push(input, scope, &sink.sink, err) != FLOW_ERROR;
    }
    Item item;
    const Found found = expr_one(input, scope, &item, err);
    return found == FOUND_ONE ? group_add(&self->table, group, column, &item, err) : found == FOUND_NONE;
}

static inline bool read_keys(const TupleSink *stage, Item *keys, Error *err) {
    const Grouping *grouping = stage->clause->expr->grouping;
    for (uint32_t i = 0; i < grouping->key_count; i++)
        if (!read_key(stage->scope, grouping->keys[i].before, &keys[i], err))
            return false;
    return true;
}

/* The queue takes totals whose inputs are atomic, or only counted, and may be evaluated a second time. */
static bool suits_queue(const Expr *clause) {
    for (uint32_t i = 0; i < clause->operand_count; i++) {
        const TotalKind kind = clause->grouping->totals[i].kind;
        if (kind == TOTAL_FIRST || kind == TOTAL_ALL ||
            expr_may(clause->operands[i], PROPERTY_HAS_EFFECTS | PROPERTY_READS_LARGE_SOURCE))
            return false;
    }
    return clause->grouping->other_count == 0;
}

/* False when an input fails or has several items. */
static bool read_inputs(const TupleSink *stage, Item *inputs, Error *err) {
    const Expr *clause = stage->clause->expr;
    for (uint32_t i = 0; i < clause->operand_count; i++) {
        const Found found = expr_one(clause->operands[i], stage->scope, &inputs[i], err);
        if (found == FOUND_NONE)
            inputs[i] = ABSENT_KEY;
        else if (found != FOUND_ONE)
            return false;
        else if (!type_is_atomic(inputs[i].type))
            inputs[i] = item_boolean(true);
    }
    return true;
}

static Flow group_accept(TupleSink *stage, Error *err) {
    Grouper *self = (Grouper *)stage;
    const Expr *clause = stage->clause->expr;
    const Grouping *grouping = clause->grouping;
    if (self->may_queue && group_queue_is_worthwhile(&self->table)) {
        Item *tuple = group_queue_reserve(&self->queue, self->table.layout);
        if (!read_keys(stage, tuple, err))
            return FLOW_ERROR;
        if (read_inputs(stage, tuple + grouping->key_count, err))
            return group_queue_add(&self->queue, &self->table, err) ? FLOW_MORE : FLOW_ERROR;
        self->may_queue = false;
        group_queue_drain(&self->queue, &self->table);
    }
    if (!read_keys(stage, self->keys, err))
        return FLOW_ERROR;
    Group *group = group_table_enter(&self->table, self->keys);
    const Column *column = self->table.layout->columns;
    for (uint32_t i = 0; i < clause->operand_count; i++, column++)
        if (!group_has_failed(group, column) && !feed_total(self, group, column, clause->operands[i], err))
            group_defer_error(&self->table, group, column, err);
    for (uint32_t i = 0; i < grouping->other_count; i++, column++)
        feed_items(&self->table, group, column, *slot_of(stage->scope, grouping->others[i].before), err);
    return group_table_make_room(&self->table, err) ? FLOW_MORE : FLOW_ERROR;
}

static void free_grouper(void *grouper) {
    Grouper *self = grouper;
    group_queue_free(&self->queue);
    group_table_free(&self->table);
}

static Flow group_end_block(Gatherer *gatherer, Error *err) {
    Grouper *twin = CONTAINER_OF(gatherer, Grouper, gatherer);
    group_queue_drain(&twin->queue, &twin->table);
    return group_table_make_room(&twin->table, err) ? FLOW_MORE : FLOW_ERROR;
}

static bool group_end_input(Gatherer *gatherer, Error *err) {
    Grouper *twin = CONTAINER_OF(gatherer, Grouper, gatherer);
    return group_table_join(&twin->original->table, &twin->table, err);
}

static bool group_send(Gatherer *gatherer, Channel *channel, Error *err) {
    return group_table_send(&CONTAINER_OF(gatherer, Grouper, gatherer)->table, channel, err);
}

static bool group_receive(Gatherer *gatherer, Channel *channel, Bytes row, Error *err) {
    Grouper *original = CONTAINER_OF(gatherer, Grouper, gatherer)->original;
    group_queue_drain(&original->queue, &original->table);
    return group_table_receive(&original->table, channel, row, err);
}

static TupleSink *group_fork(TupleSink *stage, Worker *worker) {
    Grouper *self = (Grouper *)stage;
    if (!stage->clause->may_fork)
        return NULL;
    group_queue_drain(&self->queue, &self->table); /* They come before all that the workers will see. */
    Grouper *twin = tuple_sink_twin(stage, sizeof *twin, worker);
    twin->table = group_table_fork(&self->table, worker_run(worker));
    twin->keys = worker_alloc(worker, self->table.layout->key_count * sizeof *twin->keys);
    twin->may_queue = self->may_queue;
    twin->gatherer =
        (Gatherer){group_end_block, group_end_input, group_send, group_receive, .is_private = true};
    twin->original = self;
    worker_gather(worker, &twin->gatherer);
    worker_defer(worker, free_grouper, twin);
    return &twin->stage;
}

static Flow read_group(GroupSink *sink, const Group *group, Error *err) {
    const GroupReader *reader = (GroupReader *)sink;
    const Expr *clause = reader->clause->expr;
    const Grouping *grouping = clause->grouping;
    const Scope *scope = reader->next->scope;
    for (uint32_t i = 0; i < grouping->key_count; i++) {
        *slot_of(scope, grouping->keys[i].after) = EMPTY_SEQ;
        if (!is_absent_key(&group->keys[i]))
            bind_item(scope, grouping->keys[i].after, atomic_copy(&group->keys[i], &scope->run->arena));
    }
    const GroupLayout *layout = reader->clause->plan;
    for (uint32_t i = 0; i < layout->column_count; i++) {
        const Variable *variable = i < clause->operand_count
                                       ? grouping->totals[i].variable
                                       : grouping->others[i - clause->operand_count].after;
        if (!group_outcome(group, &layout->columns[i], scope->run, slot_of(scope, variable), err))
            return FLOW_ERROR;
    }
    return tuple_accept(reader->next, err);
}

static GroupSink *reader_fork(GroupSink *sink, Worker *worker) {
    GroupReader twin = *(GroupReader *)sink;
    twin.next = tuple_sink_fork(twin.next, worker);
    return twin.next ? memcpy(worker_alloc(worker, sizeof twin), &twin, sizeof twin) : NULL;
}

static Flow group_by_push(const Clause *clause, const Scope *scope, TupleSink *next, Error *err) {
    const GroupLayout *layout = clause->plan;
    Run *run = scope->run;
    Grouper stage = {{group_accept, group_fork, clause, scope, next},
                     group_table_new(layout, run),
                     ARENA_ARRAY(&run->arena, Item, layout->key_count),
                     suits_queue(clause->expr)};
    if (layout->key_count == 0)
        group_table_enter(&stage.table, stage.keys);
    const ArenaMark pinned = run->pinned;
    Flow flow = push_incoming_tuples(&stage.stage, err);
    run->pinned = pinned;
    group_queue_drain(&stage.queue, &stage.table);
    GroupReader reader = {{read_group, reader_fork}, clause, next};
    if (flow == FLOW_MORE)
        flow = group_table_push(&stage.table, &reader.sink, err);
    free_grouper(&stage);
    return flow;
}

void group_by_prepare(Clause *clause, Arena *arena) {
    const Expr *expr = clause->expr;
    const Grouping *grouping = expr->grouping;
    const Collation **collations = ARENA_ARRAY(arena, const Collation *, grouping->key_count);
    for (uint32_t i = 0; i < grouping->key_count; i++)
        collations[i] = grouping->keys[i].collation;
    GroupLayout *layout = ARENA_NEW(arena, GroupLayout);
    *layout = group_layout(grouping->key_count, collations);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        group_layout_add(layout, grouping->totals[i].kind, grouping->totals[i].call, arena);
    for (uint32_t i = 0; i < grouping->other_count; i++)
        group_layout_add(layout, TOTAL_ALL, expr, arena);
    clause->push = group_by_push;
    clause->plan = layout;
}
