#include "padx/block_scan.h"

#include "galaxlite/exec/parallel.h"
#include "pads/input.h"
#include "padx/block_parser.h"
#include "padx/damage.h"
#include "padx/reader.h"
#include "padx/store.h"
#include "padx/year_relay.h"

/* A block whose records point into it. It is lent to the run's arena, which gives it back when it is
 * rewound. That can be after the scan, if the query kept one of the records. */
typedef struct Loan {
    Block block;
    bool is_out, is_abandoned;
} Loan;

typedef struct ScanWorker {
    P_t *pads;
    Document *document; /* Of its latest block. */
    Loan *loan;
    uint64_t damaged_count;
} ScanWorker;

typedef struct BlockScan {
    BlockSource source;
    ScanWorker *workers;
    const Document *first;
    YearRelay *relays; /* One for each document from `first`, if the format carries a year. */
    bool copies;       /* The query keeps records, so each gets its own bytes rather than hold a block. */

    pthread_mutex_t lock;
    pthread_cond_t reader_is_idle;
    Document *document; /* Being read, or else the first that has not been. */
    const Document *end;
    Reader *reader; /* NULL once there are no more blocks. */
    uint32_t reader_users;
    bool reader_has_ended;
    uint64_t first_number, next_number; /* Of the reader's first block; after the last one taken. */

    /* Of the commits, which come in order. */
    Document *counted;
    uint64_t damaged_count;
} BlockScan;

static void free_loan(Loan *loan) {
    block_free(&loan->block);
    memory_free(loan);
}

static void end_loan(void *resource) {
    Loan *loan = resource;
    loan->is_out = false;
    if (loan->is_abandoned)
        free_loan(loan);
}

static void abandon_loan(Loan *loan) {
    loan->is_abandoned = true;
    if (!loan->is_out)
        free_loan(loan);
}

/* Leaves `reader` NULL when the document is not one for this scan. */
static bool open_reader(BlockScan *scan, Error *err) {
    Document *document = scan->document;
    scan->reader = NULL;
    if (document == scan->end)
        return true;
    if (!document_open(document, err))
        return false;
    if (document->reads_by_blocks && !store_serves_scans(document)) {
        scan->reader = document_take_reader(document, err);
        if (!scan->reader)
            return false;
        reader_start(scan->reader, false);
    }
    scan->reader_has_ended = false;
    scan->first_number = scan->next_number;
    return true;
}

/* The next document's numbers follow this one's, so every taker must have come back first. */
static bool change_reader(BlockScan *scan, Error *err) {
    reader_end(scan->reader, err);
    reader_close(scan->reader);
    scan->document++;
    return open_reader(scan, err);
}

static Step take_block(BlockScan *scan, ScanWorker *worker, uint64_t *number, Error *err) {
    Block *block = &worker->loan->block;
    Step step = STEP_END;
    pthread_mutex_lock(&scan->lock);
    while (step == STEP_END && scan->reader) {
        if (scan->reader_has_ended && scan->reader_users) {
            pthread_cond_wait(&scan->reader_is_idle, &scan->lock);
        } else if (scan->reader_has_ended) {
            step = change_reader(scan, err) ? STEP_END : STEP_ERROR;
            *number = scan->next_number;
        } else {
            BlockReader *blocks = scan->reader->blocks;
            scan->reader_users++;
            pthread_mutex_unlock(&scan->lock);
            step = blocks_next(blocks, block, err);
            pthread_mutex_lock(&scan->lock);
            worker->document = scan->document;
            *number = scan->first_number + block->number;
            if (step != STEP_END && *number >= scan->next_number)
                scan->next_number = *number + 1;
            scan->reader_has_ended |= step == STEP_END;
            if (--scan->reader_users == 0 && scan->reader_has_ended)
                pthread_cond_broadcast(&scan->reader_is_idle);
        }
    }
    pthread_mutex_unlock(&scan->lock);
    return step;
}

static void commit_block(BlockSource *source, uint32_t worker_index);

/* On the scan's own thread the count is kept exact at every record, for whoever reads it from the sink. */
static __attribute__((cold)) void count_damaged(BlockScan *scan, ScanWorker *worker, const Run *run) {
    worker->damaged_count++;
    if (!run->is_worker)
        commit_block(&scan->source, 0);
}

