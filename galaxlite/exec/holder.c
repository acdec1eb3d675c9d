#include "galaxlite/exec/holder.h"

#include "galaxlite/exec/operators.h"
#include "galaxlite/spill/encoding.h"

enum { PINS_PER_BUDGET = 16, MOST_TO_PIN = 8 << 20, MOST_CLEANUPS_TO_PIN = 8, LEAST_TO_MEASURE = 1024 };

/* A node's copy may be its whole record. Past this size, the many nodes of one record are better pinned. */
enum { LARGEST_COPY = 1 << 16, COPY_BYTES_PER_PIN = 64 };

static PinPolicy pin_policy(const Run *run) {
    return (PinPolicy){arena_mark(&run->arena), run->arena.cleanups};
}

static bool has_pinned_enough(PinPolicy *policy, const Run *run) {
    const size_t held = arena_mark(&run->arena) - policy->start;
    policy->cleanup_count += run->arena.cleanups != policy->newest_cleanup;
    policy->newest_cleanup = run->arena.cleanups;
    return held > MOST_TO_PIN || held > run->execution->memory_budget / PINS_PER_BUDGET ||
           policy->cleanup_count > MOST_CLEANUPS_TO_PIN;
}

/* Leaves the item's encoding in the buffer; or pins the item, and leaves the buffer empty. */
static void pin_or_encode(PinPolicy *policy, const Item *item, Run *run, Buffer *encoded) {
    encoded->length = 0;
    policy->prefers_copies = policy->prefers_copies || has_pinned_enough(policy, run);
    if (policy->pins_due) {
        policy->pins_due--;
    } else if (policy->prefers_copies && item_encode(encoded, item, &run->arena)) {
        if (item->type != TYPE_NODE || encoded->length <= LARGEST_COPY)
            return;
        policy->pins_due = encoded->length / COPY_BYTES_PER_PIN;
    }
    encoded->length = 0;
    run_pin(run);
}

Holder holder_start(Run *run) {
    return (Holder){run, .outer_pin = run->pinned, .policy = pin_policy(run), .allowance = {run}};
}

void holder_begin_copying(Holder *holder) {
    holder->policy.prefers_copies = true;
    if (!holder->copies)
        holder->copies = memory_zeroed(sizeof *holder->copies);
}

bool holder_add(Holder *holder, const Item *item, Error *err) {
    Run *run = holder->run;
    pin_or_encode(&holder->policy, item, run, &holder->encoded);
    if (!holder->policy.prefers_copies) {
        seq_add(&holder->items, &run->arena, *item);
        run_pin(run);
        return true;
    }
    holder_begin_copying(holder);
    Item kept = *item;
    const char *cursor = holder->encoded.data;
    if (holder->encoded.length && !item_decode(&cursor, holder->copies, &kept, err))
        return false;
    seq_add(&holder->items, holder->copies, kept);
    return true;
}

bool holder_is_full(Holder *holder) {
    const size_t size = holder->copies ? arena_mark(holder->copies) : 0;
    return size > LEAST_TO_MEASURE && !allowance_covers(&holder->allowance, size);
}

void holder_clear(Holder *holder) {
    holder->items = (SeqBuilder){0};
    if (holder->copies)
        arena_rewind(holder->copies, 0);
}

static void free_copies(void *copies) {
    arena_free(copies);
    memory_free(copies);
}

Seq holder_finish(Holder *holder) {
    holder->run->pinned = holder->outer_pin;
    if (holder->copies) {
        arena_defer(&holder->run->arena, free_copies, holder->copies);
        buffer_free(&holder->encoded);
        allowance_release(&holder->allowance);
    }
    return seq_built(&holder->items);
}

/* Holds the items until they outgrow the budget; then it stops, or goes on just counting. */
typedef struct BoundedCollector {
    Sink sink;
    Holder holder;
    bool counts_all, must_hold_all, has_overflowed;
    int64_t count;
} BoundedCollector;

static Flow collect_bounded(Sink *sink, const Item *item, Error *err) {
    BoundedCollector *collector = (BoundedCollector *)sink;
    collector->count++;
    if (collector->has_overflowed)
        return FLOW_MORE;
    if (!holder_add(&collector->holder, item, err))
        return FLOW_ERROR;
    if (collector->must_hold_all || !holder_is_full(&collector->holder))
        return FLOW_MORE;
    collector->has_overflowed = true;
    holder_clear(&collector->holder);
    return collector->counts_all ? FLOW_MORE : FLOW_STOP;
}

static Sink *fork_bounded(Sink *sink, Worker *worker) {
    (void)worker;
    holder_begin_copying(&((BoundedCollector *)sink)->holder);
    return NULL;
}

Step expr_eval_within_budget(const Expr *expr, const Scope *scope, int64_t *count, Seq *value, Error *err) {
    BoundedCollector collector = {{collect_bounded, fork_bounded},
                                  holder_start(scope->run),
                                  count != NULL,
                                  expr_may(expr, PROPERTY_HAS_EFFECTS)};
    const Flow flow = expr_push(expr, scope, &collector.sink, err);
    *value = holder_finish(&collector.holder);
    if (count)
        *count = collector.count;
    if (flow == FLOW_ERROR)
        return STEP_ERROR;
    return collector.has_overflowed ? STEP_END : STEP_ITEM;
}

Flow expr_push_sized(const Expr *expr, const Scope *scope, int64_t *size, Sink *sink, Error *err) {
    Seq value;
    if (expr_peek_stored(expr, scope, &value, err)) {
        *size = (int64_t)value.count;
        return sink_accept_all(sink, scope->run, value, err);
    }
    const ArenaMark mark = arena_mark(&scope->run->arena);
    const Step step = expr_eval_within_budget(expr, scope, size, &value, err);
    if (step != STEP_END)
        return step == STEP_ITEM ? sink_accept_all(sink, scope->run, value, err) : FLOW_ERROR;
    run_release(scope->run, mark);
    return expr_push(expr, scope, sink, err);
}

typedef struct LastItem {
    Sink sink;
    Run *run;
    PinPolicy policy;
    Item *item;
    Found found;
    Buffer encoded; /* The item, when it is not pinned. */
} LastItem;

static Flow keep_last(Sink *sink, const Item *item, Error *err) {
    (void)err;
    LastItem *last = (LastItem *)sink;
    last->found = FOUND_ONE;
    last->encoded.length = 0;
    *last->item = *item;
    if (!type_is_self_contained(item->type))
        pin_or_encode(&last->policy, item, last->run, &last->encoded);
    return FLOW_MORE;
}

static Sink *fork_last(Sink *sink, Worker *worker) {
    (void)worker;
    ((LastItem *)sink)->policy.prefers_copies = true;
    return NULL;
}

Found expr_last(const Expr *expr, const Scope *scope, Item *last, Error *err) {
    Run *run = scope->run;
    LastItem keeper = {{keep_last, fork_last}, run, pin_policy(run), last, FOUND_NONE};
    const ArenaMark pinned = run->pinned;
    bool succeeded = expr_push(expr, scope, &keeper.sink, err) != FLOW_ERROR;
    run->pinned = pinned;
    if (keeper.encoded.data) {
        const char *cursor = keeper.encoded.data;
        succeeded = succeeded && (!keeper.encoded.length || item_decode(&cursor, &run->arena, last, err));
        buffer_free(&keeper.encoded);
    }
    return succeeded ? keeper.found : FOUND_ERROR;
}
