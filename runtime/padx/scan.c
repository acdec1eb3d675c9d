#include "padx/scan.h"

#include "galaxlite/exec/eval.h"
#include "galaxlite/exec/parallel.h"
#include "padx/block_scan.h"
#include "padx/children.h"
#include "padx/damage.h"
#include "padx/records.h"
#include "padx/store.h"

typedef struct ChunkScan {
    BlockSource source;
    Store *store;
    uint64_t next;
} ChunkScan;

static Flow push_chunk(BlockSource *source, BlockTurn *turn, Error *err) {
    ChunkScan *scan = (ChunkScan *)source;
    const uint64_t number = __atomic_fetch_add(&scan->next, 1, __ATOMIC_RELAXED);
    turn->exhausted = number >= store_chunk_count(scan->store);
    if (turn->exhausted)
        return FLOW_MORE;
    *turn->number = number;
    return store_push_chunk(scan->store, number, turn->run, turn->sink, err);
}

static Flow push_elements_of(const ViewNode *array, Run *run, Sink *sink, Error *err) {
    const NodeTest test = {.kind = NODE_ELEMENT, .tests_local = true, .name = element_name};
    return axis_push(node_of_view(array), AXIS_CHILD, &test, run, sink, err);
}

/* A source with no main array is its file's one record. */
static Flow push_held_array(Document *document, Run *run, Sink *sink, Error *err) {
    const Dataset *dataset = document->dataset;
    const ViewNode *array = document->source_element;
    const Item source = item_node(node_of_view(array));
    if (!dataset->array)
        return sink_accept(sink, &source, err);
    if (dataset->format->array_field &&
        view_child(array, dataset->array_place, &run->arena, &array, err) == STEP_ERROR)
        return FLOW_ERROR;
    return push_elements_of(array, run, sink, err);
}

static Flow push_in_turn(Document *document, Run *run, Sink *sink, Error *err) {
    RecordCursor *cursor = record_cursor_open(document, 0, false, &run->arena);
    Column column;
    const bool is_column = column_start(&column, document->dataset, sink);
    const ArenaMark mark = arena_mark(&run->arena);
    const ViewNode *node;
    Flow flow = FLOW_MORE;
    Step step = STEP_END;
    while (flow == FLOW_MORE && (step = record_cursor_next(cursor, &run->arena, &node, err)) == STEP_ITEM) {
        const Item item = item_node(node_of_view(node));
        flow = sink_accept(sink, &item, err);
        run_release(run, mark);
        if (flow == FLOW_MORE && is_column &&
            !record_cursor_pass_into_column(cursor, &run->arena, &column, err))
            flow = FLOW_ERROR;
    }
    record_cursor_close(cursor);
    return step == STEP_ERROR ? FLOW_ERROR : flow;
}

static Flow scan_document(Document *document, Run *run, Sink *sink, Error *err) {
    if (!dataset_streams(document->dataset))
        return push_held_array(document, run, sink, err);
    if (document->strategy == STRATEGY_BULK || !store_serves_scans(document))
        return push_in_turn(document, run, sink, err);
    ChunkScan scan = {.source.push_block = push_chunk, .store = store_of(document, err)};
    return scan.store ? parallel_push(&scan.source, run->execution->threads, run, sink, err) : FLOW_ERROR;
}

static Flow scan_documents(Document *document, const Document *end, Run *run, Sink *sink, Error *err) {
    Flow flow = FLOW_MORE;
    while (flow == FLOW_MORE && document < end) {
        Document *first = document;
        flow = block_scan(&document, end, run, sink, err);
        if (flow == FLOW_MORE && document == first)
            flow = scan_document(document++, run, sink, err);
    }
    return flow;
}

static Flow scan_following(Dataset *dataset, Run *run, Sink *sink, Error *err) {
    Document *end = dataset->scanned + dataset->scanned_count;
    Flow flow = scan_documents(dataset->scanned, end, run, sink, err);
    while (flow == FLOW_MORE && dataset->scanned_count && document_move_on(end - 1))
        flow = scan_documents(end - 1, end, run, sink, err);
    return flow;
}

/* Lets a strict scan go on to the end after the pipeline has had enough. */
typedef struct Persister {
    Sink sink;
    Sink *downstream;
    bool is_satisfied;
} Persister;

static Flow persist(Sink *sink, const Item *item, Error *err) {
    Persister *persister = (Persister *)sink;
    const Flow flow = persister->is_satisfied ? FLOW_STOP : sink_accept(persister->downstream, item, err);
    persister->is_satisfied = flow == FLOW_STOP;
    return flow == FLOW_ERROR ? FLOW_ERROR : FLOW_MORE;
}

static bool reads_only_files(const Dataset *dataset) {
    for (uint32_t i = 0; i < dataset->document_count; i++)
        if (!input_file_is_regular(dataset->documents[i].file))
            return false;
    return true;
}

Flow scan_records(Dataset *dataset, Run *run, Sink *sink, Error *err) {
    if (!dataset->options->strict || reads_only_files(dataset))
        return scan_following(dataset, run, sink, err);
    Persister persister = {{persist}, sink};
    const Flow flow = scan_following(dataset, run, &persister.sink, err);
    return flow == FLOW_MORE && persister.is_satisfied ? FLOW_STOP : flow;
}

typedef struct DamageFilter {
    Sink sink;
    Sink *downstream;
    Document *document;
    uint64_t sound_count;
} DamageFilter;

static Flow pass_damaged(Sink *sink, const Item *item, Error *err) {
    DamageFilter *filter = (DamageFilter *)sink;
    if (view_of_item(item)->value.fault)
        return sink_accept(filter->downstream, item, err);
    filter->sound_count++;
    return FLOW_MORE;
}

static void add_sound_count(void *resource) {
    const DamageFilter *filter = resource;
    __atomic_fetch_add(&filter->document->sound_records, filter->sound_count, __ATOMIC_RELAXED);
}

static Sink *fork_damage_filter(Sink *sink, Worker *worker) {
    DamageFilter *twin = worker_alloc(worker, sizeof *twin);
    const DamageFilter *filter = (DamageFilter *)sink;
    *twin = (DamageFilter){*sink, worker_fork(worker, filter->downstream), filter->document};
    worker_defer(worker, add_sound_count, twin);
    return &twin->sink;
}

static Flow scan_document_damage(Document *document, Run *run, Sink *sink, Error *err) {
    if (!document_head(document, err))
        return FLOW_ERROR;
    if (!dataset_streams(document->dataset)) {
        document->sound_records = sound_in_whole(document->head);
        return push_damaged_whole(document, run, sink, err);
    }
    DamageFilter filter = {{pass_damaged, fork_damage_filter}, sink, document};
    Flow flow = push_damaged_header(document, run, sink, err);
    if (flow == FLOW_MORE)
        flow = scan_documents(document, document + 1, run, &filter.sink, err);
    add_sound_count(&filter);
    return flow == FLOW_MORE ? push_damaged_trailer(document, run, sink, err) : flow;
}

Flow scan_damage(Dataset *dataset, Run *run, Sink *sink, Error *err) {
    Flow flow = FLOW_MORE;
    for (uint32_t i = 0; i < dataset->scanned_count && flow == FLOW_MORE; i++) {
        do
            flow = scan_document_damage(&dataset->scanned[i], run, sink, err);
        while (flow == FLOW_MORE && document_move_on(&dataset->scanned[i]));
    }
    return flow;
}
