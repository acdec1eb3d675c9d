/* clause.h: tuple streams.
 *
 * A tuple is the current content of the frame's slots. A clause asks the clause before it for tuples,
 * handing it a TupleSink that lives on the C stack, and passes its own on to the stage that it was handed.
 */
#ifndef GALAXLITE_EXEC_FLWOR_CLAUSE_H
#define GALAXLITE_EXEC_FLWOR_CLAUSE_H

#include "galaxlite/exec/eval.h"
#include "galaxlite/exec/parallel.h"

typedef struct Clause Clause;
typedef struct TupleSink TupleSink;

typedef Flow TupleAccept(TupleSink *stage, Error *err);

/* What a Sink is to items. */
struct TupleSink {
    TupleAccept *accept;
    TupleSink *(*fork)(TupleSink *stage,
                       Worker *worker); /* NULL, or a NULL result, when it must see every tuple. */
    const Clause *clause;
    const Scope *scope;
    TupleSink *next;
};

/* The last stage of all. */
typedef struct ReturnSink {
    TupleSink stage;
    const Expr *result;
    Sink *sink;
} ReturnSink;

struct Clause {
    Flow (*push)(const Clause *clause, const Scope *scope, TupleSink *next, Error *err);
    TupleAccept *accept; /* Of a clause that keeps nothing from one tuple to the next. */
    const Clause *previous;
    const Expr *expr;
    const void *plan;
    bool may_fork;
};

static inline Flow tuple_accept(TupleSink *stage, Error *err) { return stage->accept(stage, err); }

static inline Flow push_incoming_tuples(TupleSink *stage, Error *err) {
    const Clause *previous = stage->clause->previous;
    return previous ? previous->push(previous, stage->scope, stage, err) : tuple_accept(stage, err);
}

static inline TupleSink *tuple_sink_fork(TupleSink *stage, Worker *worker) {
    return stage->fork ? stage->fork(stage, worker) : NULL;
}

/* A copy of the stage, with the worker's scope, at the start of `size` zeroed bytes. */
void *tuple_sink_twin(const TupleSink *stage, size_t size, Worker *worker);

static inline Seq *slot_of(const Scope *scope, const Variable *variable) {
    return &scope->frame->slots[variable->slot];
}

static inline void bind_item(const Scope *scope, const Variable *variable, Item item) {
    *slot_of(scope, variable) = seq_of(&scope->run->arena, item);
}

static inline bool bind_let(const Expr *let, const Scope *scope, Error *err) {
    Seq value;
    return expr_eval(let->operands[0], scope, &value, err) && variable_bind(let->variable, value, scope, err);
}

TupleAccept for_accept, window_accept;

Flow count_push(const Clause *clause, const Scope *scope, TupleSink *next, Error *err);
void group_by_prepare(Clause *clause, Arena *arena);
void order_by_prepare(Clause *clause, const Expr *flwor, uint32_t index, Arena *arena);

#endif
