#include "galaxlite/plan/loops.h"

#include "galaxlite/plan/evaluation.h"

static Site *new_site(LoopWalk *walk) {
    Site *site = ARENA_NEW(&walk->scratch, Site);
    *site = (Site){walk->next_rank++, walk->depth};
    return site;
}

static void settle_variable(LoopWalk *walk, const Variable *variable, Site *site) {
    while (walk->slot_count <= variable->slot)
        ARENA_APPEND(&walk->scratch, walk->sites_by_slot, walk->slot_count, NULL);
    walk->sites_by_slot[variable->slot] = site;
}

/* A site for the variables that the expression binds. */
static Site *bind_variables(LoopWalk *walk, const Expr *binder) {
    Site *site = new_site(walk);
    VariableList bound = {0};
    variables_add_bound(&bound, binder, &walk->scratch);
    for (uint32_t i = 0; i < bound.count; i++)
        settle_variable(walk, bound.items[i], site);
    return site;
}

static Site *innermost_dependency(LoopWalk *walk, const VariableList *variables, Site *home,
                                  const Variable *ignored) {
    for (uint32_t i = 0; i < variables->count; i++) {
        const uint32_t slot = variables->items[i]->slot;
        if (variables->items[i] == ignored)
            continue;
        Site *site = slot < walk->slot_count ? walk->sites_by_slot[slot] : NULL;
        if (!site)
            return NULL;
        while (site->successor)
            site = site->successor;
        home = site->rank > home->rank ? site : home;
    }
    return home;
}

Site *home_of(LoopWalk *walk, const Expr *expr, const Variable *ignored) {
    if (expr_may(expr, PROPERTY_HAS_EFFECTS))
        return NULL;
    const ArenaMark mark = arena_mark(&walk->scratch);
    VariableList free = {0};
    variables_add_free(&free, expr, &walk->scratch);
    Site *home = innermost_dependency(
        walk, &free, expr_may(expr, PROPERTY_USES_FOCUS) ? walk->focus : walk->outermost, ignored);
    arena_rewind(&walk->scratch, mark);
    return home;
}

Site *invariant_home_of(LoopWalk *walk, const Expr *expr) {
    if (!walk->depth || expr_may(expr, PROPERTY_MAKES_NODES) ||
        (expr_may(expr, PROPERTY_USES_FOCUS) && walk->focus->depth >= walk->depth))
        return NULL;
    Site *home = home_of(walk, expr, NULL);
    return home && home->depth < walk->depth ? home : NULL;
}

static Expr *new_cache(Planner *planner, const Expr *like, bool is_lasting) {
    Expr *cache = expr_new(planner->arena, EXPR_CACHE, like, 0, NULL);
    cache->is_lasting = is_lasting;
    properties_update(cache);
    return cache;
}

Expr *new_cache_at(LoopWalk *walk, Site *site, const Expr *like) {
    if (site == walk->outermost)
        return new_cache(walk->planner, like, true);
    Variable *variable = plan_new_variable(walk->planner, BYTES("cache"));
    ARENA_APPEND(&walk->scratch, site->caches.items, site->caches.count, variable);
    settle_variable(walk, variable, site);
    return plan_new_local(walk->planner, variable, like);
}

static void insert_caches(Planner *planner, const Site *site, Expr *flwor, uint32_t index) {
    for (uint32_t i = 0; i < site->caches.count; i++)
        plan_insert_operand(planner, flwor, index,
                            plan_new_let(planner, site->caches.items[i], new_cache(planner, flwor, false)));
}

static Expr *within_caches(Planner *planner, const Site *site, Expr *expr) {
    if (!site->caches.count)
        return expr;
    Expr *flwor = plan_new(planner, EXPR_FLWOR, expr, 1, &expr);
    insert_caches(planner, site, flwor, 0);
    return flwor;
}

static Expr *enter(LoopWalk *walk, Expr *expr);

static void enter_operands(LoopWalk *walk, Expr *expr, uint32_t end) {
    for (uint32_t i = 0; i < end; i++)
        expr->operands[i] = enter(walk, expr->operands[i]);
}

static bool has_rounds(const Expr *input) { return !expr_is(input, PROPERTY_AT_MOST_ONE); }

static void enter_with_focus(LoopWalk *walk, Expr **operand, bool is_repeated) {
    Site *const outer_focus = walk->focus;
    walk->depth += is_repeated;
    Site *site = walk->focus = new_site(walk);
    *operand = within_caches(walk->planner, site, enter(walk, *operand));
    walk->depth -= is_repeated;
    walk->focus = outer_focus;
}

static void enter_with_variables(LoopWalk *walk, const Expr *binder, Expr **operand, bool is_repeated) {
    walk->depth += is_repeated;
    const Site *site = bind_variables(walk, binder);
    *operand = within_caches(walk->planner, site, enter(walk, *operand));
    walk->depth -= is_repeated;
}

