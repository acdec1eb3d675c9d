/* primary.c: constants, variables, the context item, sources, sequences and ranges. */
#include "galaxlite/exec/coerce.h"
#include "galaxlite/exec/source.h"

static bool eval_constant(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    (void)scope, (void)err;
    *value = expr->constant;
    return true;
}

static Found one_constant(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    (void)scope, (void)err;
    return seq_first(expr->constant, first);
}

void prepare_constant(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = {push_by_eval, eval_constant, one_constant, test_by_one};
    expr->ops = &ops;
}

static Flow push_local(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const Seq value = scope->frame->slots[expr->variable->slot];
    return value.count == 1 ? sink_accept(sink, value.items, err)
                            : sink_accept_all(sink, scope->run, value, err);
}

static bool eval_local(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    (void)err;
    *value = scope->frame->slots[expr->variable->slot];
    return true;
}

static Found one_local(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    (void)err;
    return seq_first(scope->frame->slots[expr->variable->slot], first);
}

void prepare_local(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = {push_local, eval_local, one_local, test_by_one};
    expr->ops = &ops;
}

static bool fail_without_focus(const Expr *expr, Error *err) {
    return fail(err, "XPDY0002", expr->span, "there is no context item here");
}

bool scope_context_node(const Expr *expr, const Scope *scope, Error *err) {
    if (!scope->item)
        return fail_without_focus(expr, err);
    return scope->item->type == TYPE_NODE ||
           fail(err, "XPTY0020", expr->span, "a path step needs a node as its context item, not %s",
                type_name(scope->item->type));
}

static Found one_context_item(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    if (!scope->item) {
        fail_without_focus(expr, err);
        return FOUND_ERROR;
    }
    *first = *scope->item;
    return FOUND_ONE;
}

void prepare_context_item(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_context_item);
    expr->ops = &ops;
}

static Found one_root(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    if (!scope_context_node(expr, scope, err))
        return FOUND_ERROR;
    *first = item_node(node_root(scope->item->node));
    if (node_kind(first->node) == NODE_DOCUMENT)
        return FOUND_ONE;
    fail(err, "XPDY0050", expr->span, "the context item is in a tree that has no document at its root");
    return FOUND_ERROR;
}

void prepare_root(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_root);
    expr->ops = &ops;
}

static Flow push_source(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return expr->source->push(expr->source, scope, sink, err);
}

void prepare_source(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_PUSH(push_source);
    expr->ops = &ops;
}

static Flow push_sequence(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const ArenaMark mark = arena_mark(&scope->run->arena);
    Flow flow = FLOW_MORE;
    for (uint32_t i = 0; i < expr->operand_count && flow == FLOW_MORE; i++) {
        flow = expr_push(expr->operands[i], scope, sink, err);
        run_release(scope->run, mark);
    }
    return flow;
}

void prepare_sequence(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_PUSH(push_sequence);
    expr->ops = &ops;
}

bool range_bounds(const Expr *range, const Scope *scope, Int128 *first, Int128 *last, Error *err) {
    Item bounds[2];
    *first = 1;
    *last = 0;
    for (uint32_t i = 0; i < 2; i++) {
        const Found found = coercion_one(range->plan, range->operands[i], scope, &bounds[i], err);
        if (found != FOUND_ONE)
            return found == FOUND_NONE;
    }
    *first = bounds[0].integer;
    *last = bounds[1].integer;
    return true;
}

static Flow push_range(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Int128 first;
    Int128 last;
    if (!range_bounds(expr, scope, &first, &last, err))
        return FLOW_ERROR;
    if (first > last)
        return FLOW_MORE;
    Run *run = scope->run;
    const ArenaMark mark = arena_mark(&run->arena);
    for (Item item = item_integer(first);; item.integer++) {
        const Flow flow = sink_accept(sink, &item, err);
        run_release(run, mark);
        if (flow != FLOW_MORE || item.integer == last)
            return flow;
    }
}

static bool eval_range(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    Int128 first;
    Int128 last;
    if (!range_bounds(expr, scope, &first, &last, err))
        return false;
    if (first <= last && (Uint128)last - (Uint128)first >= INT32_MAX)
        return fail(err, "XPDY0130", expr->span, "the range is too long to hold in memory");
    const size_t count = first <= last ? (size_t)(last - first) + 1 : 0;
    Item *items = arena_alloc(&scope->run->arena, count * sizeof *items);
    for (size_t i = 0; i < count; i++)
        items[i] = item_integer(first + (Int128)i);
    *value = (Seq){items, count};
    return true;
}

void prepare_range(Expr *expr, Arena *arena) {
    static const ExprOps ops = {push_range, eval_range, one_by_push, test_by_push};
    static const SequenceType optional_integer = {OCCURS_OPTIONAL, TYPE_INTEGER};
    const Coercion bound = coercion_to(&optional_integer, "each end of a range");
    expr->plan = arena_copy(arena, &bound, sizeof bound);
    expr->ops = &ops;
}
