#include "galaxlite/exec/node_sorter.h"

#include <stdlib.h>

static int compare_items(const void *a, const void *b) {
    return node_compare(((const Item *)a)->node, ((const Item *)b)->node);
}

static bool is_in_document_order(Seq nodes) {
    for (size_t i = 1; i < nodes.count; i++)
        if (compare_items(&nodes.items[i - 1], &nodes.items[i]) >= 0)
            return false;
    return true;
}

static void reverse(Item *items, size_t count) {
    for (size_t i = 0; i < count / 2; i++) {
        const Item kept = items[i];
        items[i] = items[count - 1 - i];
        items[count - 1 - i] = kept;
    }
}

/* Nodes mostly come in order, or from a reverse axis in the opposite one. */
static Seq sort_in_place(Item *items, size_t count) {
    if (count > 1 && compare_items(&items[0], &items[count - 1]) > 0)
        reverse(items, count);
    if (is_in_document_order((Seq){items, count}))
        return (Seq){items, count};
    qsort(items, count, sizeof *items, compare_items);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (compare_items(&items[kept - 1], &items[i]) != 0)
            items[kept++] = items[i];
    return (Seq){items, kept};
}

bool seq_document_order(Seq nodes, Arena *arena, Seq *ordered, Error *err) {
    for (size_t i = 0; i < nodes.count; i++)
        if (nodes.items[i].type != TYPE_NODE)
            return fail(err, "XPTY0004", NO_SPAN, "expected nodes, found %s", type_name(nodes.items[i].type));
    *ordered = is_in_document_order(nodes)
                   ? nodes
                   : sort_in_place(arena_copy(arena, nodes.items, nodes.count * sizeof(Item)), nodes.count);
    return true;
}

typedef struct SortedRun {
    Tape tape;
    TapeReader reader;
    Bytes row; /* While merging: the next node, encoded and decoded. */
    Item head;
    Arena arena;
} SortedRun;

struct SortedRuns {
    Spill *spill;
    Arena arena;
    SortedRun **runs;
    size_t count;
    Buffer last_row;
};

static bool decode_row(Bytes row, Arena *arena, Item *node, Error *err) {
    return item_decode(&row.data, arena, node, err);
}

/* Nodes that come almost in order, as is usual, extend one run. `nodes` loses one that the run ends with. */
static bool choose_run(SortedRuns *runs, Seq *nodes, Arena *scratch, Error *err) {
    int order = 1;
    if (runs->count) {
        Item last;
        if (!decode_row(buffer_bytes(&runs->last_row), scratch, &last, err))
            return false;
        order = compare_items(&last, nodes->items);
    }
    if (order == 0)
        *nodes = (Seq){nodes->items + 1, nodes->count - 1};
    if (order > 0) {
        SortedRun *run = ARENA_NEW(&runs->arena, SortedRun);
        run->tape.spill = runs->spill;
        run->reader.tape = &run->tape;
        ARENA_APPEND(&runs->arena, runs->runs, runs->count, run);
    }
    return true;
}

static bool write_run(NodeSorter *sorter, Error *err) {
    Holder *holder = &sorter->holder;
    if (!holder->items.count)
        return true;
    if (!sorter->runs) {
        sorter->runs = memory_zeroed(sizeof *sorter->runs);
        sorter->runs->spill = spill_new();
    }
    SortedRuns *runs = sorter->runs;
    Seq nodes = sort_in_place(holder->items.items, holder->items.count);
    if (!choose_run(runs, &nodes, holder->copies, err))
        return false;
    Tape *tape = &runs->runs[runs->count - 1]->tape;
    const size_t blob_size = tape_blob_size(holder->run->execution->memory_budget);
    for (size_t i = 0; i < nodes.count; i++) {
        runs->last_row.length = 0;
        item_encode(&runs->last_row, &nodes.items[i], holder->copies); /* The holder pinned any reference. */
        tape_append(tape, buffer_bytes(&runs->last_row));
        if ((tape->tail.length >= blob_size || i + 1 == nodes.count) && !tape_spill(tape, err))
            return false;
    }
    buffer_free(&tape->tail);
    holder_clear(holder);
    return true;
}

