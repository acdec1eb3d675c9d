/* keys.h: the names that the elements of a keyed array take from the data.
 *
 * A key that is an XML name is its own name. In any other, the white space around it and the unfit
 * characters at its end are dropped, and each run of the remaining unfit ones becomes an underscore. One
 * more is put before a name that cannot start as it does, and after `pd`.
 */
#ifndef PADX_KEYS_H
#define PADX_KEYS_H

#include "base/ascii.h"
#include "padx/node.h"

/* The key of an element, as the data has it. */
static inline Pstring value_key(const Value *array, uint64_t index) {
    const Ptype *element = array->type->members->type->layout;
    const char *elements = ((const Parray_rep *)array->rep)->elts;
    return *(const Pstring *)(elements + index * element->rep_size + element->key->rep_offset);
}

/* The same as valid text. */
Bytes value_key_text(const Value *array, uint64_t index, Arena *arena);

Bytes key_name(Pstring key, Arena *arena); /* It may point into the key. */
const QName *key_qname(Pstring key, Arena *arena);
bool key_may_give(Bytes name); /* Whether any key has this name. */

bool key_converts_to(Pstring key, Bytes name);

/* Most keys are told from a name by their first letter, or are that name; only `pd` is not its own. */
static inline bool key_has_name(Pstring key, Bytes name) {
    if (key.len && key.str[0] != name.data[0] && ascii_is_letter(key.str[0]))
        return false;
    return (name.length > 2 && bytes_equal((Bytes){key.str, key.len}, name)) || key_converts_to(key, name);
}

#endif
