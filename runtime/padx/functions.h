/* functions.h: the padx: functions, and fn:doc for a pads: URI. */
#ifndef PADX_FUNCTIONS_H
#define PADX_FUNCTIONS_H

#include "galaxlite/galaxlite.h"
#include "galaxlite/types/typing.h"

extern const Builtin padx_functions[];
extern const NodeRule padx_node_rules[];

ResourceHook padx_find_document;

#endif
