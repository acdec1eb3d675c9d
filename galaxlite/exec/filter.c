/* filter.c: predicates.
 *
 * One that bounds the position by values that are the same for every item, such as [1], [$n], [last() - 1]
 * or [position() <= 10 and @a], gives a range of positions. Stored input is indexed by it, and a stream is
 * stopped at its end. */
#include "galaxlite/exec/holder.h"
#include "galaxlite/exec/operators.h"

#include <math.h>

static Flow accept_by_truth(Sink *sink, const Item *item, Error *err) {
    Forwarder *forwarder = (Forwarder *)sink;
    forwarder->scope.item = item;
    const Truth truth = expr_test(forwarder->expr, &forwarder->scope, err);
    if (truth == TRUTH_FALSE)
        return FLOW_MORE;
    return truth == TRUTH_TRUE ? sink_accept(forwarder->downstream, item, err) : FLOW_ERROR;
}

const Expr *sink_take_condition(Sink **sink) {
    if ((*sink)->accept != accept_by_truth)
        return NULL;
    const Forwarder *forwarder = (const Forwarder *)*sink;
    *sink = forwarder->downstream;
    return forwarder->expr;
}

static Flow push_by_truth(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    const Expr *predicate = expr->operands[1];
    Forwarder forwarder = {{accept_by_truth, expr_suits_workers(predicate) ? forwarder_fork : NULL},
                           {scope->run, scope->frame},
                           predicate,
                           sink};
    return expr_push(expr->operands[0], scope, &forwarder.sink, err);
}

/* No item outside the range passes. If it `is_exact`, all inside do. */
typedef struct Positions {
    int64_t first, last;
    bool is_exact;
} Positions;

/* Doubles count exactly up to here, and no sequence is as long. */
#define FARTHEST_POSITION (INT64_C(1) << 53)

static const Positions unknown_positions = {1, FARTHEST_POSITION, false};

static int64_t clamp_position(double position) {
    if (position >= (double)FARTHEST_POSITION)
        return FARTHEST_POSITION;
    return position > 0 ? (int64_t)position : 0;
}

static Positions positions_compared(Comparison comparison, const Item *number) {
    const double bound = atomic_to_double(number);
    /* A decimal may round to a whole double, and a float makes the position round. */
    if (comparison == COMPARE_NE || isnan(bound) || bound >= (double)FARTHEST_POSITION ||
        number->type == TYPE_FLOAT || (number->type == TYPE_DECIMAL && bound == floor(bound)))
        return unknown_positions;
    Positions positions = {1, FARTHEST_POSITION, true};
    if (comparison != COMPARE_LT && comparison != COMPARE_LE)
        positions.first = clamp_position(fmax(1, comparison == COMPARE_GT ? floor(bound) + 1 : ceil(bound)));
    if (comparison != COMPARE_GT && comparison != COMPARE_GE)
        positions.last = clamp_position(comparison == COMPARE_LT ? ceil(bound) - 1 : floor(bound));
    return positions;
}

static bool is_same_for_all_items(const Expr *expr) {
    return !expr_may(expr, PROPERTY_USES_ITEM | PROPERTY_USES_POSITION | PROPERTY_HAS_EFFECTS);
}

/* A failure here only means that nothing is known: the predicate raises it again if it is ever tested. */
static Positions positions_in_bound(Comparison comparison, bool is_general, const Expr *bound,
                                    const Scope *scope, Error *err) {
    if (!is_same_for_all_items(bound))
        return unknown_positions;
    Int128 first;
    Int128 last;
    if (bound->kind == EXPR_RANGE && is_general && comparison == COMPARE_EQ)
        return range_bounds(bound, scope, &first, &last, err) && last < FARTHEST_POSITION
                   ? (Positions){clamp_position(fmax(1, (double)first)), clamp_position((double)last), true}
                   : unknown_positions;
    Item number;
    if (expr_one(bound, scope, &number, err) == FOUND_ONE && type_is_numeric(number.type))
        return positions_compared(comparison, &number);
    return unknown_positions;
}

