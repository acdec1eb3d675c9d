/* adapters.c: each form of evaluation in terms of the others. */
#include "galaxlite/exec/operators.h"
#include "galaxlite/exec/parallel.h"

Flow sink_accept_all(Sink *sink, Run *run, Seq items, Error *err) {
    const ArenaMark mark = arena_mark(&run->arena);
    Flow flow = FLOW_MORE;
    for (size_t i = 0; i < items.count && flow == FLOW_MORE; i++) {
        flow = sink_accept(sink, &items.items[i], err);
        run_release(run, mark);
    }
    return flow;
}

Flow push_by_eval(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Seq value;
    return expr_eval(expr, scope, &value, err) ? sink_accept_all(sink, scope->run, value, err) : FLOW_ERROR;
}

Flow push_by_one(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Item item;
    const Found found = expr_one(expr, scope, &item, err);
    if (found == FOUND_ONE)
        return sink_accept(sink, &item, err);
    return found == FOUND_NONE ? FLOW_MORE : FLOW_ERROR;
}

static Flow collect(Sink *sink, const Item *item, Error *err) {
    (void)err;
    Collector *collector = (Collector *)sink;
    const Item *list = collector->items.items;
    seq_add(&collector->items, &collector->run->arena, *item);
    if (collector->items.items != list || !type_is_self_contained(item->type))
        run_pin(collector->run);
    return FLOW_MORE;
}

Collector collector_for(Run *run) { return (Collector){{collect}, run}; }

static bool collect_all(Flow (*push)(const Expr *, const Scope *, Sink *, Error *), const Expr *expr,
                        const Scope *scope, Seq *value, Error *err) {
    Collector collector = collector_for(scope->run);
    const ArenaMark pinned = scope->run->pinned;
    const Flow flow = push(expr, scope, &collector.sink, err);
    scope->run->pinned = pinned;
    *value = seq_built(&collector.items);
    return flow != FLOW_ERROR;
}

bool eval_by_push(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    return collect_all(expr->ops->push, expr, scope, value, err);
}

bool expr_eval_atomized(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    if (expr_is(expr, PROPERTY_ATOMIC))
        return expr_eval(expr, scope, value, err);
    if (!expr_is_stored(expr))
        return collect_all(expr_push_atomized, expr, scope, value, err);
    return expr_eval(expr, scope, value, err) &&
           (seq_atomize(*value, &scope->run->arena, value, err) || error_locate(err, expr->span));
}

bool eval_by_one(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    Item *item = arena_alloc(&scope->run->arena, sizeof *item);
    const Found found = expr_one(expr, scope, item, err);
    *value = (Seq){item, found == FOUND_ONE};
    return found != FOUND_ERROR;
}

typedef struct FirstItem {
    Sink sink;
    Run *run;
    Item *item;
    Found found;
} FirstItem;

static Flow keep_first(Sink *sink, const Item *item, Error *err) {
    (void)err;
    FirstItem *first = (FirstItem *)sink;
    if (first->found == FOUND_NONE) {
        *first->item = *item;
        run_pin(first->run);
    }
    return ++first->found == FOUND_MANY ? FLOW_STOP : FLOW_MORE;
}

static Found find_first(const Expr *expr, const Scope *scope, FirstItem *first, Error *err) {
    const ArenaMark pinned = scope->run->pinned;
    const Flow flow = expr_push(expr, scope, &first->sink, err);
    scope->run->pinned = pinned;
    return flow == FLOW_ERROR ? FOUND_ERROR : first->found;
}

Found one_by_push(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    return find_first(expr, scope, &(FirstItem){{keep_first}, scope->run, first, FOUND_NONE}, err);
}

Found one_by_eval(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Seq value;
    return expr_eval(expr, scope, &value, err) ? seq_first(value, first) : FOUND_ERROR;
}

Found one_by_test(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    const Truth truth = expr_test(expr, scope, err);
    *first = item_boolean(truth == TRUTH_TRUE);
    return truth == TRUTH_ERROR ? FOUND_ERROR : FOUND_ONE;
}

/* A node settles the matter without a look at what follows it. */
static Flow keep_first_for_truth(Sink *sink, const Item *item, Error *err) {
    const Flow flow = keep_first(sink, item, err);
    return item->type == TYPE_NODE ? FLOW_STOP : flow;
}

Truth test_by_push(const Expr *expr, const Scope *scope, Error *err) {
    if (expr_is(expr, PROPERTY_NODES))
        return truth_of_stop(expr_push_any_order(expr, scope, &(Sink){stop_at_first}, err));
    Item item;
    FirstItem first = {{keep_first_for_truth}, scope->run, &item, FOUND_NONE};
    return found_truth(expr, find_first(expr, scope, &first, err), &item, err);
}

Truth test_by_eval(const Expr *expr, const Scope *scope, Error *err) {
    Item item;
    return found_truth(expr, one_by_eval(expr, scope, &item, err), &item, err);
}

Truth test_by_one(const Expr *expr, const Scope *scope, Error *err) {
    Item item;
    return found_truth(expr, expr_one(expr, scope, &item, err), &item, err);
}

Truth seq_truth(Seq value, Error *err) {
    if (!value.count)
        return TRUTH_FALSE;
    const Item *first = value.items;
    if (first->type == TYPE_NODE)
        return TRUTH_TRUE;
    if (value.count > 1) {
        fail(err, "FORG0006", NO_SPAN,
             "a sequence of several items that starts with %s is neither true nor false",
             type_name(first->type));
        return TRUTH_ERROR;
    }
    if (first->type == TYPE_BOOLEAN)
        return truth_of(first->boolean);
    if (type_is_textual(first->type))
        return truth_of(first->text.length != 0);
    if (type_is_decimal(first->type))
        return truth_of(first->integer != 0);
    if (type_is_numeric(first->type))
        return truth_of(first->real < 0 || first->real > 0);
    fail(err, "FORG0006", NO_SPAN, "a value of type %s is neither true nor false", type_name(first->type));
    return TRUTH_ERROR;
}

Truth found_truth(const Expr *expr, Found found, const Item *first, Error *err) {
    if (found < FOUND_ONE)
        return found == FOUND_NONE ? TRUTH_FALSE : TRUTH_ERROR;
    const Truth truth = seq_truth((Seq){first, found == FOUND_ONE ? 1 : 2}, err);
    return truth == TRUTH_ERROR ? truth_error_at(expr, err) : truth;
}

Sink *forwarder_twin(const Forwarder *forwarder, size_t size, Worker *worker) {
    Forwarder *twin = memcpy(worker_alloc(worker, size), forwarder, size);
    twin->scope = worker_scope(worker, &forwarder->scope);
    twin->downstream = worker_fork(worker, forwarder->downstream);
    return &twin->sink;
}

Sink *forwarder_fork(Sink *sink, Worker *worker) {
    return forwarder_twin((Forwarder *)sink, sizeof(Forwarder), worker);
}
