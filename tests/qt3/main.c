/* main.c: runs the W3C XQuery test suite.
 *
 * Worker processes take cases from a board in shared memory. One that crashes or runs out of time fails
 * its case and is replaced.
 */
#include "tests/qt3/trial.h"

#include "galaxlite/xdm/lexical.h"

#include <err.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

static const char USAGE[] = "usage: qt3 DIRECTORY [-v] [-l] [-n] [-j WORKERS] [SET-OR-CASE-PATTERN...]\n"
                            "  -v  show the query, the expected and the actual result of each failure\n"
                            "  -l  list the failures by name\n"
                            "  -n  do not optimize\n";

enum { CPU_SECONDS = 20, WALL_SECONDS = 200, MEMORY_MEGABYTES = 3072, LONGEST_SHOWN = 900 };

typedef enum Verdict { VERDICT_FAILED, VERDICT_PASSED, VERDICT_SKIPPED, VERDICT_COUNT } Verdict;

typedef struct Result {
    Verdict verdict;
    pid_t worker;             /* While the case is running. */
    char note[LONGEST_SHOWN]; /* What happened instead, or the reason to skip. */
} Result;

typedef struct Board {
    atomic_size_t next;
    Result results[];
} Board;

typedef struct Suite {
    Case *cases;
    size_t count;
    Board *board;
    bool is_verbose, lists_failures, no_optimize;
} Suite;

static void run_case(const Suite *suite, const Case *test, Documents *documents, Result *result) {
    Trial trial = {test, documents, .host.no_optimize = suite->no_optimize};
    Arena *arena = &trial.arena;
    Buffer note = {0};
    Error failure;
    Verdict verdict = VERDICT_FAILED;
    const char *unmet = case_unmet_dependency(test, arena);
    const Node expected = children_named(test->element, "result", arena).items->node;
    if (unmet) {
        verdict = VERDICT_SKIPPED;
        buffer_append_text(&note, unmet);
    } else if (!trial_run(&trial, &failure)) {
        buffer_printf(&note, "no environment: %s", failure.message);
    } else if (assertion_holds(&trial, children_named(expected, NULL, arena).items->node)) {
        verdict = VERDICT_PASSED;
    } else {
        outcome_describe(&note, &trial.outcome, arena);
    }
    snprintf(result->note, sizeof result->note, "%.*s", BYTES_ARG(buffer_bytes(&note)));
    buffer_free(&note);
    arena_free(arena);
    result->verdict = verdict;
}

static void start_worker(const Suite *suite) {
    const pid_t child = fork();
    if (child < 0)
        err(2, "fork");
    if (child > 0)
        return;
#ifndef __SANITIZE_ADDRESS__
    setrlimit(RLIMIT_DATA, &(struct rlimit){(rlim_t)MEMORY_MEGABYTES << 20, (rlim_t)MEMORY_MEGABYTES << 20});
#endif
    Documents documents = {0};
    for (size_t index; (index = atomic_fetch_add(&suite->board->next, 1)) < suite->count;) {
        Result *result = &suite->board->results[index];
        result->worker = getpid();
        setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = CPU_SECONDS}, NULL);
        alarm(WALL_SECONDS);
        run_case(suite, &suite->cases[index], &documents, result);
        result->worker = 0;
    }
    _exit(0);
}

static void blame(const Suite *suite, pid_t worker, int status) {
    const int signal_number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    const char *cause = signal_number ? strsignal(signal_number) : "the process exited";
    for (Result *result = suite->board->results; result < suite->board->results + suite->count; result++)
        if (result->worker == worker) {
            *result = (Result){VERDICT_FAILED};
            snprintf(result->note, sizeof result->note, "%s: %s",
                     signal_number == SIGPROF || signal_number == SIGALRM ? "time-out" : "crash", cause);
        }
}