static Positions positions_of_condition(const Expr *condition, const Scope *scope, Error *err) {
    if (condition->kind == EXPR_AND) {
        const Positions a = positions_of_condition(condition->operands[0], scope, err);
        const Positions b = positions_of_condition(condition->operands[1], scope, err);
        return (Positions){a.first > b.first ? a.first : b.first, a.last < b.last ? a.last : b.last,
                           a.is_exact && b.is_exact};
    }
    const bool is_general = condition->kind == EXPR_GENERAL_COMPARE;
    if (!is_general && condition->kind != EXPR_VALUE_COMPARE)
        return unknown_positions;
    if (expr_calls(condition->operands[0], "position"))
        return positions_in_bound(condition->comparison, is_general, condition->operands[1], scope, err);
    if (expr_calls(condition->operands[1], "position"))
        return positions_in_bound(comparison_mirrored(condition->comparison), is_general,
                                  condition->operands[0], scope, err);
    return unknown_positions;
}

static Positions positions_of(const Expr *predicate, const Scope *scope, Error *err) {
    if (!is_same_for_all_items(predicate))
        return positions_of_condition(predicate, scope, err);
    Item value;
    const Found found = expr_one(predicate, scope, &value, err);
    if (found == FOUND_ONE && type_is_integer(value.type) && value.integer > 0 &&
        value.integer < FARTHEST_POSITION)
        return (Positions){(int64_t)value.integer, (int64_t)value.integer, true};
    if (found == FOUND_ONE && type_is_numeric(value.type))
        return positions_compared(COMPARE_EQ, &value);
    const Truth truth = found_truth(predicate, found, &value, err);
    return (Positions){1, truth == TRUTH_FALSE ? 0 : FARTHEST_POSITION, truth != TRUTH_ERROR};
}

static Truth predicate_holds(const Expr *predicate, const Scope *scope, Error *err) {
    if (expr_is(predicate, PROPERTY_NEVER_NUMERIC))
        return expr_test(predicate, scope, err);
    Item value;
    const Found found = expr_one(predicate, scope, &value, err);
    if (found != FOUND_ONE || !type_is_numeric(value.type))
        return found_truth(predicate, found, &value, err);
    const Item position = item_integer(scope->position);
    return compare_values(predicate, COMPARE_EQ, false, &value, &position, scope, err);
}

typedef struct PositionFilter {
    Forwarder forwarder;
    Positions positions;
    bool has_positions, has_reached_end;
} PositionFilter;

static Flow accept_by_position(Sink *sink, const Item *item, Error *err) {
    PositionFilter *filter = (PositionFilter *)sink;
    Scope *scope = &filter->forwarder.scope;
    scope->item = item;
    const int64_t position = ++scope->position;
    if (!filter->has_positions) {
        filter->positions = positions_of(filter->forwarder.expr, scope, err);
        filter->has_positions = true;
    }
    const Positions *positions = &filter->positions;
    Flow flow = FLOW_MORE;
    if (position >= positions->first && position <= positions->last) {
        const Truth truth =
            positions->is_exact ? TRUTH_TRUE : predicate_holds(filter->forwarder.expr, scope, err);
        if (truth != TRUTH_FALSE)
            flow = truth == TRUTH_TRUE ? sink_accept(filter->forwarder.downstream, item, err) : FLOW_ERROR;
    }
    filter->has_reached_end = flow == FLOW_MORE && position >= positions->last;
    return filter->has_reached_end ? FLOW_STOP : flow;
}

/* Once past the start of an endless range, as in [position() > 1], every item passes. */
static Sink *fork_by_position(Sink *sink, Worker *worker) {
    const PositionFilter *filter = (PositionFilter *)sink;
    const Positions *positions = &filter->positions;
    const bool passes_all = filter->has_positions && positions->is_exact &&
                            positions->last == FARTHEST_POSITION &&
                            filter->forwarder.scope.position + 1 >= positions->first;
    return passes_all ? forwarder_twin(&filter->forwarder, sizeof *filter, worker) : NULL;
}

static PositionFilter position_filter(const Expr *expr, const Scope *scope, Sink *sink) {
    return (PositionFilter){
        {{accept_by_position, fork_by_position}, {scope->run, scope->frame}, expr->operands[1], sink}};
}

static Flow push_by_position(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    PositionFilter filter = position_filter(expr, scope, sink);
    const Expr *input = expr->operands[0];
    const Flow flow =
        expr_may(filter.forwarder.expr, PROPERTY_USES_LAST)
            ? expr_push_sized(input, scope, &filter.forwarder.scope.size, &filter.forwarder.sink, err)
            : expr_push(input, scope, &filter.forwarder.sink, err);
    return flow == FLOW_STOP && filter.has_reached_end ? FLOW_MORE : flow;
}

