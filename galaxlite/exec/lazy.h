/* lazy.h: values that are worked out at their first use, by whichever thread comes first.
 *
 * Such a value outlives the round that asked for it, so the run steps aside into the value's own arena.
 *
 * Values that last for the whole execution may depend on each other, and are worked out under
 * run->globals_lock. Stepping aside for one gives the run, and any workers that it starts, a new lock. The
 * values in progress therefore form a single chain: to find one in progress is to have found a cycle.
 */
#ifndef GALAXLITE_EXEC_LAZY_H
#define GALAXLITE_EXEC_LAZY_H

#include "galaxlite/exec/run.h"

typedef enum LazyState { LAZY_UNTOUCHED, LAZY_IN_PROGRESS, LAZY_READY, LAZY_FAILED } LazyState;

/* What a run had before it stepped aside. */
typedef struct Aside {
    Arena *target;
    Arena arena;
    ArenaMark pinned;
    bool is_worker;
    pthread_mutex_t *globals_lock;
    pthread_mutex_t inner_lock;
} Aside;

void run_step_aside(Run *run, Aside *aside, Arena *arena, bool is_lasting);
void run_step_back(Run *run, Aside *aside);

void globals_start(Execution *execution);
void globals_finish(Execution *execution);

/* Evaluates ahead of need the variables that construct nodes, so that processes give those the same identity.
 */
void globals_make_trees(Run *run);

/* For a program loaded into a running query: its variables keep their values in the program itself, and
 * their initialisers have this focus, which may be NULL. */
void globals_detach(Program *program, const Item *focus);
bool focus_suits_modules(const Program *program, const Item *focus, const char *code, Run *run, Error *err);

/* Whether a global's initialiser raised it, in which case no `try` around a use of the global catches it. */
bool error_is_from_global(const Execution *execution, const Error *err);

#endif
