/* path.c: `a/b` and `a!b`. A path is a mapping, with a sort only where the properties prove no order. */
#include "galaxlite/exec/node_sorter.h"
#include "galaxlite/exec/operators.h"

typedef struct Mapping {
    const Expr *left, *right;
    bool needs_nodes;
} Mapping;

static bool fail_not_node(const Expr *left, const Item *item, Error *err) {
    fail(err, "XPTY0019", left->span, "a path can only go on from nodes, and this gives %s",
         type_name(item->type));
    return error_hint(err, "`!` maps over items of any kind");
}

static Flow accept_to_map(Sink *sink, const Item *item, Error *err) {
    Forwarder *forwarder = (Forwarder *)sink;
    const Mapping *mapping = forwarder->expr->plan;
    if (item->type != TYPE_NODE && mapping->needs_nodes) {
        fail_not_node(mapping->left, item, err);
        return FLOW_ERROR;
    }
    forwarder->scope.item = item;
    forwarder->scope.position++;
    return expr_push(mapping->right, &forwarder->scope, forwarder->downstream, err);
}

const Expr *sink_take_mapping(Sink **sink) {
    if ((*sink)->accept != accept_to_map)
        return NULL;
    const Forwarder *forwarder = (const Forwarder *)*sink;
    *sink = forwarder->downstream;
    return ((const Mapping *)forwarder->expr->plan)->right;
}

static Forwarder mapping_forwarder(const Expr *expr, const Scope *scope, Sink *sink) {
    const Mapping *mapping = expr->plan;
    return (Forwarder){{accept_to_map, expr_suits_workers(mapping->right) ? forwarder_fork : NULL},
                       {scope->run, scope->frame},
                       expr,
                       sink};
}

static Flow push_mapping(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const Mapping *mapping = expr->plan;
    Forwarder forwarder = mapping_forwarder(expr, scope, sink);
    if (expr_may(mapping->right, PROPERTY_USES_LAST))
        return expr_push_sized(mapping->left, scope, &forwarder.scope.size, &forwarder.sink, err);
    return expr_push(mapping->left, scope, &forwarder.sink, err);
}

/* With at most one item on the left, the right is asked in the same form as the whole. */
static inline Found find_focus(const Mapping *mapping, const Scope *scope, Item *focus, Error *err) {
    const Found found = expr_one(mapping->left, scope, focus, err);
    if (found != FOUND_ONE || focus->type == TYPE_NODE || !mapping->needs_nodes)
        return found;
    fail_not_node(mapping->left, focus, err);
    return FOUND_ERROR;
}

static Flow push_from_one(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const Mapping *mapping = expr->plan;
    Item focus;
    const Found found = find_focus(mapping, scope, &focus, err);
    if (found != FOUND_ONE)
        return found == FOUND_NONE ? FLOW_MORE : FLOW_ERROR;
    return expr_push(mapping->right, &(Scope){scope->run, scope->frame, &focus, 1, 1}, sink, err);
}

static Found one_from_one(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    const Mapping *mapping = expr->plan;
    Item focus;
    const Found found = find_focus(mapping, scope, &focus, err);
    if (found != FOUND_ONE)
        return found;
    return expr_one(mapping->right, &(Scope){scope->run, scope->frame, &focus, 1, 1}, first, err);
}

static Truth test_from_one(const Expr *expr, const Scope *scope, Error *err) {
    const Mapping *mapping = expr->plan;
    Item focus;
    const Found found = find_focus(mapping, scope, &focus, err);
    if (found != FOUND_ONE)
        return found == FOUND_NONE ? TRUTH_FALSE : TRUTH_ERROR;
    return expr_test(mapping->right, &(Scope){scope->run, scope->frame, &focus, 1, 1}, err);
}

/* A step's result is all nodes, which are sorted, or has none, and goes straight on. */
typedef struct StepResults {
    Forwarder forwarder;
    NodeSorter sorter;
    bool has_nodes, has_others;
} StepResults;

