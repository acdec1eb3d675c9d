#include "galaxlite/functions/json_reader.h"

#include "base/diagnostic.h"
#include "base/text_reader.h"
#include "base/utf8.h"

const char *const json_element_names[] = {"map", "array", "string", "number", "boolean", "null"};

static const char ESCAPE_LETTERS[] = "\\bfnrt\"/", ESCAPED_CHARACTERS[] = "\\\b\f\n\r\t\"/";

static bool fail_here(const JsonReader *reader, const char *problem, Error *err) {
    const size_t offset = reader->text.length - reader->rest.length;
    const uint32_t begin = offset < UINT32_MAX ? (uint32_t)offset : UINT32_MAX;
    const LineColumn place = span_line_column((Span){&(SourceText){"", reader->text}, begin, begin});
    return fail(err, "FOJS0001", NO_SPAN, "JSON text, line %u, column %u: %s", place.line, place.column,
                problem);
}

static void skip_space(JsonReader *reader) {
    while (reader->rest.length > 0 && ascii_is_space(reader->rest.data[0]))
        reader->rest = bytes_from(reader->rest, 1);
}

static bool take_mark(JsonReader *reader, char mark) {
    skip_space(reader);
    return take_char(&reader->rest, mark);
}

bool json_take_escape(Bytes *text, uint32_t *unit) {
    if (text->length < 2 || text->data[0] != '\\')
        return false;
    const char *letter = text->data[1] ? strchr(ESCAPE_LETTERS, text->data[1]) : NULL;
    const size_t length = letter ? 2 : sizeof "\\uXXXX" - 1;
    if (!letter && (text->data[1] != 'u' || text->length < length))
        return false;
    *unit = letter ? (uint8_t)ESCAPED_CHARACTERS[letter - ESCAPE_LETTERS] : 0;
    for (size_t i = 2; i < length; i++) {
        const int digit = ascii_hex_value(text->data[i]);
        if (digit < 0)
            return false;
        *unit = *unit * 16 + (uint32_t)digit;
    }
    *text = bytes_from(*text, length);
    return true;
}

static bool read_character(JsonReader *reader, uint32_t *character, Error *err) {
    Bytes *rest = &reader->rest;
    if (rest->length == 0)
        return fail_here(reader, "a string has no closing quote", err);
    if ((uint8_t)rest->data[0] < ' ')
        return fail_here(reader, "a control character in a string must be escaped", err);
    if (rest->data[0] != '\\') {
        size_t length = 0;
        *character = utf8_next(*rest, &length);
        *rest = bytes_from(*rest, length);
        return true;
    }
    if (!json_take_escape(rest, character))
        return fail_here(reader, "this is not a valid escape", err);
    Bytes after = *rest;
    uint32_t low;
    if (*character >> 10 == 0xD800 >> 10 && json_take_escape(&after, &low) && low >> 10 == 0xDC00 >> 10) {
        *character = 0x10000 + ((*character & 0x3FF) << 10 | (low & 0x3FF));
        *rest = after;
    }
    return true;
}

static bool is_special(uint32_t character) {
    return character < ' ' || character == '\\' || (character >= 0x7F && character <= 0x9F) ||
           !is_xml_char(character);
}

static Bytes spell_escape(uint32_t character, Arena *arena) {
    const char *found = character && character <= '\\' ? strchr(ESCAPED_CHARACTERS, (int)character) : NULL;
    return bytes_of(found ? arena_printf(arena, "\\%c", ESCAPE_LETTERS[found - ESCAPED_CHARACTERS])
                          : arena_printf(arena, "\\u%04X", character));
}

