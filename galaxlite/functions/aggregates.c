/* fn:count, fn:sum, fn:avg, fn:min, fn:max and fn:string-join. They take their items as a stream. */
#include "galaxlite/cluster/channel.h"
#include "galaxlite/exec/aggregate/accumulator.h"
#include "galaxlite/functions/operator.h"
#include "galaxlite/functions/slices.h"

typedef struct Counter Counter;
struct Counter {
    Sink sink;
    uint64_t count;

    /* Of a twin. */
    Gatherer gatherer;
    Counter *original;
};

typedef struct Aggregation Aggregation;
struct Aggregation {
    Sink sink;
    const Accumulator *accumulator;
    const Collation *collation;
    void *state;
    Workspace workspace;

    /* Of a twin. */
    Gatherer gatherer;
    Aggregation *original;
};

typedef struct Joiner {
    Sink sink;
    Bytes separator;
    Buffer *text;
    bool has_items;
} Joiner;

static Flow counter_accept(Sink *sink, const Item *item, Error *err) {
    (void)item, (void)err;
    ((Counter *)sink)->count++;
    return FLOW_MORE;
}

static bool counter_end_input(Gatherer *gatherer, Error *err) {
    const Counter *twin = CONTAINER_OF(gatherer, Counter, gatherer);
    (void)err;
    twin->original->count += twin->count;
    return true;
}

static bool counter_send(Gatherer *gatherer, Channel *channel, Error *err) {
    channel->row.length = 0;
    varint_append(&channel->row, CONTAINER_OF(gatherer, Counter, gatherer)->count);
    return channel_send(channel, buffer_bytes(&channel->row), err);
}

static bool counter_receive(Gatherer *gatherer, Channel *channel, Bytes row, Error *err) {
    (void)channel, (void)err;
    CONTAINER_OF(gatherer, Counter, gatherer)->original->count += varint_read(&row.data);
    return true;
}

static Sink *counter_fork(Sink *sink, Worker *worker) {
    Counter *twin = worker_alloc(worker, sizeof *twin);
    *twin = (Counter){*sink, 0, {NULL, counter_end_input, counter_send, counter_receive}, (Counter *)sink};
    worker_gather(worker, &twin->gatherer);
    return &twin->sink;
}

static Found count_range(const Expr *range, const Scope *scope, Item *count, Error *err) {
    Int128 first, last, span = -1;
    if (!sliced_range_bounds(range, scope, &first, &last, err))
        return FOUND_ERROR;
    if (first <= last && (__builtin_sub_overflow(last, first, &span) || span == INT128_MAX)) {
        fail(err, "FOAR0002", range->span, "the range is too long to count");
        return FOUND_ERROR;
    }
    *count = item_integer(span + 1);
    return FOUND_ONE;
}

static Found count_one(const Expr *call, const Scope *scope, Item *count, Error *err) {
    const Expr *input = call->operands[0];
    if (is_sliced_range(input))
        return count_range(input, scope, count, err);
    Counter counter = {{counter_accept, counter_fork}};
    Seq held = EMPTY_SEQ;
    if (expr_is_stored(input) ? !expr_eval(input, scope, &held, err)
                              : expr_push(input, scope, &counter.sink, err) == FLOW_ERROR)
        return FOUND_ERROR;
    *count = item_integer(counter.count + held.count);
    return FOUND_ONE;
}

static Flow aggregation_accept(Sink *sink, const Item *item, Error *err) {
    Aggregation *self = (Aggregation *)sink;
    return self->accumulator->add(self->state, item, self->collation, &self->workspace, err) ? FLOW_MORE
                                                                                             : FLOW_ERROR;
}

static bool aggregation_accept_batch(Sink *sink, Seq items, Error *err) {
    Aggregation *self = (Aggregation *)sink;
    const Accumulator *accumulator = self->accumulator;
    for (size_t i = 0; i < items.count;) {
        const Item *item = &items.items[i++];
        if (!accumulator->add(self->state, item, self->collation, &self->workspace, err))
            return false;
        if (accumulator->add_alike)
            i += accumulator->add_alike(self->state, item, (Seq){item + 1, items.count - i});
    }
    return true;
}

static Bytes saved_state(Gatherer *gatherer) {
    Aggregation *twin = CONTAINER_OF(gatherer, Aggregation, gatherer);
    twin->accumulator->save(twin->state, &twin->workspace.scratch);
    return buffer_bytes(&twin->workspace.scratch);
}

static bool aggregation_send(Gatherer *gatherer, Channel *channel, Error *err) {
    return channel_send(channel, saved_state(gatherer), err);
}

static bool aggregation_receive(Gatherer *gatherer, Channel *channel, Bytes saved, Error *err) {
    Aggregation *original = CONTAINER_OF(gatherer, Aggregation, gatherer)->original;
    (void)channel, (void)err;
    original->accumulator->absorb(original->state, &saved.data, original->collation, &original->workspace);
    return true;
}

