/* Turns a search that a loop repeats into index lookups.
 *
 * A search is a `for` with a later `where`, a predicate, or a `some`. One of its conditions must compare a
 * key, which depends on the item, with a probe, which does not; the input and the key must be the same in
 * every round, and the probe not. If that condition is the first thing that happens to each item, the lookup
 * takes its place. Otherwise it stays, and the lookup only leaves out items that would fail it, which is
 * valid when what comes before the condition may be skipped.
 *
 * `$value = $list` in a loop that does not change the list is a search of the list. */
#include "galaxlite/plan/evaluation.h"
#include "galaxlite/plan/loops.h"
#include "galaxlite/plan/passes.h"

enum { SHORTEST_LIST_TO_INDEX = 16 };

typedef struct Search {
    LoopWalk *walk;
    Expr *input;
    Site *input_home;
    Variable *item;    /* NULL when the item is the focus. */
    const Expr *flwor; /* Or NULL. */
    bool is_past_first, is_blocked;

    /* The best condition so far. */
    Expr **condition;
    uint32_t key_side;
    Site *home;
    bool is_rough;
} Search;

/* A variable of the search's own FLWOR stands for its value. */
static Expr *side_of(const Search *search, const Expr *comparison, uint32_t side) {
    Expr *operand = comparison->operands[side];
    for (uint32_t i = 0; search->flwor && operand->kind == EXPR_LOCAL && i + 1 < search->flwor->operand_count;
         i++) {
        const Expr *clause = search->flwor->operands[i];
        if (clause->kind == EXPR_LET && clause->variable == operand->variable &&
            !home_of(search->walk, operand, NULL))
            return clause->operands[0];
    }
    return operand;
}

static bool uses_item(const Search *search, const Expr *expr) {
    return search->item ? expr_uses(expr, search->item) : expr_may(expr, PROPERTY_USES_FOCUS);
}

static Site *home_of_key(const Search *search, const Expr *key) {
    Expr apart_from_item = *key;
    if (!search->item)
        apart_from_item.properties &= ~(uint32_t)PROPERTY_USES_FOCUS;
    return home_of(search->walk, &apart_from_item, search->item);
}

/* A probe's values are held, so it must not be a stream of any length. */
static Site *home_of_probe(LoopWalk *walk, const Expr *probe) {
    const bool may_be_long = probe->kind == EXPR_RANGE || expr_may(probe, PROPERTY_READS_LARGE_SOURCE);
    return may_be_long && !expr_is(probe, PROPERTY_AT_MOST_ONE) ? NULL : home_of(walk, probe, NULL);
}

static void consider_side(Search *search, Expr **condition, uint32_t key_side) {
    const Expr *key = side_of(search, *condition, key_side);
    const Expr *probe = side_of(search, *condition, !key_side);
    if (!uses_item(search, key) || uses_item(search, probe))
        return;
    Site *home = home_of_key(search, key);
    const Site *probe_home = home_of_probe(search->walk, probe);
    if (home && home->rank < search->input_home->rank)
        home = search->input_home;
    if (!home || !probe_home || probe_home->depth <= home->depth || home->depth >= search->walk->depth)
        return;
    search->condition = condition;
    search->key_side = key_side;
    search->home = home;
    search->is_rough = search->is_past_first;
}

static void pass_over(Search *search, const Expr *expr) {
    search->is_past_first = true;
    search->is_blocked |= !expr_may_be_skipped(search->walk->planner, expr);
}

/* Conditions are offered in the order of their evaluation. The first equality is the best. */
static void consider(Search *search, Expr **place) {
    Expr *condition = *place;
    if (condition->kind == EXPR_AND) {
        consider(search, &condition->operands[0]);
        consider(search, &condition->operands[1]);
        return;
    }
    const bool compares =
        (condition->kind == EXPR_GENERAL_COMPARE || condition->kind == EXPR_VALUE_COMPARE) &&
        condition->comparison != COMPARE_NE;
    if (compares && !search->is_blocked &&
        (!search->condition ||
         (condition->comparison == COMPARE_EQ && (*search->condition)->comparison != COMPARE_EQ))) {
        consider_side(search, place, 0);
        consider_side(search, place, 1);
    }
    pass_over(search, condition);
}

