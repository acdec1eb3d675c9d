#include "galaxlite/functions/format/numbering.h"

#include "base/text_reader.h"

bool numbering_parse(Bytes token, bool is_ordinal, Arena *arena, Numbering *numbering) {
    *numbering = (Numbering){token, is_ordinal, has_decimal_digit(token), {.zero = '0', .mandatory = 1}};
    return !numbering->is_decimal || digit_pattern_parse(token, false, arena, &numbering->digits);
}

static void append_words(Buffer *out, uint64_t number) {
    static const char *const units[] = {"zero",    "one",     "two",       "three",    "four",
                                        "five",    "six",     "seven",     "eight",    "nine",
                                        "ten",     "eleven",  "twelve",    "thirteen", "fourteen",
                                        "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"};
    static const char *const tens[] = {"twenty", "thirty",  "forty",  "fifty",
                                       "sixty",  "seventy", "eighty", "ninety"};
    static const char *const scales[] = {"hundred",  "thousand",    "million",    "billion",
                                         "trillion", "quadrillion", "quintillion"};
    if (number < 20) {
        buffer_append_text(out, units[number]);
    } else if (number < 100) {
        buffer_append_text(out, tens[number / 10 - 2]);
        if (number % 10 > 0)
            buffer_printf(out, "-%s", units[number % 10]);
    } else {
        const int32_t scale = (integer_digit_count(number) - 1) / 3;
        const uint64_t unit = (uint64_t)integer_power_of_ten(scale > 0 ? 3 * scale : 2);
        append_words(out, number / unit);
        buffer_printf(out, " %s", scales[scale]);
        if (number % unit > 0) {
            buffer_append_text(out, number % unit < 100 ? " and " : " ");
            append_words(out, number % unit);
        }
    }
}

static void make_ordinal(Buffer *words) {
    static const char *const endings[][2] = {{"one", "first"}, {"two", "second"},   {"three", "third"},
                                             {"ve", "fth"},    {"eight", "eighth"}, {"nine", "ninth"},
                                             {"y", "ieth"},    {"", "th"}};
    size_t i = 0;
    while (!bytes_ends_with(buffer_bytes(words), bytes_of(endings[i][0])))
        i++;
    words->length -= strlen(endings[i][0]);
    buffer_append_text(words, endings[i][1]);
}

void append_in_case_of(Buffer *out, Bytes words, Bytes token) {
    for (size_t i = 0; i < words.length; i++) {
        const bool is_initial = (i == 0 || !ascii_is_letter(words.data[i - 1])) &&
                                !bytes_starts_with(bytes_from(words, i), BYTES("and "));
        const bool is_capital = ascii_is_upper(token.data[is_initial ? 0 : token.length - 1]);
        buffer_append_char(
            out, (char)(is_capital ? ascii_to_upper(words.data[i]) : ascii_to_lower(words.data[i])));
    }
}

static void append_spelled(Buffer *out, const Numbering *numbering, uint64_t number) {
    Buffer words = {0};
    append_words(&words, number);
    if (numbering->is_ordinal)
        make_ordinal(&words);
    append_in_case_of(out, buffer_bytes(&words), numbering->token);
    buffer_free(&words);
}

static void append_roman(Buffer *out, uint64_t number, Bytes token) {
    static const struct {
        uint64_t value;
        const char *letters;
    } numerals[] = {{1000, "m"}, {900, "cm"}, {500, "d"}, {400, "cd"}, {100, "c"}, {90, "xc"}, {50, "l"},
                    {40, "xl"},  {10, "x"},   {9, "ix"},  {5, "v"},    {4, "iv"},  {1, "i"}};
    for (size_t i = 0; i < COUNT_OF(numerals); i++)
        for (; number >= numerals[i].value; number -= numerals[i].value)
            append_in_case_of(out, bytes_of(numerals[i].letters), token);
}

/* Consecutive characters that count. An alphabet goes on past its end: z, aa, ab. */
typedef struct Series {
    uint32_t first, length;
    bool is_alphabet;
    uint32_t skipped; /* The Greek final sigma. */
} Series;

static const Series known_series[] = {
    {'a', 26, true},
    {'A', 26, true},
    {0x3B1, 24, true, 0x3C2},
    {0x391, 24, true, 0x3A2},
    {0x430, 32, true},
    {0x410, 32, true},
    {0x2460, 20},
    {0x2474, 20},
    {0x2488, 20},
};

static void append_in_series(Buffer *out, const Series *series, uint64_t number) {
    if (number > series->length)
        append_in_series(out, series, (number - 1) / series->length);
    const uint32_t c = series->first + (uint32_t)((number - 1) % series->length);
    utf8_append(out, c + (series->skipped && c >= series->skipped));
}

static void append_kanji(Buffer *out, uint64_t number) {
    static const char *const digits[] = {"", "一", "二", "三", "四", "五", "六", "七", "八", "九"};
    static const char *const places[] = {"", "十", "百", "千"};
    for (int32_t place = 3; place >= 0; place--) {
        const uint64_t digit = number / (uint64_t)integer_power_of_ten(place) % 10;
        buffer_printf(out, "%s%s", digit > 1 || place == 0 ? digits[digit] : "",
                      digit > 0 ? places[place] : "");
    }
}

/* False when the token has no way to write the number, which is positive. */
static bool append_symbols(Buffer *out, Bytes token, uint64_t number) {
    Bytes rest = token;
    const uint32_t symbol = take_codepoint(&rest);
    if (rest.length > 0)
        return false;
    if ((symbol == 'i' || symbol == 'I') && number < 5000) {
        append_roman(out, number, token);
        return true;
    }
    if (bytes_is(token, "一") && number < 10000) {
        append_kanji(out, number);
        return true;
    }
    for (const Series *series = known_series; series < known_series + COUNT_OF(known_series); series++) {
        if (series->first == symbol && (series->is_alphabet || number <= series->length)) {
            append_in_series(out, series, number);
            return true;
        }
    }
    return false;
}

static const char *ordinal_suffix(Uint128 number) {
    static const char *const suffixes[] = {"th", "st", "nd", "rd"};
    return suffixes[number % 10 > 3 || number % 100 / 10 == 1 ? 0 : number % 10];
}

void numbering_append(Buffer *out, const Numbering *numbering, Int128 number) {
    const Uint128 magnitude = integer_magnitude(number);
    if (number < 0)
        buffer_append_char(out, '-');
    if (!numbering->is_decimal && magnitude <= UINT64_MAX) {
        if (is_word_token(numbering->token)) {
            append_spelled(out, numbering, (uint64_t)magnitude);
            return;
        }
        if (magnitude > 0 && append_symbols(out, numbering->token, (uint64_t)magnitude))
            return;
    }
    digit_pattern_append_number(out, &numbering->digits, number);
    if (numbering->is_ordinal)
        buffer_append_text(out, ordinal_suffix(magnitude));
}
