#include "galaxlite/plan/plan.h"

#include "galaxlite/plan/evaluation.h"
#include "galaxlite/plan/passes.h"
#include "galaxlite/plan/tuple_passes.h"

/* clang-format off */
static Pass *const simplifying_passes[] = {
    inline_functions,
    fold_constants,
    merge_descendant_steps,
    drop_unused_variables,
    inline_lets,
    fold_constants,
    keep_running_totals,
    drop_unused_variables,
    inline_lets,
    raise_where_clauses,
    limit_sorts,
    share_scans,
    NULL,
};

static Pass *const planning_passes[] = {
    plan_joins,
    cache_invariants,
    spool_lets,
    NULL,
};
/* clang-format on */

typedef struct PassRun {
    Program *program;
    Pass *pass;
    bool has_try;
} PassRun;

static void run_pass(Function *function, void *context) {
    const PassRun *run = context;
    run->pass(&(Planner){run->program, function, &run->program->arena, run->has_try});
}

static void run_passes(Program *program, Pass *const *passes) {
    const bool has_try = program_has_try(program);
    for (; *passes; passes++) {
        properties_infer(program);
        program_visit_functions(program, run_pass, &(PassRun){program, *passes, has_try});
    }
    properties_infer(program);
}

void plan_simplify(Program *program) { run_passes(program, simplifying_passes); }

void plan_program(Program *program) { run_passes(program, planning_passes); }
