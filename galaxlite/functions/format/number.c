/* fn:format-number. */
#include "galaxlite/functions/builtin.h"

#include "base/text_reader.h"
#include "galaxlite/functions/format/digits.h"
#include "galaxlite/xdm/lexical.h"

#include <math.h>

/* One of the two halves of a picture. */
typedef struct Picture {
    Bytes prefix, suffix;
    DigitPattern whole, fraction, exponent;
    int32_t power;        /* 2 with a percent sign, 3 with a per-mille sign. */
    int32_t whole_digits; /* That the mantissa has, when there is an exponent. */
} Picture;

typedef struct Symbols {
    const Bytes *texts; /* By DecimalProperty. */
    uint32_t characters[DECIMAL_PROPERTY_COUNT];
} Symbols;

static bool is_digit(const Symbols *symbols, uint32_t c) {
    return c - symbols->characters[DECIMAL_ZERO_DIGIT] < 10;
}

static bool is_active(const Symbols *symbols, uint32_t c) {
    return is_digit(symbols, c) || c == symbols->characters[DECIMAL_DIGIT] ||
           c == symbols->characters[DECIMAL_SEPARATOR] ||
           c == symbols->characters[DECIMAL_GROUPING_SEPARATOR];
}

/* The functions that read a picture return what is wrong with it, or NULL. */
static const char *read_affixes(Bytes text, const Symbols *symbols, Picture *picture) {
    picture->prefix = text;
    for (Bytes rest = text; rest.length > 0;) {
        const size_t offset = text.length - rest.length;
        const uint32_t c = take_codepoint(&rest);
        if (is_active(symbols, c)) {
            picture->prefix.length = offset < picture->prefix.length ? offset : picture->prefix.length;
            picture->suffix = rest;
        } else if (c == symbols->characters[DECIMAL_PERCENT] || c == symbols->characters[DECIMAL_PER_MILLE]) {
            if (picture->power)
                return "has more than one percent or per-mille sign";
            picture->power = c == symbols->characters[DECIMAL_PERCENT] ? 2 : 3;
        }
    }
    return NULL;
}

static const char *read_digits(Bytes text, const Symbols *symbols, Arena *arena, Picture *picture) {
    DigitPattern *part = &picture->whole;
    while (text.length > 0) {
        const uint32_t c = take_codepoint(&text);
        const bool in_mantissa = part != &picture->exponent;
        if (is_digit(symbols, c) || (in_mantissa && c == symbols->characters[DECIMAL_DIGIT])) {
            if (!digit_pattern_add_digit(part, !is_digit(symbols, c)))
                return "has an optional digit nearer the point than a mandatory one";
        } else if (in_mantissa && c == symbols->characters[DECIMAL_GROUPING_SEPARATOR]) {
            if (!digit_pattern_add_separator(part, c, arena))
                return "has adjacent grouping separators";
        } else if (part == &picture->whole && c == symbols->characters[DECIMAL_SEPARATOR]) {
            part = &picture->fraction;
        } else if (in_mantissa && c == symbols->characters[DECIMAL_EXPONENT_SEPARATOR]) {
            part = &picture->exponent;
        } else {
            return "has a character out of place among its digits";
        }
    }
    if (!digit_pattern_finish(&picture->whole) || !digit_pattern_finish(&picture->fraction))
        return "has a grouping separator next to the point";
    return NULL;
}

static size_t most_places(const Picture *picture) {
    return picture->fraction.mandatory + picture->fraction.optional;
}

/* Sees to it that some digit is always shown. */
static void settle_sizes(Picture *picture) {
    const bool has_exponent = picture->exponent.mandatory > 0;
    picture->whole_digits = (int32_t)picture->whole.mandatory;
    if (picture->whole.mandatory > 0)
        return;
    if (most_places(picture) == 0)
        (has_exponent ? &picture->fraction : &picture->whole)->mandatory = 1;
    if (has_exponent && picture->whole.optional > 0)
        picture->whole.mandatory = 1;
    if (picture->whole.mandatory == 0 && picture->fraction.mandatory == 0) {
        picture->fraction.mandatory = 1;
        picture->fraction.optional--;
    }
}

static const char *read_picture(Bytes text, const Symbols *symbols, Arena *arena, Picture *picture) {
    const uint32_t zero = symbols->characters[DECIMAL_ZERO_DIGIT];
    *picture = (Picture){.whole = {zero}, .fraction = {zero, .is_fraction = true}, .exponent = {zero}};
    const char *fault = read_affixes(text, symbols, picture);
    if (!fault)
        fault = read_digits(bytes_slice(text, picture->prefix.length, text.length - picture->suffix.length),
                            symbols, arena, picture);
    if (fault)
        return fault;
    if (picture->whole.mandatory + picture->whole.optional + most_places(picture) == 0)
        return "has a part with no digit";
    if (picture->power && picture->exponent.mandatory > 0)
        return "has both an exponent and a percent or per-mille sign";
    settle_sizes(picture);
    return NULL;
}

/* The halves are for positive and for negative numbers. */
static const char *read_pictures(Bytes text, const Symbols *symbols, Arena *arena, Picture halves[2]) {
    const Bytes separator = symbols->texts[DECIMAL_PATTERN_SEPARATOR];
    const bool has_two = bytes_find(text, separator) != BYTES_NOT_FOUND;
    const char *fault = read_picture(take_until(&text, separator), symbols, arena, &halves[0]);
    if (fault)
        return fault;
    if (has_two)
        return bytes_find(text, separator) == BYTES_NOT_FOUND ? read_picture(text, symbols, arena, &halves[1])
                                                              : "has more than two parts";
    Buffer prefix = {0};
    buffer_append(&prefix, symbols->texts[DECIMAL_MINUS_SIGN]);
    buffer_append(&prefix, halves[0].prefix);
    halves[1] = halves[0];
    halves[1].prefix = buffer_finish(&prefix, arena);
    return NULL;
}

