#include "padsc/syntax/token.h"

#include "base/ascii.h"
#include "base/utf8.h"

static bool can_be_word(const Token *token) {
    return token->kind == TOKEN_NAME || token->kind == TOKEN_PUNCTUATION;
}

bool token_is(const Token *token, const char *text) {
    return can_be_word(token) && token->text.data[0] == text[0] && bytes_is(token->text, text);
}

bool token_is_any(const Token *token, const char *words) {
    if (!can_be_word(token))
        return false;
    const size_t length = token->text.length;
    for (const char *at = words; (at = strchr(at, token->text.data[0])); at++)
        if ((at == words || at[-1] == ' ') && strncmp(at, token->text.data, length) == 0 &&
            (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

static bool token_opens(const Token *token) { return token_is_any(token, "( [ { (:"); }

bool token_closes(const Token *token) { return token_is_any(token, ") ] } :)"); }

bool token_is_c_keyword(const Token *token) {
    return token_is_any(token, "auto break case char const continue default do double else enum extern float "
                               "for goto if inline int long register restrict return short signed sizeof "
                               "static struct switch typedef union unsigned void volatile while asm typeof "
                               "_Alignas _Alignof _Atomic _Bool _Complex _Generic _Noreturn _Static_assert "
                               "_Thread_local __attribute__ __extension__ __typeof__ __int128");
}

const Token *token_skip(const Token *token, const Token *end) {
    size_t depth = 0;
    do {
        if (token_opens(token))
            depth++;
        else if (depth && token_closes(token))
            depth--;
        token++;
    } while (depth && token < end);
    return token < end ? token : end;
}

static bool is_operand(const Token *token) {
    return token->kind != TOKEN_PUNCTUATION && !token_is_c_keyword(token);
}

bool tokens_lack_operator(const Token *left) {
    return is_operand(left) && is_operand(left + 1) &&
           (left->kind != TOKEN_STRING || left[1].kind != TOKEN_STRING);
}

Span tokens_span(Tokens tokens) {
    Span span = tokens.first->span;
    const Span last = tokens_end(tokens)[-1].span;
    if (last.source == span.source && last.end > span.end)
        span.end = last.end;
    return span;
}

bool tokens_contain(Tokens tokens, const char *words) {
    for (size_t i = 0; i < tokens.count; i++)
        if (token_is_any(&tokens.first[i], words))
            return true;
    return false;
}

/* Reads digits while there are at most `most_digits` and their value stays within `largest`. */
static uint32_t read_digits(const char **at, uint32_t radix, size_t most_digits, uint32_t largest) {
    uint32_t value = 0;
    for (; most_digits > 0; most_digits--, ++*at) {
        const uint32_t digit = (uint32_t)ascii_hex_value(**at);
        if (digit >= radix || value * radix + digit > largest)
            break;
        value = value * radix + digit;
    }
    return value;
}

/* `at` is just after the backslash. Returns the end of the escape. */
static const char *append_escape(Buffer *out, const char *at) {
    static const char LETTERS[] = "abfnrtv", CONTROLS[] = "\a\b\f\n\r\t\v";
    const char first = *at++;
    const char *letter = first ? strchr(LETTERS, first) : NULL;
    const size_t hex_digits = strspn(at, "0123456789abcdefABCDEF");
    if (letter) {
        buffer_append_char(out, CONTROLS[letter - LETTERS]);
    } else if (first >= '0' && first <= '7') {
        at--;
        buffer_append_char(out, (char)read_digits(&at, 8, 3, UINT8_MAX));
    } else if (first == 'x' && hex_digits > 0) {
        buffer_append_char(out, (char)read_digits(&at, 16, hex_digits, UINT8_MAX));
    } else if ((first == 'u' && hex_digits >= 4) || (first == 'U' && hex_digits >= 8)) {
        utf8_append(out, read_digits(&at, 16, first == 'u' ? 4 : 8, 0x10FFFF));
    } else if (first == '^' && *at >= '@' && *at <= '_') {
        buffer_append_char(out, (char)(*at++ - '@'));
    } else {
        buffer_append_char(out, first);
    }
    return at;
}

void token_append_value(Buffer *out, const Token *token) {
    const char *end = token->text.data + token->text.length - 1;
    for (const char *at = token->text.data + 1; at < end;) {
        if (*at == '\\')
            at = append_escape(out, at + 1);
        else
            buffer_append_char(out, *at++);
    }
}

void append_c_literal(Buffer *out, Bytes bytes, char quote) {
    static const char CONTROLS[] = "\n\r\t", LETTERS[] = "nrt";
    buffer_append_char(out, quote);
    for (size_t i = 0; i < bytes.length; i++) {
        const char c = bytes.data[i];
        const char *control = c ? strchr(CONTROLS, c) : NULL;
        const bool may_form_trigraph = c == '?' && i > 0 && bytes.data[i - 1] == '?';
        if (control)
            buffer_printf(out, "\\%c", LETTERS[control - CONTROLS]);
        else if (c == quote || c == '\\' || may_form_trigraph)
            buffer_printf(out, "\\%c", c);
        else if (c < ' ' || c > '~')
            buffer_printf(out, "\\%03o", (uint8_t)c);
        else
            buffer_append_char(out, c);
    }
    buffer_append_char(out, quote);
}

void token_append_c(Buffer *out, const Token *token) {
    if (token->kind != TOKEN_CHAR && token->kind != TOKEN_STRING) {
        buffer_append(out, token->text);
        return;
    }
    Buffer value = {0};
    token_append_value(&value, token);
    append_c_literal(out, buffer_bytes(&value), token->text.data[0]);
    buffer_free(&value);
}

bool is_c_identifier(Bytes text) {
    for (size_t i = 0; i < text.length; i++)
        if (!ascii_is_letter(text.data[i]) && text.data[i] != '_' &&
            (i == 0 || !ascii_is_digit(text.data[i])))
            return false;
    return text.length > 0;
}
