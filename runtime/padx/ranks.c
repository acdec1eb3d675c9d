#include "padx/ranks.h"

#include "base/version.h"
#include "galaxlite/cluster/portable.h"
#include "padx/document.h"
#include "padx/node_codec.h"
#include "padx/shard.h"

#include <inttypes.h>
#include <unistd.h>

static bool refuse(Span span, const char *reason, Error *err) {
    fail(err, NULL, span, "the query cannot be split among ranks: %s", reason);
    return error_hint(err, "padx runs it in one process");
}

static bool check_files(const Dataset *dataset, Error *err) {
    for (uint32_t i = 0; i < dataset->document_count; i++) {
        const InputFile *file = dataset->documents[i].file;
        const bool is_stdin = strcmp(file->path, "-") == 0;
        if (is_stdin || (!input_file_is_regular(file) && access(file->path, F_OK) == 0))
            return fail(err, NULL, NO_SPAN,
                        "every rank must be able to open the input, and %s is not a regular file",
                        is_stdin ? "standard input" : file->path);
    }
    return true;
}

static bool needs_bytes_above_records(const Outline *outline) {
    return (outline->document->shape.uses | outline->source->shape.uses | outline->array->shape.uses) &
           SHAPE_LOCATED;
}

bool ranks_check_plan(const Session *session, const PlannedInput *main, Error *err) {
    const SessionOptions *options = session->options;
    if (options->follow || options->shard.count)
        return fail(err, NULL, NO_SPAN, "%s is for one process, not for ranks",
                    options->follow ? "--follow" : "--shard");
    if (main->second_scan.reason)
        return refuse(main->second_scan.span, main->second_scan.reason, err);
    const bool streams = dataset_streams(&main->dataset);
    if (main->dataset.reading.needs_summary || (streams && needs_bytes_above_records(&main->outline)))
        return refuse(NO_SPAN, "it needs a file's main array as a whole, or what follows that", err);
    if (streams && main->outline.element->shape.leading)
        return refuse(NO_SPAN, "it takes the records of each document in $pads apart from the others", err);
    for (uint32_t i = 0; i < options->input_count; i++)
        if (!check_files(&session->inputs[i].dataset, err))
            return false;
    return true;
}

static Session *session_of(Cluster *cluster) { return CONTAINER_OF(cluster, Session, cluster); }

/* A node starts with the numbers of its input and its document. */
static bool export_node(Cluster *cluster, Node node, Buffer *out) {
    const Session *session = session_of(cluster);
    const Document *document = ((const ViewNode *)node.pointer)->record->document;
    for (uint32_t i = 0; i < session->options->input_count; i++) {
        if (document->dataset == &session->inputs[i].dataset) {
            const uint32_t numbers[] = {i, (uint32_t)(document - document->dataset->documents)};
            buffer_append(out, (Bytes){(const char *)numbers, sizeof numbers});
            return view_export(node, out);
        }
    }
    return false;
}

static bool import_node(Cluster *cluster, Bytes encoded, Arena *arena, Node *node, Error *err) {
    uint32_t numbers[2];
    memcpy(numbers, encoded.data, sizeof numbers);
    Document *document = &session_of(cluster)->inputs[numbers[0]].dataset.documents[numbers[1]];
    return view_import(bytes_from(encoded, sizeof numbers), document, arena, node, err);
}

static void send_to_all(Exchange *exchange, Bytes message) {
    for (uint32_t rank = 1; rank < exchange->count; rank++)
        exchange->send(exchange, rank, message);
}

/* Processes trust each other's bytes, so they must be running the same thing. */
static void describe_run(const Session *session, Buffer *out) {
    counted_append(out, BYTES(PADX_VERSION));
    counted_append(out, session->text->text);
    for (uint32_t i = 0; i < session->options->input_count; i++) {
        const Dataset *dataset = &session->inputs[i].dataset;
        counted_append(out, bytes_of(dataset->format->text));
        varint_append(out, dataset->document_count);
    }
}

/* Of the file in which a shard ends. */
typedef struct LineCount {
    int64_t count;       /* In the shard; -1 when not known. */
    int64_t starts_file; /* A truth value, as wide as the count so that nothing is sent unset. */
} LineCount;

static LineCount count_own_lines(Dataset *main) {
    if (!main->scanned_count)
        return (LineCount){0, false};
    Document *last = &main->scanned[main->scanned_count - 1];
    return (LineCount){last->shard_end ? shard_count_lines(last) : -1, last->shard_begin == 0};
}

/* Each rank counts its own lines, where each would otherwise read all that precedes it in a file. */
static void share_line_counts(Exchange *exchange, Dataset *main) {
    LineCount lines = count_own_lines(main);
    int64_t before = 0;
    Buffer message = {0};
    if (exchange_is_remote(exchange)) {
        exchange->send(exchange, 0, (Bytes){(const char *)&lines, sizeof lines});
        exchange->receive(exchange, 0, &message);
        memcpy(&before, message.data, sizeof before);
        if (main->scanned_count && main->scanned->shard_begin && before >= 0) {
            main->scanned->knows_lines_before = true;
            main->scanned->lines_before = before;
        }
    }
    for (uint32_t rank = 1; rank < exchange->count && !exchange_is_remote(exchange); rank++) {
        before = lines.starts_file ? lines.count : before < 0 || lines.count < 0 ? -1 : before + lines.count;
        exchange->receive(exchange, rank, &message);
        memcpy(&lines, message.data, sizeof lines);
        exchange->send(exchange, rank, (Bytes){(const char *)&before, sizeof before});
    }
    buffer_free(&message);
}

