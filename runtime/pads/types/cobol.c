/* cobol.c: the numbers of COBOL, as exact decimals. Unlike the classic types, these check every nibble. */
#include "pads/types/cobol.h"

#include "base/decimal.h"
#include "pads/integers.h"

typedef enum Sign {
    SIGN_NONE,
    SIGN_PLUS_ONLY, /* A packed sign nibble that may not be minus. */
    SIGN_TRAILING,
    SIGN_LEADING,
    SIGN_TRAILING_SEPARATE,
    SIGN_LEADING_SEPARATE,
} Sign;

enum { EBCDIC_BLANK = 0x40, EBCDIC_PLUS = 0x4E, EBCDIC_MINUS = 0x60, LARGEST_COMP = 16 };

/* How a signed digit looks once its EBCDIC has been converted to ASCII. */
static const char OVERPUNCHED_PLUS[] = "{ABCDEFGHI";
static const char OVERPUNCHED_MINUS[] = "}JKLMNOPQR";

bool cobol_picture_is_valid(int64_t digits, int64_t scale) {
    return digits >= 1 && digits <= DECIMAL_DIGITS && scale <= DECIMAL_MAX_SCALE &&
           scale >= digits - DECIMAL_DIGITS;
}

static bool begin_number(Reading *field, int64_t width, int64_t digits, int64_t scale) {
    return reading_claims_width(field, width) &&
           (cobol_picture_is_valid(digits, scale) ||
            reading_reject_past(field, P_BAD_PARAM, (size_t)width, "a picture of 1 to 38 digits"));
}

void cobol_accept_number(Reading *field, int64_t width, Int128 coefficient, int64_t scale) {
    const Pdecimal value = scale < 0
                               ? (Pdecimal){coefficient * (Int128)integer_power_of_ten((int32_t)-scale), 0}
                               : (Pdecimal){coefficient, (int32_t)scale};
    reading_accept(field, (size_t)width, &value);
}

bool cobol_rescale(const Writing *field, int64_t digits, int64_t scale, Int128 *coefficient) {
    const Pdecimal *value = field->rep;
    bool fits = cobol_picture_is_valid(digits, scale);
    *coefficient = value->coefficient;
    for (int64_t place = value->scale; fits && place > scale; place--) {
        fits = *coefficient % 10 == 0;
        *coefficient /= 10;
    }
    for (int64_t place = value->scale; fits && place < scale; place++)
        fits = !__builtin_mul_overflow(*coefficient, 10, coefficient);
    fits = fits && integer_magnitude(*coefficient) < integer_power_of_ten((int32_t)digits);
    if (!fits)
        writing_fail(field);
    return fits;
}

static bool is_minus_nibble(int nibble) { return nibble == NIBBLE_MINUS || nibble == 0xB; }

static int sign_nibble(Int128 value, Sign sign) {
    return value < 0                                     ? NIBBLE_MINUS
           : sign == SIGN_NONE || sign == SIGN_PLUS_ONLY ? NIBBLE_UNSIGNED
                                                         : NIBBLE_PLUS;
}

static int64_t packed_width(int64_t digits, Sign sign) {
    return digits / 2 + (sign == SIGN_NONE ? digits % 2 : 1);
}

static void read_packed(Reading *field, Sign sign, int64_t digits, int64_t scale) {
    const int64_t width = packed_width(digits, sign);
    if (!begin_number(field, width, digits, scale))
        return;
    const uint8_t *bytes = (const uint8_t *)field->window.data;
    const int64_t places = 2 * width - (sign != SIGN_NONE);
    bool is_valid = places == digits || bytes[0] >> 4 == 0;
    Int128 value = 0;
    for (int64_t i = places - digits; i < places && is_valid; i++) {
        const int digit = bytes[i / 2] >> (i % 2 ? 0 : 4) & 0xF;
        is_valid = digit <= 9;
        value = value * 10 + digit;
    }
    const int last = bytes[width - 1] & 0xF;
    if (!is_valid || (sign != SIGN_NONE && last <= 9))
        reading_reject_past(field, P_INVALID_BCD_NUM, (size_t)width, "a packed decimal");
    else if (sign == SIGN_PLUS_ONLY && is_minus_nibble(last))
        reading_reject_past(field, P_INVALID_BCD_NUM, (size_t)width, "an unsigned packed decimal");
    else
        cobol_accept_number(field, width, is_minus_nibble(last) ? -value : value, scale);
}

