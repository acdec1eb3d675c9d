/* json.c: one JSON value, checked and kept as text. */
#include "base/ascii.h"
#include "pads/types/field.h"

enum { DEEPEST_JSON = 1000 };

/* When a step fails, `at` is on the offending byte. */
typedef struct JsonScan {
    Reading *field;
    size_t at;
} JsonScan;

static int peek(JsonScan *scan) { return reading_peek(scan->field, scan->at); }

static bool take(JsonScan *scan, int byte) {
    const bool matches = peek(scan) == byte;
    scan->at += matches;
    return matches;
}

static void skip_space(JsonScan *scan) {
    while (ascii_is_space((char)peek(scan)))
        scan->at++;
}

static bool take_token(JsonScan *scan, int byte) {
    skip_space(scan);
    return take(scan, byte);
}

static bool take_word(JsonScan *scan, const char *word) {
    while (*word && take(scan, *word))
        word++;
    return !*word;
}

static bool take_digits(JsonScan *scan) {
    const size_t begin = scan->at;
    while (is_digit(peek(scan)))
        scan->at++;
    return scan->at > begin;
}

static bool take_number(JsonScan *scan) {
    take(scan, '-');
    if ((!take(scan, '0') && !take_digits(scan)) || (take(scan, '.') && !take_digits(scan)))
        return false;
    if (!take(scan, 'e') && !take(scan, 'E'))
        return true;
    if (!take(scan, '+'))
        take(scan, '-');
    return take_digits(scan);
}

static bool take_escape(JsonScan *scan) {
    if (!take(scan, 'u'))
        return peek(scan) > 0 && strchr("\"\\/bfnrt", peek(scan)) && take(scan, peek(scan));
    for (int digit = 0; digit < 4; digit++, scan->at++)
        if (ascii_hex_value((char)peek(scan)) < 0)
            return false;
    return true;
}

static bool take_string(JsonScan *scan) {
    if (!take_token(scan, '"'))
        return false;
    for (int byte; (byte = peek(scan)) >= ' ';) {
        scan->at++;
        if (byte == '"')
            return true;
        if (byte == '\\' && !take_escape(scan))
            return false;
    }
    return false;
}

static bool take_value(JsonScan *scan, uint32_t depth);

static bool take_members(JsonScan *scan, int closer, uint32_t depth) {
    if (depth == DEEPEST_JSON)
        return false;
    scan->at++;
    if (take_token(scan, closer))
        return true;
    do {
        if ((closer == '}' && !(take_string(scan) && take_token(scan, ':'))) || !take_value(scan, depth + 1))
            return false;
    } while (take_token(scan, ','));
    return take(scan, closer);
}

static bool take_value(JsonScan *scan, uint32_t depth) {
    skip_space(scan);
    switch (peek(scan)) {
    case '{':
        return take_members(scan, '}', depth);
    case '[':
        return take_members(scan, ']', depth);
    case '"':
        return take_string(scan);
    case 't':
        return take_word(scan, "true");
    case 'f':
        return take_word(scan, "false");
    case 'n':
        return take_word(scan, "null");
    default:
        return take_number(scan);
    }
}

static void read_json(Reading *field) {
    static const char EXPECTED[] = "a JSON value";
    if (!reading_has_any(field, EXPECTED))
        return;
    JsonScan scan = {field, 0};
    if (take_value(&scan, 0)) {
        reading_accept_string(field, scan.at, bytes_trim(reading_text(field, scan.at)));
        return;
    }
    const size_t length = scan.at + (peek(&scan) != WINDOW_END);
    reading_reject(field, P_STR_LIT_NOT_FOUND, length, scan.at ? "more of a JSON value" : EXPECTED);
    reading_narrow_error(field, scan.at);
}

static void write_json(const Writing *field) {
    const Pstring *text = field->rep;
    writing_put_text(field, (Bytes){text->str, text->len});
}

DEFINE_TYPE(Pjson, json, (Pstring * rep), (&field));
