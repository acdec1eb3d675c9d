/* qname.h: expanded names, and the namespaces that the engine knows. */
#ifndef GALAXLITE_XDM_QNAME_H
#define GALAXLITE_XDM_QNAME_H

#include "base/arena.h"

#define NAMESPACE_XML "http://www.w3.org/XML/1998/namespace"
#define NAMESPACE_XMLNS "http://www.w3.org/2000/xmlns/"
#define NAMESPACE_XS "http://www.w3.org/2001/XMLSchema"
#define NAMESPACE_XSI "http://www.w3.org/2001/XMLSchema-instance"
#define NAMESPACE_FN "http://www.w3.org/2005/xpath-functions"
#define NAMESPACE_MATH NAMESPACE_FN "/math"
#define NAMESPACE_MAP NAMESPACE_FN "/map"
#define NAMESPACE_ARRAY NAMESPACE_FN "/array"
#define NAMESPACE_ERR "http://www.w3.org/2005/xqt-errors"
#define NAMESPACE_LOCAL "http://www.w3.org/2005/xquery-local-functions"
#define NAMESPACE_OUTPUT "http://www.w3.org/2010/xslt-xquery-serialization"

typedef struct QName {
    Bytes uri, prefix, local;
} QName;

/* An empty prefix stands for the default namespace; an empty URI removes a binding. */
typedef struct NamespaceBinding {
    Bytes prefix, uri;
} NamespaceBinding;

static inline bool qname_equal(const QName *a, const QName *b) {
    return a == b || (bytes_equal(a->local, b->local) && bytes_equal(a->uri, b->uri));
}

/* With its prefix, for a message. */
static inline const char *qname_text(const QName *name, Arena *arena) {
    return arena_printf(arena, "%.*s%s%.*s", BYTES_ARG(name->prefix), name->prefix.length ? ":" : "",
                        BYTES_ARG(name->local));
}

#endif
