/* call.h: what the files that call functions share. */
#ifndef GALAXLITE_EXEC_CALL_H
#define GALAXLITE_EXEC_CALL_H

#include "galaxlite/exec/coerce.h"

/* A function that is written in XQuery, as an item. */
typedef struct Closure {
    FunctionItem item;
    const Function *function;
    const Seq *captured;
} Closure;

/* The `invoke` of every Closure. */
bool closure_invoke(const FunctionItem *closure, Run *run, const Seq *arguments, Seq *result, Error *err);

static inline Frame *frame_new(const Function *function, Run *run) {
    Frame *frame = arena_alloc(&run->arena, sizeof *frame + function->frame_size * sizeof(Seq));
    frame->size = function->frame_size;
    return frame;
}

static inline bool sequence_types_equal(const SequenceType *a, const SequenceType *b) {
    return a == b || (sequence_type_subsumes(a, b) && sequence_type_subsumes(b, a));
}

/* Makes a function, map or array into a function with this signature. */
bool function_coerce(Item *function, const Signature *signature, const char *role, Arena *arena, Error *err);

/* Sets PROPERTY_ENDS_IN_CALL, from the operands'. */
void mark_tail_calls(Expr *expr);

#endif