static Flow push_records(BlockScan *scan, ScanWorker *worker, BlockParser parser, Run *run, Sink *sink,
                         Error *err) {
    const Block *block = parser.block;
    Document *document = parser.document;
    Item item = item_node((Node){.tree = &document->tree});
    Column column;
    const bool is_column = column_start(&column, document->dataset, sink);
    Flow flow = FLOW_MORE;
    for (uint32_t i = 0; i < block->count && flow == FLOW_MORE; i++) {
        if (is_column && !block_parse_into_column(&parser, &i, &column, err))
            return FLOW_ERROR;
        const ArenaMark mark = arena_mark(&run->arena);
        const Element *element = block_parse(&parser, i);
        if (element) {
            if (element->node.value.fault)
                count_damaged(scan, worker, run);
            item.node.pointer = &element->node;
            flow = sink_accept(sink, &item, err);
        }
        run_release(run, mark);
    }
    return flow;
}

static Flow push_block(BlockSource *source, BlockTurn *turn, Error *err) {
    BlockScan *scan = (BlockScan *)source;
    ScanWorker *worker = &scan->workers[turn->worker_index];
    if (worker->loan && worker->loan->is_out) {
        abandon_loan(worker->loan);
        worker->loan = NULL;
        __atomic_store_n(&scan->copies, true, __ATOMIC_RELAXED);
    }
    if (!worker->loan)
        worker->loan = memory_zeroed(sizeof *worker->loan);
    const Step step = take_block(scan, worker, turn->number, err);
    turn->exhausted = step == STEP_END;
    if (step != STEP_ITEM)
        return step == STEP_END ? FLOW_MORE : FLOW_ERROR;

    if (!worker->pads)
        worker->pads = handle_new(&worker->document->dataset->settings);
    input_adopt(worker->pads, &worker->document->facts);
    handle_use_arena(worker->pads, &turn->run->arena);
    const bool copies = __atomic_load_n(&scan->copies, __ATOMIC_RELAXED);
    if (!copies) {
        worker->loan->is_out = true;
        arena_defer(&turn->run->arena, end_loan, worker->loan);
    }
    const BlockParser parser = block_parser(&worker->loan->block, worker->document, worker->pads, copies);
    YearRelay *relay = scan->relays ? &scan->relays[worker->document - scan->first] : NULL;
    if (relay && turn->run->is_worker)
        year_relay_look_ahead(relay, &parser);
    else if (relay)
        year_relay_take(relay, &parser);
    const Flow flow = push_records(scan, worker, parser, turn->run, turn->sink, err);
    if (relay && !turn->run->is_worker)
        year_relay_hand_on(relay, &parser);
    turn->needs_no_commit = worker->damaged_count == 0;
    return flow;
}

static void commit_block(BlockSource *source, uint32_t worker_index) {
    BlockScan *scan = (BlockScan *)source;
    ScanWorker *worker = &scan->workers[worker_index];
    if (!worker->damaged_count)
        return;
    if (scan->counted != worker->document)
        scan->damaged_count = damage_in_header(worker->document->head);
    scan->counted = worker->document;
    scan->damaged_count += worker->damaged_count;
    worker->damaged_count = 0;
    document_note_scan(worker->document, scan->damaged_count, false);
}

Flow block_scan(Document **document, const Document *end, Run *run, Sink *sink, Error *err) {
    BlockScan scan = {
        .source = {push_block, commit_block}, .first = *document, .document = *document, .end = end};
    if (!open_reader(&scan, err))
        return FLOW_ERROR;
    if (!scan.reader)
        return FLOW_MORE;

    const uint32_t worker_count = parallel_worker_count(run->execution->threads);
    scan.workers = memory_zeroed(memory_product(worker_count, sizeof *scan.workers));
    pthread_mutex_init(&scan.lock, NULL);
    pthread_cond_init(&scan.reader_is_idle, NULL);
    const size_t relay_count = scan.first->dataset->format->carries_year ? (size_t)(end - scan.first) : 0;
    scan.relays = relay_count ? memory_alloc(memory_product(relay_count, sizeof *scan.relays)) : NULL;
    for (size_t i = 0; i < relay_count; i++)
        year_relay_start(&scan.relays[i]);
    /* A followed file brings a few records at a time, which threads would only delay. */
    const uint32_t threads = (*document)->dataset->options->follow ? 1 : run->execution->threads;
    const Flow flow = parallel_push(&scan.source, threads, run, sink, err);

    if (scan.reader)
        reader_close(scan.reader);
    for (uint32_t i = 0; i < worker_count; i++) {
        if (scan.workers[i].loan)
            abandon_loan(scan.workers[i].loan);
        if (scan.workers[i].pads)
            handle_free(scan.workers[i].pads);
    }
    for (size_t i = 0; i < relay_count; i++)
        year_relay_finish(&scan.relays[i]);
    memory_free(scan.relays);
    pthread_cond_destroy(&scan.reader_is_idle);
    pthread_mutex_destroy(&scan.lock);
    memory_free(scan.workers);
    *document = scan.document;
    return flow;
}
