#include "galaxlite/plan/uses.h"

#include "galaxlite/plan/evaluation.h"

typedef struct Search {
    const Variable *variable;
    const Global *global;
    Arena *arena;
    Uses found;
} Search;

static bool is_sought(const Search *search, const Expr *expr) {
    return (expr->kind == EXPR_LOCAL && expr->variable == search->variable) ||
           (expr->kind == EXPR_GLOBAL && expr->global == search->global);
}

static bool regroups(const Grouping *grouping, const Variable *variable) {
    for (uint32_t i = 0; i < grouping->key_count; i++)
        if (grouping->keys[i].before == variable)
            return true;
    for (uint32_t i = 0; i < grouping->other_count; i++)
        if (grouping->others[i].before == variable)
            return true;
    return false;
}

static uint32_t obstacles_to(const Expr *parent, uint32_t operand) {
    return (operand_is_repeated(parent, operand) ? OBSTACLE_LOOP : 0) |
           (operand_is_conditional(parent, operand) ? OBSTACLE_CONDITION : 0) |
           (expr_sets_focus_of(parent, operand) ? OBSTACLE_FOCUS : 0) |
           (parent->kind == EXPR_TRY ? OBSTACLE_TRY : 0);
}

static void search_operand(Search *search, Expr *parent, uint32_t operand, uint32_t obstacles) {
    Expr *expr = parent->operands[operand];
    if (is_sought(search, expr)) {
        ARENA_APPEND(search->arena, search->found.places, search->found.count,
                     ((Use){parent, operand, obstacles}));
        search->found.obstacles |= obstacles;
    }
    if (expr->kind == EXPR_GROUP_BY && regroups(expr->grouping, search->variable))
        search->found.obstacles |= OBSTACLE_REGROUPING;
    for (uint32_t i = 0; i < expr->operand_count; i++)
        search_operand(search, expr, i, obstacles | obstacles_to(expr, i));
}

Uses uses_of_let(Expr *flwor, uint32_t index, Arena *arena) {
    Search search = {flwor->operands[index]->variable, NULL, arena};
    uint32_t obstacles = 0;
    for (uint32_t i = index + 1; i < flwor->operand_count; i++) {
        search_operand(&search, flwor, i, obstacles);
        const Expr *clause = flwor->operands[i];
        if (clause->kind != EXPR_LET)
            obstacles |= OBSTACLE_CONDITION | (clause_is_loop(clause) ? OBSTACLE_LOOP : 0);
    }
    return search.found;
}

Uses uses_of_global(Expr *root, const Global *global, Arena *arena) {
    Search search = {NULL, global, arena};
    for (uint32_t i = 0; i < root->operand_count; i++)
        search_operand(&search, root, i, obstacles_to(root, i));
    return search.found;
}
