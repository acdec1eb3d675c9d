/* builtin.h: functions written in C. Each family's file has a table of them; library.c lists the tables. */
#ifndef GALAXLITE_FUNCTIONS_BUILTIN_H
#define GALAXLITE_FUNCTIONS_BUILTIN_H

#include "galaxlite/exec/eval.h"

typedef struct Call {
    const Seq *arguments; /* Already converted to the parameters' types. */
    uint32_t count;
    Arena *arena; /* The run's. */
    const Scope *scope;
    const Statics *statics;
    const Builtin *builtin;
} Call;

/* An error needs no place; the evaluator adds the call's. */
typedef bool BuiltinBody(const Call *call, Seq *result, Error *err);

typedef enum BuiltinTrait {
    /* Called with one argument fewer than `least_arity`, it gets the context item as its last; or, with
     * the second trait, the context item's string value. */
    BUILTIN_DEFAULTS_TO_CONTEXT = 1 << 0,
    BUILTIN_DEFAULTS_TO_CONTEXT_STRING = 1 << 1,
    BUILTIN_USES_FOCUS = 1 << 2,  /* It reads the scope's item, position or size itself. */
    BUILTIN_HAS_EFFECTS = 1 << 3, /* Calls are not moved, merged or run on workers: fn:trace. */
    BUILTIN_MAKES_NODES = 1 << 4, /* Each call returns new nodes. */
    BUILTIN_VARIADIC = 1 << 5,    /* The last parameter repeats. */
} BuiltinTrait;

struct Builtin {
    const char *name;      /* With a predeclared prefix: "fn:substring". */
    const char *signature; /* At the greatest arity: "(xs:string?, xs:double, xs:double) as xs:string". */
    uint32_t least_arity;
    BuiltinBody *body;
    uint32_t traits;
    intptr_t variant; /* For a body that serves several functions. */

    /* Optional: runs a static call in place of `body`, from its unevaluated operands, and so can
     * stream them or stop early. */
    const ExprOps *ops;
};

static inline bool return_item(const Call *call, Item item, Seq *result) {
    *result = seq_of(call->arena, item);
    return true;
}

/* Returns the buffer's text as a string, and frees the buffer. */
static inline bool return_buffer(const Call *call, Buffer *text, Seq *result) {
    return return_item(call, item_string(buffer_finish(text, call->arena)), result);
}

static inline bool return_empty(Seq *result) {
    *result = EMPTY_SEQ;
    return true;
}

/* NULL when the argument is empty or was left out. */
static inline const Item *optional_argument(const Call *call, uint32_t index) {
    return index < call->count && call->arguments[index].count ? call->arguments[index].items : NULL;
}

/* Of an xs:string? parameter; the empty sequence gives the empty string. */
static inline Bytes text_argument(const Call *call, uint32_t index) {
    const Item *item = optional_argument(call, index);
    return item ? item->text : BYTES("");
}

/* The collation that the argument names, or the default one when it was left out. */
bool comparer_argument(const Call *call, uint32_t index, Comparer *comparer, Error *err);

#endif
