/* clause.h: tuple streams.
 *
 * A tuple is the current content of the frame's slots. A clause asks the clause before it for tuples,
 * handing it a Stage that lives on the C stack, and passes its own on to the stage that it was handed.
 */
#ifndef GALAXLITE_EXEC_FLWOR_CLAUSE_H
#define GALAXLITE_EXEC_FLWOR_CLAUSE_H

#include "galaxlite/exec/eval.h"
#include "galaxlite/exec/parallel.h"

typedef struct Clause Clause;
typedef struct Stage Stage;

typedef Flow StageAccept(Stage *stage, Error *err);

/* What a Sink is to items. */
struct Stage {
    StageAccept *accept;
    Stage *(*fork)(Stage *stage, Worker *worker); /* NULL, or a NULL result, when it must see every tuple. */
    const Clause *clause;
    const Scope *scope;
    Stage *next;
};

/* The last stage of all. */
typedef struct ReturnStage {
    Stage stage;
    const Expr *result;
    Sink *sink;
} ReturnStage;

struct Clause {
    Flow (*push)(const Clause *clause, const Scope *scope, Stage *next, Error *err);
    StageAccept *accept; /* Of a clause that keeps nothing from one tuple to the next. */
    const Clause *previous;
    const Expr *expr;
    const void *plan;
    bool may_fork;
};

static inline Flow stage_accept(Stage *stage, Error *err) { return stage->accept(stage, err); }

static inline Flow push_incoming_tuples(Stage *stage, Error *err) {
    const Clause *previous = stage->clause->previous;
    return previous ? previous->push(previous, stage->scope, stage, err) : stage_accept(stage, err);
}

static inline Stage *stage_fork(Stage *stage, Worker *worker) {
    return stage->fork ? stage->fork(stage, worker) : NULL;
}

/* A copy of the stage, with the worker's scope, at the start of `size` zeroed bytes. */
void *stage_twin(const Stage *stage, size_t size, Worker *worker);

static inline Seq *slot_of(const Scope *scope, const Variable *variable) {
    return &scope->frame->slots[variable->slot];
}

bool check_declared_type(const Variable *variable, Seq value, Arena *arena, Error *err);

static inline bool bind_checked(const Scope *scope, const Variable *variable, Seq value, Error *err) {
    *slot_of(scope, variable) = value;
    return !variable->declared || check_declared_type(variable, value, &scope->run->arena, err);
}

static inline void bind_item(const Scope *scope, const Variable *variable, Item item) {
    *slot_of(scope, variable) = seq_of(&scope->run->arena, item);
}

static inline bool bind_let(const Expr *let, const Scope *scope, Error *err) {
    Seq value;
    return expr_eval(let->operands[0], scope, &value, err) && bind_checked(scope, let->variable, value, err);
}

StageAccept for_accept, window_accept;

Flow count_push(const Clause *clause, const Scope *scope, Stage *next, Error *err);
void group_by_prepare(Clause *clause, Arena *arena);
void order_by_prepare(Clause *clause, const Expr *flwor, uint32_t index, Arena *arena);

#endif
