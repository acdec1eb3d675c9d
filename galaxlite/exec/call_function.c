/* call_function.c: calls of functions that are written in XQuery.
 *
 * A call walks down the body's conditionals and `let`s to the expression that gives the result. If that is
 * another call, it goes on with that function's body, in a loop. Now and then it copies the arguments, and
 * frees all else that the rounds have made. */
#include "galaxlite/exec/call.h"
#include "galaxlite/spill/encoding.h"

enum { LEAST_GARBAGE = 1 << 18, GARBAGE_PER_BYTE_KEPT = 4 };

typedef struct CallPlan {
    Coercion result;
    Coercion arguments[];
} CallPlan;

typedef struct Activation {
    const Function *function;
    Scope scope;
    const SequenceType *result; /* The type that the first caller will convert to. */
    Sink *sink;                 /* Or NULL, if the result is not streamed. */
    bool has_pushed;
    Flow flow; /* Why there is no expression left to evaluate. */

    /* Memory from `floor` up is the loop's to free, once it has reached `ceiling`. The frame lies below. */
    ArenaMark floor, ceiling;
    const Frame *old_frame;
    uint32_t old_arity;
} Activation;

static bool has_only_lets(const Expr *flwor) {
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++)
        if (flwor->operands[i]->kind != EXPR_LET || expr_may(flwor->operands[i], PROPERTY_READS_LARGE_SOURCE))
            return false;
    return true;
}

static bool ends_in_call(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_CALL_FUNCTION:
        return true;
    case EXPR_CALL_DYNAMIC:
        return expr_is_stored(expr->operands[0]);
    case EXPR_IF:
    case EXPR_SWITCH:
    case EXPR_TYPESWITCH:
        for (uint32_t i = 1; i < expr->operand_count; i++)
            if (expr_may(expr->operands[i], PROPERTY_ENDS_IN_CALL))
                return true;
        return false;
    case EXPR_FLWOR:
    case EXPR_SEQUENCE:
    case EXPR_SWITCH_CASE:
    case EXPR_TYPE_CASE:
        return expr->operand_count && expr_may(expr_last_operand(expr), PROPERTY_ENDS_IN_CALL) &&
               (expr->kind != EXPR_FLWOR || has_only_lets(expr));
    default:
        return false;
    }
}

void mark_tail_calls(Expr *expr) {
    expr->properties &= ~(uint32_t)PROPERTY_ENDS_IN_CALL;
    expr->properties |= ends_in_call(expr) ? PROPERTY_ENDS_IN_CALL : 0;
}

static Frame *frame_for_call(const Expr *call, const Scope *scope, Error *err) {
    const CallPlan *plan = call->plan;
    Frame *frame = frame_new(call->function, scope->run);
    for (uint32_t i = 0; i < call->operand_count; i++)
        if (!coercion_eval(&plan->arguments[i], call->operands[i], scope, &frame->slots[i], err))
            return NULL;
    return frame;
}

static Frame *frame_for_closure(const Closure *closure, Run *run) {
    const Function *function = closure->function;
    Frame *frame = frame_new(function, run);
    for (uint32_t i = 0; i < function->capture_count; i++)
        frame->slots[function->captures[i]->slot] = closure->captured[i];
    return frame;
}

static Frame *frame_for_dynamic_call(const Expr *call, const Closure *closure, const Scope *scope,
                                     Error *err) {
    Frame *frame = frame_for_closure(closure, scope->run);
    for (uint32_t i = 0; i + 1 < call->operand_count; i++) {
        const Expr *argument = call->operands[i + 1];
        Seq *slot = &frame->slots[i];
        if (!expr_eval(argument, scope, slot, err))
            return NULL;
        if (!seq_coerce(*slot, closure->item.signature->parameters[i], "the argument", scope->run, slot,
                        err)) {
            error_locate(err, argument->span);
            return NULL;
        }
    }
    return frame;
}

/* What lies within an argument of the frame below the floor is itself below the floor. */
static bool is_old(const Activation *activation, Seq value) {
    for (uint32_t i = 0; i < activation->old_arity; i++) {
        const Seq old = activation->old_frame->slots[i];
        if ((uintptr_t)value.items - (uintptr_t)old.items < old.count * sizeof(Item))
            return true;
    }
    return false;
}

static void raise_floor(Activation *activation) {
    activation->floor = arena_mark(&activation->scope.run->arena);
    activation->ceiling = activation->floor + LEAST_GARBAGE;
    activation->old_frame = activation->scope.frame;
    activation->old_arity = activation->function->signature.arity;
}

/* Each argument is written as a flag, then itself if it is old, or else a copy. */
static bool save_arguments(const Activation *activation, Buffer *saved) {
    for (uint32_t i = 0; i < activation->function->signature.arity; i++) {
        const Seq *value = &activation->scope.frame->slots[i];
        const bool stays = is_old(activation, *value);
        buffer_append_char(saved, (char)stays);
        if (stays)
            buffer_append(saved, (Bytes){(const char *)value, sizeof *value});
        else if (!seq_encode(saved, *value, &activation->scope.run->arena))
            return false;
    }
    return true;
}

