/* spool.h: operators for a variable whose value comes from a large source. All are for EXPR_NATIVE. */
#ifndef GALAXLITE_EXEC_SPOOL_H
#define GALAXLITE_EXEC_SPOOL_H

#include "galaxlite/exec/eval.h"

/* Its operand's value, in no more memory than the items themselves need. */
extern const ExprOps hold_ops;

/* The same; but when that outgrows the budget, a token for items that are on disk. */
extern const ExprOps spool_ops;

/* The items again, from an operand that has the value of a spool. */
extern const ExprOps unspool_ops;

#endif
