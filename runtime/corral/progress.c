#include "corral/progress.h"

#include "base/terminal.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { TICKS_PER_SECOND = 4, MEGABYTE = 1000000 };

struct Progress {
    const uint64_t *bytes_read;
    uint64_t total; /* 0 when it is not known. */
    pthread_t thread;
    sem_t stop;
};

static uint64_t total_size(const SessionOptions *options) {
    uint64_t total = 0;
    for (const Input *input = options->inputs; input < options->inputs + options->input_count; input++) {
        for (const InputFile *file = input->files; file < input->files + input->file_count; file++) {
            struct stat status;
            if ((strcmp(file->path, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(file->path, &status)) !=
                    0 ||
                !S_ISREG(status.st_mode))
                return 0;
            total += (uint64_t)status.st_size;
        }
    }
    return options->shard.count ? total / options->shard.count : total;
}

/* Past the total, the query is sorting or scanning again, and nothing says how long that takes. */
static void show(const Progress *progress, double seconds) {
    const uint64_t done = __atomic_load_n(progress->bytes_read, __ATOMIC_RELAXED);
    const double megabytes = (double)done / MEGABYTE;
    char line[100];
    if (done && done < progress->total)
        snprintf(line, sizeof line, "%d%% of %.1f MB, %.1f MB/s, %.0f s left",
                 (int)(100.0 * (double)done / (double)progress->total), (double)progress->total / MEGABYTE,
                 megabytes / seconds, seconds * (double)(progress->total - done) / (double)done);
    else
        snprintf(line, sizeof line, "%.1f MB read, %.0f s so far", megabytes, seconds);
    terminal_show_status(line);
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / NANOS_PER_SECOND;
}

static void *report(void *context) {
    Progress *progress = context;
    const double start = seconds_now();
    for (double next = start + 1;; next = seconds_now() + 1.0 / TICKS_PER_SECOND) {
        const time_t second = (time_t)next;
        const struct timespec deadline = {second, (long)((next - (double)second) * NANOS_PER_SECOND)};
        if (sem_clockwait(&progress->stop, CLOCK_MONOTONIC, &deadline) == 0)
            return NULL;
        show(progress, seconds_now() - start);
    }
}

Progress *progress_start(const SessionOptions *options) {
    if (options->follow || options->exchange || !terminal_takes_escapes(STDERR_FILENO))
        return NULL;
    Progress *progress = memory_alloc(sizeof *progress);
    *progress = (Progress){options->bytes_read, total_size(options)};
    sem_init(&progress->stop, 0, 0);
    if (pthread_create(&progress->thread, NULL, report, progress) == 0)
        return progress;
    memory_free(progress);
    return NULL;
}

void progress_stop(Progress *progress) {
    if (!progress)
        return;
    sem_post(&progress->stop);
    pthread_join(progress->thread, NULL);
    sem_destroy(&progress->stop);
    memory_free(progress);
    terminal_end_status();
}
