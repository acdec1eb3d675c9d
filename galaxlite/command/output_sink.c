#include "galaxlite/command/output_sink.h"

#include "galaxlite/cluster/channel.h"

static bool write_all(const OutputSink *sink, Buffer *buffer, Error *err) {
    const Bytes bytes = buffer_bytes(buffer);
    buffer->length = 0;
    return sink->channel ? channel_send(sink->channel, bytes, err)
                         : output_file_write(sink->file, bytes, err);
}

static bool flush(Output *out, Error *err) {
    return write_all((const void *)((char *)out - offsetof(OutputSink, out)), &out->buffer, err);
}

static Flow format_item(Formatter *formatter, const Item *item, Output *out, Arena *scratch, Error *err) {
    const ArenaMark mark = arena_mark(scratch);
    const bool ok = formatter->write(formatter, item, out, scratch, err);
    arena_rewind(scratch, mark);
    return ok ? FLOW_MORE : FLOW_ERROR;
}

static Flow offer_flush(OutputSink *sink, Error *err) {
    return (sink->is_eager ? flush(&sink->out, err) : output_offer_flush(&sink->out, err)) ? FLOW_MORE
                                                                                           : FLOW_ERROR;
}

static Flow accept_item(Sink *base, const Item *item, Error *err) {
    OutputSink *sink = (OutputSink *)base;
    return format_item(sink->formatter, item, &sink->out, &sink->scratch, err) ? offer_flush(sink, err)
                                                                               : FLOW_ERROR;
}

/* Neither angle bracket stands for itself within a tag. */
static Bytes without_borrowed_tags(Bytes xml, const ElementPart *part) {
    for (uint32_t i = 0; i < part->reopened; i++)
        xml = bytes_from(xml, bytes_find(xml, BYTES(">")) + 1);
    for (uint32_t i = 0; i < part->left_open; i++)
        xml.length = (size_t)((const char *)memrchr(xml.data, '<', xml.length) - xml.data);
    return xml;
}

static bool accept_part(Sink *base, const ElementPart *part, Error *err) {
    OutputSink *sink = (OutputSink *)base;
    const Item item = item_node(part->root);
    Output whole = {.is_terminal = sink->out.is_terminal};
    const bool is_written = format_item(sink->formatter, &item, &whole, &sink->scratch, err);
    if (is_written)
        buffer_append(&sink->out.buffer, without_borrowed_tags(buffer_bytes(&whole.buffer), part));
    buffer_free(&whole.buffer);
    return is_written && offer_flush(sink, err);
}

/* Holds the bytes of one block. */
typedef struct Twin {
    Sink sink;
    Gatherer gatherer;
    OutputSink *original;
    Formatter *formatter;
    Output out;
    Arena arena;
} Twin;

static Flow accept_on_worker(Sink *sink, const Item *item, Error *err) {
    Twin *twin = (Twin *)sink;
    return format_item(twin->formatter, item, &twin->out, &twin->arena, err);
}

static Flow end_block(Gatherer *gatherer, Error *err) {
    Twin *twin = (void *)((char *)gatherer - offsetof(Twin, gatherer));
    OutputSink *sink = twin->original;
    Buffer *block = &twin->out.buffer;
    if (block->length < OUTPUT_FLUSH_SIZE)
        buffer_append(&sink->out.buffer, buffer_bytes(block));
    else if (!flush(&sink->out, err) || !write_all(sink, block, err))
        return FLOW_ERROR;
    block->length = 0;
    if (twin->formatter->join && !twin->formatter->join(twin->formatter, &sink->out, err))
        return FLOW_ERROR;
    return offer_flush(sink, err);
}

static void free_twin(void *resource) {
    Twin *twin = resource;
    buffer_free(&twin->out.buffer);
    arena_free(&twin->arena);
}

/* Stands for another process, where its bytes are sent on as they would be written. */
typedef struct ProcessTwin {
    OutputSink sink;
    Gatherer gatherer;
    OutputSink *original;
    Arena arena;
} ProcessTwin;

static Flow send_rest(Gatherer *gatherer, Error *err) {
    return flush(&CONTAINER_OF(gatherer, ProcessTwin, gatherer)->sink.out, err) ? FLOW_MORE : FLOW_ERROR;
}

static bool receive_bytes(Gatherer *gatherer, Channel *channel, Bytes bytes, Error *err) {
    OutputSink *sink = CONTAINER_OF(gatherer, ProcessTwin, gatherer)->original;
    (void)channel;
    return flush(&sink->out, err) && output_file_write(sink->file, bytes, err);
}

static void free_process_twin(void *resource) {
    ProcessTwin *twin = resource;
    buffer_free(&twin->sink.out.buffer);
    arena_free(&twin->sink.scratch);
    arena_free(&twin->arena);
}

/* A formatter that leaves work to its original cannot do so from another process. */
static Sink *fork_for_process(OutputSink *sink, Worker *worker) {
    ProcessTwin *twin = worker_alloc(worker, sizeof *twin);
    worker_defer(worker, free_process_twin, twin);
    Formatter *formatter = sink->formatter->fork(sink->formatter, &twin->arena);
    if (!formatter || formatter->join)
        return NULL;
    twin->sink = (OutputSink){
        {accept_item, sink->sink.fork}, {.flush = flush}, formatter, .channel = worker_channel(worker)};
    twin->gatherer = (Gatherer){.end_block = send_rest, .receive = receive_bytes};
    twin->original = sink;
    worker_gather(worker, &twin->gatherer);
    return &twin->sink.sink;
}

static Sink *fork_output(Sink *base, Worker *worker) {
    OutputSink *sink = (OutputSink *)base;
    if (!sink->formatter->fork)
        return NULL;
    if (worker_channel(worker))
        return fork_for_process(sink, worker);
    Twin *twin = worker_alloc(worker, sizeof *twin);
    *twin = (Twin){{accept_on_worker}, {end_block}, sink, .out.is_terminal = sink->out.is_terminal};
    worker_defer(worker, free_twin, twin);
    twin->formatter = sink->formatter->fork(sink->formatter, &twin->arena);
    if (!twin->formatter)
        return NULL;
    worker_gather(worker, &twin->gatherer);
    return &twin->sink;
}

void output_sink_open(OutputSink *sink, OutputFile *file, Formatter *formatter) {
    const bool is_terminal = file->is_terminal;
    *sink = (OutputSink){{accept_item, fork_output, formatter->writes_plain_elements ? accept_part : NULL},
                         {.flush = flush, .is_terminal = is_terminal},
                         formatter,
                         file,
                         .is_eager = is_terminal};
}

static Flow drop_item(Sink *sink, const Item *item, Error *err) {
    (void)sink, (void)item, (void)err;
    return FLOW_MORE;
}

static bool drop_part(Sink *sink, const ElementPart *part, Error *err) {
    (void)sink, (void)part, (void)err;
    return true;
}

void output_sink_open_remote(OutputSink *sink, Formatter *formatter) {
    *sink = (OutputSink){{drop_item, fork_output, formatter->writes_plain_elements ? drop_part : NULL},
                         .formatter = formatter};
}

bool output_sink_close(OutputSink *sink, bool succeeded, Error *err) {
    Formatter *formatter = sink->formatter;
    Error secondary;
    bool ended = succeeded;
    if (formatter->end && (succeeded || formatter->ends_after_failure))
        ended &= formatter->end(formatter, &sink->out, succeeded ? err : &secondary);
    const bool flushed = flush(&sink->out, ended ? err : &secondary);
    buffer_free(&sink->out.buffer);
    arena_free(&sink->scratch);
    return output_file_close(sink->file, ended && flushed, err);
}
