#include "galaxlite/embed/large_stack.h"

#include "base/memory.h"

#include <pthread.h>
#include <stdbool.h>

enum { LARGEST_STACK = 256 << 20, SMALLEST_STACK = 16 << 20 };

typedef struct Task {
    void (*run)(void *context);
    void *context;
} Task;

static void *run_task(void *argument) {
    const Task *task = argument;
    task->run(task->context);
    return NULL;
}

static bool try_on_stack(size_t size, Task *task) {
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, size);
    const bool started = pthread_create(&thread, &attributes, run_task, task) == 0;
    pthread_attr_destroy(&attributes);
    if (started)
        pthread_join(thread, NULL);
    return started;
}

void call_on_large_stack(void (*task)(void *context), void *context) {
    /* A limit on address space may refuse the largest. */
    for (size_t size = LARGEST_STACK; size >= SMALLEST_STACK; size /= 4) {
        if (try_on_stack(size, &(Task){task, context}))
            return;
    }
    memory_exhausted();
}
