#include "galaxlite/plan/variables.h"

bool variables_contain(const VariableList *list, const Variable *variable) {
    for (uint32_t i = 0; i < list->count; i++)
        if (list->items[i] == variable)
            return true;
    return false;
}

static void add(VariableList *list, Variable *variable, Arena *arena) {
    if (variable)
        ARENA_APPEND(arena, list->items, list->count, variable);
}

static void add_edge(VariableList *list, const WindowEdge *edge, Arena *arena) {
    add(list, edge->item, arena);
    add(list, edge->position, arena);
    add(list, edge->previous, arena);
    add(list, edge->next, arena);
}

static uint32_t regrouped_count(const Expr *expr) {
    return expr->kind == EXPR_GROUP_BY ? expr->grouping->key_count + expr->grouping->other_count : 0;
}

static const Regrouped *regrouped_at(const Expr *expr, uint32_t index) {
    const Grouping *grouping = expr->grouping;
    return index < grouping->key_count ? &grouping->keys[index]
                                       : &grouping->others[index - grouping->key_count];
}

void variables_add_bound(VariableList *list, const Expr *expr, Arena *arena) {
    switch (expr->kind) {
    case EXPR_SOME:
    case EXPR_EVERY:
    case EXPR_LET:
    case EXPR_COUNT:
        add(list, expr->variable, arena);
        break;
    case EXPR_FOR:
        add(list, expr->loop.item, arena);
        add(list, expr->loop.position, arena);
        break;
    case EXPR_WINDOW:
        add(list, expr->window->variable, arena);
        add_edge(list, &expr->window->start, arena);
        add_edge(list, &expr->window->end, arena);
        break;
    case EXPR_GROUP_BY:
        for (uint32_t i = 0; i < regrouped_count(expr); i++)
            add(list, regrouped_at(expr, i)->after, arena);
        for (uint32_t i = 0; i < expr->operand_count; i++)
            add(list, expr->grouping->totals[i].variable, arena);
        break;
    case EXPR_TYPE_CASE:
        add(list, expr->type_case.variable, arena);
        break;
    case EXPR_CATCH:
        for (uint32_t i = 0; i < CATCH_VARIABLE_COUNT; i++)
            add(list, expr->handler->variables[i], arena);
        break;
    case EXPR_INDEX_LOOKUP:
        add(list, expr->index.item, arena);
        break;
    default:
        break;
    }
}

static void add_if_free(VariableList *list, const VariableList *bound, Variable *variable, Arena *arena) {
    if (!variables_contain(bound, variable) && !variables_contain(list, variable))
        add(list, variable, arena);
}

/* A binding comes before its uses in this walk, so `bound` need never shrink. */
static void collect_free(VariableList *list, VariableList *bound, const Expr *expr, Arena *arena) {
    if (expr->kind == EXPR_LOCAL)
        add_if_free(list, bound, expr->variable, arena);
    for (uint32_t i = 0; i < regrouped_count(expr); i++)
        add_if_free(list, bound, regrouped_at(expr, i)->before, arena);
    variables_add_bound(bound, expr, arena);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        collect_free(list, bound, expr->operands[i], arena);
}

void variables_add_free(VariableList *list, const Expr *expr, Arena *arena) {
    VariableList bound = {0};
    collect_free(list, &bound, expr, arena);
}

uint32_t expr_count_uses(const Expr *expr, const Variable *variable) {
    uint32_t count = expr->kind == EXPR_LOCAL && expr->variable == variable;
    for (uint32_t i = 0; i < regrouped_count(expr); i++)
        count += regrouped_at(expr, i)->before == variable;
    for (uint32_t i = 0; i < expr->operand_count; i++)
        count += expr_count_uses(expr->operands[i], variable);
    return count;
}

bool expr_uses(const Expr *expr, const Variable *variable) { return expr_count_uses(expr, variable) != 0; }

bool expr_uses_any(const Expr *expr, const VariableList *list) {
    for (uint32_t i = 0; i < list->count; i++)
        if (expr_uses(expr, list->items[i]))
            return true;
    return false;
}

bool flwor_uses_after(const Expr *flwor, uint32_t index, const Variable *variable) {
    for (uint32_t i = index + 1; i < flwor->operand_count; i++)
        if (expr_uses(flwor->operands[i], variable))
            return true;
    return false;
}
