/* fn:distinct-values, in order of first appearance.
 *
 * A new value is passed on at once for as long as those seen fit in memory. Later ones wait in a second
 * table, which may spill, until the input ends. Workers drop the values that they have seen themselves. */
#include "galaxlite/exec/aggregate/group_table.h"
#include "galaxlite/exec/parallel.h"
#include "galaxlite/functions/operator.h"

/* A worker that has seen more values than this forgets them, for then it is saving little. */
enum { SIEVE_LIMIT = 1 << 16 };

typedef struct Distinct {
    Sink sink;
    Sink *downstream;
    GroupTable seen, waiting;
    bool is_full, has_lost_values;
} Distinct;

typedef struct Sieve {
    Sink sink;
    Sink *relay;
    GroupTable seen;
} Sieve;

typedef struct WaitingReader {
    GroupSink sink;
    Arena *arena;
    Sink *downstream;
} WaitingReader;

static bool is_new(GroupTable *seen, const Item *item) {
    const size_t known = seen->count;
    group_table_enter(seen, item);
    return seen->count != known;
}

static Flow distinct_accept(Sink *sink, const Item *item, Error *err) {
    Distinct *distinct = (Distinct *)sink;
    if (!distinct->is_full) {
        if (!is_new(&distinct->seen, item))
            return FLOW_MORE;
        distinct->is_full = group_table_is_full(&distinct->seen);
        return sink_accept(distinct->downstream, item, err);
    }
    if (!group_table_has(&distinct->seen, item))
        group_table_enter(&distinct->waiting, item);
    distinct->has_lost_values = !group_table_make_room(&distinct->waiting, err);
    return distinct->has_lost_values ? FLOW_ERROR : FLOW_MORE;
}

static Flow sieve_accept(Sink *sink, const Item *item, Error *err) {
    Sieve *sieve = (Sieve *)sink;
    if (!is_new(&sieve->seen, item))
        return FLOW_MORE;
    if (sieve->seen.count > SIEVE_LIMIT || group_table_is_full(&sieve->seen))
        group_table_clear(&sieve->seen);
    return sink_accept(sieve->relay, item, err);
}

static void free_sieve(void *sieve) { group_table_free(&((Sieve *)sieve)->seen); }

static Sink *sieve_fork(Sink *sink, Worker *worker);

static Sink *sieve_before(Sink *sink, const GroupLayout *layout, Worker *worker) {
    Sieve *sieve = worker_alloc(worker, sizeof *sieve);
    *sieve = (Sieve){
        {sieve_accept, sieve_fork}, worker_relay(worker, sink), group_table_new(layout, worker_run(worker))};
    worker_defer(worker, free_sieve, sieve);
    return &sieve->sink;
}

static Sink *sieve_fork(Sink *sink, Worker *worker) {
    return sieve_before(sink, ((Sieve *)sink)->seen.layout, worker);
}

static Sink *distinct_fork(Sink *sink, Worker *worker) {
    return sieve_before(sink, ((Distinct *)sink)->seen.layout, worker);
}

static Flow read_waiting(GroupSink *sink, const Group *group, Error *err) {
    const WaitingReader *reader = (WaitingReader *)sink;
    const Item value = atomic_copy(group->keys, reader->arena);
    return sink_accept(reader->downstream, &value, err);
}

/* The values came before the error, if the input ended in one, and so they are passed on before it. */
static Flow pass_on_waiting(Distinct *distinct, Flow input_flow, Run *run, Error *err) {
    WaitingReader reader = {{read_waiting}, &run->arena, distinct->downstream};
    Error later_error;
    group_table_clear(&distinct->seen);
    const Flow flow = group_table_push(&distinct->waiting, &reader.sink, &later_error);
    if (flow == FLOW_ERROR)
        *err = later_error;
    return flow == FLOW_MORE ? input_flow : flow;
}

static Flow distinct_values_push(const Expr *call, const Scope *scope, Sink *sink, Error *err) {
    const Collation *collation;
    if (!operator_collation(call, 1, scope, &collation, err))
        return FLOW_ERROR;
    const GroupLayout layout = group_layout(1, &collation);
    Distinct distinct = {{distinct_accept, distinct_fork},
                         sink,
                         group_table_new(&layout, scope->run),
                         group_table_new(&layout, scope->run)};
    Flow flow = expr_push_atomized(call->operands[0], scope, &distinct.sink, err);
    if (distinct.is_full && !distinct.has_lost_values && flow != FLOW_STOP)
        flow = pass_on_waiting(&distinct, flow, scope->run, err);
    group_table_free(&distinct.seen);
    group_table_free(&distinct.waiting);
    if (flow == FLOW_ERROR)
        error_locate(err, call->span);
    return flow;
}

static const ExprOps distinct_values_ops = OPS_FROM_PUSH(distinct_values_push);

const Builtin distinct_value_functions[] = {
    {"fn:distinct-values", "(xs:anyAtomicType*, xs:string) as xs:anyAtomicType*", 1, operator_body,
     .ops = &distinct_values_ops},
    {0},
};
