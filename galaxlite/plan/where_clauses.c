/* Moves each conjunct of a `where` up, so that fewer tuples reach the clauses that it does not depend on.
 *
 * It may pass a `let` whose value may be skipped. It may not pass a `for`, which might have had no rounds
 * and so have hidden its error. Instead a copy goes ahead, which drops a tuple only when it is plainly false.
 */
#include "galaxlite/exec/deferred.h"
#include "galaxlite/plan/evaluation.h"
#include "galaxlite/plan/tuple_passes.h"

static bool may_pass(const Planner *planner, const Expr *condition, const Expr *clause) {
    if (clause->kind == EXPR_LET)
        return !clause->variable->declared && !expr_uses(condition, clause->variable) &&
               expr_may_be_skipped(planner, clause->operands[0]);
    return clause->kind == EXPR_FOR && !clause->loop.item->declared &&
           !expr_uses(condition, clause->loop.item) &&
           !(clause->loop.position && expr_uses(condition, clause->loop.position)) &&
           expr_may_be_skipped(planner, clause->operands[0]);
}

static Expr *new_where(Planner *planner, Expr *condition) {
    return plan_new(planner, EXPR_WHERE, condition, 1, &condition);
}

/* The clauses are simpler to move one by one, and `and` is evaluated from the left anyway. */
static void split_conjunctions(Planner *planner, Expr *flwor) {
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++) {
        while (flwor->operands[i]->kind == EXPR_WHERE && flwor->operands[i]->operands[0]->kind == EXPR_AND) {
            const Expr *both = flwor->operands[i]->operands[0];
            flwor->operands[i] = new_where(planner, both->operands[0]);
            plan_insert_operand(planner, flwor, i + 1, new_where(planner, both->operands[1]));
        }
    }
}

static uint32_t raise_past_lets(const Planner *planner, Expr *flwor, uint32_t index) {
    Expr *where = flwor->operands[index];
    for (; index > 0 && flwor->operands[index - 1]->kind == EXPR_LET &&
           may_pass(planner, where->operands[0], flwor->operands[index - 1]);
         index--)
        flwor->operands[index] = flwor->operands[index - 1];
    flwor->operands[index] = where;
    return index;
}

/* The place before the highest loop that the condition can pass; or `index` when there is none. */
static uint32_t place_for_copy(const Planner *planner, const Expr *flwor, uint32_t index) {
    const Expr *condition = flwor->operands[index]->operands[0];
    uint32_t place = index;
    for (uint32_t i = index; i-- > 0;) {
        const Expr *clause = flwor->operands[i];
        if (clause->kind == EXPR_WHERE ? !expr_may_be_skipped(planner, clause->operands[0])
                                       : !may_pass(planner, condition, clause))
            break;
        if (clause->kind == EXPR_FOR)
            place = i;
    }
    return place;
}

static Expr *rough_copy(Planner *planner, const Expr *condition) {
    Expr *copy = plan_copy(planner, condition);
    return new_where(planner, plan_new_native(planner, "unless false", &unless_false_ops,
                                              PROPERTY_EXACTLY_ONE | PROPERTY_BOOLEAN, 1, &copy));
}

static Expr *raise_conditions(Planner *planner, Expr *flwor) {
    if (flwor->kind != EXPR_FLWOR)
        return flwor;
    split_conjunctions(planner, flwor);
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++) {
        if (flwor->operands[i]->kind != EXPR_WHERE || expr_may(flwor->operands[i], PROPERTY_HAS_EFFECTS))
            continue;
        const Expr *condition = flwor->operands[i]->operands[0];
        const uint32_t index = raise_past_lets(planner, flwor, i);
        const uint32_t place = place_for_copy(planner, flwor, index);
        if (place != index && expr_may_be_anticipated(condition)) {
            plan_insert_operand(planner, flwor, place, rough_copy(planner, condition));
            i++;
        }
    }
    return flwor;
}

void raise_where_clauses(Planner *planner) { rewrite_bottom_up(planner, raise_conditions); }