/* The first process's clock and its view of the files count for all. */
bool ranks_begin(Session *session, Error *err) {
    Exchange *exchange = session->options->exchange;
    Dataset *main = &session->inputs->dataset;
    DateTime *now = &session->run->execution->now;
    const size_t sizes_length = main->document_count * sizeof *session->file_sizes;
    Buffer opening = {0};
    describe_run(session, &opening);
    bool agrees = true;
    if (exchange_is_remote(exchange)) {
        Buffer given = {0};
        exchange->receive(exchange, 0, &given);
        agrees = given.length == opening.length + sizeof *now + sizes_length &&
                 bytes_starts_with(buffer_bytes(&given), buffer_bytes(&opening));
        if (agrees) {
            memcpy(now, given.data + opening.length, sizeof *now);
            session->file_sizes =
                arena_copy(&session->arena, given.data + opening.length + sizeof *now, sizes_length);
        }
        buffer_free(&given);
    } else {
        session->file_sizes = shard_file_sizes(main, &session->arena);
        buffer_append(&opening, (Bytes){(const char *)now, sizeof *now});
        buffer_append(&opening, (Bytes){(const char *)session->file_sizes, sizes_length});
        send_to_all(exchange, buffer_bytes(&opening));
    }
    buffer_free(&opening);
    if (!agrees)
        return fail(err, NULL, NO_SPAN, "this rank has another query, description or version than rank 0");
    shard_select(main, (Shard){exchange->self, exchange->count}, session->file_sizes);
    if (shard_wants_line_counts(main))
        share_line_counts(exchange, main);
    session->cluster = (Cluster){exchange, export_node, import_node, &main->scanned_damage};
    return true;
}

/* A file that has grown is still divided where it was. One that looks shorter here would lose records. */
static bool check_sizes(const Session *session, Error *err) {
    const Dataset *main = &session->inputs->dataset;
    for (const Document *document = main->scanned; document < main->scanned + main->scanned_count;
         document++) {
        const int64_t size = input_file_size(document->file);
        const int64_t agreed = session->file_sizes[document - main->documents];
        if (size >= 0 && size < agreed)
            return fail(err, NULL, NO_SPAN, "%s has %" PRId64 " bytes, where rank 0 saw %" PRId64,
                        document->file->path, size, agreed);
    }
    return true;
}

typedef struct Share {
    Session *session;
    DatasetScan *scan;
} Share;

static Flow push_share(void *context, Run *run, Sink *sink, Error *err) {
    const Share *share = context;
    return check_sizes(share->session, err) ? share->scan(&share->session->inputs->dataset, run, sink, err)
                                            : FLOW_ERROR;
}

Flow ranks_push(Session *session, DatasetScan *scan, Run *run, Sink *sink, Error *err) {
    return cluster_push(&session->cluster, push_share, &(Share){session, scan}, run, sink, err);
}

/* A report is the damage in the rank's shard, that in its other inputs, and the error of a strict check. */
static void send_report(Session *session, Buffer *message) {
    Exchange *exchange = session->options->exchange;
    exchange->receive(exchange, 0, message);
    if (!message->data[0])
        return;
    Dataset *main = &session->inputs->dataset;
    Error failure;
    const bool succeeded =
        !session->options->strict || (check_sizes(session, &failure) && dataset_check_rest(main, &failure));
    message->length = 0;
    varint_append(message, main->scanned_damage);
    varint_append(message, session_damage(session) - main->scanned_damage);
    varint_append(message, succeeded);
    Portable portable = portable_for(&session->cluster, session->run);
    if (!succeeded)
        error_export(message, &failure, &portable);
    exchange->send(exchange, 0, buffer_bytes(message));
}

/* Every rank reads the other inputs whole, so their damage is the most that any has met. */
static bool take_reports(Session *session, Buffer *message, bool succeeded, Error *err) {
    Cluster *cluster = &session->cluster;
    const uint64_t own_elsewhere = session_damage(session) - session->inputs->dataset.scanned_damage;
    uint64_t in_shards = 0;
    uint64_t elsewhere = own_elsewhere;
    for (uint32_t rank = 1; rank < cluster->exchange->count; rank++) {
        cluster->exchange->receive(cluster->exchange, rank, message);
        const char *cursor = message->data;
        in_shards += varint_read(&cursor);
        const uint64_t its_elsewhere = varint_read(&cursor);
        if (rank <= cluster->heard_count && its_elsewhere > elsewhere)
            elsewhere = its_elsewhere;
        if (succeeded && !varint_read(&cursor)) {
            Portable portable = portable_for(cluster, session->run);
            error_import(&cursor, &portable, err);
            succeeded = false;
        }
    }
    session->remote_damage =
        (session->options->strict ? in_shards : cluster->remote_tally) + elsewhere - own_elsewhere;
    return succeeded;
}

bool ranks_end(Session *session, bool succeeded, Error *err) {
    Exchange *exchange = session->options->exchange;
    Dataset *main = &session->inputs->dataset;
    cluster_finish(&session->cluster, session->run, succeeded ? NULL : err);
    Buffer message = {0};
    if (exchange_is_remote(exchange)) {
        send_report(session, &message);
        succeeded = true;
    } else {
        const char wants_reports = (char)succeeded;
        send_to_all(exchange, (Bytes){&wants_reports, 1});
        if (succeeded)
            succeeded = take_reports(session, &message,
                                     !session->options->strict || session_check_rest(session, err), err);
        else
            session->remote_damage = session->cluster.remote_tally;
    }
    buffer_free(&message);
    /* With no scan, the first process has met all the damaged headers that there were to meet. */
    if (!session->cluster.has_scanned && !session->options->strict) {
        main->scanned = main->documents;
        main->scanned_count = main->document_count;
    }
    return succeeded;
}
