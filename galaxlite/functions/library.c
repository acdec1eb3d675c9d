#include "galaxlite/functions/library.h"

/* clang-format off */
#define FAMILIES(FAMILY) \
    /* A line for each table, in alphabetical order: FAMILY(string_functions) */

/* clang-format on */

#define DECLARE(table) extern const Builtin table[];
#define LIST(table) table,

FAMILIES(DECLARE)

const Builtin *const builtin_families[] = {FAMILIES(LIST) NULL};
