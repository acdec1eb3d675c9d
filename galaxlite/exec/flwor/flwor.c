/* The FLWOR expression as a whole, with `let`, `where` and `return`. */
#include "galaxlite/exec/flwor.h"

#include "galaxlite/exec/flwor/clause.h"
#include "galaxlite/plan/properties.h"

void *tuple_sink_twin(const TupleSink *stage, size_t size, Worker *worker) {
    Scope *scope = worker_alloc(worker, sizeof *scope);
    *scope = worker_scope(worker, stage->scope);
    TupleSink *twin = worker_alloc(worker, size);
    *twin = (TupleSink){stage->accept, stage->fork, stage->clause, scope};
    return twin;
}

static TupleSink *stateless_fork(TupleSink *stage, Worker *worker) {
    TupleSink *next = stage->clause->may_fork ? tuple_sink_fork(stage->next, worker) : NULL;
    if (!next)
        return NULL;
    TupleSink *twin = tuple_sink_twin(stage, sizeof *twin, worker);
    twin->next = next;
    return twin;
}

static Flow stateless_push(const Clause *clause, const Scope *scope, TupleSink *next, Error *err) {
    TupleSink stage = {clause->accept, stateless_fork, clause, scope, next};
    return push_incoming_tuples(&stage, err);
}

static Flow let_accept(TupleSink *stage, Error *err) {
    return bind_let(stage->clause->expr, stage->scope, err) ? tuple_accept(stage->next, err) : FLOW_ERROR;
}

static Flow where_accept(TupleSink *stage, Error *err) {
    const Truth truth = expr_test(stage->clause->expr->operands[0], stage->scope, err);
    if (truth == TRUTH_TRUE)
        return tuple_accept(stage->next, err);
    return truth == TRUTH_FALSE ? FLOW_MORE : FLOW_ERROR;
}

static Flow return_accept(TupleSink *stage, Error *err) {
    const ReturnSink *self = (ReturnSink *)stage;
    return expr_push(self->result, stage->scope, self->sink, err);
}

static TupleSink *return_fork(TupleSink *stage, Worker *worker) {
    const ReturnSink *self = (ReturnSink *)stage;
    if (expr_may(self->result, PROPERTY_HAS_EFFECTS))
        return NULL;
    ReturnSink *twin = tuple_sink_twin(stage, sizeof *twin, worker);
    twin->result = self->result;
    twin->sink = worker_fork(worker, self->sink);
    return &twin->stage;
}

static Flow flwor_push(const Expr *flwor, const Scope *scope, Sink *sink, Error *err) {
    const Clause *last = flwor->plan;
    ReturnSink stage = {{return_accept, return_fork, .scope = scope}, expr_last_operand(flwor), sink};
    return last->push(last, scope, &stage.stage, err);
}

/* A FLWOR of `let` clauses alone has no stream, and its result is asked for in the consumer's own form. */

static bool bind_lets(const Expr *flwor, const Scope *scope, Error *err) {
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++)
        if (!bind_let(flwor->operands[i], scope, err))
            return false;
    return true;
}

static Flow lets_push(const Expr *flwor, const Scope *scope, Sink *sink, Error *err) {
    return bind_lets(flwor, scope, err) ? expr_push(expr_last_operand(flwor), scope, sink, err) : FLOW_ERROR;
}

static bool lets_eval(const Expr *flwor, const Scope *scope, Seq *value, Error *err) {
    return bind_lets(flwor, scope, err) && expr_eval(expr_last_operand(flwor), scope, value, err);
}

static Found lets_one(const Expr *flwor, const Scope *scope, Item *first, Error *err) {
    return bind_lets(flwor, scope, err) ? expr_one(expr_last_operand(flwor), scope, first, err) : FOUND_ERROR;
}

static Truth lets_test(const Expr *flwor, const Scope *scope, Error *err) {
    return bind_lets(flwor, scope, err) ? expr_test(expr_last_operand(flwor), scope, err) : TRUTH_ERROR;
}

static bool has_only_lets(const Expr *flwor) {
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++)
        if (flwor->operands[i]->kind != EXPR_LET)
            return false;
    return true;
}

static const Clause *prepare_clause(const Expr *flwor, uint32_t index, const Clause *previous, Arena *arena) {
    const Expr *expr = flwor->operands[index];
    Clause *clause = ARENA_NEW(arena, Clause);
    *clause = (Clause){stateless_push, NULL, previous, expr, NULL, !expr_may(expr, PROPERTY_HAS_EFFECTS)};
    switch (expr->kind) {
    case EXPR_FOR:
        clause->accept = for_accept;
        break;
    case EXPR_WINDOW:
        clause->accept = window_accept;
        break;
    case EXPR_LET:
        clause->accept = let_accept;
        break;
    case EXPR_WHERE:
        clause->accept = where_accept;
        break;
    case EXPR_GROUP_BY:
        group_by_prepare(clause, arena);
        break;
    case EXPR_ORDER_BY:
        order_by_prepare(clause, flwor, index, arena);
        break;
    default:
        clause->push = count_push;
        break;
    }
    return clause;
}

void flwor_prepare(Expr *flwor, Arena *arena) {
    static const ExprOps stream_ops = OPS_FROM_PUSH(flwor_push);
    static const ExprOps lets_ops = {lets_push, lets_eval, lets_one, lets_test};
    if (has_only_lets(flwor)) {
        flwor->ops = &lets_ops;
        return;
    }
    const Clause *last = NULL;
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++)
        last = prepare_clause(flwor, i, last, arena);
    flwor->ops = &stream_ops;
    flwor->plan = last;
}