static bool aggregation_end_input(Gatherer *gatherer, Error *err) {
    return aggregation_receive(gatherer, NULL, saved_state(gatherer), err);
}

static void free_workspace(void *workspace) { workspace_free(workspace); }

static Sink *aggregation_fork(Sink *sink, Worker *worker) {
    Aggregation *self = (Aggregation *)sink;
    Aggregation *twin = worker_alloc(worker, sizeof *twin);
    *twin = (Aggregation){*sink,
                          self->accumulator,
                          self->collation,
                          worker_alloc(worker, self->accumulator->size),
                          {worker_run(worker)},
                          {NULL, aggregation_end_input, aggregation_send, aggregation_receive},
                          self};
    worker_gather(worker, &twin->gatherer);
    worker_defer(worker, free_workspace, &twin->workspace);
    return &twin->sink;
}

static bool aggregate(const Expr *call, const Collation *collation, const Scope *scope, Seq *value,
                      Error *err) {
    const Accumulator *accumulator = accumulator_of((TotalKind)call->builtin.definition->variant);
    Aggregation aggregation = {
        {aggregation_accept, aggregation_fork, .accept_batch = aggregation_accept_batch},
        accumulator,
        collation,
        arena_zeroed(&scope->run->arena, accumulator->size),
        {scope->run}};
    const bool succeeded =
        expr_push_atomized(call->operands[0], scope, &aggregation.sink, err) != FLOW_ERROR &&
        accumulator->finish(aggregation.state, scope->run, value, err);
    workspace_free(&aggregation.workspace);
    return succeeded || error_locate(err, call->span);
}

static bool sum_eval(const Expr *call, const Scope *scope, Seq *value, Error *err) {
    if (!aggregate(call, NULL, scope, value, err))
        return false;
    if (value->count == 0 && call->operand_count == 2)
        return operator_argument(call, 1, scope, value, err);
    if (value->count == 0)
        *value = seq_of(&scope->run->arena, item_integer(0));
    return true;
}

/* fn:avg has no argument for a collation, and no use for one. */
static bool collated_eval(const Expr *call, const Scope *scope, Seq *value, Error *err) {
    const Collation *collation;
    return operator_collation(call, 1, scope, &collation, err) &&
           aggregate(call, collation, scope, value, err);
}

static Flow joiner_accept(Sink *sink, const Item *item, Error *err) {
    Joiner *joiner = (Joiner *)sink;
    (void)err;
    if (joiner->has_items)
        buffer_append(joiner->text, joiner->separator);
    joiner->has_items = true;
    atomic_append(joiner->text, item);
    return FLOW_MORE;
}

static Found string_join_one(const Expr *call, const Scope *scope, Item *joined, Error *err) {
    Seq separator = EMPTY_SEQ;
    if (call->operand_count == 2 && !operator_argument(call, 1, scope, &separator, err))
        return FOUND_ERROR;
    Run *run = scope->run;
    Joiner joiner = {{joiner_accept}, separator.count ? separator.items->text : BYTES(""), &run->text};
    const size_t start = run->text.length;
    const Flow flow = expr_push_atomized(call->operands[0], scope, &joiner.sink, err);
    *joined = item_string(run_take_text(run, start));
    return flow == FLOW_ERROR ? found_error_at(call, err) : FOUND_ONE;
}

static const ExprOps count_ops = OPS_FROM_ONE(count_one);
static const ExprOps sum_ops = OPS_FROM_EVAL(sum_eval);
static const ExprOps collated_ops = OPS_FROM_EVAL(collated_eval);
static const ExprOps string_join_ops = OPS_FROM_ONE(string_join_one);

const Builtin aggregate_functions[] = {
    {"fn:count", "(item()*) as xs:integer", 1, operator_body, .variant = TOTAL_COUNT, .ops = &count_ops},
    {"fn:sum", "(xs:anyAtomicType*, xs:anyAtomicType?) as xs:anyAtomicType?", 2, operator_body,
     .variant = TOTAL_SUM, .ops = &sum_ops},
    {"fn:sum", "(xs:anyAtomicType*) as xs:anyAtomicType", 1, operator_body, .variant = TOTAL_SUM,
     .ops = &sum_ops},
    {"fn:avg", "(xs:anyAtomicType*) as xs:anyAtomicType?", 1, operator_body, .variant = TOTAL_AVERAGE,
     .ops = &collated_ops},
    {"fn:min", "(xs:anyAtomicType*, xs:string) as xs:anyAtomicType?", 1, operator_body,
     .variant = TOTAL_MINIMUM, .ops = &collated_ops},
    {"fn:max", "(xs:anyAtomicType*, xs:string) as xs:anyAtomicType?", 1, operator_body,
     .variant = TOTAL_MAXIMUM, .ops = &collated_ops},
    {"fn:string-join", "(xs:anyAtomicType*, xs:string) as xs:string", 1, operator_body,
     .ops = &string_join_ops},
    {0},
};
