/* coerce.h: the function conversion rules, worked out ahead for one required type. */
#ifndef GALAXLITE_EXEC_COERCE_H
#define GALAXLITE_EXEC_COERCE_H

#include "galaxlite/exec/operators.h"

typedef struct Coercion {
    const SequenceType *type;
    const char *role;  /* As for seq_coerce. */
    uint64_t accepted; /* A bit for each ItemType whose items pass as they are. */
    bool is_single;    /* The type allows at most one item. */
    bool atomizes;
} Coercion;

Coercion coercion_to(const SequenceType *type, const char *role);

static inline bool coercion_accepts(const Coercion *coercion, const Item *item) {
    return coercion->accepted >> item->type & 1;
}

/* What coercion_one does when the item that it found does not pass as it is. */
Found coercion_convert_found(const Coercion *coercion, const Expr *expr, const Scope *scope, Found found,
                             Item *item, Error *err);

/* For a coercion that `is_single`. */
static inline Found coercion_one(const Coercion *coercion, const Expr *expr, const Scope *scope, Item *item,
                                 Error *err) {
    const Found found =
        coercion->atomizes ? expr_one_to_atomize(expr, scope, item, err) : expr_one(expr, scope, item, err);
    if (found == FOUND_ONE && coercion_accepts(coercion, item))
        return found;
    return coercion_convert_found(coercion, expr, scope, found, item, err);
}

bool coercion_eval(const Coercion *coercion, const Expr *expr, const Scope *scope, Seq *value, Error *err);

/* Converts or checks items as they go by, for a type that allows many. Its forwarder's `expr` gives errors
 * their place. */
typedef struct TypedStream {
    Forwarder forwarder;
    const Coercion *coercion;
    bool converts; /* Otherwise this is `treat as`. */
    bool has_item;
} TypedStream;

TypedStream typed_stream(const Coercion *coercion, bool converts, const Expr *place, const Scope *scope,
                         Sink *downstream);
Flow typed_stream_end(const TypedStream *stream, Flow flow, Error *err); /* Takes what the producer gave. */

/* "ROLE must be TYPE, not ..." */
bool fail_mismatch(const char *code, const char *role, const SequenceType *type, Seq value, Run *run,
                   Error *err);

#endif
