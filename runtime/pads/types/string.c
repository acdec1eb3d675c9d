/* string.c: characters, strings that are taken as they stand, and counters. */
#include "pads/codepage.h"
#include "pads/types/field.h"

static Bytes string_of(const Writing *field) {
    const Pstring *string = field->rep;
    return (Bytes){string->str, string->len};
}

static void accept_prefix(Reading *field, size_t length) {
    reading_accept_string(field, length, reading_text(field, length));
}

static void read_char(Reading *field) {
    if (reading_has_width(field, 1))
        reading_accept(field, 1, field->window.data);
}

static void write_char(const Writing *field) {
    const Pcodepage *page = encoding_codepage(field->pads, field->encoding);
    if (page && codepage_is_ebcdic(page))
        writing_put_text(field, (Bytes){field->rep, 1});
    else
        writing_put_bytes(field, (Bytes){field->rep, 1});
}

DEFINE_TEXT_TYPES(char, char, (Pchar * rep), (&field));

static void read_string(Reading *field, Delimiter delimiter) {
    size_t length;
    if (reading_delimit(field, delimiter, &length))
        accept_prefix(field, length);
}

static void write_string(const Writing *field, Delimiter delimiter) {
    writing_put_delimited(field, string_of(field), delimiter);
}

DEFINE_TEXT_TYPES(string, string, (Pstring * rep, Pchar stop), (&field, BY_STOP));
DEFINE_TEXT_TYPES(string_FW, string, (Pstring * rep, Pint64 width), (&field, BY_WIDTH));
DEFINE_TEXT_TYPES(string_ME, string, (Pstring * rep, const char *regex), (&field, BY_MATCH));
DEFINE_TEXT_TYPES(string_SE, string, (Pstring * rep, const char *regex), (&field, BY_SEARCH));
DEFINE_TEXT_TYPES(string_CME, string, (Pstring * rep, const Pregexp_t *regex), (&field, BY_COMPILED_MATCH));
DEFINE_TEXT_TYPES(string_CSE, string, (Pstring * rep, const Pregexp_t *regex), (&field, BY_COMPILED_SEARCH));

static void read_field(Reading *field, Pchar stop) {
    accept_prefix(field, window_find_byte(&field->window, 0, (char)stop));
}
static void write_field(const Writing *field, Pchar stop) { write_string(field, BY_STOP); }

DEFINE_TYPE(Pfield, field, (Pstring * rep, Pchar stop), (&field, stop));

static void read_word(Reading *field) {
    size_t length = 0;
    for (int byte; (byte = reading_peek(field, length)) != WINDOW_END && !is_white(byte);)
        length++;
    accept_prefix(field, length);
}

static void write_word(const Writing *field) { write_field(field, ' '); }

DEFINE_TYPE(Pword, word, (Pstring * rep), (&field));

static void read_rest(Reading *field) {
    window_need(&field->window, SIZE_MAX);
    accept_prefix(field, field->window.length);
}

static void write_rest(const Writing *field) { writing_put_text(field, string_of(field)); }

DEFINE_TYPE(Prest, rest, (Pstring * rep), (&field));

static size_t unpadded_length(const Reading *field, size_t width) {
    while (width && (field->window.data[width - 1] == ' ' || field->window.data[width - 1] == '\0'))
        width--;
    return width;
}

static void read_padded(Reading *field, int64_t width) {
    if (reading_claims_width(field, width))
        reading_accept_string(field, (size_t)width,
                              reading_text(field, unpadded_length(field, (size_t)width)));
}

static void write_padded(const Writing *field, int64_t width) { write_string(field, BY_WIDTH); }

DEFINE_TYPE(Ppadded, padded, (Pstring * rep, Pint64 width), (&field, width));

static void read_clipped(Reading *field, int64_t width) {
    read_padded(field, width < 0 || window_need(&field->window, (size_t)width)
                           ? width
                           : (int64_t)field->window.length);
}

static void write_clipped(const Writing *field, int64_t width) { write_padded(field, width); }

DEFINE_TYPE(Pclipped, clipped, (Pstring * rep, Pint64 width), (&field, width));

static void read_blank(Reading *field, int64_t width) {
    if (!reading_claims_width(field, width))
        return;
    const size_t length = (size_t)width;
    const char *text = field->window.data;
    if (length == 0 || (unpadded_length(field, 1) == 0 && memcmp(text, text + 1, length - 1) == 0))
        reading_accept_string(field, length, BYTES(""));
    else
        reading_reject_past(field, P_STR_LIT_NOT_FOUND, length, "blanks");
}

static void write_blank(const Writing *field, int64_t width) {
    writing_put_delimited(field, BYTES(""), BY_WIDTH);
}

DEFINE_TYPE(Pblank, blank, (Pstring * rep, Pint64 width), (&field, width));

/* `stop` is WINDOW_END to count up to the end of the record. */
static void read_count(Reading *field, int counted, int stop, bool needs_eor, int64_t limit) {
    if (limit < 0 || (limit == 0 && !cursor_has_records(field->pads))) {
        reading_reject(field, P_BAD_PARAM, 0, "a limit above 0");
        return;
    }
    int32_t count = 0;
    size_t at = 0;
    int byte;
    for (; (byte = reading_peek(field, at)) != WINDOW_END; at++) {
        if (limit && at == (size_t)limit) {
            reading_reject(field, P_COUNT_MAX_LIMIT, at, NULL);
            return;
        }
        if (byte == stop)
            break;
        count += byte == counted;
    }
    if (byte != stop)
        reading_reject(field, P_CHAR_LIT_NOT_FOUND, at, "the character that ends the count");
    else if (needs_eor && !window_ends_record(&field->window))
        reading_reject(field, P_EOF_BEFORE_EOR, at, "the end of a record");
    else
        reading_accept(field, 0, &count);
}

static void write_count(UNUSED const Writing *field, UNUSED int counted, UNUSED int stop,
                        UNUSED bool needs_eor, UNUSED int64_t limit) {}

DEFINE_TEXT_TYPES(countX, count, (Pint32 * rep, Pchar counted, Pint64 needs_eor, Pint64 limit),
                  (&field, counted, WINDOW_END, needs_eor != 0, limit));
DEFINE_TEXT_TYPES(countXtoY, count, (Pint32 * rep, Pchar counted, Pchar stop, Pint64 limit),
                  (&field, counted, stop, false, limit));
