/* compare.c: value, general and node comparisons. */
#include "galaxlite/exec/operators.h"

/* `order` is negative, zero or positive. */
static inline Truth order_satisfies(Comparison comparison, int order) {
    enum { LESS = 1, EQUAL = 2, GREATER = 4 };
    static const uint8_t outcomes[] = {
        [COMPARE_EQ] = EQUAL,        [COMPARE_NE] = LESS | GREATER, [COMPARE_LT] = LESS,
        [COMPARE_LE] = LESS | EQUAL, [COMPARE_GT] = GREATER,        [COMPARE_GE] = GREATER | EQUAL};
    return truth_of(outcomes[comparison] >> ((order >= 0) + (order > 0)) & 1);
}

static inline bool compares_as_plain_text(ItemType type) {
    return type == TYPE_STRING || type == TYPE_UNTYPED_ATOMIC;
}

static inline int64_t instant_of(const DateTime *time, const Scope *scope) {
    return time->has_zone ? time->seconds
                          : time->seconds - (int64_t)scope->run->execution->implicit_zone * 60;
}

static Truth compare_any(const Expr *expr, Comparison comparison, bool is_general, const Item *a,
                         const Item *b, const Scope *scope, Error *err) {
    const Comparer comparer = scope_comparer(scope, expr->statics);
    bool holds;
    const bool compared = is_general
                              ? atomic_compare_general(comparison, a, b, comparer, expr->statics->namespaces,
                                                       &scope->run->arena, &holds, err)
                              : atomic_compare(comparison, a, b, comparer, &holds, err);
    return compared ? truth_of(holds) : truth_error_at(expr, err);
}

static inline Truth compare_pair(const Expr *expr, Comparison comparison, bool is_general, const Item *a,
                                 const Item *b, const Scope *scope, Error *err) {
    if (type_is_integer(a->type) && type_is_integer(b->type))
        return order_satisfies(comparison, (a->integer > b->integer) - (a->integer < b->integer));
    if (compares_as_plain_text(a->type) && compares_as_plain_text(b->type) && comparison <= COMPARE_NE &&
        !expr->statics->module->default_collation)
        return truth_of(bytes_equal(a->text, b->text) == (comparison == COMPARE_EQ));
    if (a->type == TYPE_DATE_TIME && b->type == TYPE_DATE_TIME) {
        const int64_t first = instant_of(&a->time, scope);
        const int64_t second = instant_of(&b->time, scope);
        return order_satisfies(comparison, first != second ? (first > second) - (first < second)
                                                           : a->time.nanos - b->time.nanos);
    }
    return compare_any(expr, comparison, is_general, a, b, scope, err);
}

Truth compare_values(const Expr *expr, Comparison comparison, bool is_general, const Item *a, const Item *b,
                     const Scope *scope, Error *err) {
    return compare_pair(expr, comparison, is_general, a, b, scope, err);
}

static bool is_atomic_constant(const Expr *expr) {
    return expr->kind == EXPR_CONSTANT && expr_is(expr, PROPERTY_EXACTLY_ONE | PROPERTY_ATOMIC);
}

static Found found_of_truth(Truth truth, Item *first) {
    *first = item_boolean(truth == TRUTH_TRUE);
    return truth == TRUTH_ERROR ? FOUND_ERROR : FOUND_ONE;
}

static Found one_value_compare(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Item a;
    Item b;
    const Found found = find_operand_pair(expr, scope, &a, &b, err);
    if (found != FOUND_ONE)
        return found;
    return found_of_truth(compare_pair(expr, expr->comparison, false, &a, &b, scope, err), first);
}

static Truth test_value_compare(const Expr *expr, const Scope *scope, Error *err) {
    Item outcome;
    const Found found = one_value_compare(expr, scope, &outcome, err);
    return found == FOUND_ERROR ? TRUTH_ERROR : truth_of(found == FOUND_ONE && outcome.boolean);
}

/* For either kind of comparison, when the left operand must be at most one value. */
static Truth test_with_constant(const Expr *expr, const Scope *scope, Error *err) {
    Item value;
    const Found found = expr_atomic(expr->operands[0], scope, &value, err);
    if (found != FOUND_ONE)
        return found == FOUND_NONE ? TRUTH_FALSE : TRUTH_ERROR;
    return compare_pair(expr, expr->comparison, expr->kind == EXPR_GENERAL_COMPARE, &value,
                        expr->operands[1]->constant.items, scope, err);
}

void prepare_value_compare(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = {push_by_one, eval_by_one, one_value_compare, test_value_compare};
    static const ExprOps constant_ops = {push_by_one, eval_by_one, one_value_compare, test_with_constant};
    expr->ops = is_atomic_constant(expr->operands[1]) ? &constant_ops : &ops;
}

/* A general comparison holds one operand's values, and streams the other's until one of them compares. */
typedef struct GeneralPlan {
    const Expr *streamed, *held;
    bool holds_left;
} GeneralPlan;

typedef struct Matcher {
    Forwarder forwarder;
    Seq held;
} Matcher;

static Truth match_value(const Expr *expr, const Item *value, Seq held, const Scope *scope, Error *err) {
    const bool holds_left = ((const GeneralPlan *)expr->plan)->holds_left;
    Truth truth = TRUTH_FALSE;
    for (size_t i = 0; i < held.count && truth == TRUTH_FALSE; i++)
        truth = compare_pair(expr, expr->comparison, true, holds_left ? &held.items[i] : value,
                             holds_left ? value : &held.items[i], scope, err);
    return truth;
}

