/* variables.h: which local variables an expression binds and uses.
 *
 * Every binding has a Variable of its own, so none hides another. The body of an inline function is not
 * among the operands, and its captures are.
 */
#ifndef GALAXLITE_PLAN_VARIABLES_H
#define GALAXLITE_PLAN_VARIABLES_H

#include "galaxlite/core/program.h"

/* It starts zeroed. */
typedef struct VariableList {
    Variable **items;
    uint32_t count;
} VariableList;

bool variables_contain(const VariableList *list, const Variable *variable);

/* Adds those that this one node binds; for a clause, those that later clauses see. */
void variables_add_bound(VariableList *list, const Expr *expr, Arena *arena);

/* Adds those that the expression uses and does not bind, if they are not there yet. */
void variables_add_free(VariableList *list, const Expr *expr, Arena *arena);

/* A `group by` clause uses every variable that it regroups. */
uint32_t expr_count_uses(const Expr *expr, const Variable *variable);
bool expr_uses(const Expr *expr, const Variable *variable);
bool expr_uses_any(const Expr *expr, const VariableList *list);

/* Whether a clause after the one at `index`, or the result, uses the variable. */
bool flwor_uses_after(const Expr *flwor, uint32_t index, const Variable *variable);

#endif
