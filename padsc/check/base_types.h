/* base_types.h: the types that the runtime reads itself.
 *
 * The reader of a base type is `NAME_read(pads, mask, pd, rep, arguments...)`, where the mask is a
 * Pbase_m and the pd a Pbase_pd.
 */
#ifndef PADSC_CHECK_BASE_TYPES_H
#define PADSC_CHECK_BASE_TYPES_H

#include "base/arena.h"
#include "pads/type.h"

typedef enum BaseCharset { CHARSET_AMBIENT, CHARSET_ASCII, CHARSET_EBCDIC } BaseCharset;

typedef struct BaseType {
    const char *name; /* "Pa_uint16_FW" */
    const char *stem; /* Without the character set: "Puint16_FW". */
    BaseCharset charset;
    /* A letter each: c a character, n a number, r a regex, R a Pregexp_t *, f a time format, z a zone, p a
     * picture. */
    const char *parameters;
    const char *rep; /* Its C type. */
    uint32_t rep_size;
    Pvalue_kind value_kind; /* But see type_use_value_kind. */
} BaseType;

typedef struct BaseTypes {
    BaseType *items;
    size_t count;
} BaseTypes;

BaseTypes base_types_list(Arena *arena);

/* The local name of the XML Schema type that shows such a value: "unsignedInt". */
const char *base_schema_type(Pvalue_kind kind, uint32_t rep_size);

#endif
