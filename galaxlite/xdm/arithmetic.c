/* The arithmetic operators on numbers, durations, dates and times. */
#include "galaxlite/xdm/atomic.h"

#include "galaxlite/xdm/lexical.h"
#include "galaxlite/xdm/loose.h"
#include "galaxlite/xdm/temporal.h"

#include <math.h>

static bool fail_overflow(Error *err) {
    return fail(err, "FOAR0002", NO_SPAN, "the result has more than %d digits before the point",
                DECIMAL_DIGITS);
}

static bool fail_zero_divisor(Error *err) { return fail(err, "FOAR0001", NO_SPAN, "division by zero"); }

static bool on_decimals(Arithmetic operation, Decimal a, Decimal b, ItemType type, Item *result, Error *err) {
    if (operation >= ARITHMETIC_DIVIDE && b.coefficient == 0)
        return fail_zero_divisor(err);
    Decimal value = {0};
    bool fits = true;
    switch (operation) {
    case ARITHMETIC_ADD:
        fits = decimal_add(a, b, &value);
        break;
    case ARITHMETIC_SUBTRACT:
        fits = decimal_subtract(a, b, &value);
        break;
    case ARITHMETIC_MULTIPLY:
        fits = decimal_multiply(a, b, &value);
        break;
    case ARITHMETIC_DIVIDE:
        fits = decimal_divide(a, b, &value);
        type = TYPE_DECIMAL;
        break;
    case ARITHMETIC_INTEGER_DIVIDE:
        fits = decimal_divide_whole(a, b, &value.coefficient);
        type = TYPE_INTEGER;
        break;
    case ARITHMETIC_MODULO:
        value = decimal_remainder(a, b);
        break;
    }
    *result = (Item){.type = type, .scale = value.scale, .integer = value.coefficient};
    return fits || fail_overflow(err);
}

/* Nothing overflows here. False leaves the rest to the general code. */
static bool on_small_integers(Arithmetic operation, int64_t a, int64_t b, Item *result) {
    if (operation == ARITHMETIC_ADD)
        *result = item_integer((Int128)a + b);
    else if (operation == ARITHMETIC_SUBTRACT)
        *result = item_integer((Int128)a - b);
    else if (operation == ARITHMETIC_MULTIPLY)
        *result = item_integer((Int128)a * b);
    else if (operation != ARITHMETIC_DIVIDE && b > 0)
        *result = item_integer(operation == ARITHMETIC_MODULO ? a % b : a / b);
    else
        return false;
    return true;
}

static bool whole_quotient(double quotient, double divisor, Item *result, Error *err) {
    if (divisor == 0)
        return fail_zero_divisor(err);
    if (!isfinite(quotient))
        return fail(err, "FOAR0002", NO_SPAN, "the quotient of idiv is NaN or infinite");
    if (fabs(quotient) >= 0x1p127)
        return fail_overflow(err);
    *result = item_integer((Int128)quotient);
    return true;
}

/* A double is wide enough that rounding its result to a float gives the float operation's result. */
static bool on_floating(Arithmetic operation, double a, double b, ItemType type, Item *result, Error *err) {
    double value = operation == ARITHMETIC_ADD        ? a + b
                   : operation == ARITHMETIC_SUBTRACT ? a - b
                   : operation == ARITHMETIC_MULTIPLY ? a * b
                   : operation == ARITHMETIC_MODULO   ? fmod(a, b)
                                                      : a / b;
    if (type == TYPE_FLOAT)
        value = (float)value;
    if (operation == ARITHMETIC_INTEGER_DIVIDE)
        return whole_quotient(value, b, result, err);
    *result = (Item){.type = type, .real = value};
    return true;
}

static bool on_numbers(Arithmetic operation, const Item *a, const Item *b, Item *result, Error *err) {
    if (a->type == TYPE_DOUBLE || b->type == TYPE_DOUBLE)
        return on_floating(operation, atomic_to_double(a), atomic_to_double(b), TYPE_DOUBLE, result, err);
    if (a->type == TYPE_FLOAT || b->type == TYPE_FLOAT)
        return on_floating(operation, atomic_to_float(a), atomic_to_float(b), TYPE_FLOAT, result, err);
    const ItemType type = a->type == TYPE_DECIMAL || b->type == TYPE_DECIMAL ? TYPE_DECIMAL : TYPE_INTEGER;
    return on_decimals(operation, decimal_of(a), decimal_of(b), type, result, err);
}

static bool is_measure(ItemType type) {
    return type == TYPE_DAY_TIME_DURATION || type == TYPE_YEAR_MONTH_DURATION;
}
static bool is_moment(ItemType type) { return type >= TYPE_DATE_TIME && type <= TYPE_TIME; }

static bool can_move(ItemType moment, ItemType measure) {
    return is_moment(moment) && is_measure(measure) &&
           (moment != TYPE_TIME || measure == TYPE_DAY_TIME_DURATION);
}

/* In months or in nanoseconds: one of the two is zero. */
static Decimal amount_of(const Item *measure) {
    return (Decimal){duration_nanos(measure->duration) + measure->duration.months, 0};
}

/* A floating factor counts as it is spelled, so that 2.1 times a day is not a few nanoseconds off. */
static bool factor_of(const Item *number, Decimal *factor) {
    if (type_is_decimal(number->type)) {
        *factor = decimal_of(number);
        return true;
    }
    return isfinite(number->real) &&
           decimal_from_scientific(double_shortest(number->real), number->real < 0, factor);
}

