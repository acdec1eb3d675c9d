/* Functions that take strings apart and put them together, character by character. */
#include "galaxlite/functions/builtin.h"

#include "base/utf8.h"
#include "galaxlite/xdm/lexical.h"

#include <math.h>

static bool codepoints_to_string(const Call *call, Seq *result, Error *err) {
    const Seq codepoints = call->arguments[0];
    Buffer text = {0};
    for (size_t i = 0; i < codepoints.count; i++) {
        const Int128 codepoint = codepoints.items[i].integer;
        if (codepoint != (uint32_t)codepoint || !is_xml_char((uint32_t)codepoint)) {
            buffer_free(&text);
            return fail(err, "FOCH0001", NO_SPAN, "%.*s is not the code point of an XML character",
                        BYTES_ARG(atomic_text(&codepoints.items[i], call->arena)));
        }
        utf8_append(&text, (uint32_t)codepoint);
    }
    return return_buffer(call, &text, result);
}

static bool string_to_codepoints(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Bytes text = text_argument(call, 0);
    Item *codepoints = ARENA_ARRAY(call->arena, Item, utf8_length(text));
    *result = (Seq){codepoints, 0};
    for (size_t offset = 0; offset < text.length;)
        codepoints[result->count++] = item_integer(utf8_next(text, &offset));
    return true;
}

static bool string_length(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, item_integer(utf8_length(text_argument(call, 0))), result);
}

/* The bytes that the first `count` characters take, or all of them. */
static size_t prefix_size(Bytes text, size_t count) {
    size_t offset = utf8_ascii_prefix(bytes_slice(text, 0, count < text.length ? count : text.length));
    count -= offset;
    for (; offset < text.length; offset++)
        if (!utf8_is_continuation(text.data[offset]) && count-- == 0)
            break;
    return offset;
}

/* How many of at most `most` characters come before a position that counts from 1. */
static size_t characters_before(double position, size_t most) {
    return position < 1 ? 0 : position > (double)most ? most : (size_t)(int64_t)position - 1;
}

static bool substring(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Bytes text = text_argument(call, 0);
    const double start = floor(call->arguments[1].items->real + 0.5);
    const double end = call->count > 2 ? start + floor(call->arguments[2].items->real + 0.5) : INFINITY;
    if (!(start < end))
        return return_item(call, item_string(BYTES("")), result);
    const size_t skipped = characters_before(start, text.length);
    Bytes part = bytes_from(text, prefix_size(text, skipped));
    if (end <= (double)text.length)
        part.length = prefix_size(part, characters_before(end, text.length) - skipped);
    return return_item(call, item_string(part), result);
}

static bool normalize_space(const Call *call, Seq *result, Error *err) {
    (void)err;
    return return_item(call, item_string(collapse_space(text_argument(call, 0), call->arena)), result);
}

static Bytes first_character(Bytes text) { return bytes_slice(text, 0, prefix_size(text, 1)); }

static Bytes translate_ascii(Bytes text, Bytes from, Bytes to, Arena *arena) {
    enum { KEPT, REPLACED, DROPPED };
    uint8_t actions[UINT8_MAX + 1] = {KEPT};
    char replacements[UINT8_MAX + 1];
    for (size_t i = from.length; i-- > 0;) {
        actions[(uint8_t)from.data[i]] = i < to.length ? REPLACED : DROPPED;
        replacements[(uint8_t)from.data[i]] = (char)(i < to.length ? to.data[i] : 0);
    }
    char *translated = arena_alloc(arena, text.length);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        const uint8_t byte = (uint8_t)text.data[i];
        translated[length] = (char)(actions[byte] == KEPT ? byte : replacements[byte]);
        length += actions[byte] != DROPPED;
    }
    return (Bytes){translated, length};
}

static bool translate(const Call *call, Seq *result, Error *err) {
    (void)err;
    const Bytes from = text_argument(call, 1);
    const Bytes to = text_argument(call, 2);
    if (utf8_is_ascii(from) && utf8_is_ascii(to))
        return return_item(call, item_string(translate_ascii(text_argument(call, 0), from, to, call->arena)),
                           result);
    Buffer out = {0};
    for (Bytes rest = text_argument(call, 0); rest.length > 0;) {
        Bytes character = first_character(rest);
        rest = bytes_from(rest, character.length);
        const size_t found = bytes_find(from, character);
        if (found != BYTES_NOT_FOUND)
            character =
                first_character(bytes_from(to, prefix_size(to, utf8_length(bytes_slice(from, 0, found)))));
        buffer_append(&out, character);
    }
    return return_buffer(call, &out, result);
}

const Builtin string_functions[] = {
    {"fn:codepoints-to-string", "(xs:integer*) as xs:string", 1, codepoints_to_string},
    {"fn:string-to-codepoints", "(xs:string?) as xs:integer*", 1, string_to_codepoints},
    {"fn:string-length", "(xs:string?) as xs:integer", 1, string_length, BUILTIN_DEFAULTS_TO_CONTEXT_STRING},
    {"fn:substring", "(xs:string?, xs:double, xs:double) as xs:string", 2, substring},
    {"fn:normalize-space", "(xs:string?) as xs:string", 1, normalize_space,
     BUILTIN_DEFAULTS_TO_CONTEXT_STRING},
    {"fn:translate", "(xs:string?, xs:string, xs:string) as xs:string", 3, translate},
    {0},
};