static Flow accept_step_result(Sink *sink, const Item *item, Error *err) {
    StepResults *results = (StepResults *)sink;
    const bool is_node = item->type == TYPE_NODE;
    results->has_nodes |= is_node;
    results->has_others |= !is_node;
    if (results->has_nodes && results->has_others) {
        fail(err, "XPTY0018", results->forwarder.expr->span, "the path gives both nodes and other items");
        return FLOW_ERROR;
    }
    if (!is_node)
        return sink_accept(results->forwarder.downstream, item, err);
    return node_sorter_add(&results->sorter, item, err) ? FLOW_MORE : FLOW_ERROR;
}

static Sink *fork_step_results(Sink *sink, Worker *worker) {
    StepResults *results = (StepResults *)sink;
    if (results->has_others)
        return forwarder_twin(&results->forwarder, sizeof *results, worker);
    holder_begin_copying(&results->sorter.holder);
    return NULL;
}

static Flow push_sorted(const Expr *unsorted, const Scope *scope, Sink *sink, Error *err,
                        Flow (*push)(const Expr *, const Scope *, Sink *, Error *)) {
    StepResults results = {{{accept_step_result, fork_step_results}, *scope, unsorted, sink},
                           node_sorter_start(scope->run)};
    return node_sorter_finish(&results.sorter, push(unsorted, scope, &results.forwarder.sink, err), sink,
                              err);
}

static Flow push_sorted_mapping(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return push_sorted(expr, scope, sink, err, push_mapping);
}

static Flow push_sorted_operand(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return push_sorted(expr->operands[0], scope, sink, err, expr_push);
}

static const ExprOps mapping_ops = OPS_FROM_PUSH(push_mapping);
static const ExprOps from_one_ops = {push_from_one, eval_by_push, one_from_one, test_from_one};
static const ExprOps sorted_mapping_ops = OPS_FROM_PUSH(push_sorted_mapping);
static const ExprOps sorted_operand_ops = OPS_FROM_PUSH(push_sorted_operand);

/* Below a step that keeps distinct nodes distinct, duplicates do not multiply, and that sort can go too. */
Flow expr_push_any_order(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const bool is_mapping = expr->ops == &sorted_mapping_ops || expr->ops == &mapping_ops;
    if (!is_mapping || !expr_is(expr, PROPERTY_NODES))
        return expr_push(expr, scope, sink, err);
    const Mapping *mapping = expr->plan;
    if (expr_may(mapping->right, PROPERTY_USES_POSITION | PROPERTY_USES_LAST | PROPERTY_HAS_EFFECTS) ||
        !expr_is(mapping->right, PROPERTY_IN_SUBTREE | PROPERTY_DISJOINT))
        return push_mapping(expr, scope, sink, err);
    Forwarder forwarder = mapping_forwarder(expr, scope, sink);
    return expr_push_any_order(mapping->left, scope, &forwarder.sink, err);
}

static Mapping *plan_mapping(Expr *expr, Arena *arena) {
    Mapping *mapping = ARENA_NEW(arena, Mapping);
    *mapping = (Mapping){expr->operands[0], expr->operands[1], expr->kind == EXPR_PATH};
    expr->plan = mapping;
    expr->ops = expr_is(mapping->left, PROPERTY_AT_MOST_ONE) ? &from_one_ops : &mapping_ops;
    return mapping;
}

void prepare_simple_map(Expr *expr, Arena *arena) { plan_mapping(expr, arena); }

static const Expr *sorted(Expr *operand, Arena *arena) {
    Expr *expr = expr_new(arena, EXPR_NATIVE, operand, 1, &operand);
    expr->ops = &sorted_operand_ops;
    expr->properties = operand->properties;
    return expr;
}

void prepare_path(Expr *expr, Arena *arena) {
    Mapping *mapping = plan_mapping(expr, arena);
    const Expr *left = mapping->left;
    Expr *right = expr->operands[1];
    if (mapping_is_ordered(left, right))
        return;
    const bool sorts_apart =
        expr_is(left, PROPERTY_ORDERED | PROPERTY_DISJOINT) && expr_is(right, PROPERTY_IN_SUBTREE);
    if (sorts_apart || expr_is(left, PROPERTY_AT_MOST_ONE))
        mapping->right = sorted(right, arena);
    else
        expr->ops = &sorted_mapping_ops;
}
