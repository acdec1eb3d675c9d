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

static bool ends_word(char byte, const Pcodepage *page) {
    const char character = (char)(page ? codepage_narrow(page, byte) : byte);
    return (uint8_t)character <= ' ' || strchr(",;|\"'[](){}", character);
}

static bool shows_as_hex(const Pbase_pd *pd, const Psettings *settings) {
    return settings->is_binary || pd->errCode == P_INVALID_EBC_NUM || pd->errCode == P_INVALID_BCD_NUM;
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* A bad number or a missing literal is located on one byte or none, which says little without the rest
 * of its word. */
size_t show_found_length(const Pbase_pd *pd, Bytes input, const Psettings *settings) {
    const Pfinding finding = pd->finding;
    const size_t limit = least(input.length, (size_t)finding.length + (finding.is_whole ? 0 : finding.room));
    if (shows_as_hex(pd, settings))
        return least(finding.length ? finding.length : BYTES_SHOWN_AT_A_POINT, limit);
    size_t length = least(finding.length ? finding.length : 1, limit);
    while (length < limit && !ends_word(input.data[length - 1], settings->codepage) &&
           !ends_word(input.data[length], settings->codepage))
        length++;
    return length;
}

int64_t show_located_length(const Pbase_pd *pd, Bytes input, const Psettings *settings) {
    const int64_t span = pd->loc.e.offset - pd->loc.b.offset + 1;
    if (span <= 0)
        return 0;
    const bool is_quoted = pd->ahead == 0 && span == pd->finding.length && (size_t)span <= input.length;
    return is_quoted ? (int64_t)show_found_length(pd, input, settings) : span;
}

/* Spaces that pass for blanks, marks with no width, and those that turn the text around. */
static bool is_invisible(uint32_t character) {
    return character == 0xA0 || character == 0xAD || (character >= 0x2000 && character <= 0x200F) ||
           (character >= 0x2028 && character <= 0x202F) || (character >= 0x205F && character <= 0x206F) ||
           character == 0xFEFF || character == 0xFFFE || character == 0xFFFF;
}

void show_character(Buffer *out, Bytes text, size_t *offset) {
    const size_t begin = *offset;
    const uint32_t character = utf8_next(text, offset);
    if (character >= ' ' && character <= '~')
        buffer_append_char(out, (char)character);
    else if (is_invisible(character))
        buffer_printf(out, "\\u%04" PRIx32, character);
    else
        utf8_append_printable(out, bytes_slice(text, begin, *offset));
}

void show_escaped_character(Buffer *out, Bytes text, size_t *offset) {
    static const char ESCAPED[] = "\"\\\t\n\r", LETTERS[] = "\"\\tnr";
    const char *escaped = text.data[*offset] ? strchr(ESCAPED, text.data[*offset]) : NULL;
    if (!escaped) {
        show_character(out, text, offset);
        return;
    }
    buffer_printf(out, "\\%c", LETTERS[escaped - ESCAPED]);
    ++*offset;
}

static void append_quoted(Buffer *out, Bytes bytes, const Pcodepage *page) {
    Arena arena = {0};
    Bytes text = bytes_slice(bytes, 0, least(bytes.length, 4 * (size_t)MOST_TEXT_SHOWN + 1));
    text = page ? codepage_decode(page, text, &arena) : text;
    buffer_append_char(out, '"');
    size_t at = 0;
    for (const size_t start = out->length; at < text.length && out->length - start < MOST_TEXT_SHOWN;)
        show_escaped_character(out, text, &at);
    buffer_append_text(out, at < text.length ? "...\"" : "\"");
    arena_free(&arena);
}

static const char *name_of_nothing(const Pbase_pd *pd, const Psettings *settings) {
    const Pdiscipline discipline = settings->records.discipline;
    if (pd->finding.is_whole)
        return pd->finding.length ? "" : "nothing";
    if (pd->finding.is_past_input || pd->errCode == P_AT_EOF || discipline == P_RECORDS_NONE)
        return "the end of the input";
    if (pd->finding.length || pd->finding.room)
        return ""; /* The bytes are no longer at hand. */
    const bool is_line =
        discipline == P_RECORDS_LINES || discipline == P_RECORDS_QUOTED || discipline == P_RECORDS_HEADED;
    return is_line && !settings->is_binary ? "the end of the line" : "the end of the record";
}

void show_found(Buffer *out, const Pbase_pd *pd, Bytes input, const Psettings *settings) {
    const Bytes found = bytes_slice(input, 0, show_found_length(pd, input, settings));
    if (pd->wanted && pd->finding.length)
        buffer_printf(out, "only %" PRIu32, pd->finding.length);
    else if (pd->wanted)
        buffer_append_text(out, "none");
    else if (pd->errCode < P_USER_CONSTRAINT_VIOLATION || (!pd->expected && !pd->finding.length))
        return;
    else if (found.length == 0)
        buffer_append_text(out, name_of_nothing(pd, settings));
    else if (shows_as_hex(pd, settings))
        append_hex(out, found);
    else if (!pd->finding.length && (found.data[0] == '\n' || bytes_starts_with(input, BYTES("\r\n"))))
        buffer_append_text(out, "the end of the line");
    else
        append_quoted(out, found, settings->codepage);
}

void show_complaint(Buffer *out, const Pbase_pd *pd) {
    if (pd->wanted) {
        buffer_printf(out, "expected %" PRIu32 " byte%s", pd->wanted, pd->wanted == 1 ? "" : "s");
        return;
    }
    buffer_append_text(out, pd->expected ? "expected " : "");
    buffer_append_text(out, pd->expected ? pd->expected : words_for(pd->errCode)->meaning);
}

void show_message(Buffer *out, const Pbase_pd *pd, Bytes input, const Psettings *settings) {
    show_complaint(out, pd);
    const size_t complaint_end = out->length;
    buffer_append_text(out, ", found ");
    const size_t found_begin = out->length;
    show_found(out, pd, input, settings);
    if (out->length == found_begin)
        out->length = complaint_end;
}
