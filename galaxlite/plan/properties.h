/* properties.h: what is known of an expression before it runs.
 *
 * A guarantee holds of every value that the expression can have; its absence says nothing. A dependency
 * is set whenever it may apply.
 */
#ifndef GALAXLITE_PLAN_PROPERTIES_H
#define GALAXLITE_PLAN_PROPERTIES_H

#include "galaxlite/core/program.h"

typedef enum Property {
    /* Guarantees. */
    PROPERTY_AT_MOST_ONE = 1 << 0,
    PROPERTY_AT_LEAST_ONE = 1 << 1,
    PROPERTY_ORDERED = 1 << 2,  /* Its nodes are in document order, without duplicates. */
    PROPERTY_DISJOINT = 1 << 3, /* None of its nodes contains another. */
    PROPERTY_NODES = 1 << 4,    /* Every item is a node. */
    PROPERTY_ATOMIC = 1 << 5,
    PROPERTY_NEVER_NUMERIC = 1 << 6,
    PROPERTY_BOOLEAN = 1 << 7,
    PROPERTY_IN_SUBTREE = 1 << 8, /* Every item is the context node, or lies below it. */

    /* Dependencies. */
    PROPERTY_USES_ITEM = 1 << 16,
    PROPERTY_USES_POSITION = 1 << 17,
    PROPERTY_USES_LAST = 1 << 18,
    PROPERTY_MAKES_NODES = 1 << 19, /* Two evaluations may give nodes of different identity. */
    PROPERTY_HAS_EFFECTS = 1 << 20,
    PROPERTY_READS_LARGE_SOURCE = 1 << 21,

    /* From exec_prepare: it may end by calling a function that is written in XQuery. */
    PROPERTY_ENDS_IN_CALL = 1 << 22,

    PROPERTY_EXACTLY_ONE = PROPERTY_AT_MOST_ONE | PROPERTY_AT_LEAST_ONE,
    PROPERTY_GUARANTEES = (1 << 16) - 1,
    PROPERTY_USES_FOCUS = PROPERTY_USES_ITEM | PROPERTY_USES_POSITION | PROPERTY_USES_LAST,
} Property;

static inline bool expr_is(const Expr *expr, uint32_t all) { return (expr->properties & all) == all; }
static inline bool expr_may(const Expr *expr, uint32_t any) { return (expr->properties & any) != 0; }

/* Whether a predicate's outcome may depend on where the item stands in its sequence. */
static inline bool predicate_is_positional(const Expr *predicate) {
    return !expr_is(predicate, PROPERTY_NEVER_NUMERIC) ||
           expr_may(predicate, PROPERTY_USES_POSITION | PROPERTY_USES_LAST);
}

/* Whether it is a large source, or plain steps from one: better read again than kept. */
bool expr_names_large_source(const Expr *expr);

/* Whether evaluating `right` for each item of `left` gives nodes in document order, with no sort. */
bool mapping_is_ordered(const Expr *left, const Expr *right);

/* Sets the properties of every expression and variable. An EXPR_NATIVE keeps those that its maker gave it,
 * and gains the dependencies of its operands. */
void properties_infer(Program *program);

void properties_infer_tree(Expr *expr); /* Of one expression and all below it, after a rewrite. */
void properties_update(Expr *expr);     /* Of one node, from those of its operands. */

#endif
