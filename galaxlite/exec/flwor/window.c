/* Tumbling and sliding windows.
 *
 * The items that an open window may need wait in a queue, encoded, so that their memory can be released.
 * Windows are passed on in the order of their starts. */
#include "galaxlite/exec/flwor/clause.h"
#include "galaxlite/spill/encoding.h"

/* Fixed-size entries that are added at the back and dropped from the front. */
typedef struct Queue {
    Buffer entries;
    size_t dropped; /* How many bytes at the front are dead. */
} Queue;

/* Positions count from 1. */
typedef struct Extent {
    int64_t start, end; /* The end is 0 while the window is open. */
} Extent;

typedef struct Windows {
    Sink sink;
    const TupleSink *stage;
    const Window *window;
    const Expr *starts_when, *ends_when; /* The second may be NULL. */
    bool looks_ahead;

    Queue encodings; /* The items from `first` to `last`. */
    Queue lengths;   /* For each of them a uint64_t: the sum of the lengths of all earlier encodings. */
    uint64_t total_length;
    int64_t first, last;
    const Item *newest; /* The one at `last`, while it is still good; otherwise NULL. */

    Queue extents; /* Of the windows that have not been passed on. */
} Windows;

static void *queue_front(const Queue *queue) { return queue->entries.data + queue->dropped; }
static size_t queue_size(const Queue *queue) { return queue->entries.length - queue->dropped; }

static void queue_add(Queue *queue, const void *entry, size_t size) {
    buffer_append(&queue->entries, (Bytes){entry, size});
}

static void queue_drop(Queue *queue, size_t size) {
    queue->dropped += size;
    if (queue->dropped < queue_size(queue))
        return;
    memmove(queue->entries.data, queue_front(queue), queue_size(queue));
    queue->entries.length -= queue->dropped;
    queue->dropped = 0;
}

static size_t offset_of(const Windows *windows, int64_t position) {
    const uint64_t *lengths = queue_front(&windows->lengths);
    return lengths[position - windows->first] - lengths[0];
}

static void hold_item(Windows *windows, const Item *item) {
    Run *run = windows->stage->scope->run;
    Buffer *encodings = &windows->encodings.entries;
    const size_t start = encodings->length;
    queue_add(&windows->lengths, &windows->total_length, sizeof(uint64_t));
    if (!item_encode(encodings, item, &run->arena))
        run_pin(run);
    windows->total_length += encodings->length - start;
    windows->last++;
}

static void drop_items_before(Windows *windows, int64_t position) {
    if (position <= windows->first)
        return;
    queue_drop(&windows->encodings, offset_of(windows, position));
    queue_drop(&windows->lengths, (size_t)(position - windows->first) * sizeof(uint64_t));
    windows->first = position;
}

static bool read_items(const Windows *windows, int64_t from, int64_t to, Seq *value, Error *err) {
    Arena *arena = &windows->stage->scope->run->arena;
    Item *items = arena_alloc(arena, (size_t)(to - from + 1) * sizeof *items);
    const char *cursor = (const char *)queue_front(&windows->encodings) + offset_of(windows, from);
    for (int64_t position = from; position <= to; position++) {
        if (position == windows->last && windows->newest)
            items[position - from] = *windows->newest;
        else if (!item_decode(&cursor, arena, &items[position - from], err))
            return false;
    }
    *value = (Seq){items, (size_t)(to - from + 1)};
    return true;
}

static bool bind_item_at(const Windows *windows, const Variable *variable, int64_t position, Error *err) {
    if (!variable)
        return true;
    Seq *slot = slot_of(windows->stage->scope, variable);
    *slot = EMPTY_SEQ;
    return position < 1 || position > windows->last || read_items(windows, position, position, slot, err);
}

static bool bind_edge(const Windows *windows, const WindowEdge *edge, int64_t position, Error *err) {
    if (edge->position)
        bind_item(windows->stage->scope, edge->position, item_integer(position));
    return bind_item_at(windows, edge->item, position, err) &&
           bind_item_at(windows, edge->previous, position - 1, err) &&
           bind_item_at(windows, edge->next, position + 1, err);
}

static bool bind_edges(const Windows *windows, int64_t start, int64_t end, Error *err) {
    return bind_edge(windows, &windows->window->start, start, err) &&
           bind_edge(windows, &windows->window->end, end, err);
}

