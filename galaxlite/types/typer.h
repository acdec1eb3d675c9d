/* typer.h: the typing's working state, for its own files.
 *
 * Each variable and function has one type, the union of all that may flow into it. The program is gone
 * over until none of them grows; only then are mistakes reported.
 */
#ifndef GALAXLITE_TYPES_TYPER_H
#define GALAXLITE_TYPES_TYPER_H

#include "galaxlite/types/static_type.h"
#include "galaxlite/types/typing.h"

typedef struct TypedFunction {
    Function *function;
    StaticType *slots;
    StaticType result;
} TypedFunction;

typedef struct Typer {
    Program *program;
    Typing *typing;
    Arena *arena;
    TypedFunction *functions; /* Ordered by the address of the function. */
    uint32_t function_count;
    TypedFunction *current;
    StaticType
        untracked; /* What passes through function items and errors, where it is not followed singly. */
    bool has_grown;
    bool is_settled;
    bool reports; /* Off inside `try`, and after the first mistake. */
    bool has_failed;
    Error *err;
} Typer;

StaticType type_expr(Typer *typer, Expr *expr, StaticType focus);
StaticType type_call(Typer *typer, Expr *expr,
                     StaticType focus); /* Of every kind of call and function item. */
StaticType type_flwor(Typer *typer, Expr *flwor, StaticType focus);
StaticType type_path(Typer *typer, Expr *path, StaticType focus);
StaticType type_step(Typer *typer, Expr *step, StaticType focus);
StaticType type_root(Typer *typer, StaticType nodes);

StaticType typer_atomize(Typer *typer, StaticType type, Span span);
StaticType typer_coerce(Typer *typer, StaticType type, const SequenceType *declared, Span span);
TypedFunction *typer_function(const Typer *typer, const Function *function);
void typer_widen(Typer *typer, StaticType *type, StaticType more);
void typer_bind(Typer *typer, const Variable *variable, StaticType type); /* The variable may be NULL. */
void typer_report(Typer *typer, const Error *mistake);

static inline bool type_is_atomizing(const SequenceType *type) {
    return type->occurrence != OCCURS_NEVER && type_is_atomic(type->type) && type->type != TYPE_ANY;
}

#endif