static bool append_character(const JsonReader *reader, uint32_t character, Buffer *out, Error *err) {
    Arena *arena = &reader->run->arena;
    if (reader->keeps_escapes && is_special(character)) {
        buffer_append(out, spell_escape(character, arena));
    } else if (is_xml_char(character) || !reader->fallback) {
        utf8_append(out, is_xml_char(character) ? character : 0xFFFD);
    } else {
        const Seq escape = seq_of(arena, item_string(spell_escape(character, arena)));
        Seq replacement;
        if (!function_call(reader->fallback, reader->run, &escape, 1, &replacement, err))
            return false;
        buffer_append(out, replacement.items->text);
    }
    return true;
}

/* Takes the characters that stand for themselves. Any other starts with one of a few bytes. */
static Bytes take_ordinary(Bytes *text) {
    size_t length = 0;
    for (; length < text->length; length++) {
        const uint8_t byte = (uint8_t)text->data[length];
        if (byte < ' ' || byte == '"' || byte == '\\' || byte == 0x7F || byte == 0xC2 || byte == 0xEF)
            break;
    }
    const Bytes taken = bytes_slice(*text, 0, length);
    *text = bytes_from(*text, length);
    return taken;
}

/* The opening quote has been taken. */
static bool read_string(JsonReader *reader, Bytes *value, Error *err) {
    *value = take_ordinary(&reader->rest);
    if (take_char(&reader->rest, '"'))
        return true;
    Buffer decoded = {0};
    buffer_append(&decoded, *value);
    bool ok;
    do {
        uint32_t character = 0;
        ok = read_character(reader, &character, err) && append_character(reader, character, &decoded, err);
        buffer_append(&decoded, take_ordinary(&reader->rest));
    } while (ok && !take_char(&reader->rest, '"'));
    *value = buffer_finish(&decoded, &reader->run->arena);
    return ok;
}

static bool take_json_number(Bytes *text) {
    uint64_t ignored;
    take_char(text, '-');
    if ((!take_char(text, '0') && !take_number(text, &ignored)) ||
        (take_char(text, '.') && !take_number(text, &ignored)))
        return false;
    if (!take_char(text, 'e') && !take_char(text, 'E'))
        return true;
    if (!take_char(text, '+'))
        take_char(text, '-');
    return take_number(text, &ignored);
}

bool json_read_value(JsonReader *reader, JsonKind *kind, Bytes *text, Error *err) {
    if (take_mark(reader, '"')) {
        *kind = JSON_STRING;
        return read_string(reader, text, err);
    }
    Bytes *rest = &reader->rest;
    const Bytes start = *rest;
    if (take_char(rest, '{'))
        *kind = JSON_MAP;
    else if (take_char(rest, '['))
        *kind = JSON_ARRAY;
    else if (take_text(rest, BYTES("true")) || take_text(rest, BYTES("false")))
        *kind = JSON_BOOLEAN;
    else if (take_text(rest, BYTES("null")))
        *kind = JSON_NULL;
    else if (take_json_number(rest))
        *kind = JSON_NUMBER;
    else
        return fail_here(reader, rest->length == start.length ? "expected a value" : "expected a digit", err);
    *text = bytes_slice(start, 0, start.length - rest->length);
    return run_has_stack(reader->run, err) || fail_here(reader, "values are nested too deeply", err);
}

static bool read_key(JsonReader *reader, Bytes *key, Error *err) {
    return (take_mark(reader, '"') || fail_here(reader, "expected a key in double quotes", err)) &&
           read_string(reader, key, err) &&
           (take_mark(reader, ':') || fail_here(reader, "expected a colon", err));
}

Step json_read_member(JsonReader *reader, bool is_first, Bytes *key, Error *err) {
    if (take_mark(reader, key ? '}' : ']'))
        return STEP_END;
    if (!is_first && !take_mark(reader, ',')) {
        fail_here(reader, key ? "expected a comma or }" : "expected a comma or ]", err);
        return STEP_ERROR;
    }
    return !key || read_key(reader, key, err) ? STEP_ITEM : STEP_ERROR;
}

bool json_read_end(JsonReader *reader, Error *err) {
    skip_space(reader);
    return reader->rest.length == 0 || fail_here(reader, "expected nothing more after the value", err);
}
