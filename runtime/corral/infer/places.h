/* places.h: where columns start, in lines that have no separator. */
#ifndef CORRAL_INFER_PLACES_H
#define CORRAL_INFER_PLACES_H

#include "corral/infer/term.h"

/* Of a column, in bytes from the start of the line. */
typedef struct Extent {
    size_t begin, end;
} Extent;

typedef struct Extents {
    Extent *items;
    size_t count;
} Extents;

Bytes text_within(Bytes line, Extent extent); /* As much of it as the line has. */
Column column_within(Learner *learner, Column lines, Extent extent);

/* The stretches of text between gutters, which are blank in all lines and in the header, if there is one. */
Extents find_aligned_columns(Learner *learner, Column lines, Bytes header, size_t longest);

/* Parts a stretch where digits, signs, letters and padding take turns, and around dates. */
Extents find_packed_columns(Learner *learner, Column lines, Extent stretch);

#endif
