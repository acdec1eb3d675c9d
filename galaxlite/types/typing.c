#include "galaxlite/types/typer.h"

#include <stdlib.h>

static int compare_functions(const void *a, const void *b) {
    const uintptr_t left = (uintptr_t)((const TypedFunction *)a)->function;
    const uintptr_t right = (uintptr_t)((const TypedFunction *)b)->function;
    return (left > right) - (left < right);
}

TypedFunction *typer_function(const Typer *typer, const Function *function) {
    const TypedFunction key = {.function = (Function *)function};
    return bsearch(&key, typer->functions, typer->function_count, sizeof key, compare_functions);
}

void typer_widen(Typer *typer, StaticType *type, StaticType more) {
    typer->has_grown |= static_widen(type, more, typer->arena);
}

void typer_bind(Typer *typer, const Variable *variable, StaticType type) {
    if (variable)
        typer_widen(typer, &typer->current->slots[variable->slot], type);
}

void typer_report(Typer *typer, const Error *mistake) {
    if (!typer->reports || typer->has_failed)
        return;
    *typer->err = *mistake;
    typer->has_failed = true;
}

StaticType typer_atomize(Typer *typer, StaticType type, Span span) {
    StaticType value = {.atomics = type.atomics, .is_open = type.is_open, .from_data = type.from_data};
    bool may_have_value = !static_is_only_shapes(type);
    static_use(type, SHAPE_ATOMIZED);
    for (uint32_t i = 0; i < type.shape_count; i++) {
        value.atomics |= type.shapes[i]->value_types;
        value.from_data = true;
        may_have_value |= !type.shapes[i]->no_value;
    }
    if (!may_have_value) {
        Error mistake;
        const Shape *shape = type.shapes[0];
        fail(&mistake, "FOTY0012", span, "%.*s %s",
             BYTES_ARG(shape->parent ? shape->name.local : BYTES("the document")), shape->no_value);
        typer_report(typer, &mistake);
    }
    return value;
}

StaticType typer_coerce(Typer *typer, StaticType type, const SequenceType *declared, Span span) {
    if (!type_is_atomizing(declared))
        return type;
    StaticType value = static_of_declared(declared);
    value.from_data = typer_atomize(typer, type, span).from_data;
    return value;
}

static void add_function(Typer *typer, Function *function) {
    if (!function || !function->body)
        return;
    const TypedFunction typed = {function, ARENA_ARRAY(typer->arena, StaticType, function->frame_size)};
    ARENA_APPEND(typer->arena, typer->functions, typer->function_count, typed);
}

static void type_function(Typer *typer, Function *function, StaticType focus) {
    if (!function || !function->body)
        return;
    TypedFunction *typed = typer_function(typer, function);
    typer->current = typed;
    StaticType result = type_expr(typer, function->body, focus);
    if (function->signature.result)
        result = typer_coerce(typer, result, function->signature.result, function->body->span);
    typer_widen(typer, &typed->result, result);
}

static void type_all(Typer *typer) {
    Program *program = typer->program;
    StaticType focus = OPEN_TYPE;
    if (program->context_item && program->context_item->initializer) {
        type_function(typer, program->context_item->initializer, OPEN_TYPE);
        focus = static_opened(typer->current->result);
    }
    for (uint32_t i = 0; i < program->global_count; i++)
        type_function(typer, program->globals[i]->initializer, focus);
    type_function(typer, &program->main, focus);
    const StaticType result = typer->current->result;
    typer->typing->result_shape =
        static_is_only_shapes(result) && result.shape_count == 1 ? result.shapes[0] : NULL;
    static_use(result,
               result.is_open ? typer->typing->result_uses | SHAPE_CONTENT : typer->typing->result_uses);
    for (uint32_t i = 0; i < program->function_count; i++)
        type_function(typer, program->functions[i], OPEN_TYPE);
    static_use(typer->untracked, SHAPE_CONTENT);
}

bool type_program(Program *program, Typing *typing, Error *err) {
    Arena arena = {0};
    Typer typer = {.program = program, .typing = typing, .arena = &arena, .untracked = OPEN_TYPE, .err = err};
    add_function(&typer, &program->main);
    add_function(&typer, program->context_item ? program->context_item->initializer : NULL);
    for (uint32_t i = 0; i < program->global_count; i++)
        add_function(&typer, program->globals[i]->initializer);
    for (uint32_t i = 0; i < program->function_count; i++)
        add_function(&typer, program->functions[i]);
    qsort(typer.functions, typer.function_count, sizeof *typer.functions, compare_functions);

    do {
        typer.has_grown = false;
        type_all(&typer);
    } while (typer.has_grown);
    typer.is_settled = typer.reports = true;
    type_all(&typer);
    arena_free(&arena);
    return !typer.has_failed;
}
