/* holder.h: a list of items that is kept from a stream of any length, in memory that can be measured.
 *
 * A pinned item holds on to all that was made before it, such as a whole block of a file. So a holder pins
 * only while that is cheap, and after that keeps copies.
 */
#ifndef GALAXLITE_EXEC_HOLDER_H
#define GALAXLITE_EXEC_HOLDER_H

#include "galaxlite/exec/eval.h"
#include "galaxlite/spill/allowance.h"

/* Chooses between pinning an item and copying it. */
typedef struct PinPolicy {
    ArenaMark start;
    const ArenaCleanup *newest_cleanup;
    uint32_t cleanup_count; /* Each may stand for memory outside the arena, such as a block. */
    bool prefers_copies;
    size_t pins_due;
} PinPolicy;

typedef struct Holder {
    Run *run;
    SeqBuilder items;
    ArenaMark outer_pin;
    PinPolicy policy;
    Arena *copies; /* NULL until the policy prefers them. */
    Buffer encoded;
    Allowance allowance;
} Holder;

Holder holder_start(Run *run);

/* For a sink's `fork` to call: what workers pin does not show in the run's arena. */
void holder_begin_copying(Holder *holder);

bool holder_add(Holder *holder, const Item *item, Error *err);
bool holder_is_full(Holder *holder); /* Whether it has outgrown its share of the memory budget. */
void holder_clear(Holder *holder);

/* Restores the pin. The items then last like any value made in the run's arena. */
Seq holder_finish(Holder *holder);

/* Evaluates the expression, unless its value outgrows the budget: STEP_END says so. Given a `count` to
 * fill, it goes on to the end even then. */
Step expr_eval_within_budget(const Expr *expr, const Scope *scope, int64_t *count, Seq *value, Error *err);

/* Sets *size to the number of items before it pushes the first. A long input is read twice. */
Flow expr_push_sized(const Expr *expr, const Scope *scope, int64_t *size, Sink *sink, Error *err);

Found expr_last(const Expr *expr, const Scope *scope, Item *last, Error *err);

#endif
