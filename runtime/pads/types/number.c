/* number.c: numbers written as text. */
#include "base/ascii.h"
#include "base/decimal.h"
#include "base/floating.h"
#include "pads/integers.h"
#include "pads/types/field.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const char A_NUMBER[] = "a number";

/* Where a number lies in the window. `end` is at the offending byte when it is not valid. */
typedef struct Numeral {
    size_t begin, end;
    bool is_valid;
} Numeral;

static PerrCode_t invalid_number(const Reading *field) {
    return field->window.is_translated ? P_INVALID_E_NUM : P_INVALID_A_NUM;
}

static size_t skip_blanks(Reading *field, size_t at) {
    while (field->pads->settings.blanks_ok && is_white(reading_peek(field, at)))
        at++;
    return at;
}

static size_t skip_sign(Reading *field, size_t at) {
    const int byte = reading_peek(field, at);
    return at + (byte == '+' || byte == '-');
}

static size_t skip_digits(Reading *field, size_t at) {
    while (is_digit(reading_peek(field, at)))
        at++;
    return at;
}

static bool begin_free_width(Reading *field) {
    window_cap(&field->window, field->window.handle->disc.numeric_max);
    return reading_has_any(field, A_NUMBER);
}

static bool begin_fixed_width(Reading *field, int64_t width) {
    if (width <= 0)
        return reading_reject(field, P_BAD_PARAM, 0, "a width above 0");
    if (!reading_claims_width(field, width))
        return false;
    window_cap(&field->window, (size_t)width);
    return true;
}

static bool check_free_width(Reading *field, Numeral numeral) {
    return numeral.is_valid || reading_reject(field, invalid_number(field), numeral.end + 1, A_NUMBER);
}

static bool check_fixed_width(Reading *field, Numeral numeral, size_t width) {
    return (numeral.is_valid && skip_blanks(field, numeral.end) == width) ||
           reading_reject_past(field, invalid_number(field), width, A_NUMBER);
}

static Numeral scan_integer(Reading *field, bool is_signed) {
    const size_t begin = skip_blanks(field, 0);
    if (!is_signed && !(field->mask & P_SemCheck) && reading_peek(field, begin) == '-')
        return (Numeral){begin, begin, false};
    const size_t digits = skip_sign(field, begin);
    const size_t end = skip_digits(field, digits);
    return (Numeral){begin, end, end > digits};
}

static void accept_integer(Reading *field, Numeral numeral, size_t length, bool is_signed) {
    const char *text = field->window.data;
    const bool is_negative = text[numeral.begin] == '-';
    uint64_t magnitude = 0;
    bool overflows = false;
    for (size_t at = skip_sign(field, numeral.begin); at < numeral.end; at++) {
        overflows |= __builtin_mul_overflow(magnitude, 10U, &magnitude);
        overflows |= __builtin_add_overflow(magnitude, (uint64_t)(text[at] - '0'), &magnitude);
    }
    const Int128 value = is_negative ? -(Int128)magnitude : (Int128)magnitude;
    const bool is_beyond = overflows || (is_negative && !is_signed);
    if (reading_fits(field, is_beyond ? INT128_MAX : value, field->rep_size, is_signed))
        reading_accept_integer(field, length, value);
    else
        reading_reject_past(field, P_RANGE, length, describe_range(field->rep_size, is_signed));
}

static void read_integer(Reading *field, bool is_signed) {
    if (!begin_free_width(field))
        return;
    const Numeral numeral = scan_integer(field, is_signed);
    if (check_free_width(field, numeral))
        accept_integer(field, numeral, numeral.end, is_signed);
}

static void read_fixed_integer(Reading *field, bool is_signed, int64_t width) {
    if (!begin_fixed_width(field, width))
        return;
    const Numeral numeral = scan_integer(field, is_signed);
    if (check_fixed_width(field, numeral, (size_t)width))
        accept_integer(field, numeral, (size_t)width, is_signed);
}

