/* Lets a `let` over a large source that could not be inlined go to disk.
 *
 * A spool can only be read from its start, so it is chosen when every use in a loop reads it all anyway.
 * Otherwise the value stays in memory, without the input that it was picked from. */
#include "galaxlite/exec/spool.h"
#include "galaxlite/plan/evaluation.h"
#include "galaxlite/plan/tuple_passes.h"
#include "galaxlite/plan/uses.h"

static bool is_read_through(Use use) {
    switch (use.parent->kind) {
    case EXPR_FILTER:
        return use.operand == 0 && !predicate_is_positional(use.parent->operands[1]);
    case EXPR_FOR:
    case EXPR_WINDOW:
    case EXPR_PATH:
    case EXPR_SIMPLE_MAP:
        return use.operand == 0;
    case EXPR_INDEX_LOOKUP:
        return use.operand == 1;
    default:
        return false;
    }
}

static bool may_spool(const Variable *variable, Uses uses) {
    for (uint32_t i = 0; i < uses.count; i++)
        if ((uses.places[i].obstacles & OBSTACLE_LOOP) && !is_read_through(uses.places[i]))
            return false;
    return !variable->declared && !(uses.obstacles & OBSTACLE_REGROUPING);
}

static void wrap(Planner *planner, Expr **place, const char *label, const ExprOps *ops) {
    const uint32_t properties = (*place)->properties | PROPERTY_READS_LARGE_SOURCE;
    *place = plan_new_native(planner, label, ops, properties, 1, place);
}

static void spool_clauses(Planner *planner, Expr *flwor) {
    bool is_in_loop = false;
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++) {
        Expr *let = flwor->operands[i];
        is_in_loop |= clause_is_loop(let);
        if (let->kind != EXPR_LET || !expr_may(let->operands[0], PROPERTY_READS_LARGE_SOURCE) ||
            expr_is(let->operands[0], PROPERTY_AT_MOST_ONE) || is_in_loop)
            continue;
        const Uses uses = uses_of_let(flwor, i, planner->arena);
        if (!may_spool(let->variable, uses)) {
            wrap(planner, let->operands, "hold", &hold_ops);
            continue;
        }
        wrap(planner, let->operands, "spool", &spool_ops);
        for (uint32_t use = 0; use < uses.count; use++)
            wrap(planner, use_place(uses.places[use]), "unspool", &unspool_ops);
        properties_infer_tree(flwor);
    }
}

/* From the top down, so that a `let` over a spool is spooled too. */
static void spool_within(Planner *planner, Expr *expr) {
    if (expr->kind == EXPR_FLWOR)
        spool_clauses(planner, expr);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (!operand_is_repeated(expr, i))
            spool_within(planner, expr->operands[i]);
}

void spool_lets(Planner *planner) { spool_within(planner, planner->function->body); }