static Flow pass_on(const Windows *windows, Extent extent, Error *err) {
    const Scope *scope = windows->stage->scope;
    const ArenaMark mark = arena_mark(&scope->run->arena);
    Seq items;
    if (!bind_edges(windows, extent.start, extent.end, err) ||
        !read_items(windows, extent.start, extent.end, &items, err) ||
        !variable_bind(windows->window->variable, items, scope, err))
        return FLOW_ERROR;
    const Flow flow = tuple_accept(windows->stage->next, err);
    run_release(scope->run, mark);
    return flow;
}

static Flow pass_on_closed(Windows *windows, Error *err) {
    Flow flow = FLOW_MORE;
    while (flow == FLOW_MORE && queue_size(&windows->extents)) {
        const Extent extent = *(Extent *)queue_front(&windows->extents);
        if (!extent.end)
            break;
        queue_drop(&windows->extents, sizeof extent);
        flow = pass_on(windows, extent, err);
    }
    return flow;
}

static bool open_window(Windows *windows, int64_t position, Error *err) {
    const bool is_any_open = queue_size(&windows->extents) != 0;
    if (is_any_open && windows->ends_when && !windows->window->is_sliding)
        return true;
    if (!bind_edge(windows, &windows->window->start, position, err))
        return false;
    const Truth truth = expr_test(windows->starts_when, windows->stage->scope, err);
    if (truth == TRUTH_TRUE && is_any_open && !windows->ends_when)
        ((Extent *)queue_front(&windows->extents))->end = position - 1;
    if (truth == TRUTH_TRUE)
        queue_add(&windows->extents, &(Extent){position}, sizeof(Extent));
    return truth != TRUTH_ERROR;
}

static bool close_windows(Windows *windows, int64_t position, Error *err) {
    const size_t count = windows->ends_when ? queue_size(&windows->extents) / sizeof(Extent) : 0;
    if (count == 0)
        return true;
    if (!bind_edge(windows, &windows->window->end, position, err))
        return false;
    const Scope *scope = windows->stage->scope;
    const ArenaMark mark = arena_mark(&scope->run->arena);
    Extent *extents = queue_front(&windows->extents);
    for (size_t i = 0; i < count; i++) {
        if (extents[i].end)
            continue;
        if (!bind_edge(windows, &windows->window->start, extents[i].start, err))
            return false;
        const Truth truth = expr_test(windows->ends_when, scope, err);
        if (truth == TRUTH_ERROR)
            return false;
        if (truth == TRUTH_TRUE)
            extents[i].end = position;
        run_release(scope->run, mark);
    }
    return true;
}

static Flow examine(Windows *windows, int64_t position, Error *err) {
    if (!open_window(windows, position, err) || !close_windows(windows, position, err))
        return FLOW_ERROR;
    const Flow flow = pass_on_closed(windows, err);
    const bool is_any_left = queue_size(&windows->extents) != 0;
    drop_items_before(windows,
                      is_any_left ? ((Extent *)queue_front(&windows->extents))->start - 1 : position);
    return flow;
}

static Flow windows_accept(Sink *sink, const Item *item, Error *err) {
    Windows *windows = (Windows *)sink;
    hold_item(windows, item);
    const int64_t position = windows->last - windows->looks_ahead;
    windows->newest = item;
    const Flow flow = position ? examine(windows, position, err) : FLOW_MORE;
    windows->newest = NULL;
    return flow;
}

static Flow finish_windows(Windows *windows, Error *err) {
    Flow flow = windows->looks_ahead && windows->last ? examine(windows, windows->last, err) : FLOW_MORE;
    for (size_t i = 0; flow == FLOW_MORE && i < queue_size(&windows->extents) / sizeof(Extent); i++) {
        const Extent extent = ((Extent *)queue_front(&windows->extents))[i];
        if (extent.end || !windows->window->only_end)
            flow = pass_on(windows, (Extent){extent.start, extent.end ? extent.end : windows->last}, err);
    }
    return flow;
}

Flow window_accept(TupleSink *stage, Error *err) {
    const Expr *clause = stage->clause->expr;
    const Window *window = clause->window;
    Windows windows = {{windows_accept},
                       stage,
                       window,
                       clause->operands[1],
                       clause->operand_count > 2 ? clause->operands[2] : NULL,
                       .looks_ahead = window->start.next || window->end.next,
                       .first = 1};
    Flow flow = expr_push(clause->operands[0], stage->scope, &windows.sink, err);
    if (flow == FLOW_MORE)
        flow = finish_windows(&windows, err);
    buffer_free(&windows.encodings.entries);
    buffer_free(&windows.lengths.entries);
    buffer_free(&windows.extents.entries);
    return flow;
}