static void put_zero_padded(const Writing *field, Bytes number, int64_t width) {
    const size_t sign = number.data[0] == '-';
    if ((int64_t)number.length > width || width > LARGEST_RECORD) {
        writing_fail(field);
        return;
    }
    writing_put_text(field, bytes_slice(number, 0, sign));
    for (int64_t length = (int64_t)number.length; length < width; length++)
        writing_put_text(field, BYTES("0"));
    writing_put_text(field, bytes_from(number, sign));
}

static Bytes spell_integer(const Writing *field, bool is_signed) {
    Buffer *draft = writing_draft(field);
    integer_append(draft, integer_load(field->rep, field->rep_size, is_signed));
    return buffer_bytes(draft);
}

static void write_integer(const Writing *field, bool is_signed) {
    writing_put_text(field, spell_integer(field, is_signed));
}

static void write_fixed_integer(const Writing *field, bool is_signed, int64_t width) {
    put_zero_padded(field, spell_integer(field, is_signed), width);
}

#define DEFINE_INTEGERS(stem, is_signed) \
    DEFINE_TEXT_TYPES(stem, integer, (P##stem * rep), (&field, is_signed)); \
    DEFINE_TEXT_TYPES(stem##_FW, fixed_integer, (P##stem * rep, Pint64 width), (&field, is_signed, width))

DEFINE_INTEGERS(int8, true);
DEFINE_INTEGERS(int16, true);
DEFINE_INTEGERS(int32, true);
DEFINE_INTEGERS(int64, true);
DEFINE_INTEGERS(uint8, false);
DEFINE_INTEGERS(uint16, false);
DEFINE_INTEGERS(uint32, false);
DEFINE_INTEGERS(uint64, false);

static int peek_lower(Reading *field, size_t at) {
    return (uint8_t)ascii_to_lower((char)reading_peek(field, at));
}
static int peek_hex(Reading *field, size_t at) { return ascii_hex_value((char)reading_peek(field, at)); }

static bool has_hex_prefix(Reading *field, size_t at) {
    return reading_peek(field, at) == '0' && peek_lower(field, at + 1) == 'x' && peek_hex(field, at + 2) >= 0;
}

/* A whole word only, so that "info" is no number. */
static size_t skip_float_word(Reading *field, size_t at) {
    static const char *const WORDS[] = {"infinity", "inf", "nan"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
        size_t length = 0;
        while (WORDS[i][length] && peek_lower(field, at + length) == WORDS[i][length])
            length++;
        if (!WORDS[i][length] && !ascii_is_letter((char)reading_peek(field, at + length)))
            return at + length;
    }
    return at;
}

static size_t skip_mantissa_digits(Reading *field, size_t at, bool is_hex) {
    while (is_hex && peek_hex(field, at) >= 0)
        at++;
    return skip_digits(field, at);
}

static Numeral scan_float(Reading *field) {
    const size_t begin = skip_blanks(field, 0);
    size_t mantissa = skip_sign(field, begin);
    size_t end = skip_float_word(field, mantissa);
    if (end > mantissa)
        return (Numeral){begin, end, true};
    const bool is_hex = has_hex_prefix(field, mantissa);
    mantissa += is_hex ? 2 : 0;
    end = skip_mantissa_digits(field, mantissa, is_hex);
    const bool has_point = reading_peek(field, end) == '.';
    end = has_point ? skip_mantissa_digits(field, end + 1, is_hex) : end;
    if (end - mantissa == has_point)
        return (Numeral){begin, mantissa, false};
    if (peek_lower(field, end) == (is_hex ? 'p' : 'e')) {
        const size_t exponent = skip_sign(field, end + 1);
        end = is_digit(reading_peek(field, exponent)) ? skip_digits(field, exponent) : end;
    }
    return (Numeral){begin, end, true};
}

static void accept_float(Reading *field, Numeral numeral, size_t length) {
    const Bytes text = bytes_slice(window_bytes(&field->window), numeral.begin, numeral.end);
    const bool is_single = field->rep_size == sizeof(float);
    float single = 0;
    double value = 0;
    if (!(is_single ? float_parse(text, &single) : double_parse(text, &value))) {
        value = strtod(arena_string(arena_of(field->pads), text), NULL);
        single = (float)value;
    }
    const bool is_word = ascii_to_lower(text.data[text.data[0] == '+' || text.data[0] == '-']) == 'i';
    if ((is_single ? isinf(single) : isinf(value)) && !is_word && (field->mask & P_SemCheck))
        reading_reject_past(field, P_RANGE, length,
                            is_single ? "a number that fits a 32-bit float"
                                      : "a number that fits a 64-bit float");
    else
        reading_accept(field, length, is_single ? (const void *)&single : &value);
}

static void read_float(Reading *field) {
    if (!begin_free_width(field))
        return;
    const Numeral numeral = scan_float(field);
    if (check_free_width(field, numeral))
        accept_float(field, numeral, numeral.end);
}

static void read_fixed_float(Reading *field, int64_t width) {
    if (!begin_fixed_width(field, width))
        return;
    const Numeral numeral = scan_float(field);
    if (check_fixed_width(field, numeral, (size_t)width))
        accept_float(field, numeral, (size_t)width);
}

static Bytes spell_float(const Writing *field) {
    Buffer *draft = writing_draft(field);
    if (field->rep_size == sizeof(float))
        float_append(draft, *(const float *)field->rep);
    else
        double_append(draft, *(const double *)field->rep);
    return buffer_bytes(draft);
}

static void write_float(const Writing *field) { writing_put_text(field, spell_float(field)); }

static void write_fixed_float(const Writing *field, int64_t width) {
    const Bytes text = spell_float(field);
    if (is_digit(text.data[text.length - 1]))
        put_zero_padded(field, text, width);
    else
        writing_put_delimited(field, text, BY_WIDTH);
}

DEFINE_TEXT_TYPES(float32, float, (Pfloat32 * rep), (&field));
DEFINE_TEXT_TYPES(float64, float, (Pfloat64 * rep), (&field));
DEFINE_TEXT_TYPES(float32_FW, fixed_float, (Pfloat32 * rep, Pint64 width), (&field, width));
DEFINE_TEXT_TYPES(float64_FW, fixed_float, (Pfloat64 * rep, Pint64 width), (&field, width));

static void read_hex(Reading *field) {
    static const char EXPECTED[] = "a hexadecimal number";
    if (!reading_has_any(field, EXPECTED))
        return;
    size_t begin = skip_blanks(field, 0);
    begin += has_hex_prefix(field, begin) ? 2 : 0;
    size_t end = begin;
    uint64_t value = 0;
    bool overflows = false;
    for (int digit; (digit = peek_hex(field, end)) >= 0; end++) {
        overflows |= value >> 60 != 0;
        value = value << 4 | (uint64_t)digit;
    }
    if (end == begin)
        reading_reject(field, invalid_number(field), end + 1, EXPECTED);
    else if (overflows)
        reading_reject(field, P_RANGE, end, describe_range(sizeof value, false));
    else
        reading_accept(field, end, &value);
}

static void write_hex(const Writing *field) {
    Buffer *draft = writing_draft(field);
    buffer_printf(draft, "%" PRIx64, *(const uint64_t *)field->rep);
    writing_put_text(field, buffer_bytes(draft));
}

DEFINE_TYPE(Phex, hex, (Puint64 * rep), (&field));

/* A group mark stands before three digits, or in the Indian style before two and another mark. */
static bool starts_group(Reading *field, size_t at, int group) {
    while (group && reading_peek(field, at) == group) {
        const size_t end = skip_digits(field, at + 1);
        if (end - at != 3)
            return end - at == 4;
        at = end;
    }
    return false;
}

/* Steps over an exponent, if one is there. One beyond all use is cut short. */
static int64_t take_exponent(Reading *field, size_t *end) {
    const size_t sign = *end + 1;
    if (peek_lower(field, *end) != 'e' || !is_digit(reading_peek(field, skip_sign(field, sign))))
        return 0;
    int64_t exponent = 0;
    for (*end = skip_sign(field, sign); is_digit(reading_peek(field, *end)); ++*end)
        exponent = exponent < INT32_MAX ? exponent * 10 + (reading_peek(field, *end) - '0') : exponent;
    return reading_peek(field, sign) == '-' ? -exponent : exponent;
}

/* Takes the digits of the mantissa, and passes over its other characters. */
static void accept_decimal(Reading *field, Bytes mantissa, int64_t scale, size_t length) {
    Int128 coefficient = 0;
    int64_t significant = 0;
    for (size_t at = 0; at < mantissa.length; at++) {
        const char byte = mantissa.data[at];
        significant += is_digit(byte) && (significant || byte != '0');
        if (is_digit(byte) && significant <= DECIMAL_DIGITS)
            coefficient = coefficient * 10 + (byte - '0');
    }
    const int64_t added_zeros = scale < 0 ? -scale : 0;
    if (significant + added_zeros > DECIMAL_DIGITS || scale > DECIMAL_MAX_SCALE) {
        reading_reject(field, P_RANGE, length, "a number of at most 38 digits and 76 places");
        return;
    }
    coefficient *= (Int128)integer_power_of_ten((int32_t)added_zeros);
    reading_accept(
        field, length,
        &(Pdecimal){mantissa.data[0] == '-' ? -coefficient : coefficient, (int32_t)(scale + added_zeros)});
}

static void read_decimal(Reading *field, int point, int group, bool is_scientific) {
    if (!reading_has_any(field, A_NUMBER))
        return;
    const size_t begin = skip_blanks(field, 0);
    const size_t digits = skip_sign(field, begin);
    size_t end = skip_digits(field, digits);
    while (end > digits && starts_group(field, end, group))
        end = skip_digits(field, end + 1);
    const size_t fraction = end + 1;
    if (reading_peek(field, end) == point &&
        (is_digit(reading_peek(field, fraction)) || (is_scientific && end > digits)))
        end = skip_digits(field, fraction);
    if (!check_free_width(field, (Numeral){begin, end, end > digits}))
        return;
    size_t length = end;
    const int64_t scale = (end > fraction ? (int64_t)(end - fraction) : 0) -
                          (is_scientific ? take_exponent(field, &length) : 0);
    accept_decimal(field, bytes_slice(window_bytes(&field->window), begin, end), scale, length);
}

static void write_decimal(const Writing *field, int point, UNUSED int group, UNUSED bool is_scientific) {
    const Pdecimal *value = field->rep;
    Buffer *draft = writing_draft(field);
    integer_append(draft, (Int128)integer_magnitude(value->coefficient));
    const Bytes digits = buffer_bytes(draft);
    const size_t scale = (size_t)value->scale;
    const size_t whole = digits.length > scale ? digits.length - scale : 0;
    writing_put_text(field, value->coefficient < 0 ? BYTES("-") : BYTES(""));
    writing_put_text(field, whole ? bytes_slice(digits, 0, whole) : BYTES("0"));
    if (scale) {
        writing_put_text(field, (Bytes){&(char){(char)point}, 1});
        put_zero_padded(field, bytes_from(digits, whole), value->scale);
    }
}

DEFINE_TYPE(Pdecimal, decimal, (Pdecimal * rep), (&field, '.', 0, false));
DEFINE_TYPE(Pscientific, decimal, (Pdecimal * rep), (&field, '.', 0, true));
DEFINE_TYPE(Pdecimal_with, decimal, (Pdecimal * rep, Pchar point, Pchar group),
            (&field, point, group, false));
