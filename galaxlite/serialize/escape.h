/* escape.h: writing characters: character maps, Unicode normalization, and each context's escapes. */
#ifndef GALAXLITE_SERIALIZE_ESCAPE_H
#define GALAXLITE_SERIALIZE_ESCAPE_H

#include "base/lanes.h"
#include "galaxlite/serialize/parameters.h"

typedef enum EscapeContext {
    ESCAPE_CONTENT,
    ESCAPE_ATTRIBUTE, /* Between double quotes. */
    ESCAPE_HTML_ATTRIBUTE,
    ESCAPE_JSON,   /* Between the quotes of a string. */
    ESCAPE_SCRIPT, /* Markup has no way to escape here. */
    ESCAPE_PLAIN,  /* Outside markup. */
    /* Character maps do not apply to the rest. */
    ESCAPE_CDATA,    /* Inside an open section. */
    ESCAPE_VERBATIM, /* Names, comments and instructions. */
} EscapeContext;

/* Flags the bytes that cannot simply be copied into a JSON string: all but printable ASCII, and two more. */
static inline Lanes special_in_json(Lanes bytes) {
    return (Lanes)(((Lanes)(bytes - ' ') > '~' - ' ') | (bytes == '"') | (bytes == '\\'));
}

bool escape_append(Buffer *out, Bytes text, EscapeContext context, const Serialization *parameters,
                   Error *err);

#endif
