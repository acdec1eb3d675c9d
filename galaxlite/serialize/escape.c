#include "galaxlite/serialize/escape.h"

#include "base/utf8.h"
#include "galaxlite/serialize/output.h"
#include "galaxlite/xdm/atomic.h"

#include <stdlib.h>
#include <utf8proc.h>

enum { DELETE = 0x7F, LAST_CONTROL = 0x9F, LINE_SEPARATOR = 0x2028, REPLACEMENT_CHARACTER = 0xFFFD };

static inline Lanes special_in_standard_json(Lanes bytes) {
    return special_in_json(bytes) | (Lanes)(bytes == '/');
}

static inline Lanes special_in_markup(Lanes bytes) {
    return (Lanes)(((Lanes)(bytes - ' ') >= DELETE - ' ') | ((bytes | ('"' ^ '&')) == '&') |
                   ((bytes | ('<' ^ '>')) == '>'));
}

/* Copies up to a byte that may need care, and returns its offset. */
static inline __attribute__((always_inline)) size_t copy_ordinary(Buffer *out, Bytes text, size_t at,
                                                                  EscapeContext context, bool is_forgiving) {
    if (context != ESCAPE_JSON)
        return lanes_copy_until(out, text, at, special_in_markup);
    return is_forgiving ? lanes_copy_until(out, text, at, special_in_json)
                        : lanes_copy_until(out, text, at, special_in_standard_json);
}

static bool is_control(uint32_t character) {
    return character < ' ' || (character >= DELETE && character <= LAST_CONTROL);
}

static bool is_encodable(uint32_t character, Encoding encoding) {
    return character <= (encoding == ENCODING_ASCII ? 0x7F : encoding == ENCODING_LATIN1 ? 0xFF : 0x10FFFF);
}

static void append_json_character(Buffer *out, uint32_t character, const Serialization *parameters) {
    static const char special[] = "\"\\/\b\f\n\r\t", letters[] = "\"\\/bfnrt";
    const char *found = character && character < DELETE ? strchr(special, (int)character) : NULL;
    if (found && !(character == '/' && parameters->is_forgiving))
        buffer_append(out, (Bytes){(const char[]){'\\', letters[found - special]}, 2});
    else if (!is_control(character) && is_encodable(character, parameters->encoding))
        utf8_append(out, character);
    else if (character <= 0xFFFF)
        buffer_printf(out, "\\u%04X", character);
    else
        buffer_printf(out, "\\u%04X\\u%04X", 0xD7C0 + (character >> 10), 0xDC00 + (character & 0x3FF));
}

static const char *entity_for(uint32_t character, EscapeContext context, bool precedes_brace) {
    if (context > ESCAPE_HTML_ATTRIBUTE)
        return NULL;
    const bool is_html = context == ESCAPE_HTML_ATTRIBUTE;
    switch (character) {
    case '&':
        return is_html && precedes_brace ? NULL : "&amp;";
    case '<':
        return is_html ? NULL : "&lt;";
    case '>':
        return is_html ? NULL : "&gt;";
    case '"':
        return context == ESCAPE_CONTENT ? NULL : "&quot;";
    default:
        return NULL;
    }
}

/* Whether a parser would not give the character back if it were written as it is. */
static bool is_fragile(uint32_t character, EscapeContext context) {
    if (character == '\n' || character == '\t')
        return context == ESCAPE_ATTRIBUTE || context == ESCAPE_HTML_ATTRIBUTE;
    return is_control(character) || character == LINE_SEPARATOR;
}

static bool append_reference(Buffer *out, uint32_t character, EscapeContext context) {
    buffer_printf(out, context == ESCAPE_CDATA ? "]]>&#x%X;<![CDATA[" : "&#x%X;", character);
    return true;
}

static bool substitute(Buffer *out, uint32_t character, const char *code, const Serialization *parameters,
                       Error *err) {
    if (!parameters->replaces_characters)
        return fail(err, code, NO_SPAN, "the character U+%04X cannot be written here", character);
    utf8_append(out, is_encodable(REPLACEMENT_CHARACTER, parameters->encoding) ? REPLACEMENT_CHARACTER : '?');
    return true;
}

static bool append_character(Buffer *out, uint32_t character, EscapeContext context,
                             const Serialization *parameters, Error *err) {
    const bool has_references = context <= ESCAPE_HTML_ATTRIBUTE || context == ESCAPE_CDATA;
    if (!is_encodable(character, parameters->encoding) && (!has_references || is_xml_char(character)))
        return has_references ? append_reference(out, character, context)
                              : substitute(out, character, "SERE0008", parameters, err);
    if (context != ESCAPE_PLAIN && !is_xml_char(character)) {
        if (has_references && character > 0 && character < ' ' && bytes_is(parameters->version, "1.1"))
            return append_reference(out, character, context);
        return substitute(out, character, "SERE0006", parameters, err);
    }
    if (context != ESCAPE_PLAIN && is_fragile(character, context)) {
        if (character >= DELETE && character <= LAST_CONTROL && serialization_is_html4(parameters))
            return substitute(out, character, "SERE0014", parameters, err);
        if (has_references)
            return append_reference(out, character, context);
        if (parameters->replaces_characters && is_control(character))
            return substitute(out, character, NULL, parameters, err);
    }
    utf8_append(out, character);
    return true;
}

