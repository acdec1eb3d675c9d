/* The types of all expressions but paths, calls and FLWORs. */
#include "galaxlite/exec/source.h"
#include "galaxlite/types/operators.h"
#include "galaxlite/types/typer.h"

static StaticType type_operand(Typer *typer, Expr *expr, uint32_t index, StaticType focus) {
    return type_expr(typer, expr->operands[index], focus);
}

static StaticType atomized_operand(Typer *typer, Expr *expr, uint32_t index, StaticType focus) {
    return typer_atomize(typer, type_operand(typer, expr, index, focus), expr->operands[index]->span);
}

/* The union of the operands from `first` on. */
static StaticType type_operands(Typer *typer, Expr *expr, uint32_t first, StaticType focus) {
    StaticType all = {0};
    for (uint32_t i = first; i < expr->operand_count; i++)
        all = static_union(all, type_operand(typer, expr, i, focus), typer->arena);
    return all;
}

static void atomize_operands(Typer *typer, Expr *expr, uint32_t count, StaticType focus) {
    for (uint32_t i = 0; i < count; i++)
        atomized_operand(typer, expr, i, focus);
}

static StaticType type_constant(const Expr *expr) {
    StaticType type = {0};
    for (size_t i = 0; i < expr->constant.count; i++) {
        type.is_open |= !type_is_atomic(expr->constant.items[i].type);
        type.atomics |= type.is_open ? 0 : type_bit(expr->constant.items[i].type);
    }
    return type;
}

static StaticType type_global(const Typer *typer, const Global *global) {
    const TypedFunction *initializer = typer_function(typer, global->initializer);
    const StaticType type = initializer ? initializer->result : OPEN_TYPE;
    return global->is_external ? static_opened(type) : type;
}

static StaticType type_source(const ItemSource *source) {
    return source->shape ? (StaticType){.shapes = &source->shape, .shape_count = 1} : OPEN_TYPE;
}

static StaticType type_operator(Typer *typer, Expr *expr, StaticType focus) {
    const StaticType left = atomized_operand(typer, expr, 0, focus);
    const StaticType right = atomized_operand(typer, expr, 1, focus);
    StaticType result;
    Error mistake;
    if (!operator_type(expr, left, right, typer->arena, &result, &mistake))
        typer_report(typer, &mistake);
    return result;
}

static StaticType type_typeswitch(Typer *typer, Expr *expr, StaticType focus) {
    /* A case may be there for just some of the value's types, or for none, so it is not held to them. */
    const StaticType value = static_opened(type_operand(typer, expr, 0, focus));
    for (uint32_t i = 1; i < expr->operand_count; i++)
        typer_bind(typer, expr->operands[i]->type_case.variable, value);
    return type_operands(typer, expr, 1, focus);
}

static StaticType type_try(Typer *typer, Expr *expr, StaticType focus) {
    const bool reports = typer->reports;
    typer->reports = false;
    const StaticType body = type_operand(typer, expr, 0, focus);
    typer->reports = reports;
    return static_union(body, type_operands(typer, expr, 1, focus), typer->arena);
}

static StaticType type_catch(Typer *typer, Expr *expr, StaticType focus) {
    for (uint32_t i = 0; i < CATCH_VARIABLE_COUNT; i++)
        typer_bind(typer, expr->handler->variables[i], i == CATCH_VALUE ? typer->untracked : OPEN_TYPE);
    return type_operand(typer, expr, 0, focus);
}

static StaticType type_map(Typer *typer, Expr *expr, StaticType focus) {
    StaticType values = OPEN_TYPE;
    for (uint32_t i = 0; i < expr->operand_count; i += 2) {
        atomized_operand(typer, expr, i, focus);
        values = static_union(values, type_operand(typer, expr, i + 1, focus), typer->arena);
    }
    return values;
}

static StaticType type_element(Typer *typer, Expr *expr, StaticType focus) {
    const uint32_t first_content = expr->kind == EXPR_ELEMENT;
    atomize_operands(typer, expr, first_content, focus);
    static_use(type_operands(typer, expr, first_content, focus), SHAPE_CONTENT);
    return OPEN_TYPE;
}

