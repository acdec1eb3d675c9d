/* collation.h: ways to compare strings. NULL stands for the codepoint collation throughout. */
#ifndef GALAXLITE_XDM_COLLATION_H
#define GALAXLITE_XDM_COLLATION_H

#include "galaxlite/xdm/atomic.h"

/* False when the URI, taken relative to `base_uri`, names no collation that we have. */
bool collation_find(Bytes uri, Bytes base_uri, Arena *arena, const Collation **collation);

int collation_compare(const Collation *collation, Bytes a, Bytes b);

/* Bytes that compare, as bytes, the way the text does under the collation. */
Bytes collation_key(const Collation *collation, Bytes text, Arena *arena);

#endif
