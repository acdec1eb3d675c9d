#include "galaxlite/xdm/uca.h"

#include "base/text_reader.h"
#include "base/utf8.h"

#include <utf8proc.h>

enum { GROUP_SPACE = 1, GROUP_PUNCTUATION, GROUP_SYMBOL, GROUP_CURRENCY, GROUP_DIGIT, GROUP_LETTER };
enum { ALTERNATE_NONE, ALTERNATE_SHIFTED, ALTERNATE_BLANKED };
enum { LEVEL_BASE, LEVEL_ACCENT, LEVEL_CASE, LEVEL_VARIANT, LEVEL_SHIFTED, LEVEL_COUNT };
enum { GROUP_SHIFT = 21, IDENTICAL_STRENGTH = 5, MOST_PARTS = 32 };

/* A zero weight is ignored at its level. */
typedef struct Element {
    uint32_t weights[LEVEL_COUNT];
    size_t begin, end; /* Of the character that it came from. */
} Element;

typedef struct Elements {
    const UcaOptions *options;
    Arena *arena;
    Element *items;
    size_t count;
} Elements;

/* Sets the option to the place of the value among the choices, counted from `first`. */
static bool choose(Bytes value, const char *choices, uint32_t first, uint32_t *option) {
    for (Bytes rest = bytes_of(choices); rest.length > 0; first++) {
        if (bytes_equal(take_until(&rest, BYTES(" ")), value)) {
            *option = first;
            return true;
        }
    }
    return false;
}

static bool set_option(UcaOptions *options, Bytes keyword, Bytes value) {
    uint32_t unused;
    if (bytes_is(keyword, "strength"))
        return choose(value, "primary secondary tertiary quaternary identical", 1, &options->strength) ||
               choose(value, "1 2 3 4 5", 1, &options->strength);
    if (bytes_is(keyword, "maxVariable"))
        return choose(value, "space punct symbol currency", GROUP_SPACE, &options->last_variable);
    if (bytes_is(keyword, "alternate"))
        return choose(value, "non-ignorable shifted blanked", ALTERNATE_NONE, &options->alternate);
    if (bytes_is(keyword, "caseFirst"))
        return choose(value, "lower upper", 0, &options->upper_first);
    if (bytes_is(keyword, "lang"))
        return choose(take_until(&value, BYTES("-")), "und en de it nl pt", 0,
                      &unused); /* Untailored ones. */
    uint32_t *flag = bytes_is(keyword, "backwards")       ? &options->backwards
                     : bytes_is(keyword, "caseLevel")     ? &options->case_level
                     : bytes_is(keyword, "numeric")       ? &options->numeric
                     : bytes_is(keyword, "normalization") ? &unused
                                                          : NULL;
    return flag && choose(value, "no yes", 0, flag);
}

bool uca_parse_options(Bytes parameters, UcaOptions *options) {
    *options = (UcaOptions){.strength = 3, .last_variable = GROUP_PUNCTUATION};
    bool may_fall_back = true;
    bool knows_all = true;
    while (parameters.length > 0) {
        Bytes value = take_until(&parameters, BYTES(";"));
        const Bytes keyword = take_until(&value, BYTES("="));
        if (bytes_is(keyword, "fallback"))
            may_fall_back = !bytes_is(value, "no");
        else
            knows_all &= set_option(options, keyword, value);
    }
    return knows_all || may_fall_back;
}

/* 0 for what has no weight of its own. */
static uint32_t group_of(int32_t c) {
    const utf8proc_category_t category = utf8proc_category(c);
    if ((c >= '\t' && c <= '\r') || (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP))
        return GROUP_SPACE;
    if (category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_PO)
        return GROUP_PUNCTUATION;
    if (category >= UTF8PROC_CATEGORY_SM && category <= UTF8PROC_CATEGORY_SO)
        return category == UTF8PROC_CATEGORY_SC ? GROUP_CURRENCY : GROUP_SYMBOL;
    if (category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_CF)
        return 0;
    return category == UTF8PROC_CATEGORY_ND ? GROUP_DIGIT : GROUP_LETTER;
}

