/* rewrite.h: the passes that plan.c lists, and the tools that they share. */
#ifndef GALAXLITE_PLAN_REWRITE_H
#define GALAXLITE_PLAN_REWRITE_H

#include "galaxlite/plan/properties.h"
#include "galaxlite/plan/variables.h"

/* A pass rewrites one function's body, and finds the properties up to date. */
typedef struct Planner {
    Program *program;
    Function *function;
    Arena *arena; /* The program's. */
    bool has_try; /* Anywhere in the program. */
} Planner;

typedef void Pass(Planner *planner);

/* Returns what is to stand in the expression's place: itself, perhaps changed, or another. */
typedef Expr *Rule(Planner *planner, Expr *expr);

/* Applies the rule to every expression, operands first, and keeps the properties of those it returns
 * up to date. */
void rewrite_bottom_up(Planner *planner, Rule *rule);

Variable *plan_new_variable(Planner *planner, Bytes name); /* With a new slot in the function's frame. */

/* These set the new node's properties; plan_new is for kinds that have no members of their own. */
Expr *plan_new(Planner *planner, ExprKind kind, const Expr *like, uint32_t operand_count,
               Expr *const *operands);
Expr *plan_new_local(Planner *planner, Variable *variable, const Expr *like);
Expr *plan_new_let(Planner *planner, Variable *variable, Expr *value); /* The clause alone. */
Expr *plan_new_native(Planner *planner, const char *label, const ExprOps *ops, uint32_t properties,
                      uint32_t operand_count, Expr *const *operands); /* In the place of its first operand. */

void plan_insert_operand(Planner *planner, Expr *expr, uint32_t index, Expr *operand);
void plan_remove_operand(Expr *expr, uint32_t index);

/* A copy, in which the variables that the expression binds are new ones of the planner's function. It must
 * hold no EXPR_NATIVE that binds any. */
Expr *plan_copy(Planner *planner, const Expr *expr);

/* The same, and each of the variables `from` becomes its counterpart in `to`. */
Expr *plan_copy_renaming(Planner *planner, const Expr *expr, const VariableList *from,
                         const VariableList *to);

#endif
