/* sized.c: the classic integers and fixed-point numbers whose size is an argument. */
#include "pads/integers.h"
#include "pads/types/field.h"

typedef enum Coding { CODING_LOW_FIRST, CODING_HIGH_FIRST, CODING_ZONED, CODING_PACKED } Coding;

typedef struct Sized {
    Coding coding;
    bool is_signed;
    size_t integer_size;
    int64_t size; /* In bytes, or in digits. */
} Sized;

static int64_t most_digits(size_t integer_size) {
    return integer_size == 1 ? 3 : integer_size == 2 ? 5 : integer_size == 4 ? 10 : 19;
}

static bool is_valid(Sized type) {
    if (type.coding == CODING_LOW_FIRST || type.coding == CODING_HIGH_FIRST)
        return type.size >= 1 && type.size <= (int64_t)type.integer_size;
    const bool has_one_more =
        type.is_signed ? type.coding == CODING_PACKED && type.integer_size == 4 : type.integer_size == 8;
    return type.size >= 1 && type.size <= most_digits(type.integer_size) + has_one_more;
}

static int64_t width_of(Sized type) {
    return type.coding == CODING_PACKED && type.size > 0 ? type.size / 2 + 1 : type.size;
}

static int nibble_at(const char *bytes, int64_t index) {
    return (uint8_t)bytes[index / 2] >> (index % 2 ? 0 : 4) & 0xF;
}

static bool decode_digits(const char *bytes, Sized type, Int128 *value) {
    const bool is_zoned = type.coding == CODING_ZONED;
    *value = 0;
    for (int64_t i = 0; i < type.size; i++) {
        const int digit = nibble_at(bytes, is_zoned ? 2 * i + 1 : i);
        if (digit > 9)
            return false;
        *value = *value * 10 + digit;
    }
    const bool has_sign = is_zoned || (type.is_signed && type.size % 2 == 1);
    if (has_sign && nibble_at(bytes, is_zoned ? 2 * type.size - 2 : type.size) == NIBBLE_MINUS)
        *value = *value == 0 && !type.is_signed ? -1 : -*value;
    return true;
}

static bool decode(Reading *field, Sized type, bool has_valid_scale, Int128 *value) {
    if (!reading_has_width(field, width_of(type)))
        return false;
    const size_t width = (size_t)width_of(type);
    if (!is_valid(type) || !has_valid_scale)
        return reading_reject_past(field, P_BAD_PARAM, width, "a size and a scale that the type can hold");
    if (type.coding == CODING_LOW_FIRST || type.coding == CODING_HIGH_FIRST) {
        const Uint128 bits = integer_from_bytes(field->window.data, width, type.coding == CODING_HIGH_FIRST);
        *value = type.is_signed ? integer_sign_extended(bits, width) : (Int128)bits;
        return true;
    }
    if (!decode_digits(field->window.data, type, value))
        return type.coding == CODING_ZONED
                   ? reading_reject_past(field, P_INVALID_EBC_NUM, width, "a zoned decimal")
                   : reading_reject_past(field, P_INVALID_BCD_NUM, width, "a packed decimal");
    return reading_fits(field, *value, type.integer_size, type.is_signed) ||
           reading_reject_past(field, P_RANGE, width, describe_range(type.integer_size, type.is_signed));
}

static void read_integer(Reading *field, Sized type) {
    Int128 value = 0;
    if (decode(field, type, true, &value))
        reading_accept_integer(field, (size_t)width_of(type), value);
}

static void read_fixed_point(Reading *field, Sized type, int64_t scale) {
    const int64_t most_scale = type.integer_size == 8 ? 19 : most_digits(type.integer_size) - 1;
    Int128 value = 0;
    if (!decode(field, type, scale >= 0 && scale <= most_scale, &value))
        return;
    char rep[sizeof(Pfpoint64)];
    integer_store(rep, type.integer_size, value);
    integer_store(rep + type.integer_size, type.integer_size, (Int128)integer_power_of_ten((int32_t)scale));
    reading_accept(field, (size_t)width_of(type), rep);
}

static bool encode_digits(const Writing *field, Sized type, Int128 value) {
    const Uint128 sign = value < 0 ? NIBBLE_MINUS : type.is_signed ? NIBBLE_PLUS : NIBBLE_UNSIGNED;
    const Uint128 magnitude = integer_magnitude(value);
    Uint128 nibbles = 0;
    for (int64_t place = type.size - 1; place >= 0; place--) {
        const Uint128 digit = magnitude / integer_power_of_ten((int32_t)place) % 10;
        nibbles = nibbles << 4 | digit;
        if (type.coding == CODING_ZONED)
            writing_put_integer(field, (place ? NIBBLE_UNSIGNED : sign) << 4 | digit, 1, true);
    }
    const bool has_sign = type.coding == CODING_ZONED || type.size % 2 == 1;
    if (type.coding == CODING_PACKED)
        writing_put_integer(field, nibbles << (has_sign ? 4 : 8) | sign, width_of(type), true);
    return magnitude < integer_power_of_ten((int32_t)type.size) && (has_sign || value >= 0);
}

static bool encode(const Writing *field, Sized type, Int128 value) {
    if (type.coding == CODING_ZONED || type.coding == CODING_PACKED)
        return encode_digits(field, type, value);
    writing_put_integer(field, (Uint128)value, type.size, type.coding == CODING_HIGH_FIRST);
    const Int128 excess = value >> (8 * type.size - type.is_signed);
    return excess == 0 || excess == -1;
}

static void write_integer(const Writing *field, Sized type) {
    if (!is_valid(type) || !encode(field, type, integer_load(field->rep, type.integer_size, type.is_signed)))
        writing_fail(field);
}

static void write_fixed_point(const Writing *field, Sized type, int64_t scale) {
    const Int128 denominator =
        integer_load((const char *)field->rep + type.integer_size, type.integer_size, false);
    if (scale < 0 || scale > 19 || denominator != (Int128)integer_power_of_ten((int32_t)scale))
        writing_fail(field);
    write_integer(field, type);
}

#define DEFINE_CODING(prefix, coding, stem, fixed, is_signed) \
    DEFINE_BINARY_TYPE(prefix##stem, integer, (P##stem * rep, Pint64 size), \
                       (&field, (Sized){coding, is_signed, sizeof *rep, size})); \
    DEFINE_BINARY_TYPE(prefix##fixed, fixed_point, (P##fixed * rep, Pint64 size, Pint64 scale), \
                       (&field, (Sized){coding, is_signed, sizeof rep->num, size}, scale))

#define DEFINE_SIZED(stem, fixed, is_signed) \
    DEFINE_CODING(Psbl_, CODING_LOW_FIRST, stem, fixed, is_signed); \
    DEFINE_CODING(Psbh_, CODING_HIGH_FIRST, stem, fixed, is_signed); \
    DEFINE_CODING(Pebc_, CODING_ZONED, stem, fixed, is_signed); \
    DEFINE_CODING(Pbcd_, CODING_PACKED, stem, fixed, is_signed)

DEFINE_SIZED(int8, fpoint8, true);
DEFINE_SIZED(int16, fpoint16, true);
DEFINE_SIZED(int32, fpoint32, true);
DEFINE_SIZED(int64, fpoint64, true);
DEFINE_SIZED(uint8, ufpoint8, false);
DEFINE_SIZED(uint16, ufpoint16, false);
DEFINE_SIZED(uint32, ufpoint32, false);
DEFINE_SIZED(uint64, ufpoint64, false);