static bool restore_arguments(Activation *activation, const char *cursor, Error *err) {
    Run *run = activation->scope.run;
    Frame *frame = activation->scope.frame = frame_new(activation->function, run);
    for (uint32_t i = 0; i < activation->function->signature.arity; i++) {
        if (*cursor++) {
            memcpy(&frame->slots[i], cursor, sizeof(Seq));
            cursor += sizeof(Seq);
        } else if (!seq_decode(&cursor, &run->arena, &frame->slots[i], err)) {
            return false;
        }
    }
    return true;
}

static bool collect_garbage(Activation *activation, Error *err) {
    Run *run = activation->scope.run;
    if (activation->function->capture_count || run->pinned > activation->floor) {
        raise_floor(activation);
        return true;
    }
    Buffer saved = {0};
    bool succeeded = true;
    if (save_arguments(activation, &saved)) {
        run_release(run, activation->floor);
        succeeded = restore_arguments(activation, saved.data, err);
        const ArenaMark kept = arena_mark(&run->arena);
        activation->ceiling = kept + LEAST_GARBAGE + GARBAGE_PER_BYTE_KEPT * (kept - activation->floor);
    } else {
        raise_floor(activation);
        activation->ceiling += GARBAGE_PER_BYTE_KEPT * saved.capacity;
    }
    buffer_free(&saved);
    return succeeded;
}

/* Whether the conversion that is already due makes the callee's own needless. */
static bool can_replace_caller(const Activation *activation, const Function *callee) {
    const SequenceType *type = callee->signature.result;
    if (type_is_any_sequence(type))
        return true;
    return (!activation->has_pushed || type->occurrence == OCCURS_ANY) &&
           sequence_types_equal(type, activation->result);
}

static const Expr *enter(Activation *activation, const Function *callee, Frame *frame, Error *err) {
    if (!frame)
        return NULL;
    activation->function = callee;
    activation->scope.frame = frame;
    const bool is_tidy = arena_mark(&activation->scope.run->arena) < activation->ceiling;
    return is_tidy || collect_garbage(activation, err) ? callee->body : NULL;
}

static const Expr *enter_dynamic(Activation *activation, const Expr *call, bool *is_final, Error *err) {
    Seq callee;
    if (!expr_eval(call->operands[0], &activation->scope, &callee, err))
        return NULL;
    *is_final = true;
    if (callee.count != 1 || callee.items->type != TYPE_FUNCTION ||
        callee.items->function->invoke != closure_invoke)
        return call;
    const Closure *closure = (const Closure *)callee.items->function;
    const Function *function = closure->function;
    if (function->signature.arity + 1 != call->operand_count || !can_replace_caller(activation, function))
        return call;
    *is_final = false;
    return enter(activation, function, frame_for_dynamic_call(call, closure, &activation->scope, err), err);
}

static const Expr *bind_lets(const Expr *flwor, const Scope *scope, Error *err) {
    for (uint32_t i = 0; i + 1 < flwor->operand_count; i++) {
        const Expr *let = flwor->operands[i];
        Seq value;
        if (!expr_eval(let->operands[0], scope, &value, err) ||
            !variable_bind(let->variable, value, scope, err))
            return NULL;
    }
    return expr_last_operand(flwor);
}

static const Expr *push_all_but_last(Activation *activation, const Expr *sequence, Error *err) {
    activation->has_pushed = true;
    for (uint32_t i = 0; i + 1 < sequence->operand_count; i++) {
        const Flow flow = expr_push(sequence->operands[i], &activation->scope, activation->sink, err);
        if (flow != FLOW_MORE) {
            activation->flow = flow;
            return NULL;
        }
    }
    return expr_last_operand(sequence);
}

/* Takes one step towards the result, or finds that `expr` must be evaluated as it is. */
static const Expr *advance(Activation *activation, const Expr *expr, bool *is_final, Error *err) {
    const Scope *scope = &activation->scope;
    switch (expr->kind) {
    case EXPR_CALL_FUNCTION:
        *is_final = !can_replace_caller(activation, expr->function);
        return *is_final ? expr : enter(activation, expr->function, frame_for_call(expr, scope, err), err);
    case EXPR_CALL_DYNAMIC:
        return enter_dynamic(activation, expr, is_final, err);
    case EXPR_SEQUENCE:
        *is_final = !activation->sink;
        return *is_final ? expr : push_all_but_last(activation, expr, err);
    case EXPR_FLWOR:
        return bind_lets(expr, scope, err);
    default:
        return branch_choose(expr, scope, err);
    }
}

