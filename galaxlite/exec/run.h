/* run.h: the state of a running query, and the rule by which its memory is reused.
 *
 * Every value is allocated in the run's arena. A loop takes a mark before each round and calls
 * run_release afterwards, which frees the round's garbage. A sink that keeps an item past the call that
 * brought it calls run_pin, and nothing allocated so far is released. Whoever made that sink restores
 * `pinned` when it has finished pushing: from then on the values lie below any new mark.
 */
#ifndef GALAXLITE_EXEC_RUN_H
#define GALAXLITE_EXEC_RUN_H

#include "galaxlite/core/program.h"

#include <pthread.h>

typedef struct Host Host; /* galaxlite.h */

typedef struct StateEntry StateEntry;

/* What all threads of one run of a query share. */
typedef struct Execution {
    const Program *program;
    const Host *host;
    DateTime now;
    int32_t implicit_zone; /* Minutes east of UTC. */
    uint32_t threads;
    size_t memory_budget;     /* Beyond it, operators spill. */
    const Item *context_item; /* Or NULL. */

    _Atomic size_t memory_granted; /* Of the budget; see spill/allowance.h. */

    pthread_mutex_t lock; /* Recursive. It guards the rest. */
    Arena arena;          /* For what lasts as long as the execution: documents, globals. */
    GlobalValue *globals;
    pthread_mutex_t globals_lock;
    StateEntry *states;
} Execution;

/* One thread's part. */
typedef struct Run {
    Arena arena;
    ArenaMark pinned;
    Execution *execution;
    bool is_worker;          /* A worker starts no threads of its own. */
    uint64_t block;          /* Which block of the input a worker is on; later input has a higher number. */
    uint64_t clock;          /* See run_next_ordinal. */
    bool has_workers;        /* They are running now, so it starts no more. */
    TreeRank last_tree;      /* Of a worker. Its `order` is from one tree_next_rank for the whole scan. */
    const char *stack_limit; /* Recursion stops with an error here. */
    StateEntry *states;
    pthread_mutex_t *globals_lock; /* Held while a global gets its value; see globals.c. */
    Buffer text; /* For joining strings. Append, take what you added, and restore the length. */
} Run;

/* The caller has filled the members above `lock` and zeroed the rest. */
void execution_start(Execution *execution);
void execution_finish(Execution *execution); /* After all its runs have finished. */

/* Gives an external variable, or the declared context item, its value, which must outlast the execution.
 * It is checked against the declared type at its first use. */
void execution_bind(Execution *execution, const Global *global, Seq value);

/* These are called on the thread that will use the run. */
void run_start(Run *run, Execution *execution);
void run_start_worker(Run *run, const Run *parent);
void run_finish(Run *run);

/* Sets the stack limit for the calling thread, for a run that was started on another. */
void run_adopt(Run *run);

/* Fails with XPDY0130 when the stack is nearly full. */
static inline bool run_has_stack(const Run *run, Error *err) {
    return (const char *)__builtin_frame_address(0) > run->stack_limit ||
           fail(err, "XPDY0130", NO_SPAN, "the recursion is too deep");
}

static inline void run_pin(Run *run) { run->pinned = arena_mark(&run->arena); }

static inline void run_release(Run *run, ArenaMark mark) {
    arena_rewind(&run->arena, mark > run->pinned ? mark : run->pinned);
}

enum { ORDINAL_BLOCK_SHIFT = 32 };

/* Numbers that rise with the place in the input, on whichever worker they are taken. */
static inline uint64_t run_next_ordinal(Run *run) {
    return (run->block << ORDINAL_BLOCK_SHIFT) + run->clock++;
}

/* For a tree made now. Document order among such trees does not depend on which worker was quicker. */
static inline TreeRank run_next_rank(Run *run) {
    if (!run->is_worker)
        return tree_next_rank();
    return (TreeRank){run->last_tree.order, run->block, ++run->last_tree.serial};
}

/* State that a module keeps between calls, such as compiled regexes. It starts zeroed, and is found
 * again by the address of its kind. */
typedef struct StateKind {
    size_t size;
    void (*finish)(void *state); /* May be NULL. */
} StateKind;

void *run_state(Run *run, const StateKind *kind);
void *execution_state(Execution *execution, const StateKind *kind); /* The caller holds the lock. */

/* Takes what was appended to run->text since `start` off it, and into the arena. */
Bytes run_take_text(Run *run, size_t start);

typedef struct Frame {
    uint32_t size;
    Seq slots[];
} Frame;

/* Where an expression is evaluated. Scopes live on the C stack. */
typedef struct Scope {
    Run *run;
    Frame *frame;
    const Item *item; /* The context item, or NULL. */
    int64_t position;
    int64_t size; /* Set only for an expression that can call fn:last. */
} Scope;

static inline Comparer scope_comparer(const Scope *scope, const Statics *statics) {
    return (Comparer){statics->module->default_collation, scope->run->execution->implicit_zone};
}

/* Behind Error.raised. It lasts as long as the execution. */
typedef struct RaisedError {
    QName code;
    Bytes description;
    Seq value;
    size_t
        description_start; /* Unless it is SIZE_MAX, the description is the error's message from here on. */
} RaisedError;

#endif
