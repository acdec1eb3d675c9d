#include "galaxlite/plan/rewrite.h"

/* The rules search a FLWOR once for each of its clauses. */
enum { MOST_CLAUSES_REWRITTEN = 1000 };

static Expr *rewrite(Planner *planner, Expr *expr, Rule *rule) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        expr->operands[i] = rewrite(planner, expr->operands[i], rule);
    properties_update(expr);
    if (expr->kind == EXPR_FLWOR && expr->operand_count > MOST_CLAUSES_REWRITTEN)
        return expr;
    Expr *result = rule(planner, expr);
    properties_update(result);
    return result;
}

void rewrite_bottom_up(Planner *planner, Rule *rule) {
    planner->function->body = rewrite(planner, planner->function->body, rule);
}

Variable *plan_new_variable(Planner *planner, Bytes name) {
    Variable *variable = ARENA_NEW(planner->arena, Variable);
    variable->name.local = name;
    variable->slot = planner->function->frame_size++;
    return variable;
}

Expr *plan_new(Planner *planner, ExprKind kind, const Expr *like, uint32_t operand_count,
               Expr *const *operands) {
    Expr *expr = expr_new(planner->arena, kind, like, operand_count, operands);
    properties_update(expr);
    return expr;
}

Expr *plan_new_local(Planner *planner, Variable *variable, const Expr *like) {
    Expr *local = expr_new(planner->arena, EXPR_LOCAL, like, 0, NULL);
    local->variable = variable;
    properties_update(local);
    return local;
}

Expr *plan_new_let(Planner *planner, Variable *variable, Expr *value) {
    Expr *let = expr_new(planner->arena, EXPR_LET, value, 1, &value);
    let->variable = variable;
    properties_update(let);
    return let;
}

Expr *plan_new_native(Planner *planner, const char *label, const ExprOps *ops, uint32_t properties,
                      uint32_t operand_count, Expr *const *operands) {
    Expr *native = expr_new(planner->arena, EXPR_NATIVE, operands[0], operand_count, operands);
    native->label = label;
    native->ops = ops;
    native->properties = properties;
    properties_update(native);
    return native;
}

void plan_insert_operand(Planner *planner, Expr *expr, uint32_t index, Expr *operand) {
    Expr **operands = ARENA_ARRAY(planner->arena, Expr *, expr->operand_count + 1);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        operands[i + (i >= index)] = expr->operands[i];
    operands[index] = operand;
    expr->operands = operands;
    expr->operand_count++;
}

void plan_remove_operand(Expr *expr, uint32_t index) {
    expr->operand_count--;
    for (uint32_t i = index; i < expr->operand_count; i++)
        expr->operands[i] = expr->operands[i + 1];
}

typedef struct Copier {
    Planner *planner;
    VariableList from, to;
} Copier;

static void add_renaming(Copier *copier, Variable *from, Variable *to) {
    ARENA_APPEND(copier->planner->arena, copier->from.items, copier->from.count, from);
    ARENA_APPEND(copier->planner->arena, copier->to.items, copier->to.count, to);
}

static void rename_use(const Copier *copier, Variable **variable) {
    for (uint32_t i = 0; i < copier->from.count; i++)
        if (copier->from.items[i] == *variable) {
            *variable = copier->to.items[i];
            return;
        }
}

static void rebind(Copier *copier, Variable **variable) {
    if (!*variable)
        return;
    Variable *copy = arena_copy(copier->planner->arena, *variable, sizeof *copy);
    copy->slot = copier->planner->function->frame_size++;
    add_renaming(copier, *variable, copy);
    *variable = copy;
}

static void rebind_edge(Copier *copier, WindowEdge *edge) {
    rebind(copier, &edge->item);
    rebind(copier, &edge->position);
    rebind(copier, &edge->previous);
    rebind(copier, &edge->next);
}

static const Window *copy_window(Copier *copier, const Window *window) {
    Window *copy = arena_copy(copier->planner->arena, window, sizeof *copy);
    rebind(copier, &copy->variable);
    rebind_edge(copier, &copy->start);
    rebind_edge(copier, &copy->end);
    return copy;
}

static Regrouped *copy_regrouped(Copier *copier, const Regrouped *list, uint32_t count) {
    Regrouped *copy = arena_copy(copier->planner->arena, list, count * sizeof *copy);
    for (uint32_t i = 0; i < count; i++) {
        rename_use(copier, &copy[i].before);
        rebind(copier, &copy[i].after);
    }
    return copy;
}

static Grouping *copy_grouping(Copier *copier, const Grouping *grouping, uint32_t total_count) {
    Grouping *copy = arena_copy(copier->planner->arena, grouping, sizeof *copy);
    copy->keys = copy_regrouped(copier, copy->keys, copy->key_count);
    copy->others = copy_regrouped(copier, copy->others, copy->other_count);
    copy->totals = arena_copy(copier->planner->arena, copy->totals, total_count * sizeof *copy->totals);
    for (uint32_t i = 0; i < total_count; i++)
        rebind(copier, &copy->totals[i].variable);
    return copy;
}

static const Handler *copy_handler(Copier *copier, const Handler *handler) {
    Handler *copy = arena_copy(copier->planner->arena, handler, sizeof *copy);
    for (uint32_t i = 0; i < CATCH_VARIABLE_COUNT; i++)
        rebind(copier, &copy->variables[i]);
    return copy;
}

static void copy_variables(Copier *copier, Expr *copy) {
    switch (copy->kind) {
    case EXPR_LOCAL:
        rename_use(copier, &copy->variable);
        break;
    case EXPR_SOME:
    case EXPR_EVERY:
    case EXPR_LET:
    case EXPR_COUNT:
        rebind(copier, &copy->variable);
        break;
    case EXPR_FOR:
        rebind(copier, &copy->loop.item);
        rebind(copier, &copy->loop.position);
        break;
    case EXPR_WINDOW:
        copy->window = copy_window(copier, copy->window);
        break;
    case EXPR_GROUP_BY:
        copy->grouping = copy_grouping(copier, copy->grouping, copy->operand_count);
        break;
    case EXPR_TYPE_CASE:
        rebind(copier, &copy->type_case.variable);
        break;
    case EXPR_CATCH:
        copy->handler = copy_handler(copier, copy->handler);
        break;
    case EXPR_INDEX_LOOKUP:
        rebind(copier, &copy->index.item);
        break;
    default:
        break;
    }
}

static Expr *copy_expr(Copier *copier, const Expr *expr) {
    Arena *arena = copier->planner->arena;
    Expr *copy = arena_copy(arena, expr, sizeof *copy);
    copy_variables(copier, copy);
    copy->operands = ARENA_ARRAY(arena, Expr *, expr->operand_count);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        copy->operands[i] = copy_expr(copier, expr->operands[i]);
    return copy;
}

Expr *plan_copy_renaming(Planner *planner, const Expr *expr, const VariableList *from,
                         const VariableList *to) {
    Copier copier = {planner};
    for (uint32_t i = 0; i < from->count; i++)
        add_renaming(&copier, from->items[i], to->items[i]);
    return copy_expr(&copier, expr);
}

Expr *plan_copy(Planner *planner, const Expr *expr) { return copy_expr(&(Copier){planner}, expr); }
