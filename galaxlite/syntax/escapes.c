#include "galaxlite/syntax/escapes.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "galaxlite/xdm/atomic.h"

enum { BEYOND_UNICODE = 0x110000 };

static bool entity_value(Bytes name, uint32_t *character) {
    static const char *const names[] = {"lt", "gt", "amp", "quot", "apos"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (bytes_is(name, names[i])) {
            *character = (uint8_t) "<>&\"'"[i];
            return true;
        }
    }
    return false;
}

/* Of "#123" or "#x7B". */
static bool numeric_value(Bytes name, uint32_t *character) {
    const bool is_hex = bytes_starts_with(name, BYTES("#x"));
    const int radix = is_hex ? 16 : 10;
    const size_t first = is_hex ? 2 : 1;
    if (name.length <= first || name.data[0] != '#')
        return false;
    *character = 0;
    for (size_t i = first; i < name.length; i++) {
        const int digit = ascii_hex_value(name.data[i]);
        if (digit < 0 || digit >= radix)
            return false;
        if (*character < BEYOND_UNICODE)
            *character = *character * (uint32_t)radix + (uint32_t)digit;
    }
    return true;
}

/* `rest` starts at an ampersand, and is moved past the reference. */
static bool decode_reference(Span *rest, Buffer *out, Error *err) {
    const Bytes text = bytes_slice(rest->source->text, rest->begin, rest->end);
    const size_t semicolon = bytes_find(text, BYTES(";"));
    const Bytes name = semicolon == BYTES_NOT_FOUND ? BYTES("") : bytes_slice(text, 1, semicolon);
    uint32_t character = 0;
    if (!entity_value(name, &character) && !numeric_value(name, &character)) {
        fail(err, "XPST0003", (Span){rest->source, rest->begin, rest->begin + 1},
             "`&` must start a reference such as `&lt;` or `&#10;`");
        return error_hint(err, "write `&amp;` for an ampersand, in strings too");
    }
    const Span reference = {rest->source, rest->begin, rest->begin + (uint32_t)semicolon + 1};
    if (!is_xml_char(character))
        return fail(err, "XQST0090", reference, "XML does not allow this character");
    utf8_append(out, character);
    rest->begin = reference.end;
    return true;
}

static bool is_doubled(char character, Escapes escapes) {
    return (character == '"' && (escapes & ESCAPE_DOUBLED_QUOTES)) ||
           (character == '\'' && (escapes & ESCAPE_DOUBLED_APOSTROPHES)) ||
           ((character == '{' || character == '}') && (escapes & ESCAPE_DOUBLED_BRACES));
}

static bool decode_into(Span rest, Escapes escapes, Buffer *out, Error *err) {
    const Bytes cdata_open = BYTES("<![CDATA["), cdata_close = BYTES("]]>");
    while (rest.begin < rest.end) {
        const Bytes text = bytes_slice(rest.source->text, rest.begin, rest.end);
        char character = text.data[0];
        if (character == '&' && (escapes & ESCAPE_REFERENCES)) {
            if (!decode_reference(&rest, out, err))
                return false;
        } else if (character == '<' && (escapes & ESCAPE_CDATA)) {
            const uint32_t end = rest.begin + (uint32_t)bytes_find(text, cdata_close);
            decode_into((Span){rest.source, rest.begin + (uint32_t)cdata_open.length, end}, ESCAPES_NONE, out,
                        err);
            rest.begin = end + (uint32_t)cdata_close.length;
        } else {
            rest.begin += is_doubled(character, escapes) || bytes_starts_with(text, BYTES("\r\n")) ? 2 : 1;
            if (character == '\r')
                character = '\n';
            if ((character == '\n' || character == '\t') && (escapes & ESCAPE_SPACE_IS_BLANK))
                character = ' ';
            buffer_append_char(out, character);
        }
    }
    return true;
}

bool escapes_decode(Span written, Escapes escapes, Arena *arena, Bytes *text, Error *err) {
    Buffer out = {0};
    const bool decoded = decode_into(written, escapes, &out, err);
    *text = buffer_finish(&out, arena);
    return decoded;
}
