/* key_codes.h: the keys of a join as 64-bit codes.
 *
 * Values that compare as equal get equal codes, and for an inequality a greater value never gets a lesser
 * code. So a code can rule an item out, and rule it in unless there is a tie. A value that would not compare
 * plainly, because of its type or a failing cast, is doubtful: it is left to the comparison itself. */
#ifndef GALAXLITE_EXEC_KEY_CODES_H
#define GALAXLITE_EXEC_KEY_CODES_H

#include "galaxlite/exec/run.h"

enum { CODE_DOUBTFUL = 0 };

typedef struct KeyCoder {
    const Expr *lookup;
    ItemType probe_domain; /* Of the probes that it serves. */
    ItemType domain;       /* The type that values are compared as. For untyped probes, the first key's. */
    bool has_floats, has_decimals;
} KeyCoder;

/* Both ends are included. */
typedef struct CodeRange {
    uint64_t first, last;
} CodeRange;

ItemType probe_domain(const Expr *lookup, const Item *probe);

static inline KeyCoder key_coder(const Expr *lookup, ItemType probes) {
    return (KeyCoder){lookup, probes, probes};
}

/* False for NaN, which matches nothing. */
bool key_code(KeyCoder *coder, const Item *key, const Scope *scope, uint64_t *code);

/* The codes of the keys that may equal the probe. False when it is doubtful or NaN. */
bool probe_ties(const KeyCoder *coder, const Item *probe, const Scope *scope, CodeRange *ties);

#endif