/* The expression that gives the rest of the result, in the activation's scope; or NULL, and see `flow`. */
static const Expr *find_result(Activation *activation, const Function *function, Run *run, Frame *frame,
                               Sink *sink, Error *err) {
    *activation = (Activation){function, {run, frame}, function->signature.result, sink, .flow = FLOW_ERROR};
    if (!frame || !run_has_stack(run, err))
        return NULL;
    raise_floor(activation);
    const Expr *expr = function->body;
    bool is_final = false;
    while (expr && !is_final && expr_may(expr, PROPERTY_ENDS_IN_CALL))
        expr = advance(activation, expr, &is_final, err);
    return expr;
}

bool closure_invoke(const FunctionItem *closure, Run *run, const Seq *arguments, Seq *result, Error *err) {
    const Function *function = ((const Closure *)closure)->function;
    Frame *frame = frame_for_closure((const Closure *)closure, run);
    for (uint32_t i = 0; i < function->signature.arity; i++)
        frame->slots[i] = arguments[i];
    Activation activation;
    const Expr *body = find_result(&activation, function, run, frame, NULL, err);
    return body && expr_eval(body, &activation.scope, result, err) &&
           (seq_coerce(*result, function->signature.result, "the function's result", run, result, err) ||
            error_locate(err, body->span));
}

static const Expr *start_call(Activation *activation, const Expr *call, const Scope *scope, Sink *sink,
                              Error *err) {
    const Expr *body =
        find_result(activation, call->function, scope->run, frame_for_call(call, scope, err), sink, err);
    if (!body && activation->flow == FLOW_ERROR)
        error_locate(err, call->span);
    return body;
}

static Flow push_body(const Expr *call, const Scope *scope, Sink *sink, Error *err) {
    const ArenaMark mark = arena_mark(&scope->run->arena);
    Activation activation;
    const Expr *body = start_call(&activation, call, scope, sink, err);
    const Flow flow = body ? expr_push(body, &activation.scope, sink, err) : activation.flow;
    run_release(scope->run, mark);
    return flow;
}

static Flow push_typed_body(const Expr *call, const Scope *scope, Sink *sink, Error *err) {
    TypedStream stream = typed_stream(&((const CallPlan *)call->plan)->result, true, call, scope, sink);
    return typed_stream_end(&stream, push_body(call, scope, &stream.forwarder.sink, err), err);
}

/* A result that points to nothing lets the call's garbage go at once, with no loop around it. */
static bool eval_body(const Expr *call, const Scope *scope, Seq *value, Error *err) {
    const ArenaMark mark = arena_mark(&scope->run->arena);
    Activation activation;
    const Expr *body = start_call(&activation, call, scope, NULL, err);
    if (!body || !coercion_eval(&((const CallPlan *)call->plan)->result, body, &activation.scope, value, err))
        return false;
    if (value->count == 1 && type_is_self_contained(value->items->type)) {
        const Item item = *value->items;
        run_release(scope->run, mark);
        *value = seq_of(&scope->run->arena, item);
    }
    return true;
}

static Found one_body(const Expr *call, const Scope *scope, Item *first, Error *err) {
    const Coercion *result = &((const CallPlan *)call->plan)->result;
    const ArenaMark mark = arena_mark(&scope->run->arena);
    Activation activation;
    const Expr *body = start_call(&activation, call, scope, NULL, err);
    if (!body)
        return FOUND_ERROR;
    const Found found = result->is_single ? coercion_one(result, body, &activation.scope, first, err)
                                          : expr_one(body, &activation.scope, first, err);
    if (found == FOUND_NONE || (found == FOUND_ONE && type_is_self_contained(first->type)))
        run_release(scope->run, mark);
    return found;
}

const char *function_role(const QName *name, uint32_t argument, Arena *arena) {
    const char *function = name ? qname_text(name, arena) : "the function";
    return argument ? arena_printf(arena, "argument %u of %s", argument, function)
                    : arena_printf(arena, "the result of %s", function);
}

void prepare_function_call(Expr *expr, Arena *arena) {
    static const ExprOps untyped_ops = {push_body, eval_body, one_body, test_by_one};
    static const ExprOps single_ops = OPS_FROM_ONE(one_body);
    static const ExprOps many_ops = {push_typed_body, eval_body, one_by_push, test_by_push};
    const Function *function = expr->function;
    CallPlan *plan = arena_alloc(arena, sizeof *plan + expr->operand_count * sizeof(Coercion));
    plan->result = coercion_to(function->signature.result, function_role(function->name, 0, arena));
    for (uint32_t i = 0; i < expr->operand_count; i++)
        plan->arguments[i] =
            coercion_to(function->signature.parameters[i], function_role(function->name, i + 1, arena));
    expr->plan = plan;
    if (type_is_any_sequence(function->signature.result))
        expr->ops = &untyped_ops;
    else
        expr->ops = plan->result.is_single ? &single_ops : &many_ops;
}
