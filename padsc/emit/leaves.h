/* leaves.h: what fast readers know of each base type.
 *
 * A type that is not listed is still read rightly, by its careful reader, and is never skipped by a search.
 */
#ifndef PADSC_EMIT_LEAVES_H
#define PADSC_EMIT_LEAVES_H

#include "padsc/emit/regex_tree.h"

typedef enum LeafTrait {
    LEAF_TEXT = 1,       /* Its quick reader takes text to be ASCII. */
    LEAF_INFALLIBLE = 2, /* Any bytes of its width are a value. */
    LEAF_CHEAP = 4,      /* It is one search for a byte. */
    LEAF_BLANKS = 8,     /* It takes leading white space when `blanks` is ok. */
    LEAF_SIZED = 16, /* Its rep's size limits its first argument: in bytes, or with LEAF_DIGITS in digits. */
    LEAF_DIGITS = 32
} LeafTrait;

typedef struct Leaf {
    const char *pattern; /* For base_is. */

    /* A call from pads/fast_values.h and its like, with the holes ${0} and ${1} for the arguments, ${rep}
     * for the pointer and size of an integer, and ${signed}. It may be NULL. */
    const char *quick;
    unsigned traits;
    const char *alphabet; /* The first and last byte of each range that it can consume; NULL for all. */

    /* Its width is (first argument + `extra`) / `divisor`. With no divisor it is `extra`, or when that is
     * negative the rep's size. */
    int extra, divisor;
    int largest; /* When not 0, `quick` needs a constant first argument from 1 to this, and a plain scale. */
} Leaf;

const Leaf *leaf_of(const TypeUse *use);
bool leaf_arguments_are_plain(const TypeUse *use); /* As `largest` and LEAF_SIZED demand. */

enum { NO_WIDTH = -1 };

int64_t leaf_width(const TypeUse *use);
bool leaf_may_consume(const Emitter *emitter, const TypeUse *use, uint8_t byte, int guard);

#endif
