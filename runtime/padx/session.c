#include "padx/session.h"

#include "base/utf8.h"
#include "padx/document.h"
#include "padx/functions.h"
#include "padx/plan.h"
#include "padx/ranks.h"
#include "padx/shard.h"

static Dataset *dataset_of(const ItemSource *source) {
    return &((const InputSource *)source)->input->dataset;
}

static Flow push_documents(const ItemSource *source, const Scope *scope, Sink *sink, Error *err) {
    const Dataset *dataset = dataset_of(source);
    const bool is_one_shard = dataset->options->shard.count > 0;
    Document *documents = is_one_shard ? dataset->scanned : dataset->documents;
    const uint32_t count = is_one_shard ? dataset->scanned_count : dataset->document_count;
    Flow flow = FLOW_MORE;
    for (uint32_t i = 0; i < count && flow == FLOW_MORE; i++) {
        const ArenaMark mark = arena_mark(&scope->run->arena);
        const Item document = item_node(node_of_view(&documents[i].root));
        do
            flow = sink_accept(sink, &document, err);
        while (flow == FLOW_MORE && document_move_on(&documents[i]));
        run_release(scope->run, mark);
    }
    return flow;
}

static Flow push_scan(DatasetScan *scan, Dataset *dataset, Run *run, Sink *sink, Error *err) {
    Session *session = run->execution->host->data;
    const bool is_shared = session->options->exchange && dataset == &session->inputs->dataset;
    return is_shared ? ranks_push(session, scan, run, sink, err) : scan(dataset, run, sink, err);
}

static Flow push_records(const ItemSource *source, const Scope *scope, Sink *sink, Error *err) {
    return push_scan(scan_records, dataset_of(source), scope->run, sink, err);
}

static Flow push_damaged(const ItemSource *source, const Scope *scope, Sink *sink, Error *err) {
    return push_scan(scan_damage, dataset_of(source), scope->run, sink, err);
}

static bool start_input(Session *session, uint32_t index, Error *err) {
    const Input *given = &session->options->inputs[index];
    PlannedInput *input = &session->inputs[index];
    const char *name = index ? arena_printf(&session->arena, "$%s", given->variable) : "$records";
    input->documents = (InputSource){{"$pads", push_documents, .is_ordered = true}, input};
    input->records = (InputSource){{name, push_records, .is_ordered = true, .is_large = true}, input};
    input->damaged = (InputSource){{"$padx:damaged", push_damaged, .is_large = true}, input};
    return dataset_start(&input->dataset, session->options, given, &session->types, &session->arena, err);
}

static void declare_variables(Session *session) {
    const SessionOptions *options = session->options;
    HostVariable *variables = NULL;
    size_t count = 0;
    ARENA_APPEND(&session->arena, variables, count,
                 ((HostVariable){"pads", &session->inputs->documents.source}));
    ARENA_APPEND(&session->arena, variables, count,
                 ((HostVariable){"padx:damaged", &session->inputs->damaged.source}));
    for (uint32_t i = 0; i < options->input_count; i++) {
        const ItemSource *records = &session->inputs[i].records.source;
        ARENA_APPEND(&session->arena, variables, count, ((HostVariable){records->name + 1, records}));
    }
    for (uint32_t i = 0; i < options->variable_count; i++)
        ARENA_APPEND(&session->arena, variables, count, ((HostVariable){options->variables[i].name}));
    session->host.variables = variables;
    session->host.variable_count = count;
}

/* The generated prolog imports the description's schema, which is in no namespace. */
static bool vouches_for_schema(const Host *host, Bytes namespace_uri) {
    (void)host;
    return namespace_uri.length == 0;
}

bool session_compile(const SessionOptions *options, const SourceText *query, Session **compiled, Error *err) {
    static const NamespaceBinding padx_prefix = {BYTES_INIT("padx"), BYTES_INIT(NAMESPACE_PADX)};
    Session *session = *compiled = memory_zeroed(sizeof *session);
    session->options = options;
    session->text = query;
    session->inputs = ARENA_ARRAY(&session->arena, PlannedInput, options->input_count);
    for (uint32_t i = 0; i < options->input_count; i++)
        if (!start_input(session, i, err))
            return false;
    session->host = (Host){
        .data = session,
        .namespaces = &padx_prefix,
        .namespace_count = 1,
        .functions = padx_functions,
        .base_uri = options->base_uri,
        .root_expression = "$pads",
        .vouches_for_schema = vouches_for_schema,
        .find_document = padx_find_document,
        .no_optimize = options->no_optimize,
        .check = plan_check,
        .specialize = plan_reading,
    };
    declare_variables(session);
    return query_compile(&session->host, query, &session->query, err);
}

const Query *session_query(const Session *session) { return session->query; }

const Dataset *session_dataset(const Session *session) { return &session->inputs->dataset; }

static uint32_t dataset_count(const Session *session) {
    return session->options->input_count + session->opened_count;
}

static Dataset *dataset_at(const Session *session, uint32_t index) {
    const uint32_t input_count = session->options->input_count;
    return index < input_count ? &session->inputs[index].dataset : session->opened[index - input_count];
}

bool session_check_rest(const Session *session, Error *err) {
    for (uint32_t i = 0; i < dataset_count(session); i++)
        if (!dataset_check_rest(dataset_at(session, i), err))
            return false;
    return true;
}

bool session_run(Session *session, Sink *sink, Error *err) {
    const SessionOptions *options = session->options;
    const RunOptions run_options = {
        .values = options->variables,
        .value_count = options->variable_count,
        .implicit_zone = options->implicit_zone,
        .threads = options->threads,
        .memory_budget = options->memory_budget,
        .neighbour_count = options->exchange ? options->exchange->neighbour_count : 1,
    };
    Dataset *main = &session->inputs->dataset;
    if (options->shard.count)
        shard_select(main, options->shard, shard_file_sizes(main, &session->arena));
    session->run = query_start(session->query, &run_options);
    if (options->exchange)
        return ranks_begin(session, err) && ranks_end(session, query_push(session->run, sink, err), err);
    return query_push(session->run, sink, err) && (!options->strict || session_check_rest(session, err));
}

uint64_t session_damage(const Session *session) {
    uint64_t count = session->remote_damage;
    for (uint32_t i = 0; i < dataset_count(session); i++) {
        const Dataset *dataset = dataset_at(session, i);
        for (uint32_t j = 0; j < dataset->scanned_count; j++)
            count += dataset->scanned[j].damaged_records + dataset->scanned[j].damaged_before;
    }
    return count;
}

void session_append_notes(const Session *session, Buffer *out) {
    for (uint32_t i = 0; i < dataset_count(session); i++) {
        const Dataset *dataset = dataset_at(session, i);
        /* Another shard may have the key. */
        if (dataset->reading.key_watch && !session->options->shard.count && !session->options->exchange)
            key_watch_append_notes(dataset->reading.key_watch, out);
        const Document *document = dataset->scanned, *end = dataset->scanned + dataset->scanned_count;
        while (document < end && !document->facts.seems_misdecoded)
            document++;
        if (document < end) {
            utf8_append_printable(out, document->name);
            buffer_append_text(
                out, " is not UTF-8, and was read as Windows-1252; name its encoding with --charset\n");
        }
    }
}

void session_free(Session *session) {
    if (session->run)
        query_finish(session->run);
    if (session->query)
        query_free(session->query);
    for (uint32_t i = 0; i < dataset_count(session); i++)
        if (dataset_at(session, i)->format)
            dataset_finish(dataset_at(session, i));
    arena_free(&session->arena);
    memory_free(session);
}
