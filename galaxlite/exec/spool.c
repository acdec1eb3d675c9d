#include "galaxlite/exec/spool.h"

#include "galaxlite/exec/holder.h"
#include "galaxlite/spill/tape.h"

typedef struct Spooler {
    Sink sink;
    Holder holder;
    bool may_spill;
    Tape *tape; /* NULL while the holder has the items. */
    Buffer row;
} Spooler;

static Item token_of(const Tape *tape) { return (Item){.type = TYPE_ANY, .text.data = (const char *)tape}; }

static const Tape *tape_of(Seq value) {
    return value.count == 1 && value.items->type == TYPE_ANY ? (const Tape *)value.items->text.data : NULL;
}

static void free_tape(void *resource) {
    Tape *tape = resource;
    spill_free(tape->spill);
    tape_free(tape);
    memory_free(tape);
}

static bool write_item(Spooler *spooler, const Item *item, Error *err) {
    Run *run = spooler->holder.run;
    spooler->row.length = 0;
    if (!item_encode(&spooler->row, item, &run->arena))
        run_pin(run);
    tape_append(spooler->tape, buffer_bytes(&spooler->row));
    return spooler->tape->tail.length < tape_blob_size(run->execution->memory_budget) ||
           tape_spill(spooler->tape, err);
}

static bool move_to_tape(Spooler *spooler, Error *err) {
    spooler->tape = memory_zeroed(sizeof *spooler->tape);
    spooler->tape->spill = spill_new();
    const Seq held = seq_built(&spooler->holder.items);
    for (size_t i = 0; i < held.count; i++)
        if (!write_item(spooler, &held.items[i], err))
            return false;
    holder_clear(&spooler->holder);
    return true;
}

static Flow spooler_accept(Sink *sink, const Item *item, Error *err) {
    Spooler *spooler = (Spooler *)sink;
    if (spooler->tape)
        return write_item(spooler, item, err) ? FLOW_MORE : FLOW_ERROR;
    if (!holder_add(&spooler->holder, item, err))
        return FLOW_ERROR;
    const bool must_spill = spooler->may_spill && holder_is_full(&spooler->holder);
    return !must_spill || move_to_tape(spooler, err) ? FLOW_MORE : FLOW_ERROR;
}

static Sink *spooler_fork(Sink *sink, Worker *worker) {
    (void)worker;
    holder_begin_copying(&((Spooler *)sink)->holder);
    return NULL;
}

static bool spool_eval(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    Spooler spooler = {{spooler_accept, spooler_fork}, holder_start(scope->run), expr->ops == &spool_ops};
    const Flow flow = expr_push(expr->operands[0], scope, &spooler.sink, err);
    *value = holder_finish(&spooler.holder);
    buffer_free(&spooler.row);
    if (spooler.tape) {
        arena_defer(&scope->run->arena, free_tape, spooler.tape);
        *value = seq_of(&scope->run->arena, token_of(spooler.tape));
    }
    return flow != FLOW_ERROR;
}

static Flow push_tape(const Tape *tape, Run *run, Sink *sink, Error *err) {
    TapeReader reader = {tape};
    const ArenaMark mark = arena_mark(&run->arena);
    Flow flow = FLOW_MORE;
    Bytes row;
    for (Step step; flow == FLOW_MORE && (step = tape_next(&reader, &row, err)) != STEP_END;) {
        Item item;
        flow = step == STEP_ITEM && item_decode(&row.data, &run->arena, &item, err)
                   ? sink_accept(sink, &item, err)
                   : FLOW_ERROR;
        run_release(run, mark);
    }
    tape_reader_free(&reader);
    return flow;
}

static Flow unspool_push(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Seq value;
    if (!expr_eval(expr->operands[0], scope, &value, err))
        return FLOW_ERROR;
    const Tape *tape = tape_of(value);
    return tape ? push_tape(tape, scope->run, sink, err) : sink_accept_all(sink, scope->run, value, err);
}

static bool unspool_eval(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    return expr_eval(expr->operands[0], scope, value, err) &&
           (!tape_of(*value) || eval_by_push(expr, scope, value, err));
}

const ExprOps hold_ops = OPS_FROM_EVAL(spool_eval);
const ExprOps spool_ops = OPS_FROM_EVAL(spool_eval);
const ExprOps unspool_ops = {unspool_push, unspool_eval, one_by_push, test_by_push};