static uint32_t base_weight(int32_t c, uint32_t group) {
    static const char ascii_order[] = "_-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~";
    const char *listed = c < 0x80 ? strchr(ascii_order, c) : NULL;
    return group << GROUP_SHIFT |
           (uint32_t)(listed ? listed - ascii_order : utf8proc_tolower(utf8proc_toupper(c)));
}

static uint32_t accent_weight(int32_t mark) {
    /* Acute, grave, breve, circumflex, caron, ring, diaeresis, double acute, tilde, dot, stroke, cedilla. */
    static const int32_t order[] = {0x301, 0x300, 0x306, 0x302, 0x30C, 0x30A,
                                    0x308, 0x30B, 0x303, 0x307, 0x338, 0x327};
    for (uint32_t i = 0; i < COUNT_OF(order); i++)
        if (order[i] == mark)
            return i + 2;
    return (uint32_t)mark;
}

static bool is_accent(int32_t c) {
    return utf8proc_category(c) == UTF8PROC_CATEGORY_MN && utf8proc_get_property(c)->combining_class != 0;
}

/* Keeps the weights that count under the options, and the element if any does. */
static void add_element(Elements *elements, Element element) {
    const UcaOptions *options = elements->options;
    const bool counts[LEVEL_COUNT] = {true, options->strength >= 2, options->case_level,
                                      options->strength >= 3,
                                      options->strength >= 4 && options->alternate == ALTERNATE_SHIFTED};
    uint32_t any = 0;
    for (size_t level = 0; level < LEVEL_COUNT; level++)
        any |= element.weights[level] *= counts[level];
    if (any)
        ARENA_APPEND(elements->arena, elements->items, elements->count, element);
}

static void add_part(Elements *elements, int32_t c, bool is_variant, size_t begin, size_t end) {
    const UcaOptions *options = elements->options;
    const uint32_t group = group_of(c);
    const uint32_t letter_case = 1 + ((uint32_t)(utf8proc_tolower(c) != c) ^ options->upper_first);
    const uint32_t unshifted = GROUP_LETTER << GROUP_SHIFT;
    if (group == 0)
        return;
    if (is_accent(c))
        add_element(elements, (Element){{[LEVEL_ACCENT] = accent_weight(c)}, begin, end});
    else if (options->alternate != ALTERNATE_NONE && group <= options->last_variable)
        add_element(elements, (Element){{[LEVEL_SHIFTED] = base_weight(c, group)}, begin, end});
    else
        add_element(elements, (Element){{base_weight(c, group), 1, letter_case, 2 * letter_case + is_variant,
                                         unshifted},
                                        begin,
                                        end});
}

/* Returns how many characters it sorts as. */
static size_t decompose(int32_t c, int32_t parts[MOST_PARTS], bool *is_variant) {
    /* Latin letters that sort as others, though Unicode does not decompose them. */
    static const int32_t expansions[][3] = {{0xDF, 's', 's'},   {0xE6, 'a', 'e'},    {0x153, 'o', 'e'},
                                            {0xF8, 'o', 0x338}, {0x111, 'd', 0x335}, {0x142, 'l', 0x335}};
    const int32_t lower = utf8proc_tolower(c);
    for (size_t i = 0; i < COUNT_OF(expansions); i++) {
        if (lower == expansions[i][0]) {
            for (size_t j = 0; j < 2; j++)
                parts[j] = c == lower ? expansions[i][j + 1] : utf8proc_toupper(expansions[i][j + 1]);
            *is_variant = true;
            return 2;
        }
    }
    *is_variant = utf8proc_get_property(c)->decomp_type != 0;
    const utf8proc_ssize_t count =
        utf8proc_decompose_char(c, parts, MOST_PARTS, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);
    return count > 0 && count <= MOST_PARTS ? (size_t)count : 0;
}