static bool start_search(Search *search, LoopWalk *walk, Expr *input, Variable *item) {
    *search = (Search){walk, input, .item = item};
    if (!expr_is(input, PROPERTY_AT_MOST_ONE) && input->kind != EXPR_RANGE && !(item && item->declared))
        search->input_home = invariant_home_of(walk, input);
    return search->input_home != NULL;
}

static Expr *new_true(Planner *planner, const Expr *like) {
    static const Item true_item = {.type = TYPE_BOOLEAN, .boolean = true};
    Expr *constant = expr_new(planner->arena, EXPR_CONSTANT, like, 0, NULL);
    constant->constant = (Seq){&true_item, 1};
    properties_update(constant);
    return constant;
}

static bool is_true(const Expr *expr) {
    return expr->kind == EXPR_CONSTANT && expr_is(expr, PROPERTY_EXACTLY_ONE | PROPERTY_BOOLEAN) &&
           expr->constant.items->boolean;
}

static Expr *new_lookup(const Search *search, Variable *item, Expr *key, Expr *probe) {
    const Expr *comparison = *search->condition;
    Expr *operands[] = {new_cache_at(search->walk, search->home, comparison), search->input, key, probe};
    Expr *lookup = expr_new(search->walk->planner->arena, EXPR_INDEX_LOOKUP, comparison, 4, operands);
    lookup->index.item = item;
    lookup->index.comparison = comparison->comparison;
    lookup->index.is_general = comparison->kind == EXPR_GENERAL_COMPARE;
    lookup->index.has_key_on_right = search->key_side;
    lookup->index.is_rough = search->is_rough;
    properties_update(lookup);
    return lookup;
}

/* The lookup that stands for the search's input. A condition that it takes over becomes `true()`. */
static Expr *finish_search(const Search *search) {
    Planner *planner = search->walk->planner;
    const Expr *comparison = *search->condition;
    Variable *item = plan_new_variable(planner, search->item ? search->item->name.local : BYTES("item"));
    Expr *key = side_of(search, comparison, search->key_side);
    if (search->item) {
        Variable *original = search->item;
        key = plan_copy_renaming(planner, key, &(VariableList){&original, 1}, &(VariableList){&item, 1});
    } else {
        Expr *operands[] = {plan_new_local(planner, item, key), plan_copy(planner, key)};
        key = plan_new(planner, EXPR_SIMPLE_MAP, key, 2, operands);
    }
    Expr *lookup =
        new_lookup(search, item, key, plan_copy(planner, side_of(search, comparison, !search->key_side)));
    if (!search->is_rough)
        *search->condition = new_true(planner, comparison);
    return lookup;
}

static void join_loop(LoopWalk *walk, Expr *flwor, uint32_t index) {
    Expr *loop = flwor->operands[index];
    Search search;
    if (loop->kind != EXPR_FOR || loop->loop.position || loop->loop.allowing_empty ||
        !start_search(&search, walk, loop->operands[0], loop->loop.item))
        return;
    search.flwor = flwor;
    for (uint32_t i = index + 1; i + 1 < flwor->operand_count; i++) {
        Expr *clause = flwor->operands[i];
        if (clause->kind == EXPR_WHERE)
            consider(&search, &clause->operands[0]);
        else if (clause->kind == EXPR_LET || clause->kind == EXPR_FOR)
            pass_over(&search, clause->operands[0]);
        else
            break;
    }
    if (!search.condition)
        return;
    loop->operands[0] = finish_search(&search);
    if (flwor->operands[index + 1]->kind == EXPR_WHERE && is_true(flwor->operands[index + 1]->operands[0]))
        plan_remove_operand(flwor, index + 1);
}

static bool filters_by_value(const Expr *expr) {
    return expr->kind == EXPR_FILTER && !predicate_is_positional(expr->operands[1]);
}

/* Offers a chain of predicates, innermost first. Returns the place of the input, or NULL. */
static Expr **consider_filters(Search *search, LoopWalk *walk, Expr *filter) {
    Expr **input = &filter->operands[0];
    if (!start_search(search, walk, *input, NULL))
        input = filters_by_value(*input) ? consider_filters(search, walk, *input) : NULL;
    if (input)
        consider(search, &filter->operands[1]);
    return input;
}

