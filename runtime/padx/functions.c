#include "padx/functions.h"

#include "galaxlite/exec/parallel.h"
#include "pads/show.h"
#include "padx/document.h"
#include "padx/plan.h"

static const ViewNode *data_node(const Call *call, const Item *item, Error *err) {
    const ViewNode *node = view_of_item(item);
    if (!node)
        fail(err, "XPTY0004", NO_SPAN, "%s needs a node that was parsed from a description",
             call->builtin->name);
    return node;
}

static bool lies_in_a_record(const Call *call, const ViewNode *node, Error *err) {
    while (node->role >= ROLE_REP && node->parent)
        node = node->parent;
    return node->role == ROLE_VALUE ||
           fail(err, "XPTY0004", NO_SPAN, "%s needs a record or a part of one, not a whole file",
                call->builtin->name);
}

static bool padx_text(const Call *call, Seq *result, Error *err) {
    const Item *item = optional_argument(call, 0);
    if (!item)
        return return_empty(result);
    const ViewNode *node = data_node(call, item, err);
    if (!node || !lies_in_a_record(call, node, err))
        return false;
    const Bytes bytes = node_source(node, false);
    Pstring text = {(char *)bytes.data, bytes.length};
    Document *document = node->record->document;
    if (document->dataset->settings.codepage) {
        P_t *pads = document_borrow_handle(document, call->arena);
        P_recode_string(pads, &text);
        document_return_handle(document, pads);
    }
    return return_item(call, item_string(show_string(text, call->arena)), result);
}

static bool padx_loc(const Call *call, Seq *result, Error *err) {
    const Item *item = optional_argument(call, 0);
    if (!item)
        return return_empty(result);
    const ViewNode *node = data_node(call, item, err);
    return node && lies_in_a_record(call, node, err) &&
           return_item(call, item_node(node_location(node, run_next_rank(call->scope->run), call->arena)),
                       result);
}

typedef struct FaultFinder {
    Sink sink;
    Run *run;
    SeqBuilder *found;
    size_t found_before; /* When the search of this node's children began. */
} FaultFinder;

static bool find_faults(const Item *item, Run *run, SeqBuilder *found, Error *err);

/* A `pd` comes after its siblings, so by then it is known whether one of them explains it. */
static Flow visit_child(Sink *sink, const Item *child, Error *err) {
    FaultFinder *finder = (FaultFinder *)sink;
    const ViewNode *node = view_of_item(child);
    const bool is_explained = node->role == ROLE_FAULT && finder->found->count > finder->found_before &&
                              fault_is_inherited(node->value.fault);
    return is_explained || find_faults(child, finder->run, finder->found, err) ? FLOW_MORE : FLOW_ERROR;
}

static bool find_faults(const Item *item, Run *run, SeqBuilder *found, Error *err) {
    const ViewNode *node = view_of_item(item);
    if (node->role == ROLE_FAULT && node->part == &fault_element) {
        seq_add(found, &run->arena, *item);
        run_pin(run);
    }
    if (node->role >= ROLE_REP || (node->role == ROLE_VALUE && !node->value.fault))
        return true;
    FaultFinder finder = {{visit_child}, run, found, found->count};
    return axis_push(item->node, AXIS_CHILD, &any_node_test, run, &finder.sink, err) != FLOW_ERROR;
}

typedef struct ErrorSink {
    Sink sink;
    const Expr *call;
    Run *run;
    Sink *downstream;
} ErrorSink;

static bool faults_of(const Item *item, Run *run, SeqBuilder *found, Error *err) {
    if (!view_of_item(item))
        return fail(err, "XPTY0004", NO_SPAN, "padx:errors needs nodes that were parsed from a description");
    const ArenaMark pinned = run->pinned;
    const bool ok = find_faults(item, run, found, err);
    run->pinned = pinned;
    return ok;
}

static bool padx_errors(const Call *call, Seq *result, Error *err) {
    SeqBuilder found = {0};
    for (size_t i = 0; i < call->arguments[0].count; i++)
        if (!faults_of(&call->arguments[0].items[i], call->scope->run, &found, err))
            return false;
    *result = seq_built(&found);
    return true;
}

static Flow pass_faults_on(Sink *sink, const Item *item, Error *err) {
    const ErrorSink *errors = (ErrorSink *)sink;
    SeqBuilder found = {0};
    if (faults_of(item, errors->run, &found, err))
        return sink_accept_all(errors->downstream, errors->run, seq_built(&found), err);
    error_locate(err, errors->call->span);
    return FLOW_ERROR;
}

