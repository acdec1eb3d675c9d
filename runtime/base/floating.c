/* Everyday magnitudes are converted exactly with 128-bit integers. The rest go through the C library,
 * which is exact too, in a form without a decimal point so that the locale has no say. */
#include "base/floating.h"

#include "base/ascii.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* All that a double holds exactly. */
static const double exact_powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                      1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

typedef struct Format {
    int32_t bits;   /* Of the significand. */
    int32_t digits; /* Enough to tell all values apart. */
    int32_t exact_power;
} Format;

static const Format double_format = {DBL_MANT_DIG, DBL_DECIMAL_DIG, 22};
static const Format float_format = {FLT_MANT_DIG, FLT_DECIMAL_DIG, 10};

/* Appends the exponent to the digits in `text`, and frees it. */
static double convert_by_library(Buffer *text, int64_t exponent, const Format *format) {
    buffer_append_char(text, 'e');
    integer_append(text, exponent);
    buffer_append_char(text, '\0');
    const double value = format == &float_format ? strtof(text->data, NULL) : strtod(text->data, NULL);
    buffer_free(text);
    return value;
}

static double convert(Scientific number, const Format *format) {
    /* One operation on exact operands rounds correctly, even by way of a double to a float. */
    if (number.digits >> format->bits == 0 && abs(number.exponent) <= format->exact_power) {
        const double digits = (double)(int64_t)number.digits;
        return number.exponent < 0 ? digits / exact_powers[-number.exponent]
                                   : digits * exact_powers[number.exponent];
    }
    if (number.exponent == 0)
        return format == &float_format ? (float)number.digits : (double)number.digits;
    Buffer text = {0};
    integer_append(&text, (Int128)(number.digits / 10));
    buffer_append_char(&text, (char)('0' + number.digits % 10));
    return convert_by_library(&text, number.exponent, format);
}

double scientific_to_double(Scientific number) { return convert(number, &double_format); }
float scientific_to_float(Scientific number) { return (float)convert(number, &float_format); }

static Bytes without_sign(Bytes text, bool *is_negative) {
    *is_negative = text.length > 0 && text.data[0] == '-';
    return bytes_from(text, *is_negative || (text.length > 0 && text.data[0] == '+'));
}

static bool parse_exponent(Bytes text, int64_t *exponent) {
    if (ascii_to_lower(text.data[0]) != 'e')
        return false;
    bool is_negative;
    const Bytes digits = without_sign(bytes_from(text, 1), &is_negative);
    for (size_t i = 0; i < digits.length; i++) {
        if (!ascii_is_digit(digits.data[i]))
            return false;
        if (*exponent < INT64_MAX / 100)
            *exponent = *exponent * 10 + (digits.data[i] - '0');
    }
    if (is_negative)
        *exponent = -*exponent;
    return digits.length > 0;
}

static bool parse_magnitude(Bytes text, const Format *format, double *value) {
    size_t end = 0;
    size_t point = BYTES_NOT_FOUND;
    uint64_t digits = 0;
    for (; end < text.length; end++) {
        if (ascii_is_digit(text.data[end]))
            digits = digits * 10 + (uint64_t)(text.data[end] - '0');
        else if (text.data[end] == '.' && point == BYTES_NOT_FOUND)
            point = end;
        else
            break;
    }
    const size_t count = end - (point != BYTES_NOT_FOUND);
    const size_t whole_count = point == BYTES_NOT_FOUND ? count : point;
    int64_t exponent = 0;
    if (count == 0 || (end < text.length && !parse_exponent(bytes_from(text, end), &exponent)))
        return false;
    exponent -= (int64_t)(count - whole_count);
    if (count <= WORD_DIGITS && llabs(exponent) < INT32_MAX) {
        *value = convert((Scientific){digits, (int32_t)exponent}, format);
        return true;
    }
    Buffer all = {0};
    buffer_append(&all, bytes_slice(text, 0, whole_count));
    buffer_append(&all, bytes_slice(text, end - (count - whole_count), end));
    *value = convert_by_library(&all, exponent, format);
    return true;
}

static bool parse(Bytes text, const Format *format, double *value) {
    bool is_negative;
    const Bytes magnitude = without_sign(text, &is_negative);
    if (!parse_magnitude(magnitude, format, value)) {
        if (!bytes_is(magnitude, "INF") && !bytes_is(text, "NaN"))
            return false;
        *value = text.data[0] == 'N' ? NAN : INFINITY;
    }
    if (is_negative)
        *value = -*value;
    return true;
}

bool double_parse(Bytes text, double *value) { return parse(text, &double_format, value); }

