#include "galaxlite/exec/coerce.h"

#include "galaxlite/exec/call.h"

_Static_assert(TYPE_NOTATION <= 64, "every type that an item can have needs a bit of Coercion.accepted");

static bool allows_none(const SequenceType *type) {
    return type->occurrence != OCCURS_ONCE && type->occurrence != OCCURS_AT_LEAST_ONCE;
}

static bool wants_atomic(const SequenceType *type) {
    return type->occurrence != OCCURS_NEVER && type->type != TYPE_ANY && type_is_atomic(type->type);
}

static bool passes_by_type_alone(ItemType have, const SequenceType *type) {
    switch (type->type) {
    case TYPE_ANY:
        return true;
    case TYPE_NODE:
        return have == TYPE_NODE && type->node.kind == NODE_ANY;
    case TYPE_FUNCTION:
        return type_is_callable(have) && !type->signature;
    case TYPE_MAP:
    case TYPE_ARRAY:
        return have == type->type && !type->member;
    default:
        return type_is_atomic(have) && type_derives_from(have, type->type);
    }
}

Coercion coercion_to(const SequenceType *type, const char *role) {
    Coercion coercion = {type, role, 0, !type_allows_many(type), wants_atomic(type)};
    for (ItemType have = 0; have < TYPE_NOTATION && type->occurrence != OCCURS_NEVER; have++)
        coercion.accepted |= (uint64_t)passes_by_type_alone(have, type) << have;
    return coercion;
}

static const char *describe_item(const Item *item, Arena *arena) {
    static const char *const kinds[] = {"document-node", "element", "attribute",
                                        "text",          "comment", "processing-instruction",
                                        "namespace-node"};
    if (item->type != TYPE_NODE)
        return type_name(item->type);
    const QName *name = node_name(item->node);
    return arena_printf(arena, "%s(%s)", kinds[node_kind(item->node)], name ? qname_text(name, arena) : "");
}

static bool fail_with(const char *code, const char *role, const SequenceType *type, const char *found,
                      Error *err) {
    Buffer wanted = {0};
    sequence_type_append(&wanted, type);
    fail(err, code, NO_SPAN, "%s must be %.*s, not %s", role, BYTES_ARG(buffer_bytes(&wanted)), found);
    buffer_free(&wanted);
    return false;
}

static const char several[] = "a sequence of several items";

bool fail_mismatch(const char *code, const char *role, const SequenceType *type, Seq value, Run *run,
                   Error *err) {
    if (!value.count || (value.count > 1 && !type_allows_many(type)))
        return fail_with(code, role, type, value.count ? several : "an empty sequence", err);
    size_t wrong = 0;
    while (wrong + 1 < value.count && item_matches(&value.items[wrong], type, &run->arena))
        wrong++;
    return fail_with(code, role, type, describe_item(&value.items[wrong], &run->arena), err);
}

static bool is_promotable(ItemType have, ItemType wanted) {
    return (wanted == TYPE_DOUBLE && type_is_numeric(have)) ||
           (wanted == TYPE_FLOAT && type_is_decimal(have)) || (wanted == TYPE_STRING && have == TYPE_ANY_URI);
}

/* The item has been atomized, if the type asks for that. */
static bool convert(Item *item, const SequenceType *type, const char *role, Run *run, Error *err) {
    const ItemType wanted = type->type;
    if (type->occurrence == OCCURS_NEVER)
        return fail_mismatch("XPTY0004", role, type, (Seq){item, 1}, run, err);
    if (wanted == TYPE_STRING && (item->type == TYPE_UNTYPED_ATOMIC || item->type == TYPE_ANY_URI)) {
        item->type = TYPE_STRING;
        return true;
    }
    if (wanted == TYPE_FUNCTION && type->signature && type_is_callable(item->type))
        return function_coerce(item, type->signature, role, &run->arena, err);
    if (item_matches(item, type, &run->arena))
        return true;
    if (item->type == TYPE_UNTYPED_ATOMIC && (wanted == TYPE_QNAME || wanted == TYPE_NOTATION))
        return fail_mismatch("XPTY0117", role, type, (Seq){item, 1}, run, err);
    if ((item->type == TYPE_UNTYPED_ATOMIC && wants_atomic(type)) || is_promotable(item->type, wanted))
        return atomic_cast(item, wanted == TYPE_NUMERIC ? TYPE_DOUBLE : wanted, NULL, &run->arena, item, err);
    return fail_mismatch("XPTY0004", role, type, (Seq){item, 1}, run, err);
}

bool seq_coerce(Seq value, const SequenceType *type, const char *role, Run *run, Seq *coerced, Error *err) {
    if (wants_atomic(type) && !seq_atomize(value, &run->arena, &value, err))
        return false;
    if (value.count == 0 ? !allows_none(type) : value.count > 1 && !type_allows_many(type))
        return fail_mismatch("XPTY0004", role, type, value, run, err);
    *coerced = value;
    size_t done = 0;
    if (type->occurrence != OCCURS_NEVER && !(type->type == TYPE_FUNCTION && type->signature)) {
        if (type->type == TYPE_ANY)
            return true;
        while (done < value.count && item_matches(&value.items[done], type, &run->arena))
            done++;
    }
    if (done == value.count)
        return true;
    Item *items = arena_copy(&run->arena, value.items, value.count * sizeof *items);
    coerced->items = items;
    for (; done < value.count; done++)
        if (!convert(&items[done], type, role, run, err))
            return false;
    return true;
}

