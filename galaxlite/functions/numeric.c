/* Functions on numbers: magnitude, rounding and fn:number. */
#include "galaxlite/functions/builtin.h"

#include <math.h>

static bool absolute_value(const Call *call, Seq *result, Error *err) {
    const Item *number = optional_argument(call, 0);
    if (!number)
        return return_empty(result);
    const bool is_negative = type_is_decimal(number->type) ? number->integer < 0 : signbit(number->real) != 0;
    Item magnitude;
    return atomic_unary(is_negative, number, &magnitude, err) && return_item(call, magnitude, result);
}

static double round_to_whole(double value, Rounding rounding) {
    const double below = floor(value);
    switch (rounding) {
    case ROUND_FLOOR:
        return below;
    case ROUND_CEILING:
        return ceil(value);
    case ROUND_HALF_EVEN:
        return nearbyint(value);
    default:
        return copysign(value >= below + 0.5 && value != below ? below + 1 : below, value);
    }
}

/* By the exact value, which for 0.285e0 lies just under the half. */
static double round_floating(const Item *number, int32_t places, Rounding rounding) {
    const double value = number->real;
    if (places == 0 || !isfinite(value))
        return round_to_whole(value, rounding);
    if (number->type == TYPE_DOUBLE && places > 0 && places < 16) {
        /* Unless the product is about halfway, its own rounding error cannot matter. */
        const double unit = (double)integer_power_of_ten(places);
        const double scaled = value * unit;
        if (fabs(scaled) < 0x1p40 && fabs(scaled - nearbyint(scaled)) < 0.499)
            return nearbyint(scaled) / unit;
    }
    const Scientific exact = double_expansion(value, DECIMAL_DIGITS);
    Decimal digits = {value < 0 ? -(Int128)exact.digits : (Int128)exact.digits, DECIMAL_DIGITS};
    const int32_t exponent = exact.exponent + DECIMAL_DIGITS;
    decimal_round(digits, places + exponent, rounding, &digits);
    const Scientific rounded = {integer_magnitude(digits.coefficient), exponent - digits.scale};
    return copysign(number->type == TYPE_FLOAT ? scientific_to_float(rounded) : scientific_to_double(rounded),
                    value);
}

static bool round_number(const Call *call, Seq *result, Error *err) {
    enum { BEYOND_ANY_NUMBER = 2000 };
    const Item *number = optional_argument(call, 0);
    if (!number)
        return return_empty(result);
    const Rounding rounding = (Rounding)call->builtin->variant;
    const Int128 asked = call->count > 1 ? call->arguments[1].items->integer : 0;
    const int32_t places = asked > BEYOND_ANY_NUMBER    ? BEYOND_ANY_NUMBER
                           : asked < -BEYOND_ANY_NUMBER ? -BEYOND_ANY_NUMBER
                                                        : (int32_t)asked;
    if (!type_is_decimal(number->type))
        return return_item(
            call, (Item){.type = number->type, .real = round_floating(number, places, rounding)}, result);
    Decimal rounded;
    if (!decimal_round(decimal_of(number), places, rounding, &rounded))
        return fail(err, "FOAR0002", NO_SPAN, "the rounded number has more than %d digits", DECIMAL_DIGITS);
    return return_item(
        call, number->type == TYPE_DECIMAL ? item_decimal(rounded) : item_integer(rounded.coefficient),
        result);
}

static bool to_number(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Item *value = optional_argument(call, 0);
    double number = NAN;
    if (value && type_is_numeric(value->type))
        number = atomic_to_double(value);
    else if (value && value->type == TYPE_BOOLEAN)
        number = value->boolean;
    else if (value && type_is_textual(value->type) && value->type != TYPE_ANY_URI &&
             !double_parse(bytes_trim(value->text), &number))
        number = NAN;
    return return_item(call, item_double(number), result);
}

const Builtin numeric_functions[] = {
    {"fn:abs", "(xs:numeric?) as xs:numeric?", 1, absolute_value},
    {"fn:ceiling", "(xs:numeric?) as xs:numeric?", 1, round_number, 0, ROUND_CEILING},
    {"fn:floor", "(xs:numeric?) as xs:numeric?", 1, round_number, 0, ROUND_FLOOR},
    {"fn:round", "(xs:numeric?, xs:integer) as xs:numeric?", 1, round_number, 0, ROUND_HALF_CEILING},
    {"fn:round-half-to-even", "(xs:numeric?, xs:integer) as xs:numeric?", 1, round_number, 0,
     ROUND_HALF_EVEN},
    {"fn:number", "(xs:anyAtomicType?) as xs:double", 1, to_number, BUILTIN_DEFAULTS_TO_CONTEXT},
    {0},
};
