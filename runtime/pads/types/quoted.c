/* quoted.c: quoted strings and CSV cells. */
#include "base/ascii.h"
#include "base/utf8.h"
#include "pads/fast_values.h"
#include "pads/types/field.h"

static const char ESCAPE_LETTERS[] = "ntrbfv";
static const char ESCAPED_CONTROLS[] = "\n\t\r\b\f\v";

static bool parse_hex(Bytes text, size_t at, size_t digits, uint32_t *value) {
    *value = 0;
    for (size_t i = at; i < at + digits; i++) {
        if (i >= text.length || ascii_hex_value(text.data[i]) < 0)
            return false;
        *value = *value << 4 | (uint32_t)ascii_hex_value(text.data[i]);
    }
    return true;
}

/* `text` starts at the u of \uXXXX. Returns the bytes used, or 0 if they name no character. */
static size_t undo_unicode_escape(Bytes text, Buffer *out) {
    uint32_t unit;
    uint32_t low;
    if (!parse_hex(text, 1, 4, &unit))
        return 0;
    if ((unit & 0xF800) != 0xD800) {
        utf8_append(out, unit);
        return 5;
    }
    if (unit >= 0xDC00 || !bytes_starts_with(bytes_from(text, 5), BYTES("\\u")) ||
        !parse_hex(text, 7, 4, &low) || (low & 0xFC00) != 0xDC00)
        return 0;
    utf8_append(out, 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF)));
    return 11;
}

/* `text` follows a backslash. Returns the bytes used. */
static size_t undo_backslash(Bytes text, Buffer *out) {
    const char letter = text.data[0];
    uint32_t byte;
    if (letter == 'x' && parse_hex(text, 1, 2, &byte)) {
        buffer_append_char(out, (char)byte);
        return 3;
    }
    const size_t used = letter == 'u' ? undo_unicode_escape(text, out) : 0;
    if (used)
        return used;
    const char *known = strchr(ESCAPE_LETTERS, letter);
    buffer_append_char(out, (char)(known ? ESCAPED_CONTROLS[known - ESCAPE_LETTERS] : letter));
    return 1;
}

static Bytes undo_escapes(P_t *pads, Bytes text, int escape) {
    Buffer *out = &handle_of(pads)->scratch;
    out->length = 0;
    for (const char *next; text.length > 1 && (next = memchr(text.data, escape, text.length - 1));) {
        buffer_append(out, bytes_slice(text, 0, (size_t)(next - text.data)));
        text = bytes_from(text, (size_t)(next + 1 - text.data));
        if (escape != '\\')
            buffer_append_char(out, text.data[0]);
        text = bytes_from(text, escape == '\\' ? undo_backslash(text, out) : 1);
    }
    buffer_append(out, text);
    return arena_copy_bytes(arena_of(pads), buffer_bytes(out));
}

const Pbyte *P_quick_escaped(P_t *pads, _Bool stores, Pstring *rep, Pbyte quote, Pbyte escape,
                             const Pbyte *at, const Pbyte *end) {
    const Pbyte *close = at + 1;
    while ((close = P_find_either(close, end, quote, escape)) + 1 < end && *close == escape &&
           (escape != quote || close[1] == quote))
        close += 2;
    if (close == end || *close != quote || pads->settings.codepage)
        return P_UNDECIDED;
    if (stores) {
        const Bytes text =
            undo_escapes(pads, (Bytes){(const char *)at + 1, (size_t)(close - at - 1)}, escape);
        *rep = (Pstring){(char *)text.data, text.length};
    }
    return close + 1;
}

/* An escape of 0 is none. */
static void read_quoted(Reading *field, int quote, int escape) {
    static const char EXPECTED[] = "a quoted string";
    if (!reading_has_any(field, EXPECTED))
        return;
    if (reading_peek(field, 0) != quote) {
        reading_reject(field, P_CHAR_LIT_NOT_FOUND, 1, EXPECTED);
        return;
    }
    size_t at = 1;
    bool has_escapes = false;
    for (int byte; (byte = reading_peek(field, at)) != WINDOW_END; at++) {
        if (escape && byte == escape && (escape != quote || reading_peek(field, at + 1) == quote)) {
            has_escapes = true;
            at++;
        } else if (byte == quote) {
            const Bytes text = bytes_from(reading_text(field, at), 1);
            reading_accept_string(field, at + 1,
                                  has_escapes ? undo_escapes(field->pads, text, escape) : text);
            return;
        }
    }
    reading_reject_window(field, P_CHAR_LIT_NOT_FOUND, "a closing quote");
    field->pd->ahead = (int64_t)field->window.length;
    field->pd->finding = cursor_finding(field->pads, field->window.length, 0);
}

static void write_quoted(const Writing *field, int quote, int escape) {
    const Pstring *string = field->rep;
    Buffer *draft = writing_draft(field);
    buffer_append_char(draft, (char)quote);
    for (size_t i = 0; i < string->len; i++) {
        const int byte = (uint8_t)string->str[i];
        const char *control = escape == '\\' && byte ? strchr(ESCAPED_CONTROLS, byte) : NULL;
        if (byte == quote && !escape)
            writing_fail(field);
        if (escape && (control || byte == quote || byte == escape))
            buffer_append_char(draft, (char)escape);
        buffer_append_char(draft, (char)(control ? ESCAPE_LETTERS[control - ESCAPED_CONTROLS] : byte));
    }
    buffer_append_char(draft, (char)quote);
    writing_put_text(field, buffer_bytes(draft));
}

DEFINE_TYPE(Pquoted, quoted, (Pstring * rep, Pchar quote, Pchar escape), (&field, quote, escape));

/* Without records, a line end still ends a cell. */
static size_t measure_bare_cell(Reading *field, int separator) {
    if (cursor_has_records(field->pads))
        return window_find_byte(&field->window, 0, (char)separator);
    size_t length = 0;
    for (int byte; (byte = reading_peek(field, length)) != WINDOW_END && byte != separator && byte != '\n';
         length++)
        if (byte == '\r' && reading_peek(field, length + 1) == '\n')
            break;
    return length;
}

static void read_cell(Reading *field, int separator) {
    if (reading_peek(field, 0) == '"') {
        read_quoted(field, '"', '"');
        return;
    }
    const size_t length = measure_bare_cell(field, separator);
    reading_accept_string(field, length, reading_text(field, length));
}

static void write_cell(const Writing *field, int separator) {
    const Pstring *string = field->rep;
    for (size_t i = 0; i < string->len; i++) {
        const int byte = (uint8_t)string->str[i];
        if (byte == separator || byte == '"' || byte == '\n' || byte == '\r') {
            write_quoted(field, '"', '"');
            return;
        }
    }
    writing_put_text(field, (Bytes){string->str, string->len});
}

DEFINE_TYPE(Pcsv, cell, (Pstring * rep, Pchar separator), (&field, separator));
