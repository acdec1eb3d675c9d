/* resolve.h: from a query's text to the core language. All static errors are found here. */
#ifndef GALAXLITE_CORE_RESOLVE_H
#define GALAXLITE_CORE_RESOLVE_H

#include "galaxlite/galaxlite.h"

/* These fill a zeroed program. Its arena is the caller's to free, whether or not they succeed. */

bool resolve_query(const Host *host, const SourceText *text, Program *program, Error *err);

/* A program whose body gives the map that fn:load-xquery-module returns. It fails with that function's codes.
 */
bool resolve_library(const Host *host, const ModuleRequest *request, Program *program, Error *err);

/* An expression, or a reference to a function, as if it stood where `statics` applies in another program.
 * It uses that program's functions and global variables. */
bool resolve_expression_text(const Statics *statics, const SourceText *text, bool has_focus, Program *program,
                             Error *err);
bool resolve_function_name(const Statics *statics, const QName *name, uint32_t arity, Program *program,
                           Error *err);

/* Expands a name as a Host spells it. False if its prefix is unknown. */
bool host_name_expand(const char *written, const NamespaceScope *namespaces, QName *name);

#endif
