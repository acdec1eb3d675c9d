#include "galaxlite/functions/library.h"

/* clang-format off */
#define FAMILIES(FAMILY) \
    FAMILY(aggregate_functions) \
    FAMILY(collated_functions) \
    FAMILY(date_functions) \
    FAMILY(distinct_value_functions) \
    FAMILY(dynamic_functions) \
    FAMILY(format_date_functions) \
    FAMILY(format_integer_functions) \
    FAMILY(format_number_functions) \
    FAMILY(ietf_date_functions) \
    FAMILY(math_functions) \
    FAMILY(numeric_functions) \
    FAMILY(random_functions) \
    FAMILY(regex_functions) \
    FAMILY(reverse_functions) \
    FAMILY(slice_functions) \
    FAMILY(string_functions) \
    FAMILY(unicode_functions) \
    FAMILY(uri_functions) \
    /* A line for each table, in alphabetical order. */
/* clang-format on */

#define DECLARE(table) extern const Builtin table[];
#define LIST(table) table,

FAMILIES(DECLARE)

const Builtin *const builtin_families[] = {FAMILIES(LIST) NULL};
