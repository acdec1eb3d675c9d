/* library.h: the registry of built-in functions. */
#ifndef GALAXLITE_FUNCTIONS_LIBRARY_H
#define GALAXLITE_FUNCTIONS_LIBRARY_H

#include "galaxlite/functions/builtin.h"

/* One table for each family's file, ending with a zeroed entry. The list ends with NULL. */
extern const Builtin *const builtin_families[];

#endif
