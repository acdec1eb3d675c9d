/* binary.c: binary integers of a C type's size, floats, bytes and bits. */
#include "pads/integers.h"
#include "pads/types/field.h"

#include <math.h>

#define AMBIENT_ORDER (pads->settings.is_big_endian)

/* An IEEE float is stored like an integer of its size. */
static void read_word(Reading *field, size_t size, bool is_big_endian) {
    if (reading_has_width(field, (int64_t)size))
        reading_accept_integer(field, size,
                               (Int128)integer_from_bytes(field->window.data, size, is_big_endian));
}

static void write_word(const Writing *field, size_t size, bool is_big_endian) {
    const Uint128 bits = (Uint128)integer_load(field->rep, field->rep_size, false);
    if (bits >> 8 * size)
        writing_fail(field);
    writing_put_integer(field, bits, (int64_t)size, is_big_endian);
}

#define DEFINE_WORDS(stem) \
    DEFINE_BINARY_TYPE(Pb_##stem, word, (P##stem * rep), (&field, sizeof *rep, AMBIENT_ORDER)); \
    DEFINE_BINARY_TYPE(Pbl_##stem, word, (P##stem * rep), (&field, sizeof *rep, false)); \
    DEFINE_BINARY_TYPE(Pbh_##stem, word, (P##stem * rep), (&field, sizeof *rep, true))

DEFINE_WORDS(int8);
DEFINE_WORDS(int16);
DEFINE_WORDS(int32);
DEFINE_WORDS(int64);
DEFINE_WORDS(uint8);
DEFINE_WORDS(uint16);
DEFINE_WORDS(uint32);
DEFINE_WORDS(uint64);
DEFINE_BINARY_TYPE(Pb_float32, word, (Pfloat32 * rep), (&field, sizeof *rep, AMBIENT_ORDER));
DEFINE_BINARY_TYPE(Pb_float64, word, (Pfloat64 * rep), (&field, sizeof *rep, AMBIENT_ORDER));
DEFINE_BINARY_TYPE(Pb_unixtime, word, (Pint64 * rep), (&field, sizeof(uint32_t), AMBIENT_ORDER));

/* A sign bit, a power of 16 in excess-64 form, and a fraction below 1. */
enum { IBM_EXPONENT_BIAS = 64, IBM_EXPONENT_MASK = 0x7F, IBM_SIGN = 0x80 };

static void read_ibm_float(Reading *field, int size) {
    if (!reading_has_width(field, size))
        return;
    const int head = (uint8_t)field->window.data[0];
    const double fraction =
        (double)(uint64_t)integer_from_bytes(field->window.data + 1, (size_t)size - 1, true);
    const double value =
        ldexp(fraction, 4 * ((head & IBM_EXPONENT_MASK) - IBM_EXPONENT_BIAS) - 8 * (size - 1));
    reading_accept(field, (size_t)size, &(double){head & IBM_SIGN ? -value : value});
}

static void write_ibm_float(const Writing *field, int size) {
    const double value = *(const double *)field->rep;
    int power_of_two = 0;
    frexp(value, &power_of_two);
    int exponent = (power_of_two + 4 * IBM_EXPONENT_BIAS + 3) / 4;
    if (!isfinite(value) || exponent > IBM_EXPONENT_MASK) {
        writing_fail(field);
        return;
    }
    exponent = exponent < 0 || value == 0 ? 0 : exponent;
    const double fraction = ldexp(fabs(value), 8 * (size - 1) - 4 * (exponent - IBM_EXPONENT_BIAS));
    writing_put_integer(field, (Uint128)(exponent | (signbit(value) ? IBM_SIGN : 0)), 1, true);
    writing_put_integer(field, (uint64_t)fraction, size - 1, true);
}

DEFINE_BINARY_TYPE(Pibm_float32, ibm_float, (Pfloat64 * rep), (&field, 4));
DEFINE_BINARY_TYPE(Pibm_float64, ibm_float, (Pfloat64 * rep), (&field, 8));

static void read_bytes(Reading *field, int64_t size) {
    field->window.codepage = NULL;
    if (reading_claims_width(field, size))
        reading_accept_string(field, (size_t)size, reading_text(field, (size_t)size));
}

static void write_bytes(const Writing *field, int64_t size) {
    const Pstring *bytes = field->rep;
    if ((int64_t)bytes->len != size)
        writing_fail(field);
    writing_put_bytes(field, (Bytes){bytes->str, bytes->len});
}

DEFINE_BINARY_TYPE(Pbytes, bytes, (Pstring * rep, Pint64 size), (&field, size));

/* The cursor passes a byte as soon as its first bit is read, and the mark keeps the rest. */
static void read_bits(Reading *field, int64_t count) {
    if (count < 0 || count > 64) {
        reading_reject(field, P_BAD_PARAM, 0, "a count of at most 64 bits");
        return;
    }
    Pmark *place = &field->pads->place;
    const int64_t spare = place->bits_offset == place->offset ? place->spare_bits : 0;
    const int64_t size = (count - spare + 7) / 8;
    if (!reading_has_width(field, size))
        return;
    const Uint128 bits =
        (Uint128)place->spare_byte << 8 * size | integer_from_bytes(field->window.data, (size_t)size, true);
    place->spare_bits = (Pbyte)(spare + 8 * size - count);
    place->spare_byte = (Pbyte)bits;
    place->bits_offset = place->offset + size;
    reading_accept_integer(field, (size_t)size,
                           (Int128)(bits >> place->spare_bits & (((Uint128)1 << count) - 1)));
}

static void write_bits(const Writing *field, int64_t count) {
    const Uint128 value = *(const uint64_t *)field->rep;
    if (count < 0 || count > 64 || value >> count) {
        writing_fail(field);
        return;
    }
    Handle *handle = handle_of(field->pads);
    Buffer *output = &handle->output;
    uint32_t spare = handle->output_bits_end == output->length ? handle->output_spare_bits : 0;
    while (count-- > 0) {
        if (spare == 0) {
            buffer_append_char(output, 0);
            spare = 8;
        }
        char *last = &output->data[output->length - 1];
        *last = (char)(*last | (int)(value >> count & 1) << --spare);
    }
    handle->output_bits_end = output->length;
    handle->output_spare_bits = spare;
}

DEFINE_BINARY_TYPE(Pbits, bits, (Puint64 * rep, Pint64 count), (&field, count));
