#include "galaxlite/xdm/file_uri.h"

#include "base/ascii.h"
#include "galaxlite/xdm/uri.h"

#include <limits.h>
#include <unistd.h>

Bytes file_uri_of(const char *path, Arena *arena) {
    char directory[PATH_MAX];
    if (path[0] != '/' && getcwd(directory, sizeof directory))
        path = arena_printf(arena, "%s/%s", directory, path);
    while (path[0] == '/' && path[1] == '/')
        path++;
    return uri_resolve(uri_escape(bytes_of(path), "/-._~!$&'()*+,;=:@", arena), BYTES("file:///"), arena);
}

const char *file_uri_path(Bytes uri, Arena *arena) {
    const UriParts parts = uri_split(uri);
    if ((parts.scheme.length && !ascii_equal_ignoring_case(parts.scheme, BYTES("file:"))) ||
        (parts.authority.length > 2 && !bytes_is(parts.authority, "//localhost")) || parts.query.length)
        return NULL;
    const Bytes path = uri_unescape(parts.path, arena);
    if (strlen(path.data) != path.length)
        return NULL;
    return bytes_is(path, "-") ? "./-" : path.data;
}