static void write_packed(const Writing *field, Sign sign, int64_t digits, int64_t scale) {
    Int128 value;
    if (!cobol_rescale(field, digits, scale, &value))
        return;
    if (value < 0 && sign != SIGN_TRAILING)
        writing_fail(field);
    const int64_t width = packed_width(digits, sign);
    uint8_t bytes[DECIMAL_DIGITS / 2 + 1] = {0};
    Uint128 rest = integer_magnitude(value);
    for (int64_t i = 2 * width - 1 - (sign != SIGN_NONE); rest; i--, rest /= 10)
        bytes[i / 2] |= (uint8_t)(rest % 10 << (i % 2 ? 0 : 4));
    if (sign != SIGN_NONE)
        bytes[width - 1] |= (uint8_t)sign_nibble(value, sign);
    writing_put_bytes(field, (Bytes){(const char *)bytes, (size_t)width});
}

#define DEFINE_COBOL(name, job, ...) \
    DEFINE_BINARY_TYPE(name, job, (Pdecimal * rep, Pint64 size, Pint64 scale), \
                       (&field, __VA_ARGS__, size, scale))

DEFINE_COBOL(Ppacked, packed, SIGN_TRAILING);
DEFINE_COBOL(Ppacked_unsigned, packed, SIGN_PLUS_ONLY);
DEFINE_COBOL(Ppacked_signless, packed, SIGN_NONE);

static bool is_separate(Sign sign) { return sign == SIGN_LEADING_SEPARATE || sign == SIGN_TRAILING_SEPARATE; }

/* The index of the byte that holds the sign, or -1. */
static int64_t sign_index(Sign sign, int64_t width) {
    return sign == SIGN_NONE ? -1 : sign == SIGN_LEADING || sign == SIGN_LEADING_SEPARATE ? 0 : width - 1;
}

static int plain_digit(int byte, bool is_ebcdic) { return byte - (is_ebcdic ? NIBBLE_UNSIGNED << 4 : '0'); }

int cobol_signed_digit(int byte, bool is_ebcdic, bool *is_negative) {
    if (is_ebcdic) {
        *is_negative = is_minus_nibble(byte >> 4);
        return byte >> 4 > 9 ? byte & 0xF : -1;
    }
    *is_negative = byte == '}' || (byte >= 'J' && byte <= 'R') || (byte >= 'p' && byte <= 'y');
    const char *forms = *is_negative ? OVERPUNCHED_MINUS : OVERPUNCHED_PLUS;
    const char *form = byte ? strchr(forms, byte) : NULL;
    return form ? (int)(form - forms) : byte - (*is_negative ? 'p' : '0');
}

char cobol_overpunched(int digit, bool is_negative) {
    return (is_negative ? OVERPUNCHED_MINUS : OVERPUNCHED_PLUS)[digit];
}

static bool decode_zoned(const Reading *field, Sign sign, int64_t width, Int128 *value) {
    const uint8_t *bytes = (const uint8_t *)field->window.data;
    const Psettings *settings = &field->pads->settings;
    const bool is_ebcdic = settings->is_ebcdic || bytes[width - 1 - (sign == SIGN_TRAILING_SEPARATE)] >= 0xC0;
    const int64_t signed_at = sign_index(sign, width);
    bool is_negative = false;
    int64_t i = 0;
    while (settings->blanks_ok && i != signed_at && i < width - 1 - is_separate(sign) &&
           bytes[i] == (is_ebcdic ? EBCDIC_BLANK : ' '))
        i++;
    for (*value = 0; i < width; i++) {
        if (i == signed_at && is_separate(sign)) {
            is_negative = bytes[i] == (is_ebcdic ? EBCDIC_MINUS : '-');
            if (!is_negative && bytes[i] != (is_ebcdic ? EBCDIC_PLUS : '+'))
                return false;
            continue;
        }
        const int digit = i == signed_at ? cobol_signed_digit(bytes[i], is_ebcdic, &is_negative)
                                         : plain_digit(bytes[i], is_ebcdic);
        if (digit < 0 || digit > 9)
            return false;
        *value = *value * 10 + digit;
    }
    *value = is_negative ? -*value : *value;
    return true;
}