static Sink *fork_error_sink(Sink *sink, Worker *worker) {
    const ErrorSink *errors = (ErrorSink *)sink;
    ErrorSink *twin = worker_alloc(worker, sizeof *twin);
    *twin = (ErrorSink){*sink, errors->call, worker_run(worker), worker_fork(worker, errors->downstream)};
    return &twin->sink;
}

static Flow push_errors(const Expr *call, const Scope *scope, Sink *sink, Error *err) {
    ErrorSink errors = {{pass_faults_on, fork_error_sink}, call, scope->run, sink};
    return expr_push(call->operands[0], scope, &errors.sink, err);
}

static const ExprOps errors_ops = OPS_FROM_PUSH(push_errors);

/* Nothing is known ahead of what the query will do with such a file. The caller holds the execution's lock.
 */
static const Item *open_document(Session *session, const Input *like, Bytes path, Error *err) {
    Arena *arena = &session->arena;
    Dataset *dataset = NULL;
    for (uint32_t i = 0; i < session->opened_count && !dataset; i++)
        if (session->opened[i]->format == like->format &&
            bytes_is(path, session->opened[i]->documents->file->path))
            dataset = session->opened[i];
    if (!dataset) {
        InputFile *file = ARENA_NEW(arena, InputFile);
        file->path = arena_string(arena, path);
        dataset = ARENA_NEW(arena, Dataset);
        if (!dataset_start(dataset, session->options, &(Input){NULL, like->format, like->settings, file, 1},
                           &session->types, arena, err))
            return NULL;
        static const Pdemand whole = {.whole = true, .value = true, .checked = true};
        const bool reads_fast = !session->options->no_optimize && !session->may_locate_anything;
        dataset_prepare(dataset,
                        (Reading){reads_fast ? &whole : NULL, .scans_twice = true, .needs_summary = true},
                        arena);
        ARENA_APPEND(arena, session->opened, session->opened_count, dataset);
    }
    if (document_head(dataset->documents, err))
        return seq_of(arena, item_node(node_of_view(&dataset->documents->root))).items;
    fail(err, "FODC0002", NO_SPAN, "%s", err->message);
    return NULL;
}

static bool padx_doc(const Call *call, Seq *result, Error *err) {
    Session *session = call_host_data(call);
    const SessionOptions *options = session->options;
    Execution *execution = call->scope->run->execution;
    pthread_mutex_lock(&execution->lock);
    const Input like = {.format = options->find_format(
                            options->context, arena_string(call->arena, text_argument(call, 1)), err)};
    const Item *document = like.format ? open_document(session, &like, text_argument(call, 0), err) : NULL;
    pthread_mutex_unlock(&execution->lock);
    *result = (Seq){document, 1};
    return document != NULL;
}

Step padx_find_document(Run *run, Bytes written, Bytes absolute, Seq *value, Error *err) {
    (void)absolute;
    Session *session = run->execution->host->data;
    const Bytes scheme = BYTES("pads:");
    if (!bytes_starts_with(written, scheme))
        return STEP_END;
    *value =
        (Seq){open_document(session, session->options->inputs, bytes_from(written, scheme.length), err), 1};
    return value->items ? STEP_ITEM : STEP_ERROR;
}

static bool padx_eval(const Call *call, Seq *result, Error *err) {
    return query_eval_text(call, text_argument(call, 0), optional_argument(call, 1), result, err);
}

const Builtin padx_functions[] = {
    {"padx:text", "(node()?) as xs:string?", 1, padx_text, BUILTIN_DEFAULTS_TO_CONTEXT},
    {"padx:loc", "(node()?) as element()?", 1, padx_loc, BUILTIN_DEFAULTS_TO_CONTEXT | BUILTIN_MAKES_NODES},
    {"padx:errors", "(node()*) as element()*", 1, padx_errors, BUILTIN_DEFAULTS_TO_CONTEXT,
     .ops = &errors_ops},
    {"padx:doc", "(xs:string, xs:string) as document-node()", 2, padx_doc},
    {"padx:eval", "(xs:string, item()?) as item()*", 1, padx_eval, BUILTIN_MAKES_NODES},
    {0},
};

const NodeRule padx_node_rules[] = {
    {"padx:text", SHAPE_LOCATED, GIVES_DECLARED},
    {"padx:loc", SHAPE_LOCATED, GIVES_DECLARED},
    {"padx:errors", 0, GIVES_DESCENDANTS},
    {"padx:eval", 0, GIVES_ANYTHING},
    {0},
};
