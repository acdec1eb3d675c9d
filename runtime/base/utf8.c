#include "base/utf8.h"

uint32_t utf8_next(Bytes text, size_t *offset) {
    static const uint32_t least_by_tail[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)text.data[(*offset)++];
    if (lead < 0x80)
        return lead;
    const size_t tail = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    if (lead < 0xC2 || lead > 0xF4 || text.length - *offset < tail)
        return UTF8_INVALID;
    uint32_t codepoint = lead & (0x3FU >> tail);
    for (size_t i = 0; i < tail; i++) {
        const char byte = text.data[*offset + i];
        if (!utf8_is_continuation(byte))
            return UTF8_INVALID;
        codepoint = codepoint << 6 | ((uint8_t)byte & 0x3FU);
    }
    if (codepoint < least_by_tail[tail] || codepoint > 0x10FFFF ||
        (codepoint >= 0xD800 && codepoint <= 0xDFFF))
        return UTF8_INVALID;
    *offset += tail;
    return codepoint;
}

void utf8_append(Buffer *out, uint32_t codepoint) {
    static const uint8_t lead_by_tail[] = {0, 0xC0, 0xE0, 0xF0};
    const uint32_t tail = codepoint >= 0x10000 ? 3 : codepoint >= 0x800 ? 2 : codepoint >= 0x80;
    buffer_append_char(out, (char)(lead_by_tail[tail] | codepoint >> (6 * tail)));
    for (uint32_t i = tail; i > 0; i--)
        buffer_append_char(out, (char)(0x80 | ((codepoint >> (6 * (i - 1))) & 0x3F)));
}

size_t utf8_ascii_prefix(Bytes text) {
    size_t length = 0;
    for (uint64_t word; text.length - length >= sizeof word; length += sizeof word) {
        memcpy(&word, text.data + length, sizeof word);
        if (word & UINT64_C(0x8080808080808080))
            break;
    }
    while (length < text.length && (uint8_t)text.data[length] < 0x80)
        length++;
    return length;
}

size_t utf8_length(Bytes text) {
    size_t length = utf8_ascii_prefix(text);
    for (size_t i = length; i < text.length; i++)
        length += !utf8_is_continuation(text.data[i]);
    return length;
}

bool utf8_is_valid(Bytes text) {
    for (size_t offset = 0; offset < text.length;)
        if (utf8_next(text, &offset) == UTF8_INVALID)
            return false;
    return true;
}

void utf8_append_printable(Buffer *out, Bytes text) {
    for (size_t offset = 0; offset < text.length;) {
        const size_t begin = offset;
        const uint32_t c = utf8_next(text, &offset);
        if (c == UTF8_INVALID)
            buffer_printf(out, "\\x%02x", (uint8_t)text.data[begin]);
        else if ((c < 0x20 && c != '\t') || (c >= 0x7F && c < 0xA0))
            buffer_printf(out, "\\x%02x", c);
        else
            buffer_append(out, bytes_slice(text, begin, offset));
    }
}