static __attribute__((noinline)) bool append_special(Buffer *out, Bytes text, size_t *at,
                                                     EscapeContext context, const Serialization *parameters,
                                                     Error *err) {
    uint32_t character = utf8_next(text, at);
    if (character == UTF8_INVALID)
        character = REPLACEMENT_CHARACTER;
    const char *entity = entity_for(character, context, *at < text.length && text.data[*at] == '{');
    if (entity)
        buffer_append_text(out, entity);
    else if (context == ESCAPE_JSON)
        append_json_character(out, character, parameters);
    else if (context == ESCAPE_CDATA && bytes_ends_with(bytes_slice(text, 0, *at), BYTES("]]>")))
        buffer_append_text(out, "]]><![CDATA[>");
    else
        return append_character(out, character, context, parameters, err);
    return true;
}

static inline bool append_escaped(Buffer *out, Bytes text, EscapeContext context,
                                  const Serialization *parameters, Error *err) {
    for (size_t at = 0; (at = copy_ordinary(out, text, at, context, parameters->is_forgiving)) < text.length;)
        if (!append_special(out, text, &at, context, parameters, err))
            return false;
    return true;
}

static bool append_normalized(Buffer *out, Bytes text, EscapeContext context, const Serialization *parameters,
                              Error *err) {
    static const utf8proc_option_t options[] = {
        [NORMALIZE_NFC] = UTF8PROC_COMPOSE,
        [NORMALIZE_NFD] = UTF8PROC_DECOMPOSE,
        [NORMALIZE_NFKC] = UTF8PROC_COMPOSE | UTF8PROC_COMPAT,
        [NORMALIZE_NFKD] = UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT,
    };
    if (parameters->normalization == NORMALIZE_NONE || text.length == 0)
        return append_escaped(out, text, context, parameters, err);
    utf8proc_uint8_t *normal;
    const utf8proc_ssize_t length =
        utf8proc_map((const utf8proc_uint8_t *)text.data, (utf8proc_ssize_t)text.length, &normal,
                     UTF8PROC_STABLE | options[parameters->normalization]);
    if (length < 0)
        memory_exhausted();
    const bool ok =
        append_escaped(out, (Bytes){(const char *)normal, (size_t)length}, context, parameters, err);
    free(normal);
    return ok;
}

static __attribute__((noinline)) bool append_mapped(Buffer *out, Bytes text, EscapeContext context,
                                                    const Serialization *parameters, Error *err) {
    size_t written = 0;
    for (size_t at = 0; parameters->mapping_count > 0 && context < ESCAPE_CDATA && at < text.length;) {
        const size_t start = at;
        const CharacterMapping *mapping = serialization_mapping(parameters, utf8_next(text, &at));
        if (!mapping)
            continue;
        if (!append_normalized(out, bytes_slice(text, written, start), context, parameters, err) ||
            !append_escaped(out, mapping->replacement, ESCAPE_PLAIN, parameters, err))
            return false;
        written = at;
    }
    return append_normalized(out, bytes_from(text, written), context, parameters, err);
}

bool escape_append(Buffer *out, Bytes text, EscapeContext context, const Serialization *parameters,
                   Error *err) {
    if (parameters->mapping_count > 0 || parameters->normalization != NORMALIZE_NONE)
        return append_mapped(out, text, context, parameters, err);
    return append_escaped(out, text, context, parameters, err);
}

void json_append_string(Buffer *out, Bytes text) {
    buffer_append_char(out, '"');
    for (size_t at = 0; (at = lanes_copy_until(out, text, at, special_in_json)) < text.length;)
        append_special(out, text, &at, ESCAPE_JSON, &forgiving_serialization, NULL);
    buffer_append_char(out, '"');
}

void output_append_text(Output *out, Bytes text) {
    if (!out->is_terminal) {
        buffer_append(&out->buffer, text);
        return;
    }
    for (size_t end; (end = bytes_find(text, BYTES("\n"))) != BYTES_NOT_FOUND;
         text = bytes_from(text, end + 1)) {
        utf8_append_printable(&out->buffer, bytes_slice(text, 0, end));
        buffer_append_char(&out->buffer, '\n');
    }
    utf8_append_printable(&out->buffer, text);
}