Found coercion_convert_found(const Coercion *coercion, const Expr *expr, const Scope *scope, Found found,
                             Item *item, Error *err) {
    const SequenceType *type = coercion->type;
    if (wants_atomic(type))
        found = expr_first_value(expr, scope, found, item, err);
    if (found == FOUND_ERROR || (found == FOUND_NONE && allows_none(type)))
        return found;
    if (found != FOUND_ONE)
        fail_with("XPTY0004", coercion->role, type, found == FOUND_MANY ? several : "an empty sequence", err);
    else if (coercion_accepts(coercion, item) || convert(item, type, coercion->role, scope->run, err))
        return found;
    return found_error_at(expr, err);
}

static bool accepts_all(const Coercion *coercion, Seq value) {
    for (size_t i = 0; i < value.count; i++)
        if (!coercion_accepts(coercion, &value.items[i]))
            return false;
    return value.count || allows_none(coercion->type);
}

bool coercion_eval(const Coercion *coercion, const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    if (coercion->is_single) {
        if (expr_is_stored(expr)) {
            if (!expr_eval(expr, scope, value, err))
                return false;
            if (value->count == 1 && coercion_accepts(coercion, value->items))
                return true;
        }
        Item *item = arena_alloc(&scope->run->arena, sizeof *item);
        const Found found = coercion_one(coercion, expr, scope, item, err);
        *value = (Seq){item, found == FOUND_ONE};
        return found != FOUND_ERROR;
    }
    const SequenceType *type = coercion->type;
    if (!(wants_atomic(type) ? expr_eval_atomized(expr, scope, value, err)
                             : expr_eval(expr, scope, value, err)))
        return false;
    return type_is_any_sequence(type) || accepts_all(coercion, *value) ||
           seq_coerce(*value, type, coercion->role, scope->run, value, err) || error_locate(err, expr->span);
}

static const char *stream_code(const TypedStream *stream) {
    return stream->converts ? "XPTY0004" : "XPDY0050";
}

static Flow pass_checked(TypedStream *stream, Item item, Error *err) {
    const Coercion *coercion = stream->coercion;
    const SequenceType *type = coercion->type;
    Run *run = stream->forwarder.scope.run;
    const bool passes = coercion_accepts(coercion, &item) ||
                        (stream->converts ? convert(&item, type, coercion->role, run, err)
                                          : item_matches(&item, type, &run->arena) ||
                                                fail_mismatch(stream_code(stream), coercion->role, type,
                                                              (Seq){&item, 1}, run, err));
    stream->has_item = true;
    return passes ? sink_accept(stream->forwarder.downstream, &item, err)
                  : flow_error_at(stream->forwarder.expr, err);
}

static Flow accept_typed(Sink *sink, const Item *item, Error *err) {
    TypedStream *stream = (TypedStream *)sink;
    if (type_is_atomic(item->type) || !stream->converts || !wants_atomic(stream->coercion->type))
        return pass_checked(stream, *item, err);
    Seq values;
    if (!item_atomize(item, &stream->forwarder.scope.run->arena, &values, err))
        return flow_error_at(stream->forwarder.expr, err);
    Flow flow = FLOW_MORE;
    for (size_t i = 0; i < values.count && flow == FLOW_MORE; i++)
        flow = pass_checked(stream, values.items[i], err);
    return flow;
}

/* Workers can take over once the number of items no longer matters. */
static Sink *fork_typed(Sink *sink, Worker *worker) {
    const TypedStream *stream = (TypedStream *)sink;
    const SequenceType *type = stream->coercion->type;
    const bool is_settled = stream->has_item || allows_none(type);
    return is_settled ? forwarder_twin(&stream->forwarder, sizeof *stream, worker) : NULL;
}

TypedStream typed_stream(const Coercion *coercion, bool converts, const Expr *place, const Scope *scope,
                         Sink *downstream) {
    return (TypedStream){{{accept_typed, fork_typed}, *scope, place, downstream}, coercion, converts};
}

Flow typed_stream_end(const TypedStream *stream, Flow flow, Error *err) {
    const Coercion *coercion = stream->coercion;
    if (flow != FLOW_MORE || stream->has_item || allows_none(coercion->type))
        return flow;
    fail_with(stream_code(stream), coercion->role, coercion->type, "an empty sequence", err);
    return flow_error_at(stream->forwarder.expr, err);
}

static Flow push_coerce(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    TypedStream stream = typed_stream(expr->plan, true, expr, scope, sink);
    return typed_stream_end(&stream, expr_push(expr->operands[0], scope, &stream.forwarder.sink, err), err);
}

static bool eval_coerce(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    return coercion_eval(expr->plan, expr->operands[0], scope, value, err);
}

static Found one_coerce(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    return coercion_one(expr->plan, expr->operands[0], scope, first, err);
}

void prepare_coerce(Expr *expr, Arena *arena) {
    static const ExprOps single_ops = OPS_FROM_ONE(one_coerce);
    static const ExprOps many_ops = {push_coerce, eval_coerce, one_by_push, test_by_push};
    const Coercion coercion = coercion_to(expr->coercion.type, expr->coercion.role);
    expr->plan = arena_copy(arena, &coercion, sizeof coercion);
    expr->ops = coercion.is_single ? &single_ops : &many_ops;
}

bool variable_check(const Variable *variable, Seq value, Run *run, Error *err) {
    if (sequence_matches(value, variable->declared, &run->arena))
        return true;
    const char *role = arena_printf(&run->arena, "$%s", qname_text(&variable->name, &run->arena));
    fail_mismatch("XPTY0004", role, variable->declared, value, run, err);
    return error_locate(err, variable->span);
}
