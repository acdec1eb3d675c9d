#include "galaxlite/functions/format/digits.h"

#include "base/text_reader.h"

#include <utf8proc.h>

static size_t digit_count(const DigitPattern *pattern) { return pattern->mandatory + pattern->optional; }

bool digit_pattern_add_digit(DigitPattern *pattern, bool is_optional) {
    ++*(is_optional ? &pattern->optional : &pattern->mandatory);
    return is_optional == pattern->is_fraction || (is_optional ? pattern->mandatory : pattern->optional) == 0;
}

static bool ends_with_separator(const DigitPattern *pattern) {
    return pattern->separator_count > 0 &&
           pattern->separators[pattern->separator_count - 1].position == digit_count(pattern);
}

bool digit_pattern_add_separator(DigitPattern *pattern, uint32_t character, Arena *arena) {
    if (ends_with_separator(pattern))
        return false;
    const Separator separator = {digit_count(pattern), character};
    ARENA_APPEND(arena, pattern->separators, pattern->separator_count, separator);
    return true;
}

bool digit_pattern_finish(DigitPattern *pattern) {
    const size_t count = pattern->separator_count;
    if (count == 0 || pattern->is_fraction)
        return count == 0 || pattern->separators[0].position > 0;
    const size_t interval = digit_count(pattern) - pattern->separators[count - 1].position;
    bool is_regular = (count + 1) * interval >= digit_count(pattern);
    for (size_t i = 0; i < count; i++) {
        Separator *separator = &pattern->separators[i];
        separator->position = digit_count(pattern) - separator->position;
        is_regular &= separator->position == (count - i) * interval &&
                      separator->character == pattern->separators[0].character;
    }
    pattern->interval = is_regular ? interval : 0;
    return interval > 0;
}

static bool is_decimal_digit(uint32_t c) { return utf8proc_category((int32_t)c) == UTF8PROC_CATEGORY_ND; }

static bool is_letter_or_number(uint32_t c) {
    const char major_class = utf8proc_category_string((int32_t)c)[0];
    return major_class == 'L' || major_class == 'N';
}

bool has_decimal_digit(Bytes text) {
    while (text.length > 0)
        if (is_decimal_digit(take_codepoint(&text)))
            return true;
    return false;
}

/* Unicode lays out each family from zero to nine, though several families may touch. */
static uint32_t zero_of(uint32_t digit) {
    uint32_t first = digit;
    while (is_decimal_digit(first - 1))
        first--;
    return digit - (digit - first) % 10;
}

static bool add_character(DigitPattern *pattern, uint32_t c, Arena *arena) {
    if (c == '#')
        return digit_pattern_add_digit(pattern, true);
    if (!is_decimal_digit(c))
        return !is_letter_or_number(c) && digit_count(pattern) > 0 &&
               digit_pattern_add_separator(pattern, c, arena);
    if (pattern->mandatory == 0)
        pattern->zero = zero_of(c);
    return c - pattern->zero < 10 && digit_pattern_add_digit(pattern, false);
}

bool digit_pattern_parse(Bytes token, bool is_fraction, Arena *arena, DigitPattern *pattern) {
    *pattern = (DigitPattern){.is_fraction = is_fraction};
    while (token.length > 0)
        if (!add_character(pattern, take_codepoint(&token), arena))
            return false;
    return !ends_with_separator(pattern) && digit_pattern_finish(pattern);
}

static void append_separator(Buffer *out, const DigitPattern *pattern, size_t position) {
    if (pattern->interval > 0 && position % pattern->interval == 0) {
        utf8_append(out, pattern->separators[0].character);
        return;
    }
    for (size_t i = 0; i < pattern->separator_count; i++)
        if (pattern->separators[i].position == position)
            utf8_append(out, pattern->separators[i].character);
}

void digit_pattern_append(Buffer *out, const DigitPattern *pattern, Bytes digits) {
    const size_t width = digits.length > pattern->mandatory ? digits.length : pattern->mandatory;
    const size_t first = pattern->is_fraction ? 0 : width - digits.length;
    for (size_t i = 0; i < width; i++) {
        if (i > 0)
            append_separator(out, pattern, pattern->is_fraction ? i : width - i);
        const bool is_padding = i < first || i >= first + digits.length;
        utf8_append(out, pattern->zero + (is_padding ? 0 : (uint32_t)(digits.data[i - first] - '0')));
    }
}

void digit_pattern_append_number(Buffer *out, const DigitPattern *pattern, Int128 number) {
    Buffer digits = {0};
    integer_append(&digits, number);
    digit_pattern_append(out, pattern, bytes_from(buffer_bytes(&digits), number < 0));
    buffer_free(&digits);
}
