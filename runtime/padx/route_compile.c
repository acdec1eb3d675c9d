#include "galaxlite/core/program.h"
#include "padx/child_path.h"
#include "padx/children.h"
#include "padx/fault.h"
#include "padx/route_test.h"

enum { MOST_ROUTE_PARTS = 2000 };

static const Expr *without_atomize(const Expr *expr) {
    return expr->kind == EXPR_ATOMIZE ? expr->operands[0] : expr;
}

static bool is_comparison(const Expr *expr) {
    return expr->kind == EXPR_GENERAL_COMPARE || expr->kind == EXPR_VALUE_COMPARE;
}

static RouteKind search_of(const Expr *expr) {
    if (expr->operand_count != 2)
        return ROUTE_NOTHING;
    return expr_calls(expr, "contains")      ? ROUTE_CONTAINS
           : expr_calls(expr, "starts-with") ? ROUTE_STARTS_WITH
           : expr_calls(expr, "ends-with")   ? ROUTE_ENDS_WITH
                                             : ROUTE_NOTHING;
}

static bool tests_its_operand(const Expr *expr) {
    return expr_calls(expr, "not") || expr_calls(expr, "boolean") || expr_calls(expr, "exists") ||
           expr_calls(expr, "empty");
}

/* Which operand of a comparison or a search is the path. */
static uint32_t path_side(const Expr *expr) {
    return is_comparison(expr) && expr->operands[0]->kind == EXPR_CONSTANT;
}

bool route_start(const Expr *expr, const Variable **start) {
    ChildPath path;
    if (expr->kind == EXPR_AND || expr->kind == EXPR_OR || tests_its_operand(expr))
        return route_start(expr->operands[0], start);
    if (is_comparison(expr) || search_of(expr) != ROUTE_NOTHING)
        expr = without_atomize(expr->operands[path_side(expr)]);
    const bool ok = child_path_of(expr, &path);
    *start = path.start;
    return ok;
}

typedef struct Compiler {
    Arena *arena;
    int32_t implicit_zone;
    uint32_t part_count; /* It bounds the work on recursive types. */
} Compiler;

/* What is left of a path, and what is wanted at its end. */
typedef struct Way {
    const Expr *const *steps;
    uint32_t count;
    bool wants_values;
    const ValueTest *test; /* Or NULL. */
    bool needs_one;        /* Several values would be an error. */
} Way;

static Route *compile_from(Compiler *compiler, const ViewType *type, Way way);
static Route *compile_condition(Compiler *compiler, const Expr *expr, const Variable *start,
                                const ViewType *type);

static Route *nothing(Compiler *compiler) { return route_new(compiler->arena, ROUTE_NOTHING, NULL, NULL); }

static Route *shifted(Route *route, uint32_t offset) {
    if (route)
        route->offset += offset;
    return route;
}

/* A way on to where nothing is, is nothing. */
static Route *leading_to(Compiler *compiler, RouteKind kind, Route *next, const Route *other) {
    return next && next->kind != ROUTE_NOTHING ? route_new(compiler->arena, kind, next, other) : next;
}

static Route *branching(Compiler *compiler, const ViewMember *branch, Route *next, Route *other) {
    if (!next || !other || next->kind == ROUTE_NOTHING)
        return next ? other : NULL;
    Route *route = route_new(compiler->arena, ROUTE_BRANCH,
                             shifted(next, branch->type ? branch->layout->rep_offset : 0), other);
    route->tag = (int32_t)branch->layout->tag;
    return route;
}

/* The predicates from `first` up to `end`, all of which must hold. `condition` stays NULL when there are
 * none. */
static bool compile_predicates(Compiler *compiler, const Expr *step, uint32_t first, uint32_t end,
                               const ViewType *type, Route **condition) {
    *condition = NULL;
    for (uint32_t i = first; i < end; i++) {
        Route *holds = type ? compile_condition(compiler, step->operands[i], NULL, type) : NULL;
        if (!holds)
            return false;
        *condition = *condition ? route_new(compiler->arena, ROUTE_AND, *condition, holds) : holds;
    }
    return true;
}

