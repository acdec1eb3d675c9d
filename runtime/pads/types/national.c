/* national.c: COBOL's PIC N, a field of UTF-16 in a record of some other character set. */
#include "base/utf8.h"
#include "pads/types/field.h"

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_BITS = 10, FIRST_PAIRED = 0x10000 };

static uint32_t unit_at(const Reading *field, size_t index) {
    const uint8_t *bytes = (const uint8_t *)field->window.data + 2 * index;
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

static bool is_surrogate(uint32_t unit, uint32_t first) { return unit - first < 1 << SURROGATE_BITS; }

static bool decode(const Reading *field, size_t count, Buffer *text) {
    while (count && (unit_at(field, count - 1) == ' ' || !unit_at(field, count - 1)))
        count--;
    for (size_t i = 0; i < count; i++) {
        uint32_t code = unit_at(field, i);
        if (is_surrogate(code, HIGH_SURROGATE) && i + 1 < count &&
            is_surrogate(unit_at(field, i + 1), LOW_SURROGATE))
            code = FIRST_PAIRED + ((code - HIGH_SURROGATE) << SURROGATE_BITS) +
                   (unit_at(field, ++i) - LOW_SURROGATE);
        else if (is_surrogate(code, HIGH_SURROGATE) || is_surrogate(code, LOW_SURROGATE))
            return false;
        utf8_append(text, code);
    }
    return true;
}

static void read_national(Reading *field, int64_t units) {
    const int64_t width = units < 0 || units > INT32_MAX ? units : 2 * units;
    if (!reading_claims_width(field, width))
        return;
    Buffer text = {0};
    if (decode(field, (size_t)units, &text))
        reading_accept_string(field, (size_t)width,
                              arena_copy_bytes(arena_of(field->pads), buffer_bytes(&text)));
    else
        reading_reject_past(field, P_INVALID_CHARSET, (size_t)width, "UTF-16 text");
    buffer_free(&text);
}

static void write_national(const Writing *field, int64_t units) {
    const Pstring *string = field->rep;
    for (size_t offset = 0; offset < string->len || units > 0; units--) {
        uint32_t code = offset < string->len ? utf8_next((Bytes){string->str, string->len}, &offset) : ' ';
        if (code == UTF8_INVALID || units < 1 + (code >= FIRST_PAIRED)) {
            writing_fail(field);
            return;
        }
        if (code >= FIRST_PAIRED) {
            writing_put_integer(field, HIGH_SURROGATE + ((code - FIRST_PAIRED) >> SURROGATE_BITS), 2, true);
            code = LOW_SURROGATE + code % (1 << SURROGATE_BITS);
            units--;
        }
        writing_put_integer(field, code, 2, true);
    }
}

DEFINE_BINARY_TYPE(Pnational, national, (Pstring * rep, Pint64 units), (&field, units));