static Truth match_item(const Expr *expr, const Item *item, Seq held, const Scope *scope, Error *err) {
    if (type_is_atomic(item->type))
        return match_value(expr, item, held, scope, err);
    Seq values;
    if (!item_atomize(item, &scope->run->arena, &values, err))
        return truth_error_at(((const GeneralPlan *)expr->plan)->streamed, err);
    Truth truth = TRUTH_FALSE;
    for (size_t i = 0; i < values.count && truth == TRUTH_FALSE; i++)
        truth = match_value(expr, &values.items[i], held, scope, err);
    return truth;
}

static Flow accept_to_match(Sink *sink, const Item *item, Error *err) {
    const Matcher *matcher = (Matcher *)sink;
    const Truth truth =
        match_item(matcher->forwarder.expr, item, matcher->held, &matcher->forwarder.scope, err);
    if (truth == TRUTH_FALSE)
        return FLOW_MORE;
    return truth == TRUTH_TRUE ? sink_accept(matcher->forwarder.downstream, item, err) : FLOW_ERROR;
}

static Sink *fork_matcher(Sink *sink, Worker *worker) {
    return forwarder_twin((Forwarder *)sink, sizeof(Matcher), worker);
}

/* Only the ends of a range, or the held value itself, can be the integer that compares. */
static Truth match_range(const Expr *expr, const Item *held, const Scope *scope, Error *err) {
    Int128 first;
    Int128 last;
    if (!range_bounds(((const GeneralPlan *)expr->plan)->streamed, scope, &first, &last, err))
        return TRUTH_ERROR;
    if (first > last)
        return TRUTH_FALSE;
    if (expr->comparison == COMPARE_EQ)
        return truth_of(held->integer >= first && held->integer <= last);
    const Item ends[] = {item_integer(first), item_integer(last)};
    return truth_of(match_value(expr, &ends[0], (Seq){held, 1}, scope, err) == TRUTH_TRUE ||
                    match_value(expr, &ends[1], (Seq){held, 1}, scope, err) == TRUTH_TRUE);
}

static Truth test_general(const Expr *expr, const Scope *scope, Error *err) {
    const GeneralPlan *plan = expr->plan;
    Seq held;
    if (!expr_eval_atomized(plan->held, scope, &held, err))
        return TRUTH_ERROR;
    if (expr_is(plan->streamed, PROPERTY_AT_MOST_ONE)) {
        Item item;
        const Found found = expr_one(plan->streamed, scope, &item, err);
        if (found != FOUND_ONE)
            return found == FOUND_NONE ? TRUTH_FALSE : TRUTH_ERROR;
        return match_item(expr, &item, held, scope, err);
    }
    if (!held.count)
        return TRUTH_FALSE;
    if (plan->streamed->kind == EXPR_RANGE && held.count == 1 && type_is_integer(held.items->type))
        return match_range(expr, held.items, scope, err);
    Sink found = {stop_at_first};
    Matcher matcher = {{{accept_to_match, fork_matcher}, *scope, expr, &found}, held};
    return truth_of_stop(expr_push_any_order(plan->streamed, scope, &matcher.forwarder.sink, err));
}

/* How much it may cost to hold the expression's value. */
static int weight_to_hold(const Expr *expr) {
    if (expr_is_stored(expr) && expr_is(expr, PROPERTY_ATOMIC))
        return 0;
    if (expr_is(expr, PROPERTY_AT_MOST_ONE))
        return 1;
    return expr->kind == EXPR_RANGE || expr_may(expr, PROPERTY_READS_LARGE_SOURCE) ? 3 : 2;
}

void prepare_general_compare(Expr *expr, Arena *arena) {
    static const ExprOps ops = OPS_FROM_TEST(test_general);
    static const ExprOps constant_ops = OPS_FROM_TEST(test_with_constant);
    GeneralPlan *plan = ARENA_NEW(arena, GeneralPlan);
    plan->holds_left = weight_to_hold(expr->operands[0]) < weight_to_hold(expr->operands[1]);
    plan->streamed = expr->operands[plan->holds_left];
    plan->held = expr->operands[!plan->holds_left];
    expr->plan = plan;
    const bool is_one_pair = is_atomic_constant(expr->operands[1]) &&
                             expr_is(expr->operands[0], PROPERTY_AT_MOST_ONE | PROPERTY_ATOMIC);
    expr->ops = is_one_pair ? &constant_ops : &ops;
}

static Found one_node(const Expr *operand, const Scope *scope, Item *node, Error *err) {
    const Found found = expr_one(operand, scope, node, err);
    if (found < FOUND_ONE || (found == FOUND_ONE && node->type == TYPE_NODE))
        return found;
    fail(err, "XPTY0004", operand->span, "a node comparison needs one node, not %s",
         found == FOUND_MANY ? "several items" : type_name(node->type));
    return FOUND_ERROR;
}

static Found one_node_compare(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Item a;
    Item b;
    Found found = one_node(expr->operands[0], scope, &a, err);
    if (found == FOUND_ONE)
        found = one_node(expr->operands[1], scope, &b, err);
    if (found != FOUND_ONE)
        return found;
    return found_of_truth(order_satisfies(expr->comparison, node_compare(a.node, b.node)), first);
}

void prepare_node_compare(Expr *expr, Arena *arena) {
    (void)arena;
    static const ExprOps ops = OPS_FROM_ONE(one_node_compare);
    expr->ops = &ops;
}
