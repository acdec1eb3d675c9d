/* sequence_type.h: the types that a query writes after `as`, `instance of` and the like. */
#ifndef GALAXLITE_CORE_SEQUENCE_TYPE_H
#define GALAXLITE_CORE_SEQUENCE_TYPE_H

#include "galaxlite/xdm/node.h"

typedef enum Occurrence {
    OCCURS_NEVER,
    OCCURS_ONCE,
    OCCURS_OPTIONAL,
    OCCURS_ANY,
    OCCURS_AT_LEAST_ONCE
} Occurrence;

typedef struct SequenceType SequenceType;

typedef struct Signature {
    uint32_t arity;
    const SequenceType *const *parameters; /* No entry is NULL, nor is the result. */
    const SequenceType *result;
} Signature;

struct SequenceType {
    Occurrence occurrence;
    ItemType type;              /* TYPE_ANY stands for item(). */
    NodeTest node;              /* Of TYPE_NODE. */
    const Signature *signature; /* Of TYPE_FUNCTION; NULL for function(*). */
    ItemType key;               /* Of TYPE_MAP, when it has `member`. */
    const SequenceType *member; /* A map's values or an array's members; NULL for map(*) and array(*). */
};

extern const SequenceType any_sequence_type; /* item()* */

static inline bool type_is_any_sequence(const SequenceType *type) {
    return type->type == TYPE_ANY && type->occurrence == OCCURS_ANY;
}

static inline bool type_allows_many(const SequenceType *type) {
    return type->occurrence == OCCURS_ANY || type->occurrence == OCCURS_AT_LEAST_ONCE;
}

bool item_matches(const Item *item, const SequenceType *type, Arena *arena); /* Ignores the occurrence. */
bool sequence_matches(Seq value, const SequenceType *type, Arena *arena);
bool sequence_type_subsumes(const SequenceType *general, const SequenceType *specific);
void sequence_type_append(Buffer *out, const SequenceType *type);

#endif
