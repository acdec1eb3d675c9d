/* serializer.h: writing a sequence by one of the standard output methods.
 *
 * Start, add each item, end, and in any case free. Items are written as they come, and a large node
 * is flushed as it is walked. The bytes are UTF-8, within the repertoire of the chosen encoding.
 */
#ifndef GALAXLITE_SERIALIZE_SERIALIZER_H
#define GALAXLITE_SERIALIZE_SERIALIZER_H

#include "galaxlite/serialize/output.h"
#include "galaxlite/serialize/parameters.h"

typedef struct Serializer Serializer;

/* It borrows both. NULL when the parameters contradict each other. */
Serializer *serializer_start(const Serialization *parameters, Output *out, Error *err);
bool serializer_add(Serializer *serializer, const Item *item, Error *err);
bool serializer_end(Serializer *serializer, Error *err);
void serializer_free(Serializer *serializer);

bool serialize_to_text(Seq items, const Serialization *parameters, Arena *arena, Bytes *text, Error *err);

#endif
