#include "galaxlite/functions/regex/classes.h"

#include "base/text_reader.h"
#include "galaxlite/xdm/atomic.h"

enum {
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    LAST_NAME_CHARACTER = 0xEFFFF,
    LAST_CODEPOINT = 0x10FFFF
};

static bool is_surrogate(uint32_t c) { return c >= FIRST_SURROGATE && c <= LAST_SURROGATE; }

void class_append_range(Buffer *out, uint32_t first, uint32_t last) {
    /* PCRE2 refuses surrogates as bounds. */
    if (is_surrogate(first) && is_surrogate(last))
        buffer_append_text(out, "\\p{Cs}");
    else
        buffer_printf(out, "\\x{%x}-\\x{%x}", is_surrogate(first) ? LAST_SURROGATE + 1 : first,
                      is_surrogate(last) ? FIRST_SURROGATE - 1 : last);
}

/* Beyond the basic plane, the one range of name characters is all that there is to find. */
static void append_name_characters(Buffer *out, bool (*is_member)(uint32_t), bool is_negated) {
    enum { PLANE_END = 0x10000 };
    uint32_t first = 0;
    for (uint32_t c = 0; c <= PLANE_END; c++) {
        if (c < PLANE_END && (c == ':' || is_member(c)) != is_negated)
            continue;
        if (first < c)
            class_append_range(out, first, c - 1);
        first = c + 1;
    }
    if (is_negated)
        class_append_range(out, LAST_NAME_CHARACTER + 1, LAST_CODEPOINT);
    else
        class_append_range(out, PLANE_END, LAST_NAME_CHARACTER);
}

bool class_append_escape(Buffer *out, uint32_t letter) {
    static const char *const sets[] = {
        ['d'] = "\\p{Nd}",
        ['D'] = "\\P{Nd}",
        ['s'] = "\\t\\n\\r ",
        ['S'] = "\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f!-\\x{10ffff}",
        ['w'] = "\\p{L}\\p{N}\\p{M}\\p{S}",
        ['W'] = "\\p{P}\\p{Z}\\p{C}",
    };
    if (letter == 'i' || letter == 'I')
        append_name_characters(out, is_ncname_start, letter == 'I');
    else if (letter == 'c' || letter == 'C')
        append_name_characters(out, is_ncname_char, letter == 'C');
    else if (letter < COUNT_OF(sets) && sets[letter])
        buffer_append_text(out, sets[letter]);
    else
        return false;
    return true;
}

static bool is_category(Bytes name) {
    static const char *const categories[] = {"Lultmo", "Mnce", "Ndlo", "Pcdseifo", "Zslp", "Smcko", "Ccfon"};
    for (size_t i = 0; i < COUNT_OF(categories); i++)
        if (take_char(&name, categories[i][0]))
            return name.length == 0 ||
                   (name.length == 1 && memchr(categories[i] + 1, name.data[0], strlen(categories[i] + 1)));
    return false;
}

bool class_append_property(Buffer *out, Bytes name, bool is_negated) {
    uint32_t first;
    uint32_t last;
    if (is_category(name)) {
        buffer_printf(out, "\\%c{%.*s}", is_negated ? 'P' : 'p', BYTES_ARG(name));
        return true;
    }
    if (!take_text(&name, BYTES("Is")) || !unicode_block_find(name, &first, &last))
        return false;
    if (!is_negated)
        class_append_range(out, first, last);
    if (is_negated && first > 0)
        class_append_range(out, 0, first - 1);
    if (is_negated && last < LAST_CODEPOINT)
        class_append_range(out, last + 1, LAST_CODEPOINT);
    return true;
}