static bool scale_measure(bool divides, const Item *measure, const Item *number, Item *result, Error *err) {
    const double real = atomic_to_double(number);
    if (isnan(real))
        return fail(err, "FOCA0005", NO_SPAN, "a duration cannot be multiplied or divided by NaN");
    Decimal amount = amount_of(measure);
    Decimal factor;
    bool fits;
    if (!factor_of(number, &factor)) {
        fits = divides || (amount.coefficient == 0 && isfinite(real));
        amount.coefficient = 0;
    } else if (!divides) {
        fits = decimal_multiply(amount, factor, &amount);
    } else {
        fits = factor.coefficient != 0 ? decimal_divide(amount, factor, &amount)
                                       : amount.coefficient == 0 && real != 0;
    }
    return fits ? duration_item(measure->type, decimal_to_integer(amount, ROUND_HALF_CEILING), result, err)
                : fail_duration_overflow(err);
}

static Item time_between(DateTime later, DateTime earlier, int32_t implicit_zone) {
    Item span =
        item_seconds(temporal_instant(later, implicit_zone) - temporal_instant(earlier, implicit_zone));
    const int32_t nanos = later.nanos - earlier.nanos;
    const int32_t borrowed =
        (span.duration.seconds > 0 && nanos < 0) - (span.duration.seconds < 0 && nanos > 0);
    span.duration.seconds -= borrowed;
    span.duration.nanos = nanos + borrowed * NANOS_PER_SECOND;
    return span;
}

static bool on_times(Arithmetic operation, const Item *a, const Item *b, int32_t implicit_zone, Item *result,
                     Error *err) {
    static const char *const symbols[] = {"+", "-", "*", "div", "idiv", "mod"};
    const bool adds = operation == ARITHMETIC_ADD;
    const bool subtracts = operation == ARITHMETIC_SUBTRACT;
    const bool multiplies = operation == ARITHMETIC_MULTIPLY;
    const bool divides = operation == ARITHMETIC_DIVIDE;
    const int32_t sign = subtracts ? -1 : 1;
    if (subtracts && is_moment(a->type) &&
        (a->type == b->type || type_primitive(a->type) == type_primitive(b->type))) {
        *result = time_between(a->time, b->time, implicit_zone);
        return true;
    }
    if (is_measure(a->type) && a->type == b->type && (adds || subtracts))
        return duration_item(a->type, amount_of(a).coefficient + sign * amount_of(b).coefficient, result,
                             err);
    if (is_measure(a->type) && a->type == b->type && divides)
        return on_decimals(operation, amount_of(a), amount_of(b), TYPE_DECIMAL, result, err);
    if (can_move(a->type, b->type) && (adds || subtracts)) {
        const Duration step = {sign * b->duration.seconds, sign * b->duration.nanos,
                               sign * b->duration.months};
        return temporal_add(a, step, result, err);
    }
    if (can_move(b->type, a->type) && adds)
        return temporal_add(b, a->duration, result, err);
    if (is_measure(a->type) && type_is_numeric(b->type) && (multiplies || divides))
        return scale_measure(divides, a, b, result, err);
    if (is_measure(b->type) && type_is_numeric(a->type) && multiplies)
        return scale_measure(false, b, a, result, err);
    return fail(err, "XPTY0004", NO_SPAN, "there is no operator for %s %s %s", type_name(a->type),
                symbols[operation], type_name(b->type));
}

/* `typed` may be `value`. */
static bool without_untyped(const Item *value, Item *typed, Error *err) {
    if (item_is_loose(value) && spelled_number(value->text, typed))
        return true;
    if (value->type == TYPE_UNTYPED_ATOMIC)
        return lexical_parse(value->text, TYPE_DOUBLE, NULL, NULL, typed, err);
    *typed = *value;
    return true;
}

static bool is_small_integer(const Item *value) {
    return type_is_integer(value->type) && value->integer == (int64_t)value->integer;
}

bool atomic_arithmetic(Arithmetic operation, const Item *a, const Item *b, int32_t implicit_zone,
                       Item *result, Error *err) {
    if (is_small_integer(a) && is_small_integer(b) &&
        on_small_integers(operation, (int64_t)a->integer, (int64_t)b->integer, result))
        return true;
    if (type_is_numeric(a->type) && type_is_numeric(b->type))
        return on_numbers(operation, a, b, result, err);
    Item left;
    Item right;
    if (!without_untyped(a, &left, err) || !without_untyped(b, &right, err))
        return false;
    if (type_is_numeric(left.type) && type_is_numeric(right.type))
        return on_numbers(operation, &left, &right, result, err);
    return on_times(operation, &left, &right, implicit_zone, result, err);
}

bool atomic_unary(bool negate, const Item *value, Item *result, Error *err) {
    if (!without_untyped(value, result, err))
        return false;
    if (!type_is_numeric(result->type))
        return fail(err, "XPTY0004", NO_SPAN, "a sign needs a number, not %s", type_name(result->type));
    if (type_is_integer(result->type))
        result->type = TYPE_INTEGER;
    if (negate && type_is_decimal(result->type))
        return !__builtin_sub_overflow(0, result->integer, &result->integer) || fail_overflow(err);
    if (negate)
        result->real = -result->real;
    return true;
}
