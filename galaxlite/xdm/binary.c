#include "galaxlite/xdm/binary.h"

#include "base/ascii.h"

static const char base64_digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

bool hex_parse(Bytes text, Arena *arena, Bytes *octets) {
    char *data = arena_alloc(arena, text.length / 2);
    *octets = (Bytes){data, text.length / 2};
    for (size_t i = 0; i < octets->length; i++) {
        const int high = ascii_hex_value(text.data[2 * i]);
        const int low = ascii_hex_value(text.data[2 * i + 1]);
        if (high < 0 || low < 0)
            return false;
        data[i] = (char)(high * 16 + low);
    }
    return text.length % 2 == 0;
}

bool base64_parse(Bytes text, Arena *arena, Bytes *octets) {
    char *data = arena_alloc(arena, text.length);
    *octets = (Bytes){data, 0};
    uint32_t pending = 0;
    uint32_t pending_bits = 0;
    size_t padding = 0;
    for (size_t i = 0; i < text.length; i++) {
        padding += text.data[i] == '=';
        if (text.data[i] == '=' || ascii_is_space(text.data[i]))
            continue;
        const char *digit = memchr(base64_digits, text.data[i], sizeof base64_digits - 1);
        if (!digit || padding > 0)
            return false;
        pending = pending << 6 | (uint32_t)(digit - base64_digits);
        pending_bits += 6;
        if (pending_bits >= 8) {
            pending_bits -= 8;
            data[octets->length++] = (char)(pending >> pending_bits);
            pending &= (1U << pending_bits) - 1;
        }
    }
    /* Each = stands for two spare bits, which must be zero. */
    return pending == 0 && padding <= 2 && pending_bits == 2 * padding;
}

void hex_append(Buffer *out, Bytes octets) {
    static const char digits[] = "0123456789ABCDEF";
    for (size_t i = 0; i < octets.length; i++) {
        buffer_append_char(out, digits[(uint8_t)octets.data[i] >> 4]);
        buffer_append_char(out, digits[octets.data[i] & 15]);
    }
}

void base64_append(Buffer *out, Bytes octets) {
    for (size_t begin = 0; begin < octets.length; begin += 3) {
        const size_t left = octets.length - begin;
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (i < left ? (uint8_t)octets.data[begin + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            buffer_append_char(out, (char)(i <= left ? base64_digits[group >> (18 - 6 * i) & 63] : '='));
    }
}
