/* The order and equality of atomic values. */
#include "galaxlite/xdm/atomic.h"

#include "galaxlite/xdm/binary.h"
#include "galaxlite/xdm/collation.h"
#include "galaxlite/xdm/loose.h"
#include "galaxlite/xdm/temporal.h"

#include <math.h>

/* How two types compare. */
typedef enum Relation { RELATION_NONE, RELATION_EQUALITY, RELATION_ORDER } Relation;

static Order order_of(Int128 a, Int128 b) { return (Order)((a > b) - (a < b)); }

static Order order_of_doubles(double a, double b) {
    return a < b ? ORDER_LESS : a > b ? ORDER_GREATER : a == b ? ORDER_EQUAL : ORDER_NONE;
}

static Order order_of_numbers(const Item *a, const Item *b) {
    if (a->type == TYPE_DOUBLE || b->type == TYPE_DOUBLE)
        return order_of_doubles(atomic_to_double(a), atomic_to_double(b));
    if (a->type == TYPE_FLOAT || b->type == TYPE_FLOAT)
        return order_of_doubles(atomic_to_float(a), atomic_to_float(b));
    return a->scale == b->scale ? order_of(a->integer, b->integer)
                                : (Order)decimal_compare(decimal_of(a), decimal_of(b));
}

static Order order_of_instants(DateTime a, DateTime b, int32_t implicit_zone) {
    const Order order = order_of(temporal_instant(a, implicit_zone), temporal_instant(b, implicit_zone));
    return order != ORDER_EQUAL ? order : order_of(a.nanos, b.nanos);
}

static Order order_of_durations(Duration a, Duration b) {
    return a.months != b.months ? order_of(a.months, b.months)
                                : order_of(duration_nanos(a), duration_nanos(b));
}

static Relation relate(const Item *a, const Item *b, Comparer comparer, Order *order) {
    if (type_is_numeric(a->type) && type_is_numeric(b->type)) {
        *order = order_of_numbers(a, b);
    } else if (type_is_textual(a->type) && type_is_textual(b->type)) {
        *order = order_of(collation_compare(comparer.collation, a->text, b->text), 0);
    } else if (type_is_duration(a->type) && type_is_duration(b->type)) {
        *order = order_of_durations(a->duration, b->duration);
        return a->type == b->type && a->type != TYPE_DURATION ? RELATION_ORDER : RELATION_EQUALITY;
    } else if (a->type != b->type && type_primitive(a->type) != type_primitive(b->type)) {
        return RELATION_NONE;
    } else if (type_is_temporal(a->type)) {
        *order = order_of_instants(a->time, b->time, comparer.implicit_zone);
        return a->type <= TYPE_TIME ? RELATION_ORDER : RELATION_EQUALITY;
    } else if (a->type == TYPE_BOOLEAN) {
        *order = order_of(a->boolean, b->boolean);
    } else if (type_is_binary(a->type)) {
        *order = order_of(bytes_compare(a->text, b->text), 0);
    } else {
        *order = qname_equal(a->qname, b->qname) ? ORDER_EQUAL : ORDER_NONE;
        return RELATION_EQUALITY;
    }
    return RELATION_ORDER;
}

static bool relate_at_least(Relation needed, const Item *a, const Item *b, Comparer comparer, Order *order,
                            Error *err) {
    const Relation relation = relate(a, b, comparer, order);
    return relation >= needed ||
           fail(err, "XPTY0004", NO_SPAN, "%s cannot be compared with %s%s", type_name(a->type),
                type_name(b->type), relation == RELATION_EQUALITY ? ", except for equality" : "");
}

bool atomic_order(const Item *a, const Item *b, Comparer comparer, Order *order, Error *err) {
    return relate_at_least(RELATION_ORDER, a, b, comparer, order, err);
}

static bool are_plain_texts(const Item *a, const Item *b, Comparer comparer) {
    return type_is_textual(a->type) && type_is_textual(b->type) && !comparer.collation;
}

