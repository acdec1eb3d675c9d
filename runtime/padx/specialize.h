/* specialize.h: the rewrites that put a query on the tuned path. */
#ifndef PADX_SPECIALIZE_H
#define PADX_SPECIALIZE_H

#include "galaxlite/core/program.h"
#include "padx/routed.h"
#include "padx/shapes.h"

/* Turns the path from `documents` down to the elements of the main array into a use of `records`, which
 * can be scanned on several threads. */
void specialize_record_paths(Program *program, const ItemSource *documents, const ItemSource *records,
                             const Outline *outline, uint32_t document_count);

/* Replaces paths and conditions by routes. It is the last rewrite, since routes name variables. */
void specialize_routes(Program *program, const Router *router);

#endif
