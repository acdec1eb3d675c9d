/* Casts between atomic types. */
#include "galaxlite/xdm/atomic.h"

#include "galaxlite/xdm/binary.h"
#include "galaxlite/xdm/lexical.h"
#include "galaxlite/xdm/temporal.h"

#include <math.h>

double atomic_to_double(const Item *number) {
    if (!type_is_decimal(number->type))
        return number->real;
    if (number->scale == 0 && number->integer == (int64_t)number->integer)
        return (double)(int64_t)number->integer;
    return decimal_to_double(decimal_of(number));
}

float atomic_to_float(const Item *number) {
    return type_is_decimal(number->type) ? decimal_to_float(decimal_of(number)) : (float)number->real;
}

static bool satisfies_facets(const Item *value) {
    static const struct {
        Int128 least, most;
    } ranges[] = {
        [TYPE_INTEGER] = {INT128_MIN, INT128_MAX},  [TYPE_NON_POSITIVE_INTEGER] = {INT128_MIN, 0},
        [TYPE_NEGATIVE_INTEGER] = {INT128_MIN, -1}, [TYPE_LONG] = {INT64_MIN, INT64_MAX},
        [TYPE_INT] = {INT32_MIN, INT32_MAX},        [TYPE_SHORT] = {INT16_MIN, INT16_MAX},
        [TYPE_BYTE] = {INT8_MIN, INT8_MAX},         [TYPE_NON_NEGATIVE_INTEGER] = {0, INT128_MAX},
        [TYPE_POSITIVE_INTEGER] = {1, INT128_MAX},  [TYPE_UNSIGNED_LONG] = {0, UINT64_MAX},
        [TYPE_UNSIGNED_INT] = {0, UINT32_MAX},      [TYPE_UNSIGNED_SHORT] = {0, UINT16_MAX},
        [TYPE_UNSIGNED_BYTE] = {0, UINT8_MAX},
    };
    if (type_is_integer(value->type))
        return value->integer >= ranges[value->type].least && value->integer <= ranges[value->type].most;
    return value->type != TYPE_DATE_TIME_STAMP || value->time.has_zone;
}

static bool cast_floating_to_decimal(const Item *value, ItemType target, Arena *arena, Item *result,
                                     Error *err) {
    const bool is_integer = target != TYPE_DECIMAL;
    Decimal number;
    if (!isfinite(value->real))
        return fail(err, "FOCA0002", NO_SPAN, "%.*s cannot be cast to %s",
                    BYTES_ARG(atomic_text(value, arena)), type_name(target));
    if (!decimal_from_double(is_integer ? trunc(value->real) : value->real, &number))
        return fail(err, is_integer ? "FOCA0003" : "FOCA0001", NO_SPAN, "too large for %s: %.*s",
                    type_name(target), BYTES_ARG(atomic_text(value, arena)));
    *result = (Item){.type = target, .scale = number.scale, .integer = number.coefficient};
    return true;
}

static bool cast_number(const Item *value, ItemType target, Arena *arena, Item *result, Error *err) {
    const bool is_exact = type_is_decimal(value->type);
    if (target == TYPE_BOOLEAN)
        *result = item_boolean(is_exact ? value->integer != 0 : value->real != 0 && !isnan(value->real));
    else if (target == TYPE_DOUBLE)
        *result = item_double(atomic_to_double(value));
    else if (target == TYPE_FLOAT)
        *result = (Item){.type = target, .real = atomic_to_float(value)};
    else if (!is_exact)
        return cast_floating_to_decimal(value, target, arena, result, err);
    else if (target == TYPE_DECIMAL)
        *result = item_decimal(decimal_of(value));
    else
        *result = (Item){.type = target, .integer = decimal_to_integer(decimal_of(value), ROUND_TOWARD_ZERO)};
    return true;
}

static Item cast_duration(Duration duration, ItemType target) {
    if (target == TYPE_YEAR_MONTH_DURATION)
        duration = (Duration){.months = duration.months};
    else if (target == TYPE_DAY_TIME_DURATION)
        duration.months = 0;
    return (Item){.type = target, .duration = duration};
}

static bool is_number_or_boolean(ItemType type) { return type_is_numeric(type) || type == TYPE_BOOLEAN; }

static bool has_parts_for(ItemType source, ItemType target) {
    return type_is_temporal(target) && (source == TYPE_DATE_TIME || source == TYPE_DATE_TIME_STAMP ||
                                        (source == TYPE_DATE && target != TYPE_TIME));
}

static bool convert(const Item *value, ItemType target, const NamespaceScope *namespaces, Arena *arena,
                    Item *result, Error *err) {
    const ItemType source = value->type;
    if ((type_is_textual(source) && source != TYPE_ANY_URI) ||
        (type_is_textual(target) && target != TYPE_ANY_URI))
        return lexical_parse(atomic_text(value, arena), target, namespaces, arena, result, err);
    if (is_number_or_boolean(source) && is_number_or_boolean(target)) {
        const Item number = source == TYPE_BOOLEAN ? item_integer(value->boolean) : *value;
        return cast_number(&number, target, arena, result, err);
    }
    if (has_parts_for(source, target))
        *result = temporal_item(target, value->time);
    else if (type_is_duration(source) && type_is_duration(target))
        *result = cast_duration(value->duration, target);
    else if (type_is_binary(source) && type_is_binary(target))
        *result = (Item){.type = target, .text = value->text};
    else if (target == TYPE_ERROR)
        return fail_invalid_value(atomic_text(value, arena), target, err);
    else
        return fail(err, "XPTY0004", NO_SPAN, "%s cannot be cast to %s", type_name(source),
                    type_name(target));
    return true;
}

bool atomic_cast(const Item *value, ItemType target, const NamespaceScope *namespaces, Arena *arena,
                 Item *result, Error *err) {
    if (target == TYPE_DOUBLE && type_is_numeric(value->type)) { /* As every promotion is. */
        *result = item_double(atomic_to_double(value));
        return true;
    }
    if (target == TYPE_NUMERIC)
        target = type_is_numeric(value->type) ? value->type : TYPE_DOUBLE;
    Item cast = *value;
    if (target != value->type && !convert(value, target, namespaces, arena, &cast, err))
        return false;
    if (!satisfies_facets(&cast))
        return fail_invalid_value(atomic_text(value, arena), target, err);
    *result = cast;
    return true;
}
