#include "padx/routed.h"

#include "galaxlite/exec/eval.h"
#include "galaxlite/plan/properties.h"
#include "padx/descent.h"

typedef struct Variant {
    const ViewType *type;
    const Route *route;
    const Descent *descent; /* For a path whose nodes are wanted; or NULL. */
    bool may_be_unsure;
} Variant;

typedef struct Routed {
    const Variable *start;
    Variant *variants;
    uint32_t variant_count;
} Routed;

static inline const Variant *variant_for(const Routed *routed, const ViewType *type) {
    for (uint32_t i = 0; i < routed->variant_count; i++)
        if (routed->variants[i].type == type)
            return &routed->variants[i];
    return NULL;
}

static inline const Variant *choose(const Expr *expr, const Scope *scope, const ViewNode **start_node) {
    const Routed *routed = expr->plan;
    const Item *start = scope->item;
    if (routed->start) {
        const Seq *value = &scope->frame->slots[routed->start->slot];
        start = value->count == 1 ? value->items : NULL;
    }
    const ViewNode *node = start ? view_of_item(start) : NULL;
    if (!node || node->role != ROLE_VALUE || node->value.fault)
        return NULL;
    *start_node = node;
    return variant_for(routed, node->value.type);
}

static Flow push_values(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const ViewNode *start;
    const Variant *variant = choose(expr, scope, &start);
    if (variant && !variant->may_be_unsure)
        return route_push(variant->route, start->value.rep, scope->run, sink, err);
    Item only;
    const uint32_t count =
        variant ? route_first(variant->route, start->value.rep, &scope->run->arena, &only) : 2;
    return count == 0   ? FLOW_MORE
           : count == 1 ? sink_accept(sink, &only, err)
                        : expr_push(expr->operands[0], scope, sink, err);
}

static Found one_value(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    const ViewNode *start;
    const Variant *variant = choose(expr, scope, &start);
    const uint32_t count =
        variant ? route_first(variant->route, start->value.rep, &scope->run->arena, first) : 2;
    return count < 2 ? (Found)(FOUND_NONE + count) : expr_one(expr->operands[0], scope, first, err);
}

static bool eval_values(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    const ViewNode *start;
    const Variant *variant = choose(expr, scope, &start);
    if (!variant)
        return expr_eval(expr->operands[0], scope, value, err);
    Item *first = arena_alloc(&scope->run->arena, sizeof *first);
    *value = (Seq){first, route_first(variant->route, start->value.rep, &scope->run->arena, first)};
    return value->count < 2 || eval_by_push(expr, scope, value, err);
}

static Truth test_condition(const Expr *expr, const Scope *scope, Error *err) {
    const ViewNode *start;
    const Variant *variant = choose(expr, scope, &start);
    return variant ? (Truth)route_holds(variant->route, start->value.rep)
                   : expr_test(expr->operands[0], scope, err);
}

static Flow push_nodes(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const ViewNode *start;
    const Variant *variant = choose(expr, scope, &start);
    /* So ends a path to a `pd`, in a clean value. */
    if (variant && variant->route->kind == ROUTE_NOTHING)
        return FLOW_MORE;
    return variant && variant->descent ? descent_push(variant->descent, start, scope->run, sink, err)
                                       : expr_push(expr->operands[0], scope, sink, err);
}

static Found one_as_written(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    return expr_one(expr->operands[0], scope, first, err);
}

static const ExprOps value_ops = {push_values, eval_values, one_value, test_by_push};
static const ExprOps boolean_ops = OPS_FROM_TEST(test_condition);
static const ExprOps node_ops = {push_nodes, eval_by_push, one_by_push, test_condition};

/* As a value, a value comparison may be empty rather than false. */
static const ExprOps optional_boolean_ops = {push_by_one, eval_by_one, one_as_written, test_condition};

static const ExprOps *ops_for(const Expr *expr, RouteGoal goal, bool is_path) {
    if (goal == GOAL_VALUES)
        return &value_ops;
    return is_path ? &node_ops : expr->kind == EXPR_VALUE_COMPARE ? &optional_boolean_ops : &boolean_ops;
}

Expr *routed_new(const Router *router, Expr *expr, RouteGoal goal) {
    Routed routed = {0};
    if (!route_start(expr, &routed.start))
        return NULL;
    ChildPath path;
    const bool is_path = child_path_of(expr, &path);
    for (uint32_t i = 0; i < router->types->count; i++) {
        const ViewType *type = router->types->types[i];
        const Route *route = !type->has_no_level
                                 ? route_compile(expr, goal, type, router->implicit_zone, router->arena)
                                 : NULL;
        if (!route)
            continue;
        const bool makes_nodes = is_path && goal == GOAL_CONDITION;
        const Variant variant = {
            type, route,
            makes_nodes ? descent_compile(&path, type, router->implicit_zone, router->arena) : NULL,
            goal == GOAL_VALUES && route_may_be_unsure(route)};
        ARENA_APPEND(router->arena, routed.variants, routed.variant_count, variant);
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
    native->label = goal == GOAL_VALUES ? "load" : "direct";
    native->ops = ops_for(expr, goal, is_path);
    return native;
}

const Route *routed_route(const Expr *expr, RouteGoal goal, const ViewType *type) {
    if (!expr || (goal == GOAL_VALUES ? expr->ops != &value_ops : expr->ops->test != test_condition))
        return NULL;
    const Routed *routed = expr->plan;
    const Variant *variant = routed->start ? NULL : variant_for(routed, type);
    return variant ? variant->route : NULL;
}
