#include "galaxlite/exec/run.h"

#include "galaxlite/exec/lazy.h"

#include <time.h>

struct StateEntry {
    StateEntry *next;
    const StateKind *kind;
    void (*finish)(void *state); /* The kind may be gone by then. */
    max_align_t state[];
};

static void *find_state(StateEntry **entries, const StateKind *kind) {
    for (StateEntry *entry = *entries; entry; entry = entry->next)
        if (entry->kind == kind)
            return entry->state;
    StateEntry *entry = memory_zeroed(sizeof *entry + kind->size);
    *entry = (StateEntry){*entries, kind, kind->finish};
    *entries = entry;
    return entry->state;
}

static void finish_states(StateEntry **entries) {
    while (*entries) {
        StateEntry *entry = *entries;
        *entries = entry->next;
        if (entry->finish)
            entry->finish(entry->state);
        memory_free(entry);
    }
}

void *run_state(Run *run, const StateKind *kind) { return find_state(&run->states, kind); }

void *execution_state(Execution *execution, const StateKind *kind) {
    return find_state(&execution->states, kind);
}

void execution_start(Execution *execution) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    execution->now = (DateTime){now.tv_sec, (int32_t)now.tv_nsec, (int16_t)execution->implicit_zone, true};

    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&execution->lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
    pthread_mutex_init(&execution->globals_lock, NULL);
    globals_start(execution);
}

void execution_finish(Execution *execution) {
    globals_finish(execution);
    finish_states(&execution->states);
    arena_free(&execution->arena);
    pthread_mutex_destroy(&execution->globals_lock);
    pthread_mutex_destroy(&execution->lock);
}

/* Half of the stack is kept back: an item that a deep recursion pushes goes back up through as many sinks. */
void run_adopt(Run *run) {
    pthread_attr_t attributes;
    void *lowest = NULL;
    size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &lowest, &size);
        pthread_attr_destroy(&attributes);
    }
    run->stack_limit = lowest ? (const char *)lowest + size / 2 : NULL;
}

void run_start(Run *run, Execution *execution) {
    *run = (Run){.execution = execution, .globals_lock = &execution->globals_lock};
    run_adopt(run);
}

void run_start_worker(Run *run, const Run *parent) {
    *run = (Run){.execution = parent->execution,
                 .is_worker = true,
                 .stack_limit = parent->stack_limit,
                 .globals_lock = parent->globals_lock};
}

void run_finish(Run *run) {
    arena_free(&run->arena);
    finish_states(&run->states);
    buffer_free(&run->text);
}

Bytes run_take_text(Run *run, size_t start) {
    const Bytes text = arena_copy_bytes(&run->arena, bytes_from(buffer_bytes(&run->text), start));
    run->text.length = start;
    return text;
}

void run_step_aside(Run *run, Aside *aside, Arena *arena, bool is_lasting) {
    *aside = (Aside){arena, run->arena, run->pinned, run->is_worker, run->globals_lock};
    pthread_mutex_init(&aside->inner_lock, NULL);
    run->arena = *arena;
    run_pin(run);
    if (is_lasting) {
        run->globals_lock = &aside->inner_lock;
        run->is_worker = false;
    }
}

void run_step_back(Run *run, Aside *aside) {
    *aside->target = run->arena;
    run->arena = aside->arena;
    run->pinned = aside->pinned;
    run->is_worker = aside->is_worker;
    run->globals_lock = aside->globals_lock;
    pthread_mutex_destroy(&aside->inner_lock);
}