bool float_parse(Bytes text, float *value) {
    double wide;
    if (!parse(text, &float_format, &wide))
        return false;
    *value = (float)wide;
    return true;
}

Scientific double_expansion(double value, uint32_t digit_count) {
    char text[64];
    snprintf(text, sizeof text, "%.*e", (int)digit_count - 1, value);
    const char *exponent = strrchr(text, 'e');
    Scientific number = {0, (int32_t)strtol(exponent + 1, NULL, 10) + 1 - (int32_t)digit_count};
    for (const char *at = text; at < exponent; at++)
        if (ascii_is_digit(*at))
            number.digits = number.digits * 10 + (uint8_t)(*at - '0');
    return number;
}

static Scientific shortest_by_trial(double value, const Format *format) {
    for (uint32_t count = 1;; count++) {
        Scientific number = double_expansion(value, count);
        /* Above a power of two the gaps are wider, so the farther neighbour may be the one that fits. */
        for (int trial = 0; trial < 2; trial++, number.digits++) {
            const double back = convert(number, format);
            if ((format == &float_format ? (float)back : back) == value)
                return number;
        }
    }
}

/* Scales the interval of numbers that read back as the value to integers, then drops digits while an
 * integer remains within it. False if that would not fit in 128 bits. */
static bool shortest_by_interval(double value, const Format *format, Scientific *number) {
    int binary_exponent;
    const double fraction = frexp(value, &binary_exponent);
    const uint64_t significand = (uint64_t)(fraction * (double)(UINT64_C(1) << format->bits));
    const int32_t power = format->digits - 1 - (int32_t)floor((binary_exponent - 1) * (M_LN2 / M_LN10));
    const int32_t shift = format->bits + 2 - binary_exponent - power;
    if (power < 0 || power > 30 || shift <= 0)
        return false;
    const Uint128 quarter_gap = integer_power_of_ten(power) >> power;
    const Uint128 exact = quarter_gap * significand * 4;
    const uint64_t is_open = significand & 1; /* Ties read as the even neighbour. */
    uint64_t below = (uint64_t)((exact - quarter_gap * (fraction == 0.5 ? 1 : 2) + is_open - 1) >> shift);
    uint64_t top = (uint64_t)((exact + quarter_gap * 2 - is_open) >> shift);
    uint64_t unit = 1;
    for (number->exponent = -power; top / 10 > below / 10; number->exponent++) {
        below /= 10;
        top /= 10;
        unit *= 10;
    }
    uint64_t digits = (uint64_t)(exact >> shift) / unit;
    const Uint128 twice_rest = (exact - ((Uint128)(digits * unit) << shift)) * 2;
    digits += twice_rest + (digits & 1) > (Uint128)unit << shift;
    number->digits = digits <= below ? below + 1 : digits > top ? top : digits;
    return true;
}

static Scientific shortest(double value, const Format *format) {
    Scientific number = {0};
    if (value == 0 || shortest_by_interval(fabs(value), format, &number))
        return number;
    return shortest_by_trial(fabs(value), format);
}

Scientific double_shortest(double value) { return shortest(value, &double_format); }
Scientific float_shortest(float value) { return shortest(value, &float_format); }

/* With the last `places` digits after a point. */
static void append_with_point(Buffer *out, uint64_t digits, int32_t places) {
    const uint64_t unit = places <= WORD_DIGITS ? (uint64_t)integer_power_of_ten(places) : UINT64_MAX;
    integer_append_padded(out, digits / unit, 1);
    buffer_append_char(out, '.');
    integer_append_padded(out, digits % unit, (uint32_t)places);
}

static void append(Buffer *out, double value, const Format *format) {
    if (signbit(value) && !isnan(value))
        buffer_append_char(out, '-');
    if (!isfinite(value)) {
        buffer_append_text(out, isnan(value) ? "NaN" : "INF");
        return;
    }
    const Scientific number = shortest(value, format);
    const int32_t places = integer_digit_count(number.digits) - 1;
    const int32_t exponent = number.exponent + places;
    if (exponent < -6 || exponent >= 6) {
        append_with_point(out, (uint64_t)number.digits, places);
        buffer_append_char(out, 'E');
        integer_append(out, exponent);
    } else if (number.exponent < 0) {
        append_with_point(out, (uint64_t)number.digits, -number.exponent);
    } else {
        integer_append(out, (Int128)(number.digits * integer_power_of_ten(number.exponent)));
    }
}

void double_append(Buffer *out, double value) { append(out, value, &double_format); }
void float_append(Buffer *out, float value) { append(out, value, &float_format); }
