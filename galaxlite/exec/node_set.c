/* node_set.c: union, intersect and except. */
#include "galaxlite/exec/node_sorter.h"
#include "galaxlite/exec/operators.h"

typedef struct NodeGatherer {
    Sink sink;
    NodeSorter sorter;
    const Expr *operand;
} NodeGatherer;

static Flow gather_node(Sink *sink, const Item *item, Error *err) {
    NodeGatherer *gatherer = (NodeGatherer *)sink;
    if (item->type == TYPE_NODE)
        return node_sorter_add(&gatherer->sorter, item, err) ? FLOW_MORE : FLOW_ERROR;
    fail(err, "XPTY0004", gatherer->operand->span, "union, intersect and except take nodes, not %s",
         type_name(item->type));
    return FLOW_ERROR;
}

static Sink *fork_gatherer(Sink *sink, Worker *worker) {
    (void)worker;
    holder_begin_copying(&((NodeGatherer *)sink)->sorter.holder);
    return NULL;
}

static Flow push_union_of(Expr *const *operands, uint32_t count, const Scope *scope, Sink *sink, Error *err) {
    NodeGatherer gatherer = {{gather_node, fork_gatherer}, node_sorter_start(scope->run)};
    Flow flow = FLOW_MORE;
    for (uint32_t i = 0; i < count && flow == FLOW_MORE; i++) {
        gatherer.operand = operands[i];
        flow = expr_push_any_order(operands[i], scope, &gatherer.sink, err);
    }
    return node_sorter_finish(&gatherer.sorter, flow, sink, err);
}

static Flow push_union(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return push_union_of(expr->operands, expr->operand_count, scope, sink, err);
}

void prepare_union(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_PUSH(push_union);
    expr->ops = &ops;
}

typedef struct Membership {
    Forwarder forwarder;
    Seq others; /* In document order. */
} Membership;

static bool is_among(Node node, Seq ordered) {
    size_t low = 0;
    size_t high = ordered.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        const int order = node_compare(ordered.items[middle].node, node);
        if (order == 0)
            return true;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

static Flow accept_by_membership(Sink *sink, const Item *item, Error *err) {
    const Membership *membership = (Membership *)sink;
    const bool wants_members = membership->forwarder.expr->kind == EXPR_INTERSECT;
    if (is_among(item->node, membership->others) != wants_members)
        return FLOW_MORE;
    return sink_accept(membership->forwarder.downstream, item, err);
}

static Sink *fork_membership(Sink *sink, Worker *worker) {
    return forwarder_twin((Forwarder *)sink, sizeof(Membership), worker);
}

static Flow push_intersect_or_except(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Membership membership = {{{accept_by_membership, fork_membership}, *scope, expr, sink}};
    Seq *others = &membership.others;
    if (!expr_eval(expr->operands[1], scope, others, err))
        return FLOW_ERROR;
    if (!seq_document_order(*others, &scope->run->arena, others, err))
        return flow_error_at(expr->operands[1], err);
    if (expr_is(expr->operands[0], PROPERTY_NODES | PROPERTY_ORDERED))
        return expr_push(expr->operands[0], scope, &membership.forwarder.sink, err);
    return push_union_of(expr->operands, 1, scope, &membership.forwarder.sink, err);
}

void prepare_intersect_or_except(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_PUSH(push_intersect_or_except);
    expr->ops = &ops;
}
