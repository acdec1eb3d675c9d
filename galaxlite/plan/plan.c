#include "galaxlite/plan/plan.h"

#include "galaxlite/plan/rewrite.h"

/* clang-format off */
static Pass *const simplifying_passes[] = {
    NULL,
};

static Pass *const planning_passes[] = {
    NULL,
};
/* clang-format on */

typedef struct PassRun {
    Program *program;
    Pass *pass;
} PassRun;

static void run_pass(Function *function, void *context) {
    const PassRun *run = context;
    run->pass(&(Planner){run->program, function, &run->program->arena});
}

static void run_passes(Program *program, Pass *const *passes) {
    for (; *passes; passes++) {
        properties_infer(program);
        program_visit_functions(program, run_pass, &(PassRun){program, *passes});
    }
    properties_infer(program);
}

void plan_simplify(Program *program) { run_passes(program, simplifying_passes); }

void plan_program(Program *program) { run_passes(program, planning_passes); }
