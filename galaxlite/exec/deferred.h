/* deferred.h: errors as values.
 *
 * An operator that evaluates something ahead of need keeps its error in an item, and raises it only where the
 * plain evaluation would have met it. A query never sees such an item. */
#ifndef GALAXLITE_EXEC_DEFERRED_H
#define GALAXLITE_EXEC_DEFERRED_H

#include "galaxlite/exec/eval.h"

static inline Item deferred_error(const Error *error, Arena *arena) {
    return (Item){.type = TYPE_ERROR,
                  .text = arena_copy_bytes(arena, (Bytes){(const char *)error, sizeof *error})};
}

/* Fails if the item is a deferred error. */
static inline bool deferred_check(const Item *item, Error *err) {
    if (item->type == TYPE_ERROR)
        memcpy(err, item->text.data, sizeof *err);
    return item->type != TYPE_ERROR;
}

/* For an EXPR_NATIVE whose operand has either a value or one deferred error. A second operand stands in for
 * an empty value. */
extern const ExprOps deferred_ops;

/* For an EXPR_NATIVE that tests its operand ahead of need, and counts an error as true. */
extern const ExprOps unless_false_ops;

#endif
