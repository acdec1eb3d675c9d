/* resources.h: what a query reads by URI. The host is asked first; failing that, only local files are opened.
 * Each resource is read once in an execution, and stays the same until its end. */
#ifndef GALAXLITE_FUNCTIONS_RESOURCES_H
#define GALAXLITE_FUNCTIONS_RESOURCES_H

#include "galaxlite/functions/builtin.h"

#include <stdio.h>

/* These take a URI reference as the query wrote it. */
bool resource_document(const Call *call, Bytes reference, Seq *document, Error *err);

/* The documents, or their URIs. The default collection has a reference with NULL data. A directory is the
 * collection of its *.xml files, or of those that match the pattern after "?select=". */
bool resource_collection(const Call *call, Bytes reference, bool as_uris, Seq *items, Error *err);

/* The encoding has NULL data if it was not given. The text may hold characters that XML does not allow. */
bool resource_text(const Call *call, Bytes reference, Bytes encoding, Bytes *text, Error *err);

/* For a text that is too large to keep, and is a local file that starts as plain UTF-8; otherwise NULL. */
FILE *resource_open_large_text(const Call *call, Bytes reference);

#endif