/* What fills a cache is evaluated as often as the cache is made. */
static void enter_cache_user(LoopWalk *walk, Expr *expr) {
    const uint32_t depth = walk->depth;
    if (expr->kind == EXPR_INDEX_LOOKUP)
        expr->operands[3] = enter(walk, expr->operands[3]);
    walk->depth = home_of(walk, expr->operands[0], NULL)->depth;
    expr->operands[1] = enter(walk, expr->operands[1]);
    if (expr->kind == EXPR_INDEX_LOOKUP)
        enter_with_variables(walk, expr, &expr->operands[2], true);
    walk->depth = depth;
}

static bool reorders_tuples(const Expr *clause) {
    return clause->kind == EXPR_GROUP_BY || clause->kind == EXPR_WINDOW ||
           (clause->kind == EXPR_ORDER_BY && !clause->order_carries_result);
}

/* The clauses from `index` on, and the result, become a FLWOR of their own. */
static void split_flwor(Planner *planner, Expr *flwor, uint32_t index) {
    flwor->operands[index] =
        plan_new(planner, EXPR_FLWOR, flwor, flwor->operand_count - index, &flwor->operands[index]);
    flwor->operand_count = index + 1;
}

/* A cache is never carried through a sort or a grouping: that of a leading `let` stays outside them. */
static void place_caches(Planner *planner, Expr *flwor, Site *const *sites, uint32_t leading_lets) {
    for (uint32_t i = flwor->operand_count - 1; i-- > 0;) {
        Expr **next = &flwor->operands[i + 1];
        if (!sites[i]->caches.count)
            continue;
        if (i + 2 < flwor->operand_count && i < leading_lets)
            split_flwor(planner, flwor, i + 1);
        if (i + 2 == flwor->operand_count && i >= leading_lets)
            *next = within_caches(planner, sites[i], *next);
        else
            insert_caches(planner, sites[i], flwor, i + 1);
    }
}

static void enter_flwor(LoopWalk *walk, Expr *flwor) {
    const uint32_t depth = walk->depth;
    Site **sites = NULL;
    uint32_t count = 0;
    uint32_t leading_lets = 0;
    while (count + 1 < flwor->operand_count) {
        if (walk->visit_clause)
            walk->visit_clause(walk, flwor, count);
        Expr *clause = flwor->operands[count];
        enter_operands(walk, clause, clause->kind == EXPR_WINDOW ? 1 : clause->operand_count);
        walk->depth += clause_is_loop(clause) && has_rounds(clause->operands[0]);
        if (clause->kind == EXPR_GROUP_BY && !clause->grouping->key_count)
            walk->depth = depth;
        Site *site = bind_variables(walk, clause);
        for (uint32_t i = leading_lets; i < count && reorders_tuples(clause); i++)
            sites[i]->successor = site;
        leading_lets += leading_lets == count && clause->kind == EXPR_LET;
        ARENA_APPEND(&walk->scratch, sites, count, site);
    }
    flwor->operands[count] = enter(walk, flwor->operands[count]);
    if (sites)
        place_caches(walk->planner, flwor, sites, leading_lets);
    walk->depth = depth;
}

static void enter_parts(LoopWalk *walk, Expr *expr) {
    switch (expr->kind) {
    case EXPR_FLWOR:
        enter_flwor(walk, expr);
        break;
    case EXPR_STEP:
        for (uint32_t i = 0; i < expr->operand_count; i++)
            enter_with_focus(walk, &expr->operands[i], true);
        break;
    case EXPR_PATH:
    case EXPR_SIMPLE_MAP:
    case EXPR_FILTER:
        enter_operands(walk, expr, 1);
        enter_with_focus(walk, &expr->operands[1], has_rounds(expr->operands[0]));
        break;
    case EXPR_SOME:
    case EXPR_EVERY:
        enter_operands(walk, expr, 1);
        enter_with_variables(walk, expr, &expr->operands[1], has_rounds(expr->operands[0]));
        break;
    case EXPR_TYPE_CASE:
    case EXPR_CATCH:
        enter_with_variables(walk, expr, &expr->operands[0], false);
        break;
    case EXPR_CACHED:
    case EXPR_INDEX_LOOKUP:
        enter_cache_user(walk, expr);
        break;
    default:
        enter_operands(walk, expr, expr->operand_count);
        break;
    }
}

static Expr *enter(LoopWalk *walk, Expr *expr) {
    expr = walk->visit(walk, expr);
    enter_parts(walk, expr);
    return expr;
}

static bool is_called(const Planner *planner) {
    for (uint32_t i = 0; i < planner->program->function_count; i++)
        if (planner->program->functions[i] == planner->function)
            return true;
    return false;
}

void walk_loops(Planner *planner, Expr *(*visit)(LoopWalk *, Expr *),
                void (*visit_clause)(LoopWalk *, Expr *, uint32_t)) {
    Function *function = planner->function;
    LoopWalk walk = {planner, .visit = visit, .visit_clause = visit_clause};
    walk.outermost = new_site(&walk);
    walk.depth = is_called(planner);
    Site *root = walk.focus = new_site(&walk);
    for (uint32_t i = 0; i < function->signature.arity; i++)
        settle_variable(&walk, function->parameters[i], root);
    for (uint32_t i = 0; i < function->capture_count; i++)
        settle_variable(&walk, function->captures[i], root);
    function->body = within_caches(planner, root, enter(&walk, function->body));
    arena_free(&walk.scratch);
}
