#include "galaxlite/cluster/cluster.h"

#include "galaxlite/cluster/channel.h"
#include "galaxlite/exec/lazy.h"

enum { ITEMS_BETWEEN_POLLS = 4096 };

/* Each process numbers its trees, and its places in the input, from a start of its own. */
enum { TREE_ORDER_SHIFT = 44 };

static uint64_t first_ordinal(const Exchange *exchange, uint32_t process) {
    return (UINT64_C(1) << 63) / exchange->count * process;
}

static void number_from(const Exchange *exchange, uint32_t process, Run *run) {
    run->clock = first_ordinal(exchange, process);
    tree_skip_ranks((uint64_t)process << TREE_ORDER_SHIFT);
}

static bool check_ordinals(const Exchange *exchange, Run *run, Error *err) {
    if (run_next_ordinal(run) < first_ordinal(exchange, exchange->self + 1))
        return true;
    fail(err, NULL, NO_SPAN, "the input has more blocks than can be put in order");
    return error_hint(err, "raise the block size");
}

static Flow relay_to_first(Sink *sink, const Item *item, Error *err) {
    return channel_send_item(CONTAINER_OF(sink, Channel, end.relay), item, err) ? FLOW_MORE : FLOW_ERROR;
}

static Channel channel_for(Cluster *cluster, Run *run) {
    return (Channel){{{relay_to_first}}, portable_for(cluster, run), {cluster->exchange}};
}

/* Lets a remote process hear from the first while it scans, even if it finds nothing to send. */
typedef struct Listener {
    Sink sink;
    Gatherer gatherer;
    Sink *twin;
    Outbox *outbox;
    uint32_t item_count;
} Listener;

static Flow listen(Gatherer *gatherer, Error *err) {
    Outbox *outbox = CONTAINER_OF(gatherer, Listener, gatherer)->outbox;
    if (!outbox_poll(outbox, err))
        return FLOW_ERROR;
    return outbox->is_dismissed ? FLOW_STOP : FLOW_MORE;
}

static Flow listener_accept(Sink *sink, const Item *item, Error *err) {
    Listener *listener = (Listener *)sink;
    const Flow flow =
        ++listener->item_count % ITEMS_BETWEEN_POLLS ? FLOW_MORE : listen(&listener->gatherer, err);
    return flow == FLOW_MORE ? sink_accept(listener->twin, item, err) : flow;
}

static Sink *listener_fork(Sink *sink, Worker *worker) {
    Listener *listener = (Listener *)sink;
    Sink *twin = worker_fork(worker, listener->twin);
    worker_gather(worker, &listener->gatherer);
    return twin;
}

/* A failure of the outbox itself empties it, so the row that tells of that is then sent alone. */
static void end_results(Channel *channel, const Error *failure) {
    for (Error lost;; failure = &lost) {
        channel->row.length = 0;
        if (failure)
            error_export(&channel->row, failure, &channel->portable);
        channel_put(channel, failure ? ROW_FAILURE : ROW_END, buffer_bytes(&channel->row));
        if (outbox_flush(&channel->outbox, &lost))
            break;
    }
    outbox_close(&channel->outbox);
    buffer_free(&channel->row);
}

static void serve(Cluster *cluster, ShareScan *scan, void *context, Run *caller, Sink *sink, Error *err) {
    Channel channel = channel_for(cluster, caller);
    Worker *worker = worker_open(caller, sink, &channel.end);
    Run *run = channel.portable.run = worker_run(worker);
    Gatherer *gatherer = channel.end.gatherer;
    number_from(cluster->exchange, cluster->exchange->self, run);
    channel_put(&channel, ROW_SHAPE, (Bytes){(const char *)&channel.end.shape, sizeof channel.end.shape});
    /* If none of the work can be done here, reading ahead would only copy the input to the spill. */
    channel.outbox.waits = channel.end.start == &channel.end.relay;

    Listener listener = {{listener_accept, listener_fork}, {listen}, channel.end.start, &channel.outbox};
    bool succeeded =
        scan(context, run, &listener.sink, err) != FLOW_ERROR && check_ordinals(cluster->exchange, run, err);
    if (gatherer && gatherer->end_block)
        succeeded &= gatherer->end_block(gatherer, err) != FLOW_ERROR;
    if (gatherer && gatherer->send && succeeded && !channel.outbox.is_dismissed)
        succeeded = gatherer->send(gatherer, &channel, err);
    end_results(&channel, succeeded ? NULL : err);
    worker_close(worker);
}