static void read_zoned(Reading *field, Sign sign, int64_t digits, int64_t scale) {
    const int64_t width = digits + (is_separate(sign) && digits < INT64_MAX);
    Int128 value;
    if (!begin_number(field, width, digits, scale))
        return;
    if (decode_zoned(field, sign, width, &value))
        cobol_accept_number(field, width, value, scale);
    else
        reading_reject_past(field, P_INVALID_EBC_NUM, (size_t)width,
                            sign == SIGN_NONE ? "an unsigned zoned decimal" : "a zoned decimal");
}

static void write_zoned(const Writing *field, Sign sign, int64_t digits, int64_t scale) {
    Int128 value;
    if (!cobol_rescale(field, digits, scale, &value))
        return;
    if (value < 0 && sign == SIGN_NONE)
        writing_fail(field);
    const bool is_ebcdic = field->pads->settings.is_ebcdic;
    const int64_t width = digits + is_separate(sign);
    char bytes[DECIMAL_DIGITS + 1];
    Uint128 rest = integer_magnitude(value);
    for (int64_t i = width - 1; i >= 0; i--) {
        const bool is_signed = i == sign_index(sign, width);
        if (is_signed && is_separate(sign)) {
            bytes[i] = (char)(is_ebcdic ? (value < 0 ? EBCDIC_MINUS : EBCDIC_PLUS) : value < 0 ? '-' : '+');
            continue;
        }
        const int digit = (int)(rest % 10);
        rest /= 10;
        if (is_ebcdic)
            bytes[i] = (char)((is_signed ? sign_nibble(value, sign) : NIBBLE_UNSIGNED) << 4 | digit);
        else
            bytes[i] = (char)(is_signed ? cobol_overpunched(digit, value < 0) : '0' + digit);
    }
    writing_put_bytes(field, (Bytes){bytes, (size_t)width});
}

DEFINE_COBOL(Pzoned, zoned, SIGN_TRAILING);
DEFINE_COBOL(Pzoned_unsigned, zoned, SIGN_NONE);
DEFINE_COBOL(Pzoned_leading, zoned, SIGN_LEADING);
DEFINE_COBOL(Pzoned_leading_separate, zoned, SIGN_LEADING_SEPARATE);
DEFINE_COBOL(Pzoned_trailing_separate, zoned, SIGN_TRAILING_SEPARATE);

/* The most digits that a number at this scale may have; 0 for a size that cannot be held. */
static int64_t comp_digits(int64_t size, int64_t scale) {
    return size < 1 || size > LARGEST_COMP ? 0 : DECIMAL_DIGITS + (scale < 0 ? scale : 0);
}

static void read_comp(Reading *field, bool is_signed, bool is_big_endian, int64_t size, int64_t scale) {
    const int64_t digits = comp_digits(size, scale);
    if (!begin_number(field, size, digits, scale))
        return;
    const Uint128 bits = integer_from_bytes(field->window.data, (size_t)size, is_big_endian);
    const Int128 value = is_signed ? integer_sign_extended(bits, (size_t)size) : (Int128)bits;
    if ((is_signed ? integer_magnitude(value) : bits) < integer_power_of_ten((int32_t)digits))
        cobol_accept_number(field, size, value, scale);
    else
        reading_reject_past(field, P_RANGE, (size_t)size, "a number of at most 38 digits");
}

static void write_comp(const Writing *field, bool is_signed, bool is_big_endian, int64_t size,
                       int64_t scale) {
    Int128 value;
    if (!cobol_rescale(field, comp_digits(size, scale), scale, &value))
        return;
    if (value >> (8 * size - (is_signed || size == LARGEST_COMP)) != (is_signed && value < 0 ? -1 : 0))
        writing_fail(field);
    writing_put_integer(field, (Uint128)value, size, is_big_endian);
}

DEFINE_COBOL(Pcomp, comp, true, true);
DEFINE_COBOL(Pcomp_unsigned, comp, false, true);
DEFINE_COBOL(Pcomp5, comp, true, pads->settings.is_big_endian);
DEFINE_COBOL(Pcomp5_unsigned, comp, false, pads->settings.is_big_endian);