/* These return NULL when there is no join. */
static Expr *join_filter(LoopWalk *walk, Expr *filter) {
    Search search;
    Expr **input = filters_by_value(filter) ? consider_filters(&search, walk, filter) : NULL;
    if (!input || !search.condition)
        return NULL;
    *input = finish_search(&search);
    return is_true(filter->operands[1]) ? filter->operands[0] : filter;
}

/* A step's predicates may filter the whole path instead, from the last one that counts positions on. */
static Expr *join_step(LoopWalk *walk, Expr *left, const Expr *step, const Expr *like) {
    Planner *planner = walk->planner;
    uint32_t kept = step->operand_count;
    while (kept && !predicate_is_positional(step->operands[kept - 1]))
        kept--;
    if (kept == step->operand_count || (left && !invariant_home_of(walk, left)))
        return NULL;
    Expr *chain = expr_new(planner->arena, EXPR_STEP, step, kept, step->operands);
    chain->step = step->step;
    properties_update(chain);
    if (left)
        chain = plan_new(planner, EXPR_PATH, like, 2, (Expr *[]){left, chain});
    for (uint32_t i = kept; i < step->operand_count; i++)
        chain = plan_new(planner, EXPR_FILTER, like, 2, (Expr *[]){chain, step->operands[i]});
    return join_filter(walk, chain);
}

static Expr *join_quantifier(LoopWalk *walk, Expr *some) {
    Search search;
    if (!start_search(&search, walk, some->operands[0], some->variable))
        return NULL;
    consider(&search, &some->operands[1]);
    if (search.condition)
        some->operands[0] = finish_search(&search);
    return some;
}

static bool may_be_long_list(const Expr *list, const Site *home) {
    if (list->kind == EXPR_CONSTANT)
        return list->constant.count >= SHORTEST_LIST_TO_INDEX;
    if (list->kind == EXPR_GLOBAL && list->global->is_external)
        return false;
    return list->kind == EXPR_LOCAL || !home->depth;
}

static Expr *join_list(LoopWalk *walk, Expr *comparison) {
    Planner *planner = walk->planner;
    for (uint32_t side = 2; side-- > 0 && comparison->comparison == COMPARE_EQ;) {
        Search search;
        Expr *probe = comparison->operands[!side];
        if (!start_search(&search, walk, comparison->operands[side], NULL) ||
            !may_be_long_list(search.input, search.input_home))
            continue;
        const Site *probe_home = home_of_probe(walk, probe);
        if (!probe_home || probe_home->depth <= search.input_home->depth)
            continue;
        search.condition = &comparison;
        search.key_side = side;
        search.home = search.input_home;
        Variable *item = plan_new_variable(planner, BYTES("item"));
        Expr *lookup = new_lookup(&search, item, plan_new_local(planner, item, search.input), probe);
        Expr *some = expr_new(planner->arena, EXPR_SOME, comparison, 2,
                              (Expr *[]){lookup, new_true(planner, comparison)});
        some->variable = plan_new_variable(planner, BYTES("match"));
        properties_update(some);
        return some;
    }
    return NULL;
}

static Expr *try_join(LoopWalk *walk, Expr *expr) {
    switch (expr->kind) {
    case EXPR_FILTER:
        return join_filter(walk, expr);
    case EXPR_STEP:
        return join_step(walk, NULL, expr, expr);
    case EXPR_PATH:
        return expr->operands[1]->kind == EXPR_STEP
                   ? join_step(walk, expr->operands[0], expr->operands[1], expr)
                   : NULL;
    case EXPR_SOME:
        return join_quantifier(walk, expr);
    case EXPR_GENERAL_COMPARE:
        return join_list(walk, expr);
    default:
        return NULL;
    }
}

static Expr *join_expression(LoopWalk *walk, Expr *expr) {
    Expr *joined = walk->depth ? try_join(walk, expr) : NULL;
    return joined ? joined : expr;
}

void plan_joins(Planner *planner) { walk_loops(planner, join_expression, join_loop); }
