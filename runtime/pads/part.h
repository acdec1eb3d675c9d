/* part.h: a value's rep, parse descriptor and mask, walked together. Any of the three may be NULL. */
#ifndef PADS_PART_H
#define PADS_PART_H

#include "pads/type.h"

#include <stdbool.h>

typedef struct Part {
    const Ptype *type; /* NULL for a literal branch or a plain C value. */
    const char *rep, *pd, *mask;
} Part;

Part part_member(Part whole, const Pmember *member); /* Of a struct, union, option or alias. */
Part part_element(Part array, size_t index);
Part part_body(Part pointer);

const Pmember *part_branch(Part choice); /* Of a union or an option; NULL for none. */
size_t part_length(Part array);

/* Looks through aliases, pointers and options; false when the value is absent. */
bool part_unwrap(Part *part);

static inline bool part_is_damaged(Part part) {
    return part.pd && ((const Pbase_pd *)(const void *)part.pd)->nerr;
}

#endif
