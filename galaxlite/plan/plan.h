/* plan.h: the optimiser. It rewrites a program in place, and never changes what the program gives.
 *
 * The order of calls is plan_simplify, plan_program, the host's own operators, exec_prepare.
 * Both of ours may be left out. */
#ifndef GALAXLITE_PLAN_PLAN_H
#define GALAXLITE_PLAN_PLAN_H

#include "galaxlite/core/program.h"

void plan_simplify(Program *program); /* Folds constants, inlines, and normalises paths. */
void plan_program(Program *program);  /* Chooses joins, caches and the like. */

/* Appends the program's expressions as an indented tree. */
void plan_explain(const Program *program, Buffer *out);

#endif
