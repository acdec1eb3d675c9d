/* atomize.c: taking the typed values of items. */
#include "galaxlite/exec/operators.h"
#include "galaxlite/xdm/array.h"

bool item_atomize(const Item *item, Arena *arena, Seq *atomized, Error *err) {
    if (item->type == TYPE_NODE)
        return node_typed_value(item->node, arena, atomized, err);
    *atomized = (Seq){item, 1};
    if (type_is_atomic(item->type))
        return true;
    if (item->type != TYPE_ARRAY)
        return fail(err, "FOTY0013", NO_SPAN, "a %s has no atomic value",
                    item->type == TYPE_MAP ? "map" : "function");
    SeqBuilder flat = {0};
    array_flatten(*atomized, &flat, arena);
    return seq_atomize(seq_built(&flat), arena, atomized, err);
}

bool seq_atomize(Seq value, Arena *arena, Seq *atomized, Error *err) {
    size_t atomic_count = 0;
    while (atomic_count < value.count && type_is_atomic(value.items[atomic_count].type))
        atomic_count++;
    *atomized = value;
    if (atomic_count == value.count)
        return true;
    if (value.count == 1)
        return item_atomize(value.items, arena, atomized, err);
    SeqBuilder all = {0};
    for (size_t i = 0; i < value.count; i++) {
        Seq part;
        if (!item_atomize(&value.items[i], arena, &part, err))
            return false;
        for (size_t j = 0; j < part.count; j++)
            seq_add(&all, arena, part.items[j]);
    }
    *atomized = seq_built(&all);
    return true;
}

static Flow accept_to_atomize(Sink *sink, const Item *item, Error *err) {
    Forwarder *forwarder = (Forwarder *)sink;
    Run *run = forwarder->scope.run;
    if (type_is_atomic(item->type))
        return sink_accept(forwarder->downstream, item, err);
    Seq values;
    if (!item_atomize(item, &run->arena, &values, err))
        return flow_error_at(forwarder->expr, err);
    return values.count == 1 ? sink_accept(forwarder->downstream, values.items, err)
                             : sink_accept_all(forwarder->downstream, run, values, err);
}

Flow expr_push_atomized(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    if (expr_is(expr, PROPERTY_ATOMIC))
        return expr_push(expr, scope, sink, err);
    Forwarder forwarder = {{accept_to_atomize, forwarder_fork}, *scope, expr, sink};
    return expr_push(expr, scope, &forwarder.sink, err);
}

static Flow push_atomize(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return expr_push_atomized(expr->operands[0], scope, sink, err);
}

static bool eval_atomize(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    return expr_eval_atomized(expr->operands[0], scope, value, err);
}

Found expr_one_atomized(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    static const ExprOps ops = OPS_FROM_PUSH(push_atomize);
    Expr *operand = (Expr *)expr;
    return one_by_push(&(Expr){&ops, .operands = &operand}, scope, first, err);
}

/* Several items may still have just one value among them, so they take a second look. */
Found expr_first_value(const Expr *expr, const Scope *scope, Found found, Item *value, Error *err) {
    if (found < FOUND_ONE || (found == FOUND_ONE && type_is_atomic(value->type)) ||
        expr_is(expr, PROPERTY_ATOMIC))
        return found;
    if (found == FOUND_MANY)
        return expr_may(expr, PROPERTY_READS_LARGE_SOURCE) ? found
                                                           : expr_one_atomized(expr, scope, value, err);
    Seq values;
    return item_atomize(value, &scope->run->arena, &values, err) ? seq_first(values, value)
                                                                 : found_error_at(expr, err);
}

Found expr_atomize_found(const Expr *expr, const Scope *scope, Found found, Item *value, Error *err) {
    found = expr_first_value(expr, scope, found, value, err);
    if (found != FOUND_MANY)
        return found;
    fail(err, "XPTY0004", expr->span, "this gives several values where at most one is allowed");
    return FOUND_ERROR;
}

static Found one_atomize(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    const Expr *operand = expr->operands[0];
    return expr_first_value(operand, scope, expr_one_to_atomize(operand, scope, first, err), first, err);
}

void prepare_atomize(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = {push_atomize, eval_atomize, one_atomize, test_by_one};
    expr->ops = &ops;
}
