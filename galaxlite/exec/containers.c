/* containers.c: map and array constructors, and the lookup operator. */
#include "galaxlite/exec/operators.h"
#include "galaxlite/xdm/array.h"
#include "galaxlite/xdm/map.h"

static bool add_entry(MapBuilder *builder, const Expr *key_expr, const Expr *value_expr, const Scope *scope,
                      Error *err) {
    Arena *arena = &scope->run->arena;
    Item key;
    const Found found = expr_atomic(key_expr, scope, &key, err);
    if (found != FOUND_ONE)
        return found == FOUND_NONE && fail(err, "XPTY0004", key_expr->span, "a map's key cannot be empty");
    bool is_new;
    MapEntry *entry = map_builder_entry(builder, arena, &key, &is_new);
    if (is_new)
        return expr_eval(value_expr, scope, &entry->value, err);
    const Bytes text = atomic_text(&key, arena);
    return fail(err, "XQDY0137", key_expr->span, "the map already has the key \"%.*s\"", BYTES_ARG(text));
}

static Found one_map(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    MapBuilder builder = {0};
    for (uint32_t i = 0; i < expr->operand_count; i += 2)
        if (!add_entry(&builder, expr->operands[i], expr->operands[i + 1], scope, err))
            return FOUND_ERROR;
    *first = item_map(map_built(&builder, &scope->run->arena));
    return FOUND_ONE;
}

void prepare_map(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_map);
    expr->ops = &ops;
}

static Found one_array(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Arena *arena = &scope->run->arena;
    Seq *values = ARENA_ARRAY(arena, Seq, expr->operand_count + 1);
    for (uint32_t i = 0; i < expr->operand_count; i++)
        if (!expr_eval(expr->operands[i], scope, &values[i], err))
            return FOUND_ERROR;
    *first = item_array(expr->kind == EXPR_CURLY_ARRAY ? array_of_items(values[0], arena)
                                                       : array_new(values, expr->operand_count, arena));
    return FOUND_ONE;
}

void prepare_array(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_array);
    expr->ops = &ops;
}

static bool check_container(const Expr *lookup, const Item *item, Error *err) {
    return item->type == TYPE_MAP || item->type == TYPE_ARRAY ||
           fail(err, "XPTY0004", lookup->span, "`?` looks into a map or an array, not %s",
                type_name(item->type));
}

static bool look_up(const Expr *lookup, const Item *container, const Item *key, Run *run, Seq *value,
                    Error *err) {
    if (container->type == TYPE_ARRAY)
        return function_call(container, run, &(Seq){key, 1}, 1, value, err) ||
               error_locate(err, lookup->span);
    const Seq *found = map_get(container->map, key);
    *value = found ? *found : EMPTY_SEQ;
    return true;
}

static Flow push_all_values(const Item *container, Run *run, Sink *sink, Error *err) {
    const bool is_map = container->type == TYPE_MAP;
    const MapEntry *entries = is_map ? map_entries(container->map, &run->arena) : NULL;
    const size_t count = is_map ? map_size(container->map) : container->array->count;
    Flow flow = FLOW_MORE;
    for (size_t i = 0; i < count && flow == FLOW_MORE; i++)
        flow = sink_accept_all(sink, run, is_map ? entries[i].value : container->array->members[i], err);
    return flow;
}

static Flow accept_container(Sink *sink, const Item *item, Error *err) {
    const Forwarder *forwarder = (Forwarder *)sink;
    const Expr *lookup = forwarder->expr;
    Run *run = forwarder->scope.run;
    if (!check_container(lookup, item, err))
        return FLOW_ERROR;
    if (lookup->operand_count == 1)
        return push_all_values(item, run, forwarder->downstream, err);
    Seq keys;
    if (!expr_eval_atomized(lookup->operands[1], &forwarder->scope, &keys, err))
        return FLOW_ERROR;
    Flow flow = FLOW_MORE;
    for (size_t i = 0; i < keys.count && flow == FLOW_MORE; i++) {
        Seq value;
        flow = look_up(lookup, item, &keys.items[i], run, &value, err)
                   ? sink_accept_all(forwarder->downstream, run, value, err)
                   : FLOW_ERROR;
    }
    return flow;
}

static Flow push_lookup(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Forwarder forwarder = {
        {accept_container, expr_may(expr, PROPERTY_HAS_EFFECTS) ? NULL : forwarder_fork}, *scope, expr, sink};
    return expr_push(expr->operands[0], scope, &forwarder.sink, err);
}

/* One key in one container gives the stored value itself, with no copy. */
static bool eval_single_lookup(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    Item container;
    Item key;
    Found found = expr_one(expr->operands[0], scope, &container, err);
    if (found == FOUND_MANY)
        return eval_by_push(expr, scope, value, err);
    if (found == FOUND_ONE)
        found = check_container(expr, &container, err) ? expr_one(expr->operands[1], scope, &key, err)
                                                       : FOUND_ERROR;
    *value = EMPTY_SEQ;
    return found == FOUND_ONE ? look_up(expr, &container, &key, scope->run, value, err) : found == FOUND_NONE;
}

void prepare_lookup(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_PUSH(push_lookup);
    static const ExprOps single_ops = {push_lookup, eval_single_lookup, one_by_eval, test_by_eval};
    const Expr *input = expr->operands[0];
    const bool is_single = expr->operand_count == 2 &&
                           expr_is(expr->operands[1], PROPERTY_AT_MOST_ONE | PROPERTY_ATOMIC) &&
                           (expr_is_stored(input) || expr_is(input, PROPERTY_AT_MOST_ONE));
    expr->ops = is_single ? &single_ops : &ops;
}
