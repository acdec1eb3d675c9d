/* Works out several aggregates over one large source in one scan.
 *
 * The smallest expression E that holds them all, outside any loop, becomes
 *     for $item in SOURCE group by (no keys, and a total for each aggregate) return E
 * Valid for aggregates whose operands distribute over the source and use nothing bound within E. Their errors
 * are deferred, so they may stand under a condition or a `try`. */
#include "galaxlite/exec/source.h"
#include "galaxlite/plan/evaluation.h"
#include "galaxlite/plan/totals.h"
#include "galaxlite/plan/tuple_passes.h"
#include "galaxlite/types/shape.h"

typedef struct Candidate {
    Expr **place;
    const Expr *source;
} Candidate;

typedef struct Candidates {
    Candidate *items;
    uint32_t count;
} Candidates;

/* Each scan of a document's content would be a scan of its own. */
static bool is_shareable(const ItemSource *source) {
    return source->is_large && !(source->shape && source->shape->kind == NODE_DOCUMENT);
}

/* The kinds that are left out stop early, or need more than a few bytes. */
static const Expr *scanned_source(Expr *aggregate) {
    TotalKind kind;
    if (!total_kind_of(aggregate, &kind) || kind > TOTAL_MAXIMUM)
        return NULL;
    const Distribution distribution = distribution_of(aggregate->operands);
    const Expr *root = *distribution.root;
    return root->kind == EXPR_SOURCE && is_shareable(root->source) &&
                   (root->source->is_ordered || !distribution.needs_separate_pieces)
               ? root
               : NULL;
}

static void collect(Candidates *found, VariableList *bound, Expr **place, Arena *arena) {
    Expr *expr = *place;
    const Expr *source = scanned_source(expr);
    if (source && !expr_uses_any(expr->operands[0], bound))
        ARENA_APPEND(arena, found->items, found->count, ((Candidate){place, source}));
    variables_add_bound(bound, expr, arena);
    for (uint32_t i = source ? 1 : 0; i < expr->operand_count; i++)
        collect(found, bound, &expr->operands[i], arena);
}

/* Those of the first source that has several. */
static Candidates candidates_in(Expr **place, Arena *arena) {
    Candidates all = {0}, chosen = {0};
    collect(&all, &(VariableList){0}, place, arena);
    for (uint32_t first = 0; first < all.count && chosen.count < 2; first++) {
        chosen = (Candidates){0};
        for (uint32_t i = first; i < all.count; i++)
            if (all.items[i].source->source == all.items[first].source->source)
                ARENA_APPEND(arena, chosen.items, chosen.count, all.items[i]);
    }
    return chosen;
}

/* Whether it is a piece of its parent's syntax, with no value of its own. */
static bool is_part(const Expr *expr) {
    return (expr->kind > EXPR_FLWOR && expr->kind <= EXPR_COUNT) || expr->kind == EXPR_SWITCH_CASE ||
           expr->kind == EXPR_TYPE_CASE || expr->kind == EXPR_CATCH;
}

static bool holds(const Expr *expr, const Expr *inner) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (holds(expr->operands[i], inner))
            return true;
    return expr == inner;
}

/* Whether one operand holds them all, and is a better place. They are listed in the order of the tree. */
static bool is_in_one_operand(const Expr *expr, Candidates candidates) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (holds(expr->operands[i], *candidates.items[0].place) &&
            holds(expr->operands[i], *candidates.items[candidates.count - 1].place))
            return !operand_is_repeated(expr, i) && !is_part(expr->operands[i]);
    return false;
}

static void share(Planner *planner, Expr **place, Candidates candidates) {
    Expr *source = plan_copy(planner, candidates.items[0].source);
    Expr *loop = expr_new(planner->arena, EXPR_FOR, source, 1, &source);
    loop->loop.item = plan_new_variable(planner, BYTES("item"));
    properties_update(loop);
    Expr *group_by = expr_new(planner->arena, EXPR_GROUP_BY, source, 0, NULL);
    group_by->grouping = ARENA_NEW(planner->arena, Grouping);
    for (uint32_t i = candidates.count; i-- > 0;) {
        Expr *aggregate = *candidates.items[i].place;
        Expr **root = distribution_of(aggregate->operands).root;
        *root = plan_new_local(planner, loop->loop.item, *root);
        *candidates.items[i].place = add_total(planner, group_by, aggregate, aggregate->operands[0]);
    }
    *place = plan_new(planner, EXPR_FLWOR, *place, 3, (Expr *[]){loop, group_by, *place});
}

/* `let $a := A  REST` becomes `let $a := A return (REST)`, so that aggregates which use $a have a place. */
static void split_after_first_let(Planner *planner, Expr *flwor) {
    if (flwor->operands[0]->kind != EXPR_LET || flwor->operand_count < 3)
        return;
    for (uint32_t i = 1; i + 1 < flwor->operand_count; i++)
        if (flwor->operands[i]->kind == EXPR_GROUP_BY &&
            expr_uses(flwor->operands[i], flwor->operands[0]->variable))
            return;
    flwor->operands[1] = plan_new(planner, EXPR_FLWOR, flwor, flwor->operand_count - 1, flwor->operands + 1);
    flwor->operand_count = 2;
}

static uint32_t count_aggregates(Expr *expr) {
    uint32_t count = scanned_source(expr) != NULL;
    for (uint32_t i = 0; i < expr->operand_count; i++)
        count += count_aggregates(expr->operands[i]);
    return count;
}

static void share_within(Planner *planner, Expr **place) {
    if (count_aggregates(*place) < 2)
        return;
    const Candidates candidates = is_part(*place) ? (Candidates){0} : candidates_in(place, planner->arena);
    if (candidates.count > 1 && !is_in_one_operand(*place, candidates)) {
        share(planner, place, candidates);
        share_within(planner, &(*place)->operands[2]);
        return;
    }
    Expr *expr = *place;
    if (expr->kind == EXPR_FLWOR)
        split_after_first_let(planner, expr);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (!operand_is_repeated(expr, i))
            share_within(planner, &expr->operands[i]);
}

/* A function may be called many times, and then it is better that each aggregate can be cached. */
void share_scans(Planner *planner) {
    if (planner->function->signature.arity == 0 && planner->function->capture_count == 0)
        share_within(planner, &planner->function->body);
}