static Route *compile_member(Compiler *compiler, const ViewType *type, const Expr *step, uint32_t first,
                             Way way);

static Route *compile_branches(Compiler *compiler, const ViewType *type, const Expr *step, uint32_t first,
                               Way way) {
    Route *route = nothing(compiler);
    for (uint32_t i = type->member_count; i > 0 && route; i--) {
        Route *next = compile_member(compiler, type->members[i - 1].type, step, first, way);
        if (!next && way.wants_values && !way.test)
            next = route_new(compiler->arena, ROUTE_UNSURE, NULL, NULL);
        route = branching(compiler, &type->members[i - 1], next, route);
    }
    return route;
}

/* On from a node that must pass the step's predicates from `first` on. With no step, atomizing led here. */
static Route *compile_member(Compiler *compiler, const ViewType *type, const Expr *step, uint32_t first,
                             Way way) {
    if (type && type->has_no_level) {
        /* The values of a recursive type have no end of places. */
        if (++compiler->part_count > MOST_ROUTE_PARTS ||
            (type->kind == P_KIND_POINTER && way.wants_values && !way.count))
            return NULL;
        if (type->kind == P_KIND_OPTION || type->kind == P_KIND_UNION)
            return compile_branches(compiler, type, step, first, way);
        Route *content = compile_member(compiler, type->members->type, step, first, way);
        return type->kind == P_KIND_POINTER ? leading_to(compiler, ROUTE_POINTER, content, NULL)
                                            : shifted(content, type->members->layout->rep_offset);
    }
    Route *condition;
    if (!compile_predicates(compiler, step, first, step ? step->operand_count : 0, type, &condition))
        return NULL;
    Route *rest = compile_from(compiler, type, way);
    return condition ? leading_to(compiler, ROUTE_GUARD, rest, condition) : rest;
}

static Route *compile_elements(Compiler *compiler, const ViewType *array, const Expr *step, Way way) {
    const ViewType *type = array->members->type;
    const StepPosition nth = step ? step_position(step) : (StepPosition){0};
    /* A position counts only the elements that are present. */
    if (nth.position ? type->has_no_level : way.needs_one)
        return NULL;
    Route *condition;
    if (!compile_predicates(compiler, step, 0, nth.index, type, &condition))
        return NULL;
    if (step && view_type_is_keyed(array)) {
        condition =
            shifted(route_new(compiler->arena, ROUTE_NAMED, NULL, NULL), type->layout->key->rep_offset);
        condition->text = step->step.test->name.local;
    }
    Route *rest = compile_member(compiler, type, step, nth.position ? nth.index + 1 : 0, way);
    Route *route = leading_to(compiler, nth.position ? ROUTE_NTH : ROUTE_EACH, rest, condition);
    if (route != rest) {
        route->element.size = array->members->layout->type->rep_size;
        route->element.position = nth.position;
    }
    return route;
}

static Route *compile_end(Compiler *compiler, const ViewType *type, Way way) {
    if (way.wants_values && !type)
        return nothing(compiler);
    if (!way.wants_values || view_type_is_simple(type)) {
        if (way.test)
            return route_test(way.test, type, compiler->arena);
        Route *route = route_new(compiler->arena, ROUTE_FOUND, NULL, NULL);
        route->type = type;
        return route;
    }
    if (type->kind == P_KIND_ARRAY)
        return compile_elements(compiler, type, NULL, way);
    if (type->kind == P_KIND_STRUCT)
        return type->member_count == 1 ? shifted(compile_member(compiler, type->members->type, NULL, 0, way),
                                                 type->members->layout->rep_offset)
                                       : NULL;
    return compile_branches(compiler, type, NULL, 0, way);
}

