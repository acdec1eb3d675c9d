/* flwor.h: FLWOR expressions. Their clauses are in flwor/. */
#ifndef GALAXLITE_EXEC_FLWOR_H
#define GALAXLITE_EXEC_FLWOR_H

#include "galaxlite/exec/eval.h"

/* Sets `ops` and `plan`, once the operands of its clauses are prepared. */
void flwor_prepare(Expr *flwor, Arena *arena);

#endif
