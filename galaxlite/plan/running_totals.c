/* Lets a `group by` keep running totals in place of a variable's items.
 *
 * Valid when every use of the variable is the root of an aggregate's operand, directly or through later
 * `let` clauses, and that operand distributes over it and uses no other variable bound in the FLWOR. An error
 * in a total is deferred, since the group may never be asked for it. */
#include "galaxlite/plan/evaluation.h"
#include "galaxlite/plan/totals.h"
#include "galaxlite/plan/tuple_passes.h"

typedef struct Regrouping {
    Planner *planner;
    Expr *flwor;
    uint32_t index; /* Of the `group by`. */
    VariableList outer;

    Regrouped subject;
    bool has_separate_pieces;
    bool is_rehearsal;
} Regrouping;

static bool is_separate(const Expr *flwor, uint32_t end, const Variable *variable);

static bool lies_in_separate_pieces(const Expr *flwor, uint32_t end, const Expr *expr) {
    while (expr->kind == EXPR_FILTER ||
           (expr->kind == EXPR_PATH && expr_is(expr->operands[1], PROPERTY_IN_SUBTREE)))
        expr = expr->operands[0];
    return expr->kind == EXPR_LOCAL && is_separate(flwor, end, expr->variable);
}

static bool makes_separate_pieces(const Expr *flwor, uint32_t index) {
    const Expr *input = flwor->operands[index]->operands[0];
    if (!expr_is(input, PROPERTY_ORDERED | PROPERTY_DISJOINT))
        return false;
    for (uint32_t i = 0; i < index; i++)
        if (clause_is_loop(flwor->operands[i]))
            return lies_in_separate_pieces(flwor, index, input);
    return true;
}

/* Whether, in the stream after the first `end` clauses, all that lies at or below the variable's nodes in one
 * tuple comes before all of that in the next. */
static bool is_separate(const Expr *flwor, uint32_t end, const Variable *variable) {
    for (uint32_t i = end; i-- > 0;) {
        const Expr *clause = flwor->operands[i];
        if (clause->kind == EXPR_FOR)
            return clause->loop.item == variable && makes_separate_pieces(flwor, i);
        if (clause->kind == EXPR_LET && clause->variable == variable)
            return lies_in_separate_pieces(flwor, i, clause->operands[0]);
        if (clause->kind != EXPR_LET && clause->kind != EXPR_WHERE && clause->kind != EXPR_COUNT)
            return false;
    }
    return false;
}

static Expr *later_let_of(const Regrouping *regrouping, const Variable *variable) {
    const Expr *flwor = regrouping->flwor;
    for (uint32_t i = regrouping->index + 1; i + 1 < flwor->operand_count; i++)
        if (flwor->operands[i]->kind == EXPR_LET && flwor->operands[i]->variable == variable)
            return flwor->operands[i];
    return NULL;
}

static bool uses_only_root_and_outer(const Regrouping *regrouping, const Expr *expr, const Variable *root) {
    VariableList used = {0};
    variables_add_free(&used, expr, regrouping->planner->arena);
    for (uint32_t i = 0; i < used.count; i++)
        if (used.items[i] != root && !variables_contain(&regrouping->outer, used.items[i]))
            return false;
    return expr_count_uses(expr, root) == 1;
}

/* A copy of the expression with later lets written out, down to the subject; or NULL if it does not lead
 * there. */
static Expr *written_out(const Regrouping *regrouping, Expr *expr) {
    const Expr *root = *distribution_of(&expr).root;
    if (root->kind != EXPR_LOCAL || !uses_only_root_and_outer(regrouping, expr, root->variable))
        return NULL;
    if (root->variable == regrouping->subject.after)
        return plan_copy(regrouping->planner, expr);
    const Expr *let = later_let_of(regrouping, root->variable);
    Expr *value =
        let && !let->variable->declared && expr_may_be_skipped(regrouping->planner, let->operands[0])
            ? written_out(regrouping, let->operands[0])
            : NULL;
    if (!value)
        return NULL;
    Expr *copy = plan_copy(regrouping->planner, expr);
    *distribution_of(&copy).root = value;
    return copy;
}

