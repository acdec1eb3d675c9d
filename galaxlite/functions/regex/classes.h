/* classes.h: XML Schema's named sets of characters, written as the inside of a PCRE2 class. Each
 * function returns false, and writes nothing, for a name that it does not know. */
#ifndef GALAXLITE_FUNCTIONS_REGEX_CLASSES_H
#define GALAXLITE_FUNCTIONS_REGEX_CLASSES_H

#include "base/buffer.h"

bool class_append_escape(Buffer *out, uint32_t letter);               /* The d of \d. */
bool class_append_property(Buffer *out, Bytes name, bool is_negated); /* The Lu of \p{Lu}. */
void class_append_range(Buffer *out, uint32_t first, uint32_t last);

bool unicode_block_find(Bytes name, uint32_t *first, uint32_t *last); /* The name has no blanks. */

#endif
