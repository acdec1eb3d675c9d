/* Drops the variables that nothing uses, so that they are not computed, carried through a sort or gathered
 * into groups. Valid unless the variable has a declared type to check, or its value may not be skipped. */
#include "galaxlite/plan/evaluation.h"
#include "galaxlite/plan/tuple_passes.h"

static void forget_if_unused(Variable **variable, const Expr *flwor) {
    if (*variable && !expr_uses(flwor, *variable))
        *variable = NULL;
}

static void prune_edge(WindowEdge *edge, const Expr *flwor) {
    forget_if_unused(&edge->item, flwor);
    forget_if_unused(&edge->position, flwor);
    forget_if_unused(&edge->previous, flwor);
    forget_if_unused(&edge->next, flwor);
}

static void prune_window(Planner *planner, Expr *clause, const Expr *flwor) {
    Window *window = arena_copy(planner->arena, clause->window, sizeof *window);
    prune_edge(&window->start, flwor);
    prune_edge(&window->end, flwor);
    clause->window = window;
}

static void prune_grouping(Grouping *grouping, const Expr *flwor) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < grouping->other_count; i++)
        if (expr_uses(flwor, grouping->others[i].after))
            grouping->others[kept++] = grouping->others[i];
    grouping->other_count = kept;
}

static bool is_idle(const Planner *planner, const Expr *clause, const Expr *flwor) {
    if (clause->kind != EXPR_LET && clause->kind != EXPR_COUNT)
        return false;
    return !clause->variable->declared && !expr_uses(flwor, clause->variable) &&
           (clause->kind == EXPR_COUNT || expr_may_be_skipped(planner, clause->operands[0]));
}

static Expr *prune(Planner *planner, Expr *flwor) {
    if (flwor->kind != EXPR_FLWOR)
        return flwor;
    for (uint32_t i = flwor->operand_count - 1; i-- > 0;) {
        Expr *clause = flwor->operands[i];
        if (clause->kind == EXPR_FOR)
            forget_if_unused(&clause->loop.position, flwor);
        else if (clause->kind == EXPR_WINDOW)
            prune_window(planner, clause, flwor);
        else if (clause->kind == EXPR_GROUP_BY)
            prune_grouping(clause->grouping, flwor);
        else if (is_idle(planner, clause, flwor))
            plan_remove_operand(flwor, i);
    }
    return flwor_unless_bare(flwor);
}

void drop_unused_variables(Planner *planner) { rewrite_bottom_up(planner, prune); }
