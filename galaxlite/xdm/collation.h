/* collation.h: ways to compare strings. NULL stands for the codepoint collation throughout. */
#ifndef GALAXLITE_XDM_COLLATION_H
#define GALAXLITE_XDM_COLLATION_H

#include "galaxlite/xdm/atomic.h"

#define COLLATION_CODEPOINT NAMESPACE_FN "/collation/codepoint"

/* False when the URI, taken relative to `base_uri`, names no collation that we have. */
bool collation_find(Bytes uri, Bytes base_uri, Arena *arena, const Collation **collation);

int collation_compare(const Collation *collation, Bytes a, Bytes b);

/* Bytes that compare, as bytes, the way the text does under the collation. */
Bytes collation_key(const Collation *collation, Bytes text, Arena *arena);

typedef enum Anchor { ANCHOR_NONE, ANCHOR_START, ANCHOR_END } Anchor;

/* By code point. Returns the offset, or BYTES_NOT_FOUND. */
static inline size_t find_anchored(Bytes text, Bytes part, Anchor anchor) {
    if (anchor == ANCHOR_START)
        return bytes_starts_with(text, part) ? 0 : BYTES_NOT_FOUND;
    if (anchor == ANCHOR_END)
        return bytes_ends_with(text, part) ? text.length - part.length : BYTES_NOT_FOUND;
    return bytes_find(text, part);
}

/* Finds the first slice of the text that equals the part. */
bool collation_search(const Collation *collation, Bytes text, Bytes part, Anchor anchor, Arena *arena,
                      Bytes *match);

#endif
