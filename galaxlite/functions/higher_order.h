/* higher_order.h: what the functions on sequences, maps and arrays share in calling a function item. */
#ifndef GALAXLITE_FUNCTIONS_HIGHER_ORDER_H
#define GALAXLITE_FUNCTIONS_HIGHER_ORDER_H

#include "galaxlite/functions/builtin.h"

/* These call the function that is the call's last argument. */
static inline bool call_with_one(const Call *call, Seq argument, Seq *result, Error *err) {
    return function_call(call->arguments[call->count - 1].items, call->scope->run, &argument, 1, result, err);
}

static inline bool call_with_two(const Call *call, Seq first, Seq second, Seq *result, Error *err) {
    return function_call(call->arguments[call->count - 1].items, call->scope->run,
                         (const Seq[]){first, second}, 2, result, err);
}

/* For a function that has been coerced to return an xs:boolean. What the call allocates is released. */
Truth predicate_holds(const Item *predicate, Run *run, Seq argument, Error *err);

typedef enum FoldDirection { FOLD_LEFT, FOLD_RIGHT } FoldDirection;

/* The start and the function are arguments 2 and 3, and the direction is the variant. */
bool fold_values(const Call *call, const Seq *values, size_t count, Seq *result, Error *err);

extern const ExprOps fold_left_ops;

#endif