bool atomic_compare(Comparison comparison, const Item *a, const Item *b, Comparer comparer, bool *holds,
                    Error *err) {
    /* By comparison, then by order. */
    static const bool outcomes[][4] = {
        [COMPARE_EQ] = {false, true, false, false}, [COMPARE_NE] = {true, false, true, true},
        [COMPARE_LT] = {true, false, false, false}, [COMPARE_LE] = {true, true, false, false},
        [COMPARE_GT] = {false, false, true, false}, [COMPARE_GE] = {false, true, true, false},
    };
    const bool is_equality = comparison == COMPARE_EQ || comparison == COMPARE_NE;
    Order order = ORDER_NONE;
    if (type_is_integer(a->type) && type_is_integer(b->type))
        order = order_of(a->integer, b->integer);
    else if (is_equality && are_plain_texts(a, b, comparer))
        order = bytes_equal(a->text, b->text) ? ORDER_EQUAL : ORDER_NONE;
    else if (!relate_at_least(is_equality ? RELATION_EQUALITY : RELATION_ORDER, a, b, comparer, &order, err))
        return false;
    *holds = outcomes[comparison][order - ORDER_LESS];
    return true;
}

static ItemType type_for_untyped_against(ItemType other) {
    return type_is_numeric(other) ? TYPE_DOUBLE : type_is_duration(other) ? other : type_primitive(other);
}

bool atomic_compare_general(Comparison comparison, const Item *a, const Item *b, Comparer comparer,
                            const NamespaceScope *namespaces, Arena *arena, bool *holds, Error *err) {
    const bool casts_a = a->type == TYPE_UNTYPED_ATOMIC;
    const ItemType other = casts_a ? b->type : a->type;
    Item left;
    Item right;
    if (comparison > COMPARE_NE && a->type == b->type && (item_is_loose(a) || item_is_loose(b)) &&
        spelled_number(a->text, &left) && spelled_number(b->text, &right))
        return atomic_compare(comparison, &left, &right, comparer, holds, err);
    if (casts_a == (b->type == TYPE_UNTYPED_ATOMIC) || type_is_string(other))
        return atomic_compare(comparison, a, b, comparer, holds, err);
    Item cast;
    return atomic_cast(casts_a ? a : b, type_for_untyped_against(other), namespaces, arena, &cast, err) &&
           atomic_compare(comparison, casts_a ? &cast : a, casts_a ? b : &cast, comparer, holds, err);
}

static bool is_floating(const Item *value) { return value->type == TYPE_DOUBLE || value->type == TYPE_FLOAT; }

bool atomic_same_value(const Item *a, const Item *b, Comparer comparer) {
    if (are_plain_texts(a, b, comparer))
        return bytes_equal(a->text, b->text);
    if (is_floating(a) && is_floating(b))
        return a->real == b->real || (isnan(a->real) && isnan(b->real));
    Order order;
    return relate(a, b, comparer, &order) != RELATION_NONE && order == ORDER_EQUAL;
}

/* A decimal has an exact binary form only when its coefficient cancels the fives of its scale. */
static bool is_exactly(double real, Decimal decimal) {
    Int128 numerator = decimal.coefficient;
    for (int32_t i = 0; i < decimal.scale; i++, numerator /= 5)
        if (numerator % 5 != 0)
            return false;
    const double scaled = ldexp(real, decimal.scale);
    return fabs(scaled) < 0x1p127 && scaled == trunc(scaled) && (Int128)scaled == numerator;
}

bool atomic_same_key(const Item *a, const Item *b) {
    if (is_floating(a) && type_is_decimal(b->type))
        return is_exactly(a->real, decimal_of(b));
    if (type_is_decimal(a->type) && is_floating(b))
        return is_exactly(b->real, decimal_of(a));
    if (type_is_temporal(a->type) && type_is_temporal(b->type) && a->time.has_zone != b->time.has_zone)
        return false;
    return atomic_same_value(a, b, (Comparer){0});
}
