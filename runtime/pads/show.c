/* show.c: base values as text. */
#include "pads/show.h"

#include "base/decimal.h"
#include "base/floating.h"
#include "base/utf8.h"
#include "pads/integers.h"

/* From 0x80 to 0x9F; every other byte is the character of its own number. */
static const uint16_t WINDOWS_1252[] = {0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                        0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
                                        0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                        0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

static uint64_t load_word(const char *at, size_t size) {
    uint64_t word = 0;
    memcpy(&word, at, size);
    return word;
}

/* The last load overlaps the one before, so that no loop runs byte by byte. */
static bool is_ascii(Bytes text) {
    uint64_t bits = 0;
    if (text.length >= 8) {
        for (size_t at = 0; at + 8 < text.length; at += 8)
            bits |= load_word(text.data + at, 8);
        bits |= load_word(text.data + text.length - 8, 8);
    } else if (text.length >= 4) {
        bits = load_word(text.data, 4) | load_word(text.data + text.length - 4, 4);
    } else if (text.length) {
        bits = (uint8_t)(text.data[0] | text.data[text.length / 2] | text.data[text.length - 1]);
    }
    return (bits & UINT64_C(0x8080808080808080)) == 0;
}

static void append_repaired(Buffer *out, Bytes text) {
    for (size_t at = 0; at < text.length;) {
        const uint8_t byte = (uint8_t)text.data[at];
        const uint32_t character = utf8_next(text, &at);
        utf8_append(out, character != UTF8_INVALID ? character
                         : byte < 0xA0             ? WINDOWS_1252[byte - 0x80]
                                                   : byte);
    }
}

Bytes show_string(Pstring string, Arena *arena) {
    const Bytes text = {string.str, string.len};
    if (is_ascii(text) || utf8_is_valid(text))
        return text;
    Buffer repaired = {0};
    append_repaired(&repaired, text);
    return buffer_finish(&repaired, arena);
}

void show_ip4(Buffer *out, uint32_t address) {
    for (int shift = 24; shift >= 0; shift -= 8) {
        integer_append(out, address >> shift & UINT8_MAX);
        if (shift)
            buffer_append_char(out, '.');
    }
}

void show_date_time(Buffer *out, DateTime time) {
    calendar_append_date(out, time);
    buffer_append_char(out, 'T');
    calendar_append_clock(out, time);
    calendar_append_zone(out, time);
}

static void show_time(Buffer *out, const Ptype *type, const void *rep) {
    const Pvalue_kind kind = type->value_kind;
    const Pinstant *instant = rep;
    const DateTime time =
        kind >= P_VALUE_INSTANT
            ? (DateTime){instant->seconds, instant->nanos, instant->zone_minutes, true}
            : (DateTime){(int64_t)integer_load(rep, type->rep_size, type->rep_size == sizeof(Pint64)),
                         .has_zone = kind == P_VALUE_TIMESTAMP};
    if (kind == P_VALUE_TIMESTAMP || kind == P_VALUE_INSTANT)
        show_date_time(out, time);
    else if (kind == P_VALUE_DATE || kind == P_VALUE_INSTANT_DATE)
        calendar_append_date(out, time);
    else
        calendar_append_clock(out, time);
}

static void show_fixed_point(Buffer *out, const Ptype *type, const char *rep) {
    const size_t half = type->rep_size / 2;
    const int32_t digits = integer_digit_count((Uint128)integer_load(rep + half, half, false));
    decimal_append(
        out, (Decimal){integer_load(rep, half, type->value_kind == P_VALUE_FIXED), digits ? digits - 1 : 0});
}

static void show_constant(Buffer *out, const Ptype *type, const void *rep) {
    const Int128 value = integer_load(rep, type->rep_size, true);
    for (uint32_t i = 0; i < type->member_count; i++) {
        if (type->members[i].tag == value ||
            type->members[i].tag == integer_load(rep, type->rep_size, false)) {
            append_repaired(out, bytes_of(type->members[i].name));
            return;
        }
    }
    integer_append(out, value);
}

void show_value(Buffer *out, const Ptype *type, const void *rep) {
    if (type->kind == P_KIND_ENUM) {
        show_constant(out, type, rep);
        return;
    }
    const Pstring *string = rep;
    const Pdecimal *decimal = rep;
    switch (type->value_kind) {
    case P_VALUE_SIGNED:
    case P_VALUE_UNSIGNED:
        integer_append(out, integer_load(rep, type->rep_size, type->value_kind == P_VALUE_SIGNED));
        break;
    case P_VALUE_FLOAT:
        if (type->rep_size == sizeof(float))
            float_append(out, *(const float *)rep);
        else
            double_append(out, *(const double *)rep);
        break;
    case P_VALUE_FIXED:
    case P_VALUE_UNSIGNED_FIXED:
        show_fixed_point(out, type, rep);
        break;
    case P_VALUE_DECIMAL:
        decimal_append(out, (Decimal){decimal->coefficient, decimal->scale});
        break;
    case P_VALUE_BOOLEAN:
        buffer_append_text(out, *(const char *)rep ? "true" : "false");
        break;
    case P_VALUE_CHAR:
        append_repaired(out, (Bytes){rep, 1});
        break;
    case P_VALUE_STRING:
        append_repaired(out, (Bytes){string->str, string->len});
        break;
    case P_VALUE_BYTES:
        for (size_t i = 0; i < string->len; i++)
            buffer_printf(out, "%02X", (uint8_t)string->str[i]);
        break;
    case P_VALUE_IP4:
        show_ip4(out, *(const uint32_t *)rep);
        break;
    default:
        show_time(out, type, rep);
    }
}
