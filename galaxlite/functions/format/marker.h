/* marker.h: the bracketed parts of a date picture, such as [MNn,3-3]. */
#ifndef GALAXLITE_FUNCTIONS_FORMAT_MARKER_H
#define GALAXLITE_FUNCTIONS_FORMAT_MARKER_H

#include "galaxlite/functions/format/numbering.h"
#include "galaxlite/xdm/item.h"

/* What is being formatted. */
typedef struct Moment {
    ItemType type;
    DateTime time;
    CivilTime civil;
    Bytes zone_name; /* May be empty. */
    bool is_spelled; /* Set once a marker has written English. */
} Moment;

/* The text is what stands between the brackets. */
bool marker_append(Buffer *out, Bytes text, Moment *moment, Arena *arena, Error *err);

#endif
