/* order_family.h: which atomic values can be put in order together.
 *
 * Sorts, fn:min and fn:max note the families that they meet and complain of a mixture only at the end, so
 * that the error does not depend on how the input was shared out. */
#ifndef GALAXLITE_EXEC_AGGREGATE_ORDER_FAMILY_H
#define GALAXLITE_EXEC_AGGREGATE_ORDER_FAMILY_H

#include "galaxlite/xdm/atomic.h"

typedef uint64_t OrderFamilies; /* For each family, the bit of the ItemType that stands for it. */

/* 0 for a type that has no order. */
static inline OrderFamilies order_family(ItemType type) {
    if (type_is_numeric(type))
        return UINT64_C(1) << TYPE_NUMERIC;
    if (type_is_textual(type))
        return UINT64_C(1) << TYPE_STRING;
    if ((type >= TYPE_G_YEAR_MONTH && type <= TYPE_DURATION) || type >= TYPE_QNAME)
        return 0;
    return UINT64_C(1) << (type == TYPE_DATE_TIME_STAMP ? TYPE_DATE_TIME : type);
}

/* Fails if there is more than one. */
static inline bool order_families_check(OrderFamilies families, const char *code, Span span, Error *err) {
    const OrderFamilies others = families & (families - 1);
    return !others ||
           fail(err, code, span, "values of type %s and %s cannot be compared",
                type_name((ItemType)__builtin_ctzll(families)), type_name((ItemType)__builtin_ctzll(others)));
}

#endif