/* A magnitude as value * 10^exponent, so that any double fits. */
typedef struct Scaled {
    Decimal value;
    int32_t exponent;
} Scaled;

/* False when it is infinite. */
static bool scaled_magnitude(const Item *number, int32_t power, Scaled *scaled) {
    if (type_is_decimal(number->type)) {
        *scaled = (Scaled){{number->integer, 0}, power - number->scale};
        return true;
    }
    const double product = number->real * (double)integer_power_of_ten(power);
    if (isinf(number->type == TYPE_FLOAT ? (float)product : product))
        return false;
    const Scientific shortest =
        number->type == TYPE_FLOAT ? float_shortest((float)product) : double_shortest(product);
    *scaled = (Scaled){{(Int128)shortest.digits, 0}, shortest.exponent};
    return true;
}

static void append_zeros(Buffer *out, int32_t count) {
    for (; count > 0; count--)
        buffer_append_char(out, '0');
}

static void append_mantissa(Buffer *out, const Picture *picture, const Symbols *symbols, Scaled number) {
    number.value.scale = number.exponent < 0 ? -number.exponent : 0;
    if (most_places(picture) < (size_t)number.value.scale)
        decimal_round(number.value, (int32_t)most_places(picture), ROUND_HALF_EVEN, &number.value);
    const Decimal value = decimal_trimmed(number.value);
    Buffer digits = {0};
    if (value.coefficient != 0) {
        const int32_t count = integer_digit_count(integer_magnitude(value.coefficient));
        append_zeros(&digits, value.scale - count);
        digit_pattern_append_number(&digits, &(DigitPattern){'0'}, value.coefficient);
        append_zeros(&digits, number.exponent);
    }
    const size_t point = digits.length - (size_t)value.scale;
    digit_pattern_append(out, &picture->whole, bytes_slice(buffer_bytes(&digits), 0, point));
    if (value.scale > 0 || picture->fraction.mandatory > 0)
        buffer_append(out, symbols->texts[DECIMAL_SEPARATOR]);
    digit_pattern_append(out, &picture->fraction, bytes_from(buffer_bytes(&digits), point));
    buffer_free(&digits);
}

static void append_finite(Buffer *out, const Picture *picture, const Symbols *symbols, Scaled number) {
    const bool has_exponent = picture->exponent.mandatory > 0;
    const int32_t count = integer_digit_count(integer_magnitude(number.value.coefficient));
    const int32_t exponent = has_exponent && count > 0 ? count + number.exponent - picture->whole_digits : 0;
    number.exponent -= exponent;
    append_mantissa(out, picture, symbols, number);
    if (!has_exponent)
        return;
    buffer_append(out, symbols->texts[DECIMAL_EXPONENT_SEPARATOR]);
    if (exponent < 0)
        buffer_append(out, symbols->texts[DECIMAL_MINUS_SIGN]);
    digit_pattern_append_number(out, &picture->exponent, exponent);
}

static const DecimalFormat *format_argument(const Call *call) {
    const Module *module = call->statics->module;
    const Item *text = optional_argument(call, 2);
    QName name;
    if (!text)
        return &module->decimal_formats[0];
    if (eqname_parse(text->text, call->statics->namespaces, &name))
        for (uint32_t i = 1; i < module->decimal_format_count; i++)
            if (qname_equal(module->decimal_formats[i].name, &name))
                return &module->decimal_formats[i];
    return NULL;
}

static Symbols symbols_of(const DecimalFormat *format) {
    Symbols symbols = {format->properties};
    for (size_t i = 0; i < DECIMAL_PROPERTY_COUNT; i++)
        if (format->properties[i].length > 0)
            symbols.characters[i] = utf8_next(format->properties[i], &(size_t){0});
    return symbols;
}

static bool format_number(const Call *call, Seq *result, Error *err) {
    const DecimalFormat *format = format_argument(call);
    if (!format)
        return fail(err, "FODF1280", NO_SPAN, "no decimal format is named \"%.*s\"",
                    BYTES_ARG(text_argument(call, 2)));
    const Symbols symbols = symbols_of(format);
    Picture halves[2];
    const char *fault = read_pictures(text_argument(call, 1), &symbols, call->arena, halves);
    if (fault)
        return fail(err, "FODF1310", NO_SPAN, "the picture \"%.*s\" %s", BYTES_ARG(text_argument(call, 1)),
                    fault);
    const Item *number = optional_argument(call, 0);
    if (!number || (!type_is_decimal(number->type) && isnan(number->real)))
        return return_item(call, item_string(symbols.texts[DECIMAL_NAN]), result);
    const Picture *picture =
        &halves[type_is_decimal(number->type) ? number->integer < 0 : signbit(number->real) != 0];
    Buffer out = {0};
    Scaled scaled;
    buffer_append(&out, picture->prefix);
    if (scaled_magnitude(number, picture->power, &scaled))
        append_finite(&out, picture, &symbols, scaled);
    else
        buffer_append(&out, symbols.texts[DECIMAL_INFINITY]);
    buffer_append(&out, picture->suffix);
    return return_buffer(call, &out, result);
}

const Builtin format_number_functions[] = {
    {"fn:format-number", "(xs:numeric?, xs:string, xs:string?) as xs:string", 2, format_number},
    {0},
};
