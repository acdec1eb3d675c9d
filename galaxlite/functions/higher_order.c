/* higher_order.c: functions on functions. A static call of for-each or filter streams its input.
 */
#include "galaxlite/functions/higher_order.h"

#include "galaxlite/functions/operator.h"
#include "galaxlite/xdm/array.h"

static uint32_t arity_of(const Item *function) {
    return function->type == TYPE_FUNCTION ? function->function->signature->arity : 1;
}

static bool fn_function_name(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *function = call->arguments[0].items;
    const QName *name = function->type == TYPE_FUNCTION ? function->function->name : NULL;
    return name ? return_item(call, item_qname(name), result) : return_empty(result);
}

static bool fn_function_arity(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, item_integer(arity_of(call->arguments[0].items)), result);
}

static bool fn_apply(const Call *call, Seq *result, Error *err) {
    const Item *function = call->arguments[0].items;
    const Array *arguments = call->arguments[1].items->array;
    if (arguments->count != arity_of(function))
        return fail(err, "FOAP0001", NO_SPAN, "the function's arity is %u, but the array's size is %zu",
                    arity_of(function), arguments->count);
    return function_call(function, call->scope->run, arguments->members, arity_of(function), result, err);
}

Truth predicate_holds(const Item *predicate, Run *run, Seq argument, Error *err) {
    const ArenaMark mark = arena_mark(&run->arena);
    Seq answer;
    if (!function_call(predicate, run, &argument, 1, &answer, err))
        return TRUTH_ERROR;
    const Truth truth = seq_truth(answer, err);
    run_release(run, mark);
    return truth;
}

bool fold_values(const Call *call, const Seq *values, size_t count, Seq *result, Error *err) {
    Seq total = call->arguments[1];
    for (size_t i = 0; i < count; i++)
        if (!(call->builtin->variant == FOLD_LEFT
                  ? call_with_two(call, total, values[i], &total, err)
                  : call_with_two(call, values[count - 1 - i], total, &total, err)))
            return false;
    *result = total;
    return true;
}

static bool fn_fold(const Call *call, Seq *result, Error *err) {
    const Array *values = array_of_items(call->arguments[0], call->arena);
    return fold_values(call, values->members, values->count, result, err);
}

static bool fn_for_each_pair(const Call *call, Seq *result, Error *err) {
    const Seq first = call->arguments[0], second = call->arguments[1];
    SeqBuilder all = {0};
    for (size_t i = 0; i < first.count && i < second.count; i++) {
        Seq part;
        if (!call_with_two(call, (Seq){&first.items[i], 1}, (Seq){&second.items[i], 1}, &part, err))
            return false;
        seq_add_all(&all, call->arena, part);
    }
    *result = seq_built(&all);
    return true;
}

/* Receives the input of a streamed call. */
typedef struct Applier {
    Sink sink;
    const Expr *call;
    Run *run;
    const Item *function;
    Sink *downstream;
} Applier;

static Flow fail_at_call(const Applier *applier, Error *err) {
    error_locate(err, applier->call->span);
    return FLOW_ERROR;
}

static Flow apply_to_input(Applier *applier, const Scope *scope, Error *err) {
    const Expr *call = applier->call;
    Seq function;
    if (!operator_argument(call, call->operand_count - 1, scope, &function, err))
        return fail_at_call(applier, err);
    applier->function = function.items;
    return expr_push(call->operands[0], scope, &applier->sink, err);
}

static Flow map_item(Sink *sink, const Item *item, Error *err) {
    const Applier *applier = (const Applier *)sink;
    const Seq argument = seq_of(&applier->run->arena, *item);
    Seq mapped;
    if (!function_call(applier->function, applier->run, &argument, 1, &mapped, err))
        return fail_at_call(applier, err);
    return sink_accept_all(applier->downstream, applier->run, mapped, err);
}

static Flow for_each_push(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return apply_to_input(&(Applier){{map_item}, expr, scope->run, .downstream = sink}, scope, err);
}

static Flow filter_item(Sink *sink, const Item *item, Error *err) {
    const Applier *applier = (const Applier *)sink;
    const Truth truth = predicate_holds(applier->function, applier->run, (Seq){item, 1}, err);
    if (truth == TRUTH_ERROR)
        return fail_at_call(applier, err);
    return truth == TRUTH_TRUE ? sink_accept(applier->downstream, item, err) : FLOW_MORE;
}

static Flow filter_push(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return apply_to_input(&(Applier){{filter_item}, expr, scope->run, .downstream = sink}, scope, err);
}

static const ExprOps for_each_ops = OPS_FROM_PUSH(for_each_push);
static const ExprOps filter_ops = OPS_FROM_PUSH(filter_push);

const Builtin higher_order_functions[] = {
    {"fn:function-name", "(function(*)) as xs:QName?", 1, fn_function_name},
    {"fn:function-arity", "(function(*)) as xs:integer", 1, fn_function_arity},
    {"fn:apply", "(function(*), array(*)) as item()*", 2, fn_apply},
    {"fn:for-each", "(item()*, function(item()) as item()*) as item()*", 2, operator_body,
     .ops = &for_each_ops},
    {"fn:for-each-pair", "(item()*, item()*, function(item(), item()) as item()*) as item()*", 3,
     fn_for_each_pair},
    {"fn:filter", "(item()*, function(item()) as xs:boolean) as item()*", 2, operator_body,
     .ops = &filter_ops},
    {"fn:fold-left", "(item()*, item()*, function(item()*, item()) as item()*) as item()*", 3, fn_fold,
     .variant = FOLD_LEFT, .ops = &fold_left_ops},
    {"fn:fold-right", "(item()*, item()*, function(item(), item()*) as item()*) as item()*", 3, fn_fold,
     .variant = FOLD_RIGHT},
    {0},
};
