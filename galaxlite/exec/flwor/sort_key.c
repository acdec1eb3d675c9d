#include "galaxlite/exec/flwor/sort_key.h"

#include "galaxlite/spill/sorter.h"
#include "galaxlite/xdm/collation.h"
#include "galaxlite/xdm/loose.h"

#include <math.h>

/* A key's first byte. Loose values are of the family of strings, in which their numbers come first. */
enum { LEAST_EMPTY, LEAST_NAN, LOOSE_NUMBER, ORDINARY, GREATEST_NAN, GREATEST_EMPTY };

/* Decimals of up to 15 digits all have different doubles. A longer one follows its nearest double with the
 * side on which it lies, and then with its digits. */
enum { DIGITS_IN_A_DOUBLE = 15 };
enum { SIDE_BELOW, SIDE_EXACT, SIDE_ABOVE };
#define SHORT_DECIMAL_LIMIT INT64_C(1000000000000000)

#define SIGN_BIT (UINT64_C(1) << 63)

static void invert_from(Buffer *out, size_t start) {
    for (size_t i = start; i < out->length; i++)
        out->data[i] = (char)~out->data[i];
}

static void append_signed(Buffer *out, int64_t value) { sorter_key_word(out, (uint64_t)value ^ SIGN_BIT); }

static void append_real(Buffer *out, double value, char side) {
    uint64_t bits;
    value += 0.0; /* Negative zero becomes zero. */
    memcpy(&bits, &value, sizeof bits);
    sorter_key_word(out, bits & SIGN_BIT ? ~bits : bits | SIGN_BIT);
    buffer_append_char(out, side);
}

static void append_digits(Buffer *out, Decimal value) {
    const size_t start = out->length;
    const Uint128 magnitude = integer_magnitude(value.coefficient);
    buffer_append_char(out, (char)(DECIMAL_MAX_SCALE + integer_digit_count(magnitude) - value.scale));
    integer_append(out, value.coefficient);
    buffer_append_char(out, '\0');
    if (value.coefficient < 0)
        invert_from(out, start);
}

static void append_long_decimal(Buffer *out, Decimal value) {
    const double nearest = decimal_to_double(value);
    const int32_t surplus = integer_digit_count(integer_magnitude(value.coefficient)) - DIGITS_IN_A_DOUBLE;
    Decimal shortened;
    int order = 1;
    if (decimal_round(value, value.scale - surplus, ROUND_HALF_EVEN, &shortened) &&
        decimal_to_double(shortened) == nearest)
        order = decimal_compare(value, shortened);
    append_real(out, nearest, (char)(order < 0 ? SIDE_BELOW : order > 0 ? SIDE_ABOVE : SIDE_EXACT));
    if (order != 0)
        append_digits(out, decimal_trimmed(value));
}

static void append_number(Buffer *out, const Item *number) {
    if (!type_is_decimal(number->type))
        append_real(out, number->real, SIDE_EXACT);
    else if (number->integer <= -SHORT_DECIMAL_LIMIT || number->integer >= SHORT_DECIMAL_LIMIT)
        append_long_decimal(out, decimal_of(number));
    else if (number->scale == 0)
        append_real(out, (double)(int64_t)number->integer, SIDE_EXACT);
    else
        append_real(out, decimal_to_double(decimal_of(number)), SIDE_EXACT);
}

/* A zero ends the text, so the bytes 0 and 1 within it become 1 1 and 1 2. */
static void append_text(Buffer *out, Bytes text) {
    char *at = buffer_reserve(out, 2 * text.length + 1);
    for (size_t i = 0; i < text.length; i++) {
        const uint8_t byte = (uint8_t)text.data[i];
        if (byte <= 1)
            *at++ = 1;
        *at++ = (char)(byte + (byte <= 1));
    }
    *at++ = 0;
    out->length = (size_t)(at - out->data);
}

static void append_seconds(Buffer *out, int64_t seconds, int32_t nanos) {
    append_signed(out, seconds);
    sorter_key_number(out, (uint64_t)((int64_t)nanos + NANOS_PER_SECOND));
}

static void append_value(Buffer *out, const Item *value, const Collation *collation, Run *run) {
    if (type_is_numeric(value->type)) {
        append_number(out, value);
    } else if (type_is_textual(value->type) && collation) {
        append_text(out, collation_key(collation, value->text, &run->arena));
    } else if (type_is_temporal(value->type)) {
        const int64_t zone = value->time.has_zone ? 0 : run->execution->implicit_zone;
        append_seconds(out, value->time.seconds - 60 * zone, value->time.nanos);
    } else if (value->type == TYPE_DAY_TIME_DURATION) {
        append_seconds(out, value->duration.seconds, value->duration.nanos);
    } else if (value->type == TYPE_YEAR_MONTH_DURATION) {
        append_signed(out, value->duration.months);
    } else if (value->type == TYPE_BOOLEAN) {
        buffer_append_char(out, (char)value->boolean);
    } else {
        append_text(out, value->text);
    }
}

void sort_key_append(Buffer *out, const Item *value, const OrderKey *key, Run *run) {
    const size_t start = out->length;
    if (!value) {
        buffer_append_char(out, key->empty_greatest ? GREATEST_EMPTY : LEAST_EMPTY);
    } else if ((value->type == TYPE_DOUBLE || value->type == TYPE_FLOAT) && isnan(value->real)) {
        buffer_append_char(out, key->empty_greatest ? GREATEST_NAN : LEAST_NAN);
    } else {
        Item number;
        value = loose_as_number(value, &number);
        buffer_append_char(out, value == &number ? LOOSE_NUMBER : ORDINARY);
        append_value(out, value, key->collation, run);
    }
    if (key->descending)
        invert_from(out, start);
}
