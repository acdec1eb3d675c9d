/* The functions of the math namespace. */
#include "galaxlite/functions/builtin.h"

#include <math.h>

static bool pi(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, item_double(M_PI), result);
}

static bool of_one(const Call *call, Seq *result, Error *err) {
    (void)err;
    double (*const function)(double) = (double (*)(double))call->builtin->variant;
    const Item *x = optional_argument(call, 0);
    return x ? return_item(call, item_double(function(x->real)), result) : return_empty(result);
}

static bool of_two(const Call *call, Seq *result, Error *err) {
    (void)err;
    double (*const function)(double, double) = (double (*)(double, double))call->builtin->variant;
    const Item *x = optional_argument(call, 0);
    const double y = atomic_to_double(call->arguments[1].items);
    return x ? return_item(call, item_double(function(x->real, y)), result) : return_empty(result);
}

/* The C library's exp10 is not exact even for whole exponents. */
static double power_of_ten(double exponent) { return pow(10, exponent); }

#define OF_ONE(name, function) \
    { name, "(xs:double?) as xs:double?", 1, of_one, 0, (intptr_t)(function) }

const Builtin math_functions[] = {
    {"math:pi", "() as xs:double", 0, pi},
    OF_ONE("math:exp", exp),
    OF_ONE("math:exp10", power_of_ten),
    OF_ONE("math:log", log),
    OF_ONE("math:log10", log10),
    OF_ONE("math:sqrt", sqrt),
    OF_ONE("math:sin", sin),
    OF_ONE("math:cos", cos),
    OF_ONE("math:tan", tan),
    OF_ONE("math:asin", asin),
    OF_ONE("math:acos", acos),
    OF_ONE("math:atan", atan),
    {"math:pow", "(xs:double?, xs:numeric) as xs:double?", 2, of_two, 0, (intptr_t)pow},
    {"math:atan2", "(xs:double, xs:double) as xs:double", 2, of_two, 0, (intptr_t)atan2},
    {0},
};
