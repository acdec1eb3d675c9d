/* Compiling a query and running it, as galaxlite.h describes. */
#include "galaxlite/galaxlite.h"

#include "galaxlite/core/resolve.h"
#include "galaxlite/embed/large_stack.h"
#include "galaxlite/plan/plan.h"

#include <sched.h>
#include <unistd.h>

struct Query {
    Program program;
    const Host *host;
};

typedef struct Compilation {
    Query *query;
    const SourceText *text;
    Error *err;
    bool succeeded;
} Compilation;

static bool run_stages(const Host *host, const SourceText *text, Program *program, Error *err) {
    if (!resolve_query(host, text, program, err) || (host->check && !host->check(program, host, err)))
        return false;
    if (!host->no_optimize) {
        plan_simplify(program);
        plan_program(program);
    }
    if (host->specialize && !host->specialize(program, host, err))
        return false;
    exec_prepare(program);
    return true;
}

static void compile(void *context) {
    Compilation *compilation = context;
    Query *query = compilation->query;
    compilation->succeeded = run_stages(query->host, compilation->text, &query->program, compilation->err);
}

bool query_compile(const Host *host, const SourceText *text, Query **query, Error *err) {
    *query = memory_zeroed(sizeof **query);
    (*query)->host = host;
    Compilation compilation = {*query, text, err};
    call_on_large_stack(compile, &compilation);
    return compilation.succeeded;
}

const Program *query_program(const Query *query) { return &query->program; }

void query_free(Query *query) {
    if (query)
        arena_free(&query->program.arena);
    memory_free(query);
}

static uint32_t core_count(uint32_t sharers) {
    cpu_set_t cores;
    const long allowed = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    const long share = sharers > 1 ? sysconf(_SC_NPROCESSORS_ONLN) / sharers : allowed;
    return (uint32_t)(share < 1 ? 1 : share < allowed ? share : allowed);
}

static size_t machine_memory(void) { return (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE); }

static void bind_value(Execution *execution, const VariableValue *binding) {
    const Program *program = execution->program;
    QName name;
    if (!host_name_expand(binding->name, program->statics->namespaces, &name))
        return;
    for (uint32_t i = 0; i < program->global_count; i++) {
        const Global *global = program->globals[i];
        if (global->is_external && qname_equal(&global->name, &name))
            execution_bind(execution, global, binding->value);
    }
}

Run *query_start(const Query *query, const RunOptions *options) {
    Execution *execution = memory_zeroed(sizeof *execution);
    execution->program = &query->program;
    execution->host = query->host;
    execution->implicit_zone = options->implicit_zone;
    const uint32_t sharers = options->neighbour_count ? options->neighbour_count : 1;
    execution->threads = query->host->no_optimize ? 1
                         : options->threads       ? options->threads
                                                  : core_count(sharers);
    execution->memory_budget =
        options->memory_budget ? options->memory_budget : machine_memory() / 4 / sharers;
    execution->context_item = options->context_item;
    execution_start(execution);
    for (size_t i = 0; i < options->value_count; i++)
        bind_value(execution, &options->values[i]);

    Run *run = memory_zeroed(sizeof *run);
    run_start(run, execution);
    return run;
}

typedef struct Evaluation {
    Run *run;
    Sink *sink;
    Error *err;
    Flow flow;
} Evaluation;

static void evaluate(void *context) {
    Evaluation *evaluation = context;
    const char *callers_limit = evaluation->run->stack_limit;
    run_adopt(evaluation->run);
    evaluation->flow = exec_push_program(evaluation->run, evaluation->sink, evaluation->err);
    evaluation->run->stack_limit = callers_limit;
}

bool query_push(Run *run, Sink *sink, Error *err) {
    Evaluation evaluation = {run, sink, err};
    call_on_large_stack(evaluate, &evaluation);
    return evaluation.flow != FLOW_ERROR;
}

bool query_eval(Run *run, Seq *result, Error *err) {
    Collector collector = collector_for(run);
    const bool succeeded = query_push(run, &collector.sink, err);
    *result = seq_built(&collector.items);
    return succeeded;
}

void query_finish(Run *run) {
    Execution *execution = run->execution;
    run_finish(run);
    execution_finish(execution);
    memory_free(run);
    memory_free(execution);
}
