/* fold_left.c: a static call of fn:fold-left, which streams its input.
 *
 * A total that is one atomic value is copied out of each round. Any other pins its round, which is quick but
 * keeps all garbage. So once much is pinned the rounds move to an arena of the fold's own, where the total is
 * copied now and then and the rest is freed. */
#include "galaxlite/exec/lazy.h"
#include "galaxlite/functions/higher_order.h"
#include "galaxlite/functions/operator.h"
#include "galaxlite/spill/encoding.h"

enum { MOST_PINNED = 16 << 20, LEAST_GARBAGE = 4 << 20, GARBAGE_PER_BYTE_KEPT = 8 };

typedef struct Fold {
    Sink sink;
    Run *run;
    const Expr *call;
    const Item *function;
    ArenaMark start;
    Seq total;
    bool is_held;  /* The total is an atomic value in `own`. */
    bool is_aside; /* The rounds run in `own`. */
    Arena own;
    ArenaMark ceiling; /* Of `own`. */
    Buffer encoded;
} Fold;

static bool apply(Fold *fold, Item item, Error *err) {
    const Seq arguments[] = {fold->total, seq_of(&fold->run->arena, item)};
    return function_call(fold->function, fold->run, arguments, 2, &fold->total, err);
}

static void fetch_held_total(Fold *fold) {
    Arena *arena = &fold->run->arena;
    if (fold->is_held)
        fold->total = seq_of(arena, atomic_copy(fold->total.items, arena));
}

static bool fold_in_place(Fold *fold, const Item *item, Error *err) {
    fetch_held_total(fold);
    if (!apply(fold, *item, err))
        return false;
    fold->is_held = fold->total.count == 1 && type_is_atomic(fold->total.items->type);
    arena_rewind(&fold->own, 0);
    if (fold->is_held) {
        fold->total = seq_of(&fold->own, atomic_copy(fold->total.items, &fold->own));
    } else if (fold->total.count > 0) {
        run_pin(fold->run);
        fold->is_aside = fold->run->pinned - fold->start > MOST_PINNED;
    }
    return true;
}

static bool collect_garbage(Fold *fold, Error *err) {
    fold->encoded.length = 0;
    if (seq_encode(&fold->encoded, fold->total, &fold->own)) {
        arena_rewind(&fold->own, 0);
        if (!seq_decode(&(const char *){fold->encoded.data}, &fold->own, &fold->total, err))
            return false;
    }
    fold->ceiling = LEAST_GARBAGE + GARBAGE_PER_BYTE_KEPT * arena_mark(&fold->own);
    return true;
}

static bool fold_aside(Fold *fold, const Item *item, Error *err) {
    Item copy;
    fold->encoded.length = 0;
    if (!item_encode(&fold->encoded, item, &fold->run->arena))
        run_pin(fold->run);
    if (!item_decode(&(const char *){fold->encoded.data}, &fold->own, &copy, err))
        return false;
    Aside aside;
    run_step_aside(fold->run, &aside, &fold->own, false);
    const bool succeeded = apply(fold, copy, err);
    run_step_back(fold->run, &aside);
    return succeeded && (arena_mark(&fold->own) < fold->ceiling || collect_garbage(fold, err));
}

static Flow fold_item(Sink *sink, const Item *item, Error *err) {
    Fold *fold = (Fold *)sink;
    if (fold->is_aside ? fold_aside(fold, item, err) : fold_in_place(fold, item, err))
        return FLOW_MORE;
    error_locate(err, fold->call->span);
    return FLOW_ERROR;
}

static void free_arena(void *arena) { arena_free(arena); }

static bool fold_left_eval(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    Run *run = scope->run;
    Fold fold = {{fold_item}, run, expr};
    Seq function;
    if (!expr_eval(expr->operands[1], scope, &fold.total, err))
        return false;
    if (!operator_argument(expr, 2, scope, &function, err))
        return error_locate(err, expr->span);
    fold.function = function.items;
    fold.start = arena_mark(&run->arena);
    const ArenaMark pinned = run->pinned;
    const bool succeeded = expr_push(expr->operands[0], scope, &fold.sink, err) != FLOW_ERROR;
    if (succeeded) {
        fetch_held_total(&fold);
        run->pinned = pinned;
    }
    *value = fold.total;
    buffer_free(&fold.encoded);
    if (fold.is_aside)
        arena_defer(&run->arena, free_arena, arena_copy(&run->arena, &fold.own, sizeof fold.own));
    else
        arena_free(&fold.own);
    if (fold.is_aside && !succeeded)
        run_pin(run); /* The error may point into it. */
    return succeeded;
}

const ExprOps fold_left_ops = OPS_FROM_EVAL(fold_left_eval);