/* A run of digits sorts by its length without leading zeros, then digit by digit. Returns its end. */
static size_t add_number(Elements *elements, Bytes text, size_t begin) {
    size_t end = begin;
    while (end < text.length && ascii_is_digit(text.data[end]))
        end++;
    size_t first = begin;
    while (first + 1 < end && text.data[first] == '0')
        first++;
    const size_t length = end - first < 1U << GROUP_SHIFT ? end - first : (1U << GROUP_SHIFT) - 1;
    add_element(elements, (Element){{GROUP_DIGIT << GROUP_SHIFT | (uint32_t)length}, begin, end});
    for (; first < end; first++)
        add_part(elements, text.data[first], false, begin, end);
    return end;
}

static Elements elements_of(const UcaOptions *options, Bytes text, Arena *arena) {
    Elements elements = {options, arena};
    for (size_t offset = 0; offset < text.length;) {
        const size_t begin = offset;
        if (options->numeric && ascii_is_digit(text.data[begin])) {
            offset = add_number(&elements, text, begin);
            continue;
        }
        int32_t parts[MOST_PARTS];
        bool is_variant;
        const size_t count = decompose((int32_t)utf8_next(text, &offset), parts, &is_variant);
        for (size_t i = 0; i < count; i++)
            add_part(&elements, parts[i], is_variant, begin, offset);
    }
    return elements;
}

static void append_weight(Buffer *key, uint32_t weight) {
    buffer_append(key, (Bytes){(char[]){(char)(weight >> 16), (char)(weight >> 8), (char)weight}, 3});
}

static void append_decomposed(Buffer *key, Bytes text) {
    for (size_t offset = 0; offset < text.length;) {
        int32_t parts[MOST_PARTS];
        const utf8proc_ssize_t count = utf8proc_decompose_char((int32_t)utf8_next(text, &offset), parts,
                                                               MOST_PARTS, UTF8PROC_DECOMPOSE, NULL);
        for (utf8proc_ssize_t i = 0; i < count; i++)
            append_weight(key, (uint32_t)parts[i]);
    }
}

void uca_append_key(Buffer *key, const UcaOptions *options, Bytes text) {
    Arena scratch = {0};
    const Elements elements = elements_of(options, text, &scratch);
    for (size_t level = 0; level < LEVEL_COUNT; level++) {
        const bool is_reversed = level == LEVEL_ACCENT && options->backwards;
        for (size_t i = 0; i < elements.count; i++) {
            const uint32_t weight = elements.items[is_reversed ? elements.count - 1 - i : i].weights[level];
            if (weight)
                append_weight(key, weight);
        }
        append_weight(key, 0);
    }
    if (options->strength == IDENTICAL_STRENGTH)
        append_decomposed(key, text);
    arena_free(&scratch);
}

/* A match neither splits a character nor parts it from its accents. */
static bool is_boundary(const Elements *elements, size_t index) {
    if (index == 0 || index == elements->count)
        return true;
    const Element *next = &elements->items[index];
    return next->begin != next[-1].begin && (next->weights[LEVEL_BASE] || !next->weights[LEVEL_ACCENT]);
}

static bool matches_at(const Elements *text, size_t index, const Elements *part) {
    for (size_t i = 0; i < part->count; i++)
        if (memcmp(text->items[index + i].weights, part->items[i].weights, sizeof part->items[i].weights) !=
            0)
            return false;
    return is_boundary(text, index) && is_boundary(text, index + part->count);
}

bool uca_search(const UcaOptions *options, Bytes text, Bytes part, Anchor anchor, Arena *arena,
                Bytes *match) {
    const Elements within = elements_of(options, text, arena);
    const Elements sought = elements_of(options, part, arena);
    *match = bytes_slice(text, 0, 0);
    if (sought.count == 0 || sought.count > within.count)
        return sought.count == 0;
    const size_t last = anchor == ANCHOR_START ? 0 : within.count - sought.count;
    for (size_t i = anchor == ANCHOR_END ? last : 0; i <= last; i++) {
        if (matches_at(&within, i, &sought)) {
            *match = bytes_slice(text, within.items[i].begin, within.items[i + sought.count - 1].end);
            return true;
        }
    }
    return false;
}
