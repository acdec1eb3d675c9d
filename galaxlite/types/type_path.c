#include "galaxlite/types/steps.h"
#include "galaxlite/types/typer.h"

static bool is_count(const Expr *expr, uint32_t *count) {
    if (expr->kind != EXPR_CONSTANT || expr->constant.count != 1 ||
        !type_is_integer(expr->constant.items->type))
        return false;
    const Int128 value = expr->constant.items->integer;
    *count = (uint32_t)value;
    return value >= 1 && value < EVERY_SIBLING;
}

/* How many nodes a step needs to look at: n for `[n]` and for `[position() <= n]`. */
static uint32_t leading_count(const Expr *step) {
    if (step->operand_count == 0)
        return EVERY_SIBLING;
    const Expr *predicate = step->operands[0];
    const bool is_bound =
        (predicate->kind == EXPR_GENERAL_COMPARE || predicate->kind == EXPR_VALUE_COMPARE) &&
        expr_calls(predicate->operands[0], "position") &&
        (predicate->comparison == COMPARE_EQ || predicate->comparison == COMPARE_LT ||
         predicate->comparison == COMPARE_LE);
    uint32_t count;
    return is_count(is_bound ? predicate->operands[1] : predicate, &count) ? count : EVERY_SIBLING;
}

/* `self::name` is a test, which a general function may well make of nodes that never pass it. */
static bool can_never_match(const Expr *step, StaticType focus, StaticType nodes) {
    return static_is_only_shapes(focus) && !nodes.shape_count && !nodes.is_open &&
           step->step.test->tests_local && step->step.axis != AXIS_SELF;
}

static void check_step(Typer *typer, const Expr *step, StaticType focus, StaticType nodes) {
    Error mistake;
    if (typer->reports && can_never_match(step, focus, nodes) &&
        !step_refuse(step, focus, typer->arena, &mistake))
        typer_report(typer, &mistake);
}

static void note_asked_name(Typer *typer, const Expr *step, StaticType focus, StaticType nodes) {
    if (step->step.axis != AXIS_CHILD || !step->step.test->tests_local || !static_is_only_shapes(focus) ||
        focus.shape_count != 1 || nodes.shape_count != 1 || !nodes.shapes[0]->may_be_named)
        return;
    Shape *shape = nodes.shapes[0];
    for (uint32_t i = 0; i < shape->asked_count; i++)
        if (bytes_equal(shape->asked[i], step->step.test->name.local))
            return;
    ARENA_APPEND(&typer->program->arena, shape->asked, shape->asked_count, step->step.test->name.local);
}

StaticType type_step(Typer *typer, Expr *step, StaticType focus) {
    const StaticType nodes =
        step_type(focus, step->step.axis, step->step.test, leading_count(step), typer->arena);
    check_step(typer, step, focus, nodes);
    note_asked_name(typer, step, focus, nodes);
    for (uint32_t i = 0; i < step->operand_count; i++)
        type_expr(typer, step->operands[i], nodes);
    return nodes;
}

StaticType type_root(Typer *typer, StaticType nodes) {
    const NodeTest document = {.kind = NODE_DOCUMENT};
    return step_type(nodes, AXIS_ANCESTOR_OR_SELF, &document, 0, typer->arena);
}

/* Whether it is `E//name`, which stands for E/descendant-or-self::node()/child::name. */
static bool is_descendant_search(const Expr *path) {
    const Expr *left = path->operands[0];
    const Expr *last = path->operands[1];
    if (left->kind != EXPR_PATH || last->kind != EXPR_STEP || last->step.axis != AXIS_CHILD)
        return false;
    const Expr *middle = left->operands[1];
    return middle->kind == EXPR_STEP && middle->step.axis == AXIS_DESCENDANT_OR_SELF &&
           middle->step.test->kind == NODE_ANY && middle->operand_count == 0 && last->step.test->tests_local;
}

/* `start` followed by the child steps that lead from its shape down to `target`. */
static Expr *steps_down_to(Expr *start, const Shape *from, const Shape *target, Arena *arena) {
    if (target == from)
        return start;
    NodeTest *test = ARENA_NEW(arena, NodeTest);
    *test = (NodeTest){.kind = NODE_ELEMENT, .tests_uri = true, .tests_local = true};
    test->name.local = arena_copy_bytes(arena, target->name.local);
    Expr *step = expr_new(arena, EXPR_STEP, start, 0, NULL);
    step->step.axis = AXIS_CHILD;
    step->step.test = test;
    return expr_new(arena, EXPR_PATH, start, 2,
                    (Expr *[]){steps_down_to(start, from, target->parent, arena), step});
}

static StaticType type_descendant_search(Typer *typer, Expr *path, StaticType focus) {
    Expr *start = path->operands[0]->operands[0];
    Expr *last = path->operands[1];
    const StaticType from = type_expr(typer, start, focus);
    const StaticType parents = type_step(typer, path->operands[0]->operands[1], from);

    Expr as_written = *last;
    as_written.step.axis = AXIS_DESCENDANT;
    check_step(typer, &as_written, from, step_type(from, AXIS_DESCENDANT, last->step.test, 0, typer->arena));

    if (typer->is_settled && typer->typing->expands_paths && static_is_only_shapes(from) &&
        from.shape_count == 1) {
        const Shape *target = shape_sole_descendant(from.shapes[0], last->step.test, typer->arena);
        if (target)
            path->operands[0] = steps_down_to(start, from.shapes[0], target->parent, &typer->program->arena);
    }
    return type_step(typer, last, parents);
}

StaticType type_path(Typer *typer, Expr *path, StaticType focus) {
    if (is_descendant_search(path))
        return type_descendant_search(typer, path, focus);
    return type_expr(typer, path->operands[1], type_expr(typer, path->operands[0], focus));
}
