/* message.c: the names and the wording of errors. */
#include "base/utf8.h"
#include "pads/codepage.h"
#include "pads/show.h"

#include <inttypes.h>

enum { MOST_TEXT_SHOWN = 40, MOST_BYTES_SHOWN = 16, BYTES_SHOWN_AT_A_POINT = 4 };

typedef struct CodeWords {
    PerrCode_t code;
    const char *name, *meaning;
} CodeWords;

#define CODE(code, meaning) \
    { code, #code, meaning }

static const CodeWords CODES[] = {
    CODE(P_NOT_PARSED, "not read"),
    CODE(P_NO_ERR, "no error"),
    CODE(P_SKIPPED, "not read"),
    CODE(P_UNEXPECTED_ERR, "the value could not be read"),
    CODE(P_BAD_PARAM, "a type has an argument that it cannot use"),
    CODE(P_SYS_ERR, "a system call failed"),
    CODE(P_IO_ERR, "the input could not be read"),
    CODE(P_ALLOC_ERR, "the value is too large"),
    CODE(P_PANIC_SKIPPED, "not read, because of an earlier error"),
    CODE(P_USER_CONSTRAINT_VIOLATION, "the value breaks a constraint"),
    CODE(P_MISSING_LITERAL, "a literal is missing"),
    CODE(P_ARRAY_ELEM_ERR, "an element is damaged"),
    CODE(P_ARRAY_SEP_ERR, "a separator is missing"),
    CODE(P_ARRAY_TERM_ERR, "the terminator is missing"),
    CODE(P_ARRAY_SIZE_ERR, "there are too few elements"),
    CODE(P_ARRAY_SEP_TERM_SAME_ERR, "the separator and the terminator are the same"),
    CODE(P_ARRAY_USER_CONSTRAINT_ERR, "the elements break a constraint"),
    CODE(P_ARRAY_MIN_BIGGER_THAN_MAX_ERR, "the least size exceeds the greatest"),
    CODE(P_ARRAY_MIN_NEGATIVE, "the least size is negative"),
    CODE(P_ARRAY_MAX_NEGATIVE, "the greatest size is negative"),
    CODE(P_ARRAY_EXTRA_BEFORE_SEP, "extra data precedes a separator"),
    CODE(P_ARRAY_EXTRA_BEFORE_TERM, "extra data precedes the terminator"),
    CODE(P_STRUCT_FIELD_ERR, "a field is damaged"),
    CODE(P_STRUCT_EXTRA_BEFORE_SEP, "extra data precedes a literal"),
    CODE(P_UNION_MATCH_ERR, "no branch fits"),
    CODE(P_ENUM_MATCH_ERR, "no member fits"),
    CODE(P_TYPEDEF_CONSTRAINT_ERR, "the value breaks a constraint"),
    CODE(P_RECUR_VAL_ERR, "a nested value is damaged"),
    CODE(P_AT_EOF, "the input ends too early"),
    CODE(P_AT_EOR, "the record ends too early"),
    CODE(P_EXTRA_BEFORE_EOR, "extra data precedes the end of the record"),
    CODE(P_EOF_BEFORE_EOR, "the input ends within a record"),
    CODE(P_COUNT_MAX_LIMIT, "the count reached its limit"),
    CODE(P_RANGE, "the number is out of range"),
    CODE(P_INVALID_A_NUM, "the number is malformed"),
    CODE(P_INVALID_E_NUM, "the number is malformed"),
    CODE(P_INVALID_EBC_NUM, "the zoned decimal is malformed"),
    CODE(P_INVALID_BCD_NUM, "the packed decimal is malformed"),
    CODE(P_INVALID_CHARSET, "the character set is unknown"),
    CODE(P_INVALID_WIDTH, "the width is not valid"),
    CODE(P_CHAR_LIT_NOT_FOUND, "a character is missing"),
    CODE(P_STR_LIT_NOT_FOUND, "a string is missing"),
    CODE(P_REGEXP_NOT_FOUND, "the regex does not match"),
    CODE(P_INVALID_REGEXP, "the regex is not valid"),
    CODE(P_WIDTH_NOT_AVAILABLE, "too few bytes are left"),
    CODE(P_INVALID_TIMESTAMP, "the timestamp is malformed"),
    CODE(P_INVALID_DATE, "the date is malformed"),
    CODE(P_INVALID_TIME, "the time is malformed"),
    CODE(P_INVALID_IP, "the address is malformed"),
    CODE(P_INVALID_IP_RANGE, "a part of the address is above 255"),
    CODE(P_TRANSFORM_FAILED, "the value could not be transformed"),
};

static const CodeWords *words_for(PerrCode_t code) {
    static const CodeWords UNKNOWN = CODE(P_UNEXPECTED_ERR, "the value has an error");
    for (size_t i = 0; i < COUNT_OF(CODES); i++)
        if (CODES[i].code == code)
            return &CODES[i];
    return &UNKNOWN;
}

const char *P_error_name(PerrCode_t code) { return words_for(code)->name; }

static void append_hex(Buffer *out, Bytes bytes) {
    for (size_t i = 0; i < bytes.length && i < MOST_BYTES_SHOWN; i++)
        buffer_printf(out, i ? " %02X" : "%02X", (uint8_t)bytes.data[i]);
    if (bytes.length > MOST_BYTES_SHOWN)
        buffer_append_text(out, " ...");
}

static bool ends_token(char byte) { return (uint8_t)byte <= ' ' || strchr(",;|\"'[]()", byte); }

/* A bad number or a missing literal is located on one byte or none, which says little without the rest
 * of its word. */
static size_t length_to_show(Bytes text, size_t located) {
    if (located > 1)
        return located < text.length ? located : text.length;
    size_t length = 1;
    while (length < text.length && !ends_token(text.data[0]) && !ends_token(text.data[length]))
        length++;
    return length;
}

static void append_quoted(Buffer *out, Bytes bytes, size_t located, const Pcodepage *page) {
    Arena arena = {0};
    const size_t looked_at =
        bytes.length < 2 * (size_t)MOST_TEXT_SHOWN ? bytes.length : 2 * (size_t)MOST_TEXT_SHOWN;
    Bytes text = bytes_slice(bytes, 0, located > 1 && located < looked_at ? located : looked_at);
    text = page ? codepage_decode(page, text, &arena) : text;
    const size_t length = length_to_show(text, located > 1 ? text.length : located);
    size_t shown = length < MOST_TEXT_SHOWN ? length : MOST_TEXT_SHOWN;
    while (shown < text.length && shown < MOST_TEXT_SHOWN + 3 && utf8_is_continuation(text.data[shown]))
        shown++;
    buffer_append_char(out, '"');
    utf8_append_printable(out, bytes_slice(text, 0, shown));
    buffer_append_text(out, shown < length ? "...\"" : "\"");
    arena_free(&arena);
}

static bool is_at_line_end(Bytes input, const Psettings *settings) {
    return !settings->is_binary && (input.data[0] == '\n' || bytes_starts_with(input, BYTES("\r\n")));
}

static void append_found(Buffer *out, const Pbase_pd *pd, Bytes input, size_t located,
                         const Psettings *settings) {
    const PerrCode_t code = pd->errCode;
    if (input.length == 0 || code == P_AT_EOF || code == P_AT_EOR) {
        const bool is_end =
            code == P_AT_EOF || code == P_EOF_BEFORE_EOR || settings->records.discipline == P_RECORDS_NONE;
        if (located == 0)
            buffer_append_text(out,
                               is_end ? ", found the end of the input" : ", found the end of the record");
    } else if (located == 0 && is_at_line_end(input, settings)) {
        buffer_append_text(out, ", found the end of the line");
    } else if (settings->is_binary || code == P_INVALID_EBC_NUM || code == P_INVALID_BCD_NUM) {
        const size_t length = located ? located : BYTES_SHOWN_AT_A_POINT;
        buffer_append_text(out, ", found ");
        append_hex(out, bytes_slice(input, 0, length < input.length ? length : input.length));
    } else {
        buffer_append_text(out, ", found ");
        append_quoted(out, input, located, settings->codepage);
    }
}

void show_message(Buffer *out, const Pbase_pd *pd, Bytes input, const Psettings *settings) {
    const int64_t span = pd->loc.e.offset - pd->loc.b.offset + 1;
    const size_t located = span > 0 && pd->ahead == 0 ? (size_t)span : 0;
    if (pd->wanted) {
        buffer_printf(out, "expected %" PRIu32 " byte%s, found ", pd->wanted, pd->wanted == 1 ? "" : "s");
        if (located && located < pd->wanted)
            buffer_printf(out, "only %zu", located);
        else
            buffer_append_text(out, pd->wanted > 1 ? "fewer" : "none");
        return;
    }
    if (pd->expected)
        buffer_printf(out, "expected %s", pd->expected);
    else
        buffer_append_text(out, words_for(pd->errCode)->meaning);
    if (pd->errCode >= P_USER_CONSTRAINT_VIOLATION && (pd->expected || (located && input.length)))
        append_found(out, pd, input, located, settings);
}
