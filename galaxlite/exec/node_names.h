/* node_names.h: the names that constructors give their nodes, evaluated and checked. */
#ifndef GALAXLITE_EXEC_NODE_NAMES_H
#define GALAXLITE_EXEC_NODE_NAMES_H

#include "galaxlite/exec/operators.h"

/* Of an element or an attribute; NULL on failure. */
const QName *constructor_name(const Expr *constructor, const Scope *scope, Error *err);

bool constructor_target(const Expr *instruction, const Scope *scope, Bytes *target, Error *err);
bool constructor_binding(const Expr *constructor, const Scope *scope, NamespaceBinding *binding, Error *err);

#endif