bool node_sorter_add(NodeSorter *sorter, const Item *node, Error *err) {
    return holder_add(&sorter->holder, node, err) &&
           (!holder_is_full(&sorter->holder) || write_run(sorter, err));
}

static void sift_down(SortedRun **heap, size_t count, size_t at) {
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        if (child + 1 < count && compare_items(&heap[child + 1]->head, &heap[child]->head) < 0)
            child++;
        if (compare_items(&heap[at]->head, &heap[child]->head) <= 0)
            return;
        SortedRun *parent = heap[at];
        heap[at] = heap[child];
        heap[child] = parent;
    }
}

/* A run that is left alone has nothing to be compared with, so its head is not decoded. */
static Step advance(SortedRun *run, bool is_alone, Error *err) {
    const Step step = tape_next(&run->reader, &run->row, err);
    arena_rewind(&run->arena, 0);
    return step != STEP_ITEM || is_alone || decode_row(run->row, &run->arena, &run->head, err) ? step
                                                                                               : STEP_ERROR;
}

/* Moves every run that is at `node` on, starting with the one on top. */
static bool pass_node(SortedRun **heap, size_t *count, const Item *node, Error *err) {
    do {
        const bool is_alone = *count == 1;
        const Step step = advance(heap[0], is_alone, err);
        if (step == STEP_END)
            heap[0] = heap[--*count];
        if (step == STEP_ERROR || is_alone)
            return step != STEP_ERROR;
        sift_down(heap, *count, 0);
    } while (compare_items(&heap[0]->head, node) == 0);
    return true;
}

static Flow merge(const SortedRuns *runs, Run *run, Sink *sink, Error *err) {
    size_t count = runs->count;
    SortedRun **heap = arena_copy(&run->arena, runs->runs, count * sizeof *heap);
    for (size_t i = 0; i < count; i++)
        if (advance(heap[i], false, err) == STEP_ERROR)
            return FLOW_ERROR;
    for (size_t i = count / 2; i-- > 0;)
        sift_down(heap, count, i);
    const ArenaMark mark = arena_mark(&run->arena);
    Flow flow = FLOW_MORE;
    while (count && flow == FLOW_MORE) {
        Item node;
        const bool found =
            decode_row(heap[0]->row, &run->arena, &node, err) && pass_node(heap, &count, &node, err);
        flow = found ? sink_accept(sink, &node, err) : FLOW_ERROR;
        run_release(run, mark);
    }
    return flow;
}

static void free_runs(SortedRuns *runs) {
    for (size_t i = 0; i < runs->count; i++) {
        tape_reader_free(&runs->runs[i]->reader);
        tape_free(&runs->runs[i]->tape);
        arena_free(&runs->runs[i]->arena);
    }
    spill_free(runs->spill);
    buffer_free(&runs->last_row);
    arena_free(&runs->arena);
    memory_free(runs);
}

Flow node_sorter_finish(NodeSorter *sorter, Flow flow, Sink *sink, Error *err) {
    Holder *holder = &sorter->holder;
    if (flow == FLOW_MORE && sorter->runs && !write_run(sorter, err))
        flow = FLOW_ERROR;
    if (holder->items.count || holder->copies)
        holder_finish(holder); /* Otherwise it has not pinned, and the sink may have. */
    if (flow == FLOW_MORE && sorter->runs)
        flow = merge(sorter->runs, holder->run, sink, err);
    else if (flow == FLOW_MORE)
        flow =
            sink_accept_all(sink, holder->run, sort_in_place(holder->items.items, holder->items.count), err);
    if (sorter->runs)
        free_runs(sorter->runs);
    return flow;
}