static Flow take_result(Channel *channel, Bytes row, Error *err) {
    Run *run = channel->portable.run;
    Gatherer *gatherer = channel->end.gatherer;
    const ArenaMark mark = arena_mark(&run->arena);
    Item item;
    Flow flow = FLOW_ERROR;
    if (gatherer)
        flow = gatherer->receive(gatherer, channel, row, err) ? FLOW_MORE : FLOW_ERROR;
    else if (item_import(&row.data, &run->arena, &channel->portable.translator, &item, err))
        flow = sink_accept(channel->end.destination, &item, err);
    run_release(run, mark);
    return flow;
}

static Flow take_row(Channel *channel, uint32_t process, RowKind kind, Bytes row, Error *err) {
    if (kind == ROW_RESULT)
        return take_result(channel, row, err);
    if (kind == ROW_FAILURE) {
        error_import(&row.data, &channel->portable, err);
        if (!err->code[0] && !err->hint[0])
            error_hint(err, "this happened on rank %u", process);
        return FLOW_ERROR;
    }
    if (kind == ROW_END || memcmp(row.data, &channel->end.shape, row.length) == 0)
        return FLOW_MORE;
    fail(err, NULL, NO_SPAN, "rank %u has divided the query's work in another way than rank 0", process);
    error_hint(err, "give them all the same memory budget");
    return FLOW_ERROR;
}

static Flow take_results(Channel *channel, uint32_t process, Error *err) {
    Cluster *cluster = channel->portable.cluster;
    const uint64_t earlier_tally = cluster->remote_tally;
    Buffer message = {0};
    Flow flow = FLOW_MORE;
    for (RowKind kind = ROW_SHAPE; flow == FLOW_MORE && kind != ROW_END;) {
        outbox_fetch(cluster->exchange, process, &message);
        for (const char *cursor = message.data;
             flow == FLOW_MORE && cursor < message.data + message.length;) {
            kind = (RowKind)varint_read(&cursor);
            cluster->remote_tally = earlier_tally + varint_read(&cursor);
            flow = take_row(channel, process, kind, counted_read(&cursor), err);
        }
    }
    buffer_free(&message);
    return flow;
}

static void dismiss_all(Exchange *exchange) {
    for (uint32_t process = 1; process < exchange->count; process++)
        outbox_dismiss(exchange, process);
}

/* Its own twin is made before any item has gone by, as the others' are, and only receives. */
static Flow gather(Cluster *cluster, ShareScan *scan, void *context, Run *run, Sink *sink, Error *err) {
    Exchange *exchange = cluster->exchange;
    Channel channel = channel_for(cluster, run);
    Worker *worker = worker_open(run, sink, &channel.end);
    Flow flow = scan(context, run, sink, err);
    if (flow == FLOW_MORE && !check_ordinals(exchange, run, err))
        flow = FLOW_ERROR;
    while (flow == FLOW_MORE && cluster->heard_count + 1 < exchange->count)
        flow = take_results(&channel, ++cluster->heard_count, err);
    dismiss_all(exchange);
    number_from(exchange, exchange->count, run);
    worker_close(worker);
    buffer_free(&channel.row);
    return flow;
}

Flow cluster_push(Cluster *cluster, ShareScan *scan, void *context, Run *run, Sink *sink, Error *err) {
    if (__atomic_exchange_n(&cluster->has_scanned, true, __ATOMIC_SEQ_CST)) {
        fail(err, NULL, NO_SPAN, "the query cannot be split: it reads the records a second time");
        return FLOW_ERROR;
    }
    globals_make_trees(run);
    if (!exchange_is_remote(cluster->exchange))
        return gather(cluster, scan, context, run, sink, err);
    serve(cluster, scan, context, run, sink, err);
    fail(err, NULL, NO_SPAN, "the rest of the query is the first process's");
    return FLOW_ERROR;
}

void cluster_finish(Cluster *cluster, Run *run, const Error *failure) {
    if (cluster->has_scanned)
        return;
    if (!exchange_is_remote(cluster->exchange)) {
        dismiss_all(cluster->exchange);
        return;
    }
    Error unscanned;
    fail(&unscanned, NULL, NO_SPAN, "the query ended without reading the records");
    Channel channel = channel_for(cluster, run);
    end_results(&channel, failure ? failure : &unscanned);
}