static void run_all(Suite *suite, long workers) {
    suite->board = mmap(NULL, sizeof(Board) + suite->count * sizeof(Result), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (suite->board == MAP_FAILED)
        err(2, "mmap");
    for (long i = 0; i < workers; i++)
        start_worker(suite);
    int status;
    for (pid_t worker; (worker = wait(&status)) > 0;)
        if (status != 0) {
            blame(suite, worker, status);
            start_worker(suite);
        }
}

static void describe_assertion(Buffer *out, Node assertion, Arena *arena) {
    const Seq parts = children_named(assertion, NULL, arena);
    const char *code = attribute_of(assertion, "code", arena);
    buffer_printf(out, "%.*s(", BYTES_ARG(node_name(assertion)->local));
    if (parts.count == 0)
        buffer_append(out, code ? bytes_of(code) : content_of(assertion, arena));
    for (size_t i = 0; i < parts.count; i++) {
        buffer_append_text(out, i ? ", " : "");
        describe_assertion(out, parts.items[i].node, arena);
    }
    buffer_append_char(out, ')');
}

static void show_failure(const Case *test, const Result *result, Arena *arena) {
    const Bytes query = content_of(children_named(test->element, "test", arena).items->node, arena);
    const Node expectation = children_named(test->element, "result", arena).items->node;
    Buffer expected = {0};
    describe_assertion(&expected, children_named(expectation, NULL, arena).items->node, arena);
    printf("FAIL %s %s\n  query:    %.*s\n  expected: %.*s\n  actual:   %s\n", test->set_name, test->name,
           LONGEST_SHOWN, arena_string(arena, collapse_space(query, arena)), LONGEST_SHOWN,
           buffer_finish(&expected, arena).data, result->note);
}

static void show_failures(const Suite *suite, Arena *arena) {
    size_t failed = 0, run = 0;
    for (size_t i = 0; i < suite->count; i++) {
        const Case *test = &suite->cases[i];
        const Result *result = &suite->board->results[i];
        run += result->verdict != VERDICT_SKIPPED;
        failed += result->verdict == VERDICT_FAILED;
        if (result->verdict == VERDICT_FAILED && suite->is_verbose)
            show_failure(test, result, arena);
        else if (result->verdict == VERDICT_FAILED && suite->lists_failures)
            printf("FAIL %s %s\n", test->set_name, test->name);
        if (i + 1 < suite->count && test[1].set_name == test->set_name)
            continue;
        if (failed > 0 && !suite->is_verbose && !suite->lists_failures)
            printf("%6zu of %zu failed in %s\n", failed, run, test->set_name);
        failed = run = 0;
    }
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void show_skips(const Suite *suite, Arena *arena) {
    const char **reasons = ARENA_ARRAY(arena, const char *, suite->count);
    size_t count = 0;
    for (size_t i = 0; i < suite->count; i++)
        if (suite->board->results[i].verdict == VERDICT_SKIPPED)
            reasons[count++] = suite->board->results[i].note;
    qsort(reasons, count, sizeof *reasons, compare_texts);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && strcmp(reasons[end], reasons[first]) == 0)
            end++;
        printf("%6zu skipped, needing %s\n", end - first, reasons[first]);
    }
}

int main(int argc, char **argv) {
    Suite suite = {0};
    long workers = sysconf(_SC_NPROCESSORS_ONLN);
    bool is_misused = false;
    for (int option; (option = getopt(argc, argv, "vlnj:")) != -1;) {
        suite.is_verbose |= option == 'v';
        suite.lists_failures |= option == 'l';
        suite.no_optimize |= option == 'n';
        workers = option == 'j' ? strtol(optarg, NULL, 10) : workers;
        is_misused |= option == '?';
    }
    if (is_misused || workers < 1 || optind == argc) {
        fputs(USAGE, stderr);
        return 2;
    }
    /* The suite's guide asks for these. */
    setenv("QTTEST", "42", true);
    setenv("QTTEST2", "other", true);
    setenv("QTTESTEMPTY", "", true);

    Arena arena = {0};
    suite.count =
        catalog_read(argv[optind], argv + optind + 1, (size_t)(argc - optind - 1), &arena, &suite.cases);
    if (suite.count == 0)
        errx(2, "no set or case has such a name");
    run_all(&suite, workers);
    if (optind + 1 == argc)
        show_skips(&suite, &arena);
    show_failures(&suite, &arena);
    size_t totals[VERDICT_COUNT] = {0};
    for (size_t i = 0; i < suite.count; i++)
        totals[suite.board->results[i].verdict]++;
    printf("%zu passed, %zu failed, %zu skipped\n", totals[VERDICT_PASSED], totals[VERDICT_FAILED],
           totals[VERDICT_SKIPPED]);
    arena_free(&arena);
    return totals[VERDICT_FAILED] > 0;
}
