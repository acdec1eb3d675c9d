#include "padx/specialize.h"

#include "galaxlite/plan/rewrite.h"

typedef struct RecordPath {
    Program *program;
    const ItemSource *documents, *records;
    const Shape *element;
    bool has_one_document;
} RecordPath;

static bool is_step_to(const Expr *step, const Shape *shape) {
    const NodeTest *test = step->kind == EXPR_STEP ? step->step.test : NULL;
    return test && step->step.axis == AXIS_CHILD && test->kind == NODE_ELEMENT && test->tests_local &&
           !test->tests_type && name_matches(&shape->name, test);
}

static bool is_path_to(const Expr *expr, const Shape *shape, const RecordPath *path) {
    if (!shape->parent)
        return expr->kind == EXPR_SOURCE && expr->source == path->documents;
    return expr->kind == EXPR_PATH && is_step_to(expr->operands[1], shape) &&
           (shape == path->element || expr->operands[1]->operand_count == 0) &&
           is_path_to(expr->operands[0], shape->parent, path);
}

/* A position counts within one document, and in $records over all of them. */
static bool may_filter_all(const Expr *step, const RecordPath *path) {
    for (uint32_t i = 0; i < step->operand_count && !path->has_one_document; i++)
        if (predicate_is_positional(step->operands[i]))
            return false;
    return true;
}

static Expr *use_records(Expr *expr, const RecordPath *path) {
    for (uint32_t i = 0; i < expr->operand_count; i++)
        expr->operands[i] = use_records(expr->operands[i], path);
    if (!is_path_to(expr, path->element, path) || !may_filter_all(expr->operands[1], path))
        return expr;
    Arena *arena = &path->program->arena;
    const Expr *step = expr->operands[1];
    Expr *records = expr_new(arena, EXPR_SOURCE, expr, 0, NULL);
    records->source = path->records;
    for (uint32_t i = 0; i < step->operand_count; i++)
        records = expr_new(arena, EXPR_FILTER, expr, 2, (Expr *[]){records, step->operands[i]});
    properties_infer_tree(records);
    return records;
}

static void use_records_in(Function *function, void *context) {
    function->body = use_records(function->body, context);
}

void specialize_record_paths(Program *program, const ItemSource *documents, const ItemSource *records,
                             const Outline *outline, uint32_t document_count) {
    RecordPath path = {program, documents, records, &outline->element->shape, document_count == 1};
    properties_infer(program);
    program_visit_functions(program, use_records_in, &path);
}

static bool converts_to_atomic(const SequenceType *type) {
    return type_is_atomic(type->type) && type->type != TYPE_ANY && type->occurrence != OCCURS_NEVER;
}

/* Whether nothing but the operand's atomized value counts; `is_atomized` says so of the expression itself. */
static bool atomizes_operand(const Expr *expr, uint32_t index, bool is_atomized) {
    switch (expr->kind) {
    case EXPR_RANGE:
    case EXPR_VALUE_COMPARE:
    case EXPR_GENERAL_COMPARE:
    case EXPR_ARITHMETIC:
    case EXPR_UNARY:
    case EXPR_CONCAT:
    case EXPR_ATOMIZE:
    case EXPR_CAST:
    case EXPR_CASTABLE:
    case EXPR_ATTRIBUTE:
    case EXPR_TEXT:
        return true;
    case EXPR_ORDER_BY:
        return !expr->order_carries_result || index + 1 < expr->operand_count;
    case EXPR_CALL_BUILTIN:
        return converts_to_atomic(expr->builtin.signature->parameters[index]) || expr_calls(expr, "data");
    case EXPR_CALL_FUNCTION:
        return converts_to_atomic(expr->function->signature.parameters[index]);
    case EXPR_COERCE:
        return converts_to_atomic(expr->coercion.type);
    case EXPR_MAP:
        return index % 2 == 0;
    case EXPR_SWITCH:
        return index == 0;
    case EXPR_INDEX_LOOKUP:
        return index >= 2;
    case EXPR_SEQUENCE:
        return is_atomized;
    case EXPR_IF:
    case EXPR_SIMPLE_MAP:
        return is_atomized && index > 0;
    case EXPR_FLWOR:
        return is_atomized && index + 1 == expr->operand_count;
    default:
        return false;
    }
}

static bool is_child_steps(const Expr *expr) {
    if (expr->kind == EXPR_PATH)
        return is_child_steps(expr->operands[0]) && is_child_steps(expr->operands[1]);
    return expr->kind == EXPR_STEP && expr->step.axis == AXIS_CHILD;
}

/* (E/a)/b becomes E/(a/b), so that all the child steps after E can be one route. */
static void group_child_steps(Expr *path) {
    while (path->operands[0]->kind == EXPR_PATH && is_child_steps(path->operands[1]) &&
           is_child_steps(path->operands[0]->operands[1])) {
        Expr *inner = path->operands[0];
        path->operands[0] = inner->operands[0];
        inner->operands[0] = inner->operands[1];
        inner->operands[1] = path->operands[1];
        inner->span =
            (Span){inner->span.source, inner->operands[0]->span.begin, inner->operands[1]->span.end};
        path->operands[1] = inner;
        properties_update(inner);
    }
}

static bool is_path(const Expr *expr) { return expr->kind == EXPR_PATH || expr->kind == EXPR_STEP; }

/* Where the start is many nodes, routing each of them is better than falling back for all. */
static bool starts_from_many(const Expr *expr) {
    return expr->kind == EXPR_PATH && expr->operands[0]->kind == EXPR_LOCAL &&
           !expr_is(expr->operands[0], PROPERTY_AT_MOST_ONE) &&
           expr_is(expr->operands[0], PROPERTY_NODES | PROPERTY_ORDERED | PROPERTY_DISJOINT);
}

static Expr *use_routes(const Router *router, Expr *expr, bool is_atomized) {
    if (expr->kind == EXPR_PATH)
        group_child_steps(expr);
    const bool is_bare = expr->kind == EXPR_LOCAL || expr->kind == EXPR_CONTEXT_ITEM;
    if (!is_bare && !starts_from_many(expr)) {
        const bool wants_values = is_atomized && (is_path(expr) || expr->kind == EXPR_SIMPLE_MAP);
        Expr *routed = routed_new(router, expr, wants_values ? GOAL_VALUES : GOAL_CONDITION);
        if (routed)
            return routed;
    }
    /* The values come in the order of the nodes, when that needs no sorting. */
    if (is_atomized && expr->kind == EXPR_PATH && is_child_steps(expr->operands[1]) &&
        expr_is(expr->operands[0], PROPERTY_NODES | PROPERTY_ORDERED | PROPERTY_DISJOINT))
        expr->kind = EXPR_SIMPLE_MAP;
    for (uint32_t i = 0; i < expr->operand_count; i++)
        expr->operands[i] = use_routes(router, expr->operands[i], atomizes_operand(expr, i, is_atomized));
    return expr->kind == EXPR_ATOMIZE && expr->operands[0]->kind == EXPR_NATIVE &&
                   expr_is(expr->operands[0], PROPERTY_ATOMIC)
               ? expr->operands[0]
               : expr;
}

static void use_routes_in(Function *function, void *context) {
    function->body = use_routes(context, function->body, false);
}

void specialize_routes(Program *program, const Router *router) {
    properties_infer(program);
    program_visit_functions(program, use_routes_in, (void *)router);
}