StaticType type_expr(Typer *typer, Expr *expr, StaticType focus) {
    switch (expr->kind) {
    case EXPR_CONSTANT:
        return type_constant(expr);
    case EXPR_CONTEXT_ITEM:
        return focus;
    case EXPR_ROOT:
        return type_root(typer, focus);
    case EXPR_LOCAL:
        return typer->current->slots[expr->variable->slot];
    case EXPR_GLOBAL:
        return type_global(typer, expr->global);
    case EXPR_SOURCE:
        return type_source(expr->source);
    case EXPR_STEP:
        return type_step(typer, expr, focus);
    case EXPR_PATH:
        return type_path(typer, expr, focus);
    case EXPR_SIMPLE_MAP:
        return type_operand(typer, expr, 1, type_operand(typer, expr, 0, focus));
    case EXPR_FILTER: {
        const StaticType input = type_operand(typer, expr, 0, focus);
        type_operand(typer, expr, 1, input);
        return input;
    }
    case EXPR_SEQUENCE:
    case EXPR_UNION:
    case EXPR_INTERSECT:
    case EXPR_EXCEPT:
    case EXPR_TREAT:
    case EXPR_TYPE_CASE:
        return type_operands(typer, expr, 0, focus);
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_NODE_COMPARE:
    case EXPR_INSTANCE_OF:
        type_operands(typer, expr, 0, focus);
        return static_atomic(TYPE_BOOLEAN);
    case EXPR_VALUE_COMPARE:
    case EXPR_GENERAL_COMPARE:
    case EXPR_ARITHMETIC:
        return type_operator(typer, expr, focus);
    case EXPR_ATOMIZE:
        return atomized_operand(typer, expr, 0, focus);
    case EXPR_RANGE:
        atomize_operands(typer, expr, expr->operand_count, focus);
        return static_atomic(TYPE_INTEGER);
    case EXPR_CONCAT:
        atomize_operands(typer, expr, expr->operand_count, focus);
        return static_atomic(TYPE_STRING);
    case EXPR_CAST:
        atomized_operand(typer, expr, 0, focus);
        return expr->type->type < TYPE_NOTATION ? static_atomic(expr->type->type) : OPEN_TYPE;
    case EXPR_CASTABLE:
        atomized_operand(typer, expr, 0, focus);
        return static_atomic(TYPE_BOOLEAN);
    case EXPR_UNARY:
    case EXPR_ATTRIBUTE:
    case EXPR_PROCESSING_INSTRUCTION:
    case EXPR_NAMESPACE:
    case EXPR_TEXT:
    case EXPR_COMMENT:
        atomize_operands(typer, expr, expr->operand_count, focus);
        return OPEN_TYPE;
    case EXPR_ELEMENT:
    case EXPR_DOCUMENT:
        return type_element(typer, expr, focus);
    case EXPR_IF:
        type_operand(typer, expr, 0, focus);
        return type_operands(typer, expr, 1, focus);
    case EXPR_SWITCH:
        atomized_operand(typer, expr, 0, focus);
        return type_operands(typer, expr, 1, focus);
    case EXPR_SWITCH_CASE:
        atomize_operands(typer, expr, expr->operand_count - 1, focus);
        return type_operand(typer, expr, expr->operand_count - 1, focus);
    case EXPR_TYPESWITCH:
        return type_typeswitch(typer, expr, focus);
    case EXPR_TRY:
        return type_try(typer, expr, focus);
    case EXPR_CATCH:
        return type_catch(typer, expr, focus);
    case EXPR_SOME:
    case EXPR_EVERY:
        typer_bind(typer, expr->variable, type_operand(typer, expr, 0, focus));
        type_operand(typer, expr, 1, focus);
        return static_atomic(TYPE_BOOLEAN);
    case EXPR_FLWOR:
        return type_flwor(typer, expr, focus);
    case EXPR_CALL_BUILTIN:
    case EXPR_CALL_FUNCTION:
    case EXPR_CALL_DYNAMIC:
    case EXPR_PARTIAL:
    case EXPR_BUILTIN_ITEM:
    case EXPR_FUNCTION_ITEM:
        return type_call(typer, expr, focus);
    case EXPR_MAP:
        return type_map(typer, expr, focus);
    case EXPR_LOOKUP:
        if (expr->operand_count > 1)
            atomized_operand(typer, expr, 1, focus);
        return static_opened(type_operand(typer, expr, 0, focus));
    case EXPR_SQUARE_ARRAY:
    case EXPR_CURLY_ARRAY:
    case EXPR_PLACEHOLDER:
        return static_opened(type_operands(typer, expr, 0, focus));
    default:
        typer->typing->reaches_anything = true;
        return OPEN_TYPE;
    }
}
