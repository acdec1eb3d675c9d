/* step.c: axis steps. Predicates become filters over the bare axis, so positions count along the axis. */
#include "galaxlite/exec/operators.h"

static Flow push_axis(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    if (!scope_context_node(expr, scope, err))
        return FLOW_ERROR;
    return axis_push(scope->item->node, expr->step.axis, expr->step.test, scope->run, sink, err);
}

/* Of the child or attribute axis, straight from the model's cursor. `second` may be NULL. */
static Found read_cursor(const Expr *expr, const Scope *scope, Node *first, Node *second, Error *err) {
    if (!scope_context_node(expr, scope, err))
        return FOUND_ERROR;
    Arena *arena = &scope->run->arena;
    NodeCursor *cursor = node_open(scope->item->node, expr->step.axis, expr->step.test, arena);
    Found found = FOUND_NONE;
    Step step = cursor->next(cursor, arena, first, err);
    if (step == STEP_ITEM) {
        step = second ? cursor->next(cursor, arena, second, err) : STEP_END;
        found = step == STEP_ITEM ? FOUND_MANY : FOUND_ONE;
    }
    cursor_close(cursor);
    return step == STEP_ERROR ? FOUND_ERROR : found;
}

static Found one_child(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    Node second;
    *first = (Item){.type = TYPE_NODE};
    return read_cursor(expr, scope, &first->node, expr_is(expr, PROPERTY_AT_MOST_ONE) ? NULL : &second, err);
}

static Truth test_child(const Expr *expr, const Scope *scope, Error *err) {
    Node first;
    const Found found = read_cursor(expr, scope, &first, NULL, err);
    return found == FOUND_ERROR ? TRUTH_ERROR : truth_of(found == FOUND_ONE);
}

static Flow push_reversed(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    Expr *along_axis = (Expr *)expr->plan;
    return push_union_of(&along_axis, 1, scope, sink, err);
}

static Flow push_planned(const Expr *expr, const Scope *scope, Sink *sink, Error *err) {
    return expr_push(expr->plan, scope, sink, err);
}

static Found one_planned(const Expr *expr, const Scope *scope, Item *first, Error *err) {
    return expr_one(expr->plan, scope, first, err);
}

static Truth test_planned(const Expr *expr, const Scope *scope, Error *err) {
    return expr_test(expr->plan, scope, err);
}

static const ExprOps *axis_ops(Axis axis, const NodeTest *test) {
    static const ExprOps child_ops = {push_axis, eval_by_push, one_child, test_child};
    static const ExprOps other_ops = OPS_FROM_PUSH(push_axis);
    const bool has_cursor = axis == AXIS_CHILD || axis == AXIS_ATTRIBUTE;
    return has_cursor && !test->tests_type && !test->element ? &child_ops : &other_ops;
}

static Expr *filtered_axis(const Expr *step, Arena *arena) {
    Expr *chain = expr_new(arena, EXPR_STEP, step, 0, NULL);
    chain->step = step->step;
    chain->ops = axis_ops(step->step.axis, step->step.test);
    properties_update(chain);
    for (uint32_t i = 0; i < step->operand_count; i++) {
        chain = expr_new(arena, EXPR_FILTER, step, 2, (Expr *[]){chain, step->operands[i]});
        properties_update(chain);
        prepare_filter(chain, arena);
    }
    return chain;
}

void prepare_step(Expr *expr, Arena *arena) {
    static const ExprOps filtered_ops = {push_planned, eval_by_push, one_planned, test_planned};
    static const ExprOps reversed_ops = {push_reversed, eval_by_push, one_by_push, test_planned};
    const bool is_reversed = expr->step.axis > AXIS_PARENT && !expr_is(expr, PROPERTY_AT_MOST_ONE);
    if (!is_reversed && !expr->operand_count) {
        expr->ops = axis_ops(expr->step.axis, expr->step.test);
        return;
    }
    expr->plan = filtered_axis(expr, arena);
    expr->ops = is_reversed ? &reversed_ops : &filtered_ops;
}
