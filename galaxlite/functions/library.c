#include "galaxlite/functions/library.h"

/* clang-format off */
#define FAMILIES(FAMILY) \
    FAMILY(accessor_functions) \
    FAMILY(aggregate_functions) \
    FAMILY(array_functions) \
    FAMILY(boolean_functions) \
    FAMILY(collated_functions) \
    FAMILY(date_functions) \
    FAMILY(deep_equal_functions) \
    FAMILY(diagnostic_functions) \
    FAMILY(distinct_value_functions) \
    FAMILY(dynamic_functions) \
    FAMILY(editing_functions) \
    FAMILY(external_functions) \
    FAMILY(format_date_functions) \
    FAMILY(format_integer_functions) \
    FAMILY(format_number_functions) \
    FAMILY(higher_order_functions) \
    FAMILY(id_functions) \
    FAMILY(ietf_date_functions) \
    FAMILY(json_functions) \
    FAMILY(map_functions) \
    FAMILY(math_functions) \
    FAMILY(module_functions) \
    FAMILY(node_functions) \
    FAMILY(numeric_functions) \
    FAMILY(qname_functions) \
    FAMILY(random_functions) \
    FAMILY(regex_functions) \
    FAMILY(reverse_functions) \
    FAMILY(slice_functions) \
    FAMILY(sort_functions) \
    FAMILY(string_functions) \
    FAMILY(unicode_functions) \
    FAMILY(uri_functions) \
    FAMILY(xml_text_functions) \
    FAMILY(xml_to_json_functions) \
    /* A line for each table, in alphabetical order. */
/* clang-format on */

#define DECLARE(table) extern const Builtin table[];
#define LIST(table) table,

FAMILIES(DECLARE)

const Builtin *const builtin_families[] = {FAMILIES(LIST) NULL};
