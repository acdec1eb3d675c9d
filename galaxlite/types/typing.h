/* typing.h: typing a query against the schemas of its sources, before any data is read.
 *
 * The typing is optimistic. It refuses what can never work, such as a path that the schema cannot contain
 * or a timestamp compared with a string, and accepts what might. On the way it marks, in each Shape, all
 * that the query may use of it, so that a source need not produce the rest.
 */
#ifndef GALAXLITE_TYPES_TYPING_H
#define GALAXLITE_TYPES_TYPING_H

#include "galaxlite/core/program.h"
#include "galaxlite/types/shape.h"

typedef enum NodeOutcome {
    GIVES_DECLARED,  /* None of the nodes that it is given. */
    GIVES_ARGUMENTS, /* Some of the items that it is given. */
    GIVES_VALUES,    /* Some of their atomized values. */
    GIVES_ROOTS,
    GIVES_DESCENDANTS, /* Nodes at or below them. */
    GIVES_ANYTHING,    /* It can reach every source, whatever it is given. */
} NodeOutcome;

/* What a built-in function does with the nodes in its parameters that are not atomic. With no rule, it
 * may look at all their content and return them. */
typedef struct NodeRule {
    const char *function;
    uint32_t uses; /* ShapeUse */
    NodeOutcome outcome;
} NodeRule;

typedef struct Typing {
    const NodeRule *host_rules; /* Ends with a zeroed entry. */
    uint32_t result_uses;       /* What the caller will do with the result's nodes. */
    bool expands_paths;         /* Rewrites `//name` as child steps where the schema has one way there. */

    bool reaches_anything; /* Set by the typing: the marks cannot be relied on. */
    uint32_t
        untyped_uses; /* And what the rules of the called functions may do to nodes that have no shape. */
    const Shape *result_shape; /* And that of all the result's items, if they have the same one. */
} Typing;

bool type_program(Program *program, Typing *typing, Error *err);

#endif