/* What the expression is for one tuple that goes into the group; or NULL. */
static Expr *for_one_tuple(const Regrouping *regrouping, Expr *expr) {
    Expr *copy = written_out(regrouping, expr);
    if (!copy)
        return NULL;
    const Distribution distribution = distribution_of(&copy);
    if ((*distribution.root)->kind != EXPR_LOCAL ||
        (distribution.needs_separate_pieces && !regrouping->has_separate_pieces))
        return NULL;
    (*distribution.root)->variable = regrouping->subject.before;
    return copy;
}

static bool is_derived(const Regrouping *regrouping, Variable *variable) {
    Expr local = {.kind = EXPR_LOCAL, .variable = variable};
    return written_out(regrouping, &local) != NULL;
}

static bool regroups_derived(const Regrouping *regrouping, const Grouping *grouping) {
    for (uint32_t i = 0; i < grouping->key_count; i++)
        if (is_derived(regrouping, grouping->keys[i].before))
            return true;
    for (uint32_t i = 0; i < grouping->other_count; i++)
        if (is_derived(regrouping, grouping->others[i].before))
            return true;
    return false;
}

/* False when something needs the subject's items themselves. */
static bool replace_aggregates(const Regrouping *regrouping, Expr **place) {
    Expr *expr = *place;
    if (expr->kind == EXPR_LOCAL)
        return !is_derived(regrouping, expr->variable);
    if (expr->kind == EXPR_GROUP_BY && regroups_derived(regrouping, expr->grouping))
        return false;
    TotalKind kind;
    Expr *input = total_kind_of(expr, &kind) ? for_one_tuple(regrouping, expr->operands[0]) : NULL;
    for (uint32_t i = input ? 1 : 0; i < expr->operand_count; i++)
        if (!replace_aggregates(regrouping, &expr->operands[i]))
            return false;
    if (input && !regrouping->is_rehearsal)
        *place = add_total(regrouping->planner, regrouping->flwor->operands[regrouping->index], expr, input);
    return true;
}

static bool is_derived_let(const Regrouping *regrouping, const Expr *clause) {
    return clause->kind == EXPR_LET && is_derived(regrouping, clause->variable);
}

static bool replace_in_later_clauses(const Regrouping *regrouping) {
    Expr *flwor = regrouping->flwor;
    for (uint32_t i = regrouping->index + 1; i < flwor->operand_count; i++)
        if (!is_derived_let(regrouping, flwor->operands[i]) &&
            !replace_aggregates(regrouping, &flwor->operands[i]))
            return false;
    return true;
}

static bool replace_subject(Regrouping *regrouping) {
    Expr *flwor = regrouping->flwor;
    regrouping->has_separate_pieces = is_separate(flwor, regrouping->index, regrouping->subject.before);
    regrouping->is_rehearsal = true;
    if (!replace_in_later_clauses(regrouping))
        return false;
    regrouping->is_rehearsal = false;
    replace_in_later_clauses(regrouping);
    for (uint32_t i = flwor->operand_count - 1; --i > regrouping->index;)
        if (is_derived_let(regrouping, flwor->operands[i]))
            plan_remove_operand(flwor, i);
    return true;
}

static Expr *keep_totals(Planner *planner, Expr *flwor) {
    for (uint32_t index = flwor->operand_count; flwor->kind == EXPR_FLWOR && index-- > 0;) {
        if (flwor->operands[index]->kind != EXPR_GROUP_BY)
            continue;
        Grouping *grouping = flwor->operands[index]->grouping;
        Regrouping regrouping = {planner, flwor, index};
        variables_add_free(&regrouping.outer, flwor, planner->arena);
        for (uint32_t i = grouping->other_count; i-- > 0;) {
            regrouping.subject = grouping->others[i];
            if (replace_subject(&regrouping))
                grouping->others[i] = grouping->others[--grouping->other_count];
        }
    }
    return flwor;
}

void keep_running_totals(Planner *planner) { rewrite_bottom_up(planner, keep_totals); }
