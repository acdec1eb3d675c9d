#include "padx/routed.h"

#include "galaxlite/exec/eval.h"
#include "galaxlite/plan/properties.h"
#include "padx/node.h"

typedef struct Variant {
    const ViewType *type;
    const Route *route;
} Variant;

typedef struct Routed {
    const Variable *start;
    Variant *variants;
    uint32_t variant_count;
} Routed;

static inline const Route *choose(const Expr *expr, const Scope *scope, const char **rep) {
    const Routed *routed = expr->plan;
    const Item *start = scope->item;
    if (routed->start) {
        const Seq *value = &scope->frame->slots[routed->start->slot];
        start = value->count == 1 ? value->items : NULL;
    }
    const ViewNode *node = start ? view_of_item(start) : NULL;
    if (!node || node->role != ROLE_VALUE || node->value.fault)
        return NULL;
    *rep = node->value.rep;
    for (uint32_t i = 0; i < routed->variant_count; i++)
        if (routed->variants[i].type == node->value.type)
            return routed->variants[i].route;
    return NULL;
}

static Flow push_values(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const char *rep;
    const Route *route = choose(expr, scope, &rep);
    return route ? route_push(route, rep, scope->run, sink, err) : expr_push(expr->operands[0], scope, sink, err);
}

static Found one_value(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    const char *rep;
    const Route *route = choose(expr, scope, &rep);
    return route ? (Found)(FOUND_NONE + route_first(route, rep, &scope->run->arena, first)) : expr_one(expr->operands[0], scope, first, err);
}

static bool eval_values(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    const char *rep;
    const Route *route = choose(expr, scope, &rep);
    if (!route)
        return expr_eval(expr->operands[0], scope, value, err);
    Item *first = arena_alloc(&scope->run->arena, sizeof *first);
    *value = (Seq){first, route_first(route, rep, &scope->run->arena, first)};
    return value->count < 2 || eval_by_push(expr, scope, value, err);
}

static Truth test_condition(const Expr *expr, const Scope *scope, Error *err) {
    const char *rep;
    const Route *route = choose(expr, scope, &rep);
    return route ? (Truth)route_holds(route, rep) : expr_test(expr->operands[0], scope, err);
}

/* A path to a `pd` is known to be empty in a clean value. Any other must make its nodes after all. */
static bool is_surely_empty(const Expr *expr, const Scope *scope) {
    const char *rep;
    const Route *route = expr_is(expr, PROPERTY_NODES) ? choose(expr, scope, &rep) : NULL;
    return route && route->kind == ROUTE_NOTHING;
}

static Flow push_as_written(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return is_surely_empty(expr, scope) ? FLOW_MORE : expr_push(expr->operands[0], scope, sink, err);
}

static bool eval_as_written(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    *value = EMPTY_SEQ;
    return is_surely_empty(expr, scope) || expr_eval(expr->operands[0], scope, value, err);
}

static Found one_as_written(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    return is_surely_empty(expr, scope) ? FOUND_NONE : expr_one(expr->operands[0], scope, first, err);
}

static const ExprOps value_ops = {push_values, eval_values, one_value, test_by_push};
static const ExprOps boolean_ops = OPS_FROM_TEST(test_condition);
static const ExprOps condition_ops = {push_as_written, eval_as_written, one_as_written, test_condition};

Expr *routed_new(const Router *router, Expr *expr, RouteGoal goal) {
    Routed routed = {0};
    if (!route_start(expr, &routed.start))
        return NULL;
    for (uint32_t i = 0; i < router->types->count; i++) {
        const ViewType *type = router->types->types[i];
        const Route *route = type == view_type_content(type) ? route_compile(expr, goal, type, router->implicit_zone, router->arena) : NULL;
        if (route)
            ARENA_APPEND(router->arena, routed.variants, routed.variant_count, ((Variant){type, route}));
    }
    if (!routed.variant_count)
        return NULL;

    if (goal == GOAL_VALUES) {
        expr = expr_new(router->arena, EXPR_ATOMIZE, expr, 1, &expr);
        properties_update(expr);
    }
    Expr *native = expr_new(router->arena, EXPR_NATIVE, expr, 1, &expr);
    native->plan = arena_copy(router->arena, &routed, sizeof routed);
    native->properties = expr->properties;
    native->label = goal == GOAL_VALUES ? "load from the record" : "test in the record";
    native->ops = goal == GOAL_VALUES ? &value_ops : expr_is(expr, PROPERTY_BOOLEAN | PROPERTY_EXACTLY_ONE) ? &boolean_ops : &condition_ops;
    return native;
}