static Route *compile_from(Compiler *compiler, const ViewType *type, Way way) {
    static const Ptype length_layout = {
        .kind = P_KIND_BASE, .value_kind = P_VALUE_UNSIGNED, .rep_size = sizeof(Puint32)};
    static const ViewType length_type = {P_KIND_BASE, &length_layout, TYPE_UNSIGNED_INT};
    if (++compiler->part_count > MOST_ROUTE_PARTS)
        return NULL;
    if (way.count == 0)
        return compile_end(compiler, type, way);
    const Expr *step = *way.steps++;
    const Bytes name = step->step.test->name.local;
    const bool is_plain_end = --way.count == 0 && step->operand_count == 0;
    const ViewMember *member = type ? view_type_member(type, name) : NULL;
    if (!type || bytes_equal(name, fault_element.name.local))
        return nothing(compiler);
    if (view_type_is_simple(type))
        return is_plain_end && bytes_equal(name, rep_name.local) ? compile_end(compiler, type, way) : NULL;
    if (view_type_is_keyed(type))
        return compile_elements(compiler, type, step, way);
    if (type->kind == P_KIND_ARRAY && bytes_equal(name, length_name.local))
        return is_plain_end ? compile_end(compiler, &length_type, way) : NULL;
    if (!member)
        return NULL;
    if (type->kind == P_KIND_ARRAY)
        return compile_elements(compiler, type, step, way);
    Route *rest = compile_member(compiler, member->type, step, 0, way);
    return type->kind == P_KIND_UNION ? branching(compiler, member, rest, nothing(compiler))
                                      : shifted(rest, member->layout->rep_offset);
}

static Route *compile_path(Compiler *compiler, const Expr *expr, const Variable *start, const ViewType *type,
                           Way way) {
    ChildPath path;
    if (!child_path_of(way.wants_values ? without_atomize(expr) : expr, &path) || path.start != start)
        return NULL;
    way.steps = path.steps;
    way.count = path.count;
    return compile_from(compiler, type, way);
}

static Route *compile_test(Compiler *compiler, const Expr *expr, const Variable *start,
                           const ViewType *type) {
    const uint32_t side = path_side(expr);
    const Expr *constant = expr->operands[1 - side];
    const bool needs_one = expr->kind != EXPR_GENERAL_COMPARE;
    if (constant->kind != EXPR_CONSTANT || (needs_one && constant->constant.count != 1) ||
        expr->statics->module->default_collation)
        return NULL;
    ValueTest test = {search_of(expr), COMPARE_EQ, constant->constant, compiler->implicit_zone};
    if (is_comparison(expr))
        test.comparison = side ? comparison_mirrored(expr->comparison) : expr->comparison;
    return compile_path(compiler, expr->operands[side], start, type,
                        (Way){.wants_values = true, .test = &test, .needs_one = needs_one});
}

static Route *compile_condition(Compiler *compiler, const Expr *expr, const Variable *start,
                                const ViewType *type) {
    if (is_comparison(expr) || search_of(expr) != ROUTE_NOTHING)
        return compile_test(compiler, expr, start, type);
    if (expr->kind == EXPR_AND || expr->kind == EXPR_OR) {
        const Route *left = compile_condition(compiler, expr->operands[0], start, type);
        const Route *right = left ? compile_condition(compiler, expr->operands[1], start, type) : NULL;
        return right ? route_new(compiler->arena, expr->kind == EXPR_AND ? ROUTE_AND : ROUTE_OR, left, right)
                     : NULL;
    }
    if (!tests_its_operand(expr))
        return compile_path(compiler, expr, start, type, (Way){0});
    const bool counts_items = expr_calls(expr, "exists") || expr_calls(expr, "empty");
    Route *route = counts_items ? compile_path(compiler, expr->operands[0], start, type, (Way){0})
                                : compile_condition(compiler, expr->operands[0], start, type);
    return route && (expr_calls(expr, "not") || expr_calls(expr, "empty"))
               ? route_new(compiler->arena, ROUTE_NOT, route, NULL)
               : route;
}

const Route *route_compile(const Expr *expr, RouteGoal goal, const ViewType *type, int32_t implicit_zone,
                           Arena *arena) {
    Compiler compiler = {arena, implicit_zone};
    const Variable *start;
    if (!route_start(expr, &start))
        return NULL;
    const ArenaMark mark = arena_mark(arena);
    const Route *route = goal == GOAL_VALUES
                             ? compile_path(&compiler, expr, start, type, (Way){.wants_values = true})
                             : compile_condition(&compiler, expr, start, type);
    if (!route)
        arena_rewind(arena, mark);
    return route;
}
