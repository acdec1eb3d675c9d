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

Flow push_union_of(Expr *const *operands, uint32_t count, const Scope *scope, Sink *sink, Error *err) {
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

static Flow push_in_order(Expr *const *operand, const Scope *scope, Sink *sink, Error *err) {
    return expr_is(*operand, PROPERTY_NODES | PROPERTY_ORDERED) ? expr_push(*operand, scope, sink, err)
                                                                : push_union_of(operand, 1, scope, sink, err);
}

/* The right operand's nodes, in document order: those that fit in memory, and then the rest on a tape. */
typedef struct Others {
    Sink sink;
    Holder holder;
    Seq held;
    Tape tape;
    Buffer row;
    TapeReader reader;
    Step step; /* Of reading `next`. */
    Item next;
    Arena next_arena;
} Others;

static Flow keep_other(Sink *sink, const Item *item, Error *err) {
    Others *others = (Others *)sink;
    Run *run = others->holder.run;
    if (!others->tape.spill && !holder_is_full(&others->holder))
        return holder_add(&others->holder, item, err) ? FLOW_MORE : FLOW_ERROR;
    if (!others->tape.spill)
        others->tape.spill = spill_new();
    others->row.length = 0;
    if (!item_encode(&others->row, item, &run->arena))
        run_pin(run);
    tape_append(&others->tape, buffer_bytes(&others->row));
    const bool has_room = others->tape.tail.length < tape_blob_size(run->execution->memory_budget);
    return has_room || tape_spill(&others->tape, err) ? FLOW_MORE : FLOW_ERROR;
}

static Sink *fork_others(Sink *sink, Worker *worker) {
    (void)worker;
    holder_begin_copying(&((Others *)sink)->holder);
    return NULL;
}

static void read_next(Others *others, Error *err) {
    Bytes row;
    others->step = tape_next(&others->reader, &row, err);
    arena_rewind(&others->next_arena, 0);
    if (others->step == STEP_ITEM && !item_decode(&row.data, &others->next_arena, &others->next, err))
        others->step = STEP_ERROR;
}

static bool is_held(Node node, Seq ordered) {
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

/* Nodes are asked about in document order, so the tape is read just once. */
static Truth is_among(Node node, Others *others, Error *err) {
    if (is_held(node, others->held))
        return TRUTH_TRUE;
    int order = 1;
    while (others->step == STEP_ITEM && (order = node_compare(others->next.node, node)) < 0)
        read_next(others, err);
    return others->step == STEP_ERROR ? TRUTH_ERROR : truth_of(order == 0);
}

static void free_tape(Others *others) {
    tape_reader_free(&others->reader);
    tape_free(&others->tape);
    spill_free(others->tape.spill);
    buffer_free(&others->row);
    arena_free(&others->next_arena);
}

typedef struct Membership {
    Forwarder forwarder;
    Others *others;
} Membership;

static Flow accept_by_membership(Sink *sink, const Item *item, Error *err) {
    const Membership *membership = (Membership *)sink;
    const Truth is_member = is_among(item->node, membership->others, err);
    if (is_member == truth_of(membership->forwarder.expr->kind == EXPR_INTERSECT))
        return sink_accept(membership->forwarder.downstream, item, err);
    return is_member == TRUTH_ERROR ? FLOW_ERROR : FLOW_MORE;
}

static Sink *fork_membership(Sink *sink, Worker *worker) {
    const Membership *membership = (Membership *)sink;
    return membership->others->tape.spill
               ? NULL
               : forwarder_twin(&membership->forwarder, sizeof *membership, worker);
}

static Flow push_intersect_or_except(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Others others = {{keep_other, fork_others}, holder_start(scope->run), .step = STEP_END};
    Flow flow = push_in_order(&expr->operands[1], scope, &others.sink, err);
    others.held = holder_finish(&others.holder);
    others.reader.tape = &others.tape;
    if (flow == FLOW_MORE && others.tape.spill)
        read_next(&others, err);
    Membership membership = {{{accept_by_membership, fork_membership}, *scope, expr, sink}, &others};
    if (flow == FLOW_MORE)
        flow = others.step == STEP_ERROR
                   ? FLOW_ERROR
                   : push_in_order(expr->operands, scope, &membership.forwarder.sink, err);
    if (others.tape.spill)
        free_tape(&others);
    return flow;
}

void prepare_intersect_or_except(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_PUSH(push_intersect_or_except);
    expr->ops = &ops;
}
