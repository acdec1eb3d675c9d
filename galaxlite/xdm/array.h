/* array.h: immutable arrays. An array borrows its members. Threads may share arrays. */
#ifndef GALAXLITE_XDM_ARRAY_H
#define GALAXLITE_XDM_ARRAY_H

#include "galaxlite/xdm/item.h"

typedef struct ArrayRoom ArrayRoom;

struct Array {
    const Seq *members;
    size_t count;
    ArrayRoom *room; /* Spare places after the members, or NULL. */
};

const Array *array_new(const Seq *members, size_t count, Arena *arena); /* Borrows the list too. */
const Array *array_of_items(Seq items, Arena *arena);                   /* A member for each item. */

/* Constant time on average, as long as each result is the next to be appended to. */
const Array *array_append(const Array *array, Seq member, Arena *arena);
const Array *array_slice(const Array *array, size_t begin, size_t end, Arena *arena); /* Constant time. */

/* The position counts from 1. NULL, with FOAY0001, when there is no such member. */
const Seq *array_member(const Array *array, Int128 position, Error *err);

/* Adds the items, with each array among them replaced by its members at any depth. */
void array_flatten(Seq items, SeqBuilder *flat, Arena *arena);

#endif
