/* The `for` clause. */
#include "galaxlite/exec/flwor/clause.h"

typedef struct Loop {
    Sink sink;
    const Expr *clause;
    const Scope *scope;
    TupleSink *next;
    int64_t position;
} Loop;

static inline Flow run_round(const Loop *loop, Seq value, Error *err) {
    if (!variable_bind(loop->clause->loop.item, value, loop->scope, err))
        return FLOW_ERROR;
    if (loop->clause->loop.position)
        bind_item(loop->scope, loop->clause->loop.position, item_integer(loop->position));
    return tuple_accept(loop->next, err);
}

/* The item is copied, for a value made of the variable may be pinned. The producer releases the round. */
static Flow loop_accept(Sink *sink, const Item *item, Error *err) {
    Loop *loop = (Loop *)sink;
    loop->position++;
    return run_round(loop, seq_of(&loop->scope->run->arena, *item), err);
}

static Sink *loop_fork(Sink *sink, Worker *worker) {
    const Loop *loop = (Loop *)sink;
    if (loop->clause->loop.position || loop->clause->loop.allowing_empty)
        return NULL;
    TupleSink *next = tuple_sink_fork(loop->next, worker);
    if (!next)
        return NULL;
    Loop *twin = worker_alloc(worker, sizeof *twin);
    *twin = (Loop){loop->sink, loop->clause, next->scope, next};
    return &twin->sink;
}

Flow for_accept(TupleSink *stage, Error *err) {
    const Expr *clause = stage->clause->expr;
    Loop loop = {{loop_accept, loop_fork}, clause, stage->scope, stage->next};
    const Flow flow = expr_push(clause->operands[0], stage->scope, &loop.sink, err);
    if (flow == FLOW_MORE && loop.position == 0 && clause->loop.allowing_empty)
        return run_round(&loop, EMPTY_SEQ, err);
    return flow;
}
