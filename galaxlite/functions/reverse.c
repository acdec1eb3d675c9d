/* fn:reverse. What comes from a large source is sorted by falling ordinals, and so can spill. */
#include "galaxlite/cluster/channel.h"
#include "galaxlite/functions/operator.h"
#include "galaxlite/spill/encoding.h"
#include "galaxlite/spill/sorter.h"

typedef struct Reverser Reverser;
struct Reverser {
    Sink sink;
    Run *run;
    Sorter *sorter;
    Buffer row;

    /* Of a twin. */
    Gatherer gatherer;
    Reverser *original;
};

typedef struct Decoder {
    Sink sink;
    Run *run;
    Sink *downstream;
} Decoder;

static Flow reverser_accept(Sink *sink, const Item *item, Error *err) {
    Reverser *reverser = (Reverser *)sink;
    reverser->row.length = 0;
    sorter_key_word(&reverser->row, ~run_next_ordinal(reverser->run));
    const size_t key_length = reverser->row.length;
    if (!item_encode(&reverser->row, item, &reverser->run->arena))
        run_pin(reverser->run);
    const Bytes row = buffer_bytes(&reverser->row);
    return sorter_add(reverser->sorter, bytes_slice(row, 0, key_length), bytes_from(row, key_length), err)
               ? FLOW_MORE
               : FLOW_ERROR;
}

static bool reverser_end_input(Gatherer *gatherer, Error *err) {
    const Reverser *twin = CONTAINER_OF(gatherer, Reverser, gatherer);
    return sorter_join(twin->original->sorter, twin->sorter, err);
}

static bool reverser_send(Gatherer *gatherer, Channel *channel, Error *err) {
    return channel_send_sorted(channel, CONTAINER_OF(gatherer, Reverser, gatherer)->sorter, ENCODED_ITEM,
                               err);
}

static bool reverser_receive(Gatherer *gatherer, Channel *channel, Bytes row, Error *err) {
    Sorter *sorter = CONTAINER_OF(gatherer, Reverser, gatherer)->original->sorter;
    return channel_receive_sorted(channel, sorter, ENCODED_ITEM, row, err);
}

static void reverser_free(void *resource) {
    Reverser *reverser = resource;
    sorter_free(reverser->sorter);
    buffer_free(&reverser->row);
}

static Sink *reverser_fork(Sink *sink, Worker *worker) {
    Reverser *reverser = (Reverser *)sink;
    Reverser *twin = worker_alloc(worker, sizeof *twin);
    *twin = (Reverser){*sink, worker_run(worker), sorter_fork(reverser->sorter, worker_run(worker)),
                       .gatherer = {NULL, reverser_end_input, reverser_send, reverser_receive},
                       .original = reverser};
    worker_gather(worker, &twin->gatherer);
    worker_defer(worker, reverser_free, twin);
    return &twin->sink;
}

static Flow decoder_accept(Sink *sink, const Item *row, Error *err) {
    const Decoder *decoder = (Decoder *)sink;
    const char *cursor = row->text.data;
    Item item;
    return item_decode(&cursor, &decoder->run->arena, &item, err)
               ? sink_accept(decoder->downstream, &item, err)
               : FLOW_ERROR;
}

static Sink *decoder_fork(Sink *sink, Worker *worker) {
    Decoder *twin = worker_alloc(worker, sizeof *twin);
    *twin =
        (Decoder){{decoder_accept}, worker_run(worker), worker_fork(worker, ((Decoder *)sink)->downstream)};
    return &twin->sink;
}

static Flow reverse_push(const Expr *call, const Scope *scope, Sink *sink, Error *err) {
    if (!expr_may(call->operands[0], PROPERTY_READS_LARGE_SOURCE))
        return push_by_eval(call, scope, sink, err);
    Run *run = scope->run;
    Reverser reverser = {{reverser_accept, reverser_fork}, run, sorter_new(run, SORT_ALL)};
    const ArenaMark pinned = run->pinned;
    Flow flow = expr_push(call->operands[0], scope, &reverser.sink, err);
    run->pinned = pinned;
    Decoder decoder = {{decoder_accept, decoder_fork}, run, sink};
    if (flow == FLOW_MORE)
        flow = sorter_push(reverser.sorter, &decoder.sink, err);
    reverser_free(&reverser);
    return flow;
}

static bool reverse_eval(const Expr *call, const Scope *scope, Seq *value, Error *err) {
    Seq input;
    if (!expr_eval(call->operands[0], scope, &input, err))
        return false;
    Item *items = arena_alloc(&scope->run->arena, input.count * sizeof *items);
    for (size_t i = 0; i < input.count; i++)
        items[i] = input.items[input.count - 1 - i];
    *value = (Seq){items, input.count};
    return true;
}

static const ExprOps reverse_ops = {reverse_push, reverse_eval, one_by_push, test_by_push};

const Builtin reverse_functions[] = {
    {"fn:reverse", "(item()*) as item()*", 1, operator_body, .ops = &reverse_ops},
    {0},
};
