/* file_uri.h: between paths and the URIs of local files, which are all that the engine opens. */
#ifndef GALAXLITE_XDM_FILE_URI_H
#define GALAXLITE_XDM_FILE_URI_H

#include "base/arena.h"

/* Absolute, by the working directory. It ends in a slash if the path does. */
Bytes file_uri_of(const char *path, Arena *arena);

/* For a file: URI of this machine, or a reference with no scheme. Otherwise NULL. */
const char *file_uri_path(Bytes uri, Arena *arena);

#endif
