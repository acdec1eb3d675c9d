/* uri.h: URI references, as RFC 3986 defines them. Characters outside ASCII pass as they are. */
#ifndef GALAXLITE_XDM_URI_H
#define GALAXLITE_XDM_URI_H

#include "base/buffer.h"

/* Slices of the reference, with their delimiters ("http:", "//host", "?a", "#b"); a missing part is empty. */
typedef struct UriParts {
    Bytes scheme, authority, path, query, fragment;
} UriParts;

UriParts uri_split(Bytes reference);

static inline bool uri_has_scheme(Bytes reference) { return uri_split(reference).scheme.length > 0; }

/* False for a broken %-escape, a second #, or a colon in a first segment that is no scheme. */
bool uri_is_valid(Bytes reference);

/* The reference itself when it has a scheme or the base is empty. */
Bytes uri_resolve(Bytes reference, Bytes base, Arena *arena);

/* Writes as %XX each byte that is neither an ASCII letter or digit nor among `kept`. */
Bytes uri_escape(Bytes text, const char *kept, Arena *arena);
Bytes uri_unescape(Bytes text, Arena *arena); /* A NUL follows the result, which may not be UTF-8. */

#endif
