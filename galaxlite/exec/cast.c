/* cast.c: instance of, treat as, cast as and castable as. */
#include "base/ascii.h"
#include "galaxlite/exec/coerce.h"

static void plan_type_check(Expr *expr, Arena *arena) {
    const Coercion coercion = coercion_to(expr->type, "the operand of `treat as`");
    expr->plan = arena_copy(arena, &coercion, sizeof coercion);
}

typedef struct InstanceCheck {
    Sink sink;
    const Coercion *coercion;
    Arena *arena;
    bool has_item;
} InstanceCheck;

static Flow stop_at_mismatch(Sink *sink, const Item *item, Error *err) {
    (void)err;
    InstanceCheck *check = (InstanceCheck *)sink;
    const Coercion *coercion = check->coercion;
    if (coercion->type->occurrence == OCCURS_NEVER || (check->has_item && coercion->is_single))
        return FLOW_STOP;
    check->has_item = true;
    return coercion_accepts(coercion, item) || item_matches(item, coercion->type, check->arena) ? FLOW_MORE
                                                                                                : FLOW_STOP;
}

static Truth test_instance_of(const Expr *expr, const Scope *scope, Error *err) {
    InstanceCheck check = {{stop_at_mismatch}, expr->plan, &scope->run->arena};
    const Flow flow = expr_push(expr->operands[0], scope, &check.sink, err);
    if (flow != FLOW_MORE)
        return flow == FLOW_STOP ? TRUTH_FALSE : TRUTH_ERROR;
    return truth_of(check.has_item || sequence_matches(EMPTY_SEQ, expr->type, check.arena));
}

void prepare_instance_of(Expr *expr, Arena *arena) {
    static const ExprOps ops = OPS_FROM_TEST(test_instance_of);
    plan_type_check(expr, arena);
    expr->ops = &ops;
}

static Flow push_treat(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    TypedStream stream = typed_stream(expr->plan, false, expr, scope, sink);
    return typed_stream_end(&stream, expr_push(expr->operands[0], scope, &stream.forwarder.sink, err), err);
}

static bool eval_treat(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    const Coercion *coercion = expr->plan;
    return expr_eval(expr->operands[0], scope, value, err) &&
           (sequence_matches(*value, expr->type, &scope->run->arena) ||
            fail_mismatch("XPDY0050", coercion->role, expr->type, *value, scope->run, err) ||
            error_locate(err, expr->span));
}

/* A single item is not passed on before it is known to be the only one. */
void prepare_treat(Expr *expr, Arena *arena) {
    static const ExprOps many_ops = {push_treat, eval_treat, one_by_push, test_by_push};
    static const ExprOps single_ops = OPS_FROM_EVAL(eval_treat);
    plan_type_check(expr, arena);
    expr->ops = ((const Coercion *)expr->plan)->is_single ? &single_ops : &many_ops;
}

static bool is_list_type(ItemType type) { return type >= TYPE_NMTOKENS && type <= TYPE_ENTITIES; }

static bool cast_to_list(const Item *value, ItemType list, Arena *arena, Seq *result, Error *err) {
    static const ItemType members[] = {TYPE_NMTOKEN, TYPE_IDREF, TYPE_ENTITY};
    if (!type_is_string(value->type) && value->type != TYPE_UNTYPED_ATOMIC)
        return fail(err, "XPTY0004", NO_SPAN, "cannot cast %s to %s", type_name(value->type),
                    type_name(list));
    SeqBuilder tokens = {0};
    Bytes rest = bytes_trim(value->text);
    do {
        size_t length = 0;
        while (length < rest.length && !ascii_is_space(rest.data[length]))
            length++;
        Item token = item_string(bytes_slice(rest, 0, length));
        if (!atomic_cast(&token, members[list - TYPE_NMTOKENS], NULL, arena, &token, err))
            return false;
        seq_add(&tokens, arena, token);
        rest = bytes_trim(bytes_from(rest, length));
    } while (rest.length);
    *result = seq_built(&tokens);
    return true;
}

static Found find_operand(const Expr *expr, const Scope *scope, Item *value, Error *err) {
    const Found found = expr_atomic(expr->operands[0], scope, value, err);
    if (found != FOUND_NONE || expr->type->occurrence == OCCURS_OPTIONAL)
        return found;
    fail(err, "XPTY0004", expr->span, "cannot cast an empty sequence to %s", type_name(expr->type->type));
    return FOUND_ERROR;
}

static Found one_cast(const Expr *expr, const Scope *scope, Item *result, Error *err) {
    const Found found = find_operand(expr, scope, result, err);
    if (found != FOUND_ONE || result->type == expr->type->type ||
        atomic_cast(result, expr->type->type, expr->statics->namespaces, &scope->run->arena, result, err))
        return found;
    return found_error_at(expr, err);
}

static bool eval_list_cast(const Expr *expr, const Scope *scope, Seq *result, Error *err) {
    Item value;
    const Found found = find_operand(expr, scope, &value, err);
    *result = EMPTY_SEQ;
    if (found != FOUND_ONE)
        return found == FOUND_NONE;
    return cast_to_list(&value, expr->type->type, &scope->run->arena, result, err) ||
           error_locate(err, expr->span);
}

void prepare_cast(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_cast);
    static const ExprOps list_ops = OPS_FROM_EVAL(eval_list_cast);
    expr->ops = is_list_type(expr->type->type) ? &list_ops : &ops;
}

static Truth test_castable(const Expr *expr, const Scope *scope, Error *err) {
    const Expr *operand = expr->operands[0];
    Item value;
    const Found found =
        expr_first_value(operand, scope, expr_one_to_atomize(operand, scope, &value, err), &value, err);
    if (found == FOUND_ERROR)
        return TRUTH_ERROR;
    if (found != FOUND_ONE)
        return truth_of(found == FOUND_NONE && expr->type->occurrence == OCCURS_OPTIONAL);
    const ItemType target = expr->type->type;
    Arena *arena = &scope->run->arena;
    Seq tokens;
    return truth_of(is_list_type(target)
                        ? cast_to_list(&value, target, arena, &tokens, err)
                        : atomic_cast(&value, target, expr->statics->namespaces, arena, &value, err));
}

void prepare_castable(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_TEST(test_castable);
    expr->ops = &ops;
}