/* Aims the filter at the first position that can pass, and returns how many items that skips. */
static int64_t skip_ahead(PositionFilter *filter, const Item *first, int64_t size, Error *err) {
    Scope *scope = &filter->forwarder.scope;
    *scope = (Scope){scope->run, scope->frame, first, 1, size};
    filter->positions = positions_of(filter->forwarder.expr, scope, err);
    filter->has_positions = true;
    scope->position = filter->positions.first <= size ? filter->positions.first - 1 : size;
    return scope->position;
}

static Flow push_stored_by_position(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Seq input;
    if (!expr_peek_stored(expr->operands[0], scope, &input, err))
        return push_by_position(expr, scope, sink, err);
    if (!input.count)
        return FLOW_MORE;
    PositionFilter filter = position_filter(expr, scope, sink);
    const size_t skipped = (size_t)skip_ahead(&filter, input.items, (int64_t)input.count, err);
    const Flow flow = sink_accept_all(&filter.forwarder.sink, scope->run,
                                      (Seq){input.items + skipped, input.count - skipped}, err);
    return filter.has_reached_end ? FLOW_MORE : flow;
}

/* A run of consecutive positions is a slice of the stored value, with no copy. */
static bool eval_stored_by_position(const Expr *expr, const Scope *scope, Seq *value, Error *err) {
    if (!expr_peek_stored(expr->operands[0], scope, value, err))
        return eval_by_push(expr, scope, value, err);
    if (!value->count)
        return true;
    PositionFilter filter = position_filter(expr, scope, NULL);
    const size_t skipped = (size_t)skip_ahead(&filter, value->items, (int64_t)value->count, err);
    if (!filter.positions.is_exact)
        return eval_by_push(expr, scope, value, err);
    const size_t end =
        (size_t)filter.positions.last < value->count ? (size_t)filter.positions.last : value->count;
    *value = (Seq){value->items + skipped, end > skipped ? end - skipped : 0};
    return true;
}

static Flow push_range_by_position(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Int128 first;
    Int128 last;
    if (!range_bounds(expr->operands[0], scope, &first, &last, err))
        return FLOW_ERROR;
    if (first > last)
        return FLOW_MORE;
    if ((Uint128)last - (Uint128)first >= FARTHEST_POSITION)
        return push_by_position(expr, scope, sink, err);
    PositionFilter filter = position_filter(expr, scope, sink);
    const int64_t size = (int64_t)(last - first) + 1;
    Flow flow = FLOW_MORE;
    Item item = item_integer(first);
    for (int64_t i = skip_ahead(&filter, &item, size, err); i < size && flow == FLOW_MORE; i++) {
        item.integer = first + i;
        flow = sink_accept_all(&filter.forwarder.sink, scope->run, (Seq){&item, 1}, err);
    }
    return filter.has_reached_end ? FLOW_MORE : flow;
}

static Found one_last(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    return expr_last(expr->operands[0], scope, first, err);
}

bool predicate_picks_last(const Expr *predicate) {
    if ((predicate->kind != EXPR_GENERAL_COMPARE && predicate->kind != EXPR_VALUE_COMPARE) ||
        predicate->comparison != COMPARE_EQ)
        return expr_calls(predicate, "last");
    return expr_calls(predicate->operands[0], "position") && expr_calls(predicate->operands[1], "last");
}

void prepare_filter(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps truth_ops = OPS_FROM_PUSH(push_by_truth);
    static const ExprOps position_ops = OPS_FROM_PUSH(push_by_position);
    static const ExprOps stored_ops = {push_stored_by_position, eval_stored_by_position, one_by_push,
                                       test_by_push};
    static const ExprOps range_ops = OPS_FROM_PUSH(push_range_by_position);
    static const ExprOps last_ops = OPS_FROM_ONE(one_last);
    const Expr *input = expr->operands[0];
    if (!predicate_is_positional(expr->operands[1]))
        expr->ops = &truth_ops;
    else if (expr_is_stored(input) || input->kind == EXPR_CACHED)
        expr->ops = &stored_ops;
    else if (input->kind == EXPR_RANGE)
        expr->ops = &range_ops;
    else
        expr->ops = predicate_picks_last(expr->operands[1]) ? &last_ops : &position_ops;
}
