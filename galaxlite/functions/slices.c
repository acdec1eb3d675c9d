/* fn:exists, fn:empty, fn:head, fn:tail and fn:subsequence. They read no more of their input than they need.
 */
#include "galaxlite/functions/slices.h"
#include "galaxlite/exec/parallel.h"
#include "galaxlite/functions/operator.h"

#include <math.h>

#define TAKE_ALL UINT64_MAX

typedef enum SliceKind { SLICE_HEAD, SLICE_TAIL, SLICE_SUBSEQUENCE } SliceKind;

typedef struct Slice {
    uint64_t skip, take;
} Slice;

typedef struct Slicer {
    Sink sink;
    Slice left;
    Sink *downstream;
    bool is_sated; /* The stop was its own. */
} Slicer;

static Truth exists_test(const Expr *call, const Scope *scope, Error *err) {
    const Expr *input = call->operands[0];
    if (expr_is(input, PROPERTY_AT_MOST_ONE) || expr_is_stored(input)) {
        Item first;
        const Found found = expr_one(input, scope, &first, err);
        return found == FOUND_ERROR ? TRUTH_ERROR : found != FOUND_NONE;
    }
    return truth_of_stop(expr_push_any_order(input, scope, &(Sink){stop_at_first}, err));
}

static Truth empty_test(const Expr *call, const Scope *scope, Error *err) {
    const Truth exists = exists_test(call, scope, err);
    return exists == TRUTH_ERROR ? TRUTH_ERROR : exists == TRUTH_FALSE;
}

static uint64_t saturated(double count) { return count < 0x1p64 ? (uint64_t)count : UINT64_MAX; }

static bool rounded_argument(const Expr *call, uint32_t index, const Scope *scope, double *rounded,
                             Error *err) {
    Seq value;
    if (!operator_argument(call, index, scope, &value, err))
        return false;
    *rounded = floor(value.items->real);
    *rounded += value.items->real - *rounded >= 0.5;
    return true;
}

static bool find_slice(const Expr *call, const Scope *scope, Slice *slice, Error *err) {
    const SliceKind kind = (SliceKind)call->builtin.definition->variant;
    *slice = kind == SLICE_HEAD ? (Slice){0, 1} : (Slice){1, TAKE_ALL};
    if (kind != SLICE_SUBSEQUENCE)
        return true;
    double start, length = 0;
    if (!rounded_argument(call, 1, scope, &start, err) ||
        (call->operand_count == 3 && !rounded_argument(call, 2, scope, &length, err)))
        return false;
    const double end = call->operand_count == 3 ? start + length : INFINITY;
    if (start < 1)
        start = 1;
    *slice = start < end ? (Slice){saturated(start - 1), saturated(end - start)} : (Slice){0, 0};
    return true;
}

static Flow slicer_accept(Sink *sink, const Item *item, Error *err) {
    Slicer *slicer = (Slicer *)sink;
    if (slicer->left.skip) {
        slicer->left.skip--;
        return FLOW_MORE;
    }
    const Flow flow = sink_accept(slicer->downstream, item, err);
    slicer->is_sated = flow == FLOW_MORE && slicer->left.take != TAKE_ALL && --slicer->left.take == 0;
    return slicer->is_sated ? FLOW_STOP : flow;
}

/* Once the start has gone by, a slice with no end has nothing more to do. */
static Sink *slicer_fork(Sink *sink, Worker *worker) {
    const Slicer *slicer = (Slicer *)sink;
    return slicer->left.skip == 0 && slicer->left.take == TAKE_ALL ? worker_fork(worker, slicer->downstream)
                                                                   : NULL;
}

static bool is_slice_of_stored(const Expr *call) {
    const Expr *input = call->operands[0];
    return expr_is_stored(input) || (input->ops == call->ops && is_slice_of_stored(input));
}

static bool slice_eval(const Expr *call, const Scope *scope, Seq *value, Error *err) {
    if (!is_slice_of_stored(call))
        return eval_by_push(call, scope, value, err);
    Slice slice;
    if (!find_slice(call, scope, &slice, err))
        return false;
    *value = EMPTY_SEQ;
    Seq all = EMPTY_SEQ;
    if (slice.take && !expr_eval(call->operands[0], scope, &all, err))
        return false;
    if (slice.skip < all.count)
        *value = (Seq){all.items + slice.skip,
                       all.count - slice.skip < slice.take ? all.count - slice.skip : slice.take};
    return true;
}

static const ExprOps slice_ops;

bool is_sliced_range(const Expr *expr) {
    return expr->kind == EXPR_RANGE || (expr->ops == &slice_ops && is_sliced_range(expr->operands[0]));
}

bool sliced_range_bounds(const Expr *expr, const Scope *scope, Int128 *first, Int128 *last, Error *err) {
    if (expr->kind == EXPR_RANGE)
        return range_bounds(expr, scope, first, last, err);
    Slice slice;
    *first = 1;
    *last = 0;
    if (!find_slice(expr, scope, &slice, err) ||
        (slice.take && !sliced_range_bounds(expr->operands[0], scope, first, last, err)))
        return false;
    if (*first > *last || (Uint128)*last - (Uint128)*first < slice.skip) {
        *first = 1;
        *last = 0;
        return true;
    }
    *first += slice.skip;
    if (slice.take != TAKE_ALL && (Uint128)*last - (Uint128)*first >= slice.take)
        *last = *first + (slice.take - 1);
    return true;
}

static Flow push_sliced_range(const Expr *call, const Scope *scope, Sink *sink, Error *err) {
    Int128 first, last;
    if (!sliced_range_bounds(call, scope, &first, &last, err))
        return FLOW_ERROR;
    for (Item item = item_integer(first); first <= last; item.integer++) {
        const Flow flow = sink_accept_all(sink, scope->run, (Seq){&item, 1}, err);
        if (flow != FLOW_MORE || item.integer == last)
            return flow;
    }
    return FLOW_MORE;
}

static Flow slice_push(const Expr *call, const Scope *scope, Sink *sink, Error *err) {
    if (is_slice_of_stored(call))
        return push_by_eval(call, scope, sink, err);
    if (is_sliced_range(call))
        return push_sliced_range(call, scope, sink, err);
    Slicer slicer = {{slicer_accept, slicer_fork}, .downstream = sink};
    if (!find_slice(call, scope, &slicer.left, err))
        return FLOW_ERROR;
    if (slicer.left.take == 0)
        return FLOW_MORE;
    const Flow flow = expr_push(call->operands[0], scope, &slicer.sink, err);
    return flow == FLOW_STOP && slicer.is_sated ? FLOW_MORE : flow;
}

static const ExprOps exists_ops = OPS_FROM_TEST(exists_test);
static const ExprOps empty_ops = OPS_FROM_TEST(empty_test);
static const ExprOps slice_ops = {slice_push, slice_eval, one_by_push, test_by_push};

const Builtin slice_functions[] = {
    {"fn:exists", "(item()*) as xs:boolean", 1, operator_body, .ops = &exists_ops},
    {"fn:empty", "(item()*) as xs:boolean", 1, operator_body, .ops = &empty_ops},
    {"fn:head", "(item()*) as item()?", 1, operator_body, .variant = SLICE_HEAD, .ops = &slice_ops},
    {"fn:tail", "(item()*) as item()*", 1, operator_body, .variant = SLICE_TAIL, .ops = &slice_ops},
    {"fn:subsequence", "(item()*, xs:double, xs:double) as item()*", 2, operator_body,
     .variant = SLICE_SUBSEQUENCE, .ops = &slice_ops},
    {0},
};
