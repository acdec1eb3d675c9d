#include "pads/regex_syntax.h"

#include "base/ascii.h"

typedef struct Translator {
    const char *at, *end;
    const Pcharclass *charclasses;
    bool ignores_case, ignores_layout, is_plain_text;
    size_t piece_count;
    RegexpTranslation *out;
} Translator;

/* What an escape or a bracket item stands for, if not one byte. */
enum { ITEM_INVALID = -2, ITEM_CLASS = -1 };

static bool next_is(const Translator *translator, const char *text) {
    return bytes_starts_with((Bytes){translator->at, (size_t)(translator->end - translator->at)},
                             bytes_of(text));
}

static bool take(Translator *translator, const char *text) {
    if (!next_is(translator, text))
        return false;
    translator->at += strlen(text);
    return true;
}

static void add_range(ByteSet *set, int first, int last) {
    for (int byte = first; byte <= last; byte++)
        set->has[byte] = true;
}

static bool add_standard_class(ByteSet *set, Bytes name) {
    static const struct {
        const char *name;
        Bytes ranges; /* Pairs of first and last byte. */
    } CLASSES[] = {
        {"alnum", BYTES_INIT("09AZaz")},   {"alpha", BYTES_INIT("AZaz")},
        {"blank", BYTES_INIT("  \t\t")},   {"cntrl", BYTES_INIT("\0\x1F\x7F\x7F")},
        {"digit", BYTES_INIT("09")},       {"graph", BYTES_INIT("!~")},
        {"lower", BYTES_INIT("az")},       {"print", BYTES_INIT(" ~")},
        {"punct", BYTES_INIT("!/:@[`{~")}, {"space", BYTES_INIT("  \t\r")},
        {"upper", BYTES_INIT("AZ")},       {"word", BYTES_INIT("09AZaz__")},
        {"xdigit", BYTES_INIT("09AFaf")},
    };
    for (size_t i = 0; i < COUNT_OF(CLASSES); i++) {
        if (!bytes_is(name, CLASSES[i].name))
            continue;
        const Bytes ranges = CLASSES[i].ranges;
        for (size_t pair = 0; pair < ranges.length; pair += 2)
            add_range(set, ranges.data[pair], ranges.data[pair + 1]);
        return true;
    }
    return false;
}

static bool add_named_class(const Translator *translator, ByteSet *set, Bytes name) {
    for (const Pcharclass *charclass = translator->charclasses; charclass && charclass->name; charclass++) {
        if (!bytes_is(name, charclass->name))
            continue;
        for (int byte = 0; byte <= UINT8_MAX; byte++)
            set->has[byte] |= charclass->contains(byte) != 0;
        return true;
    }
    return add_standard_class(set, name);
}

static int add_shorthand(ByteSet *set, const char *name, bool is_complement) {
    ByteSet members = {0};
    add_standard_class(&members, bytes_of(name));
    for (size_t byte = 0; byte < COUNT_OF(set->has); byte++)
        set->has[byte] |= members.has[byte] != is_complement;
    return ITEM_CLASS;
}

static int read_hex_escape(Translator *translator) {
    int value = 0;
    int digits = 0;
    for (; digits < 2 && translator->at < translator->end && ascii_hex_value(*translator->at) >= 0; digits++)
        value = value * 16 + ascii_hex_value(*translator->at++);
    return digits ? value : ITEM_INVALID;
}

/* After a backslash: returns the byte meant, or adds a class to the set. */
static int read_escape(Translator *translator, ByteSet *set) {
    static const char LETTERS[] = "trnfvae0";
    static const char CONTROLS[] = "\t\r\n\f\v\a\x1B";
    if (translator->at == translator->end)
        return ITEM_INVALID;
    const char letter = *translator->at++;
    const char lower = ascii_to_lower(letter);
    if (lower == 'd' || lower == 's' || lower == 'w')
        return add_shorthand(set, lower == 'd' ? "digit" : lower == 's' ? "space" : "word", letter != lower);
    if (letter == 'x')
        return read_hex_escape(translator);
    const char *control = strchr(LETTERS, letter);
    if (control)
        return CONTROLS[control - LETTERS];
    return ascii_is_digit(letter) ? ITEM_INVALID : (uint8_t)letter;
}

static int read_bracket_item(Translator *translator, ByteSet *set) {
    if (translator->at == translator->end)
        return ITEM_INVALID;
    if (take(translator, "\\"))
        return read_escape(translator, set);
    if (next_is(translator, "[:")) {
        const char *name = translator->at + 2;
        const char *stop = name;
        while (stop < translator->end && (ascii_is_alphanumeric(*stop) || *stop == '_'))
            stop++;
        if (translator->end - stop >= 2 && stop[0] == ':' && stop[1] == ']') {
            translator->at = stop + 2;
            return add_named_class(translator, set, (Bytes){name, (size_t)(stop - name)}) ? ITEM_CLASS
                                                                                          : ITEM_INVALID;
        }
    }
    return (uint8_t)*translator->at++;
}

static bool read_bracket_items(Translator *translator, ByteSet *set) {
    do {
        const int first = read_bracket_item(translator, set);
        if (first == ITEM_INVALID)
            return false;
        if (first == ITEM_CLASS)
            continue;
        int last = first;
        if (!next_is(translator, "-]") && take(translator, "-"))
            last = read_bracket_item(translator, set);
        if (last == ITEM_CLASS) {
            set->has['-'] = true;
            last = first;
        }
        if (last < first)
            return false;
        add_range(set, first, last);
    } while (!take(translator, "]"));
    return true;
}

static void append_set(Buffer *pattern, const ByteSet *set) {
    if (!memchr(set->has, true, sizeof set->has)) {
        buffer_append_text(pattern, "[^\\x00-\\xff]");
        return;
    }
    buffer_append_char(pattern, '[');
    for (unsigned first = 0; first <= UINT8_MAX; first++) {
        if (!set->has[first])
            continue;
        buffer_printf(pattern, "\\x%02x", first);
        if (first == UINT8_MAX || !set->has[first + 1])
            continue;
        while (first < UINT8_MAX && set->has[first + 1])
            first++;
        buffer_printf(pattern, "-\\x%02x", first);
    }
    buffer_append_char(pattern, ']');
}

static void put_set(Translator *translator, ByteSet *set, bool is_negated) {
    for (int lower = 'a'; translator->ignores_case && lower <= 'z'; lower++) {
        const int upper = lower - 'a' + 'A';
        set->has[lower] = set->has[upper] = set->has[lower] || set->has[upper];
    }
    for (size_t byte = 0; is_negated && byte < COUNT_OF(set->has); byte++)
        set->has[byte] = !set->has[byte];
    RegexpTranslation *out = translator->out;
    append_set(&out->pattern, set);
    out->is_run = translator->piece_count++ == 0;
    out->set = *set;
    out->least = out->most = 1;
}

static void put_operator(Translator *translator, const char *text) {
    buffer_append_text(&translator->out->pattern, text);
    translator->out->is_run = false;
    translator->piece_count++;
}

static void put_repeat(Translator *translator, size_t least, size_t most) {
    RegexpTranslation *out = translator->out;
    if (most == SIZE_MAX)
        buffer_printf(&out->pattern, "{%zu,}", least);
    else
        buffer_printf(&out->pattern, "{%zu,%zu}", least, most);
    out->is_run &= translator->piece_count++ == 1;
    out->least = least;
    out->most = most;
}

static bool read_count(Translator *translator, size_t *count) {
    const char *begin = translator->at;
    size_t value = 0;
    while (translator->at < translator->end && ascii_is_digit(*translator->at) && value <= UINT32_MAX)
        value = value * 10 + (size_t)(*translator->at++ - '0');
    if (translator->at > begin)
        *count = value;
    return translator->at > begin;
}

static bool take_bounds(Translator *translator) {
    Translator ahead = *translator;
    if (!take(&ahead, "{"))
        return false;
    size_t least = 0;
    bool has_count = read_count(&ahead, &least);
    size_t most = least;
    if (take(&ahead, ",")) {
        most = SIZE_MAX;
        has_count |= read_count(&ahead, &most);
    }
    if (!has_count || !take(&ahead, "}"))
        return false;
    translator->at = ahead.at;
    put_repeat(translator, least, most);
    return true;
}

static bool take_operator(Translator *translator) {
    static const char *const OPERATORS[] = {"(?:", "(?=", "(?!", "(", ")", "|", "^", "$"};
    for (size_t i = 0; i < COUNT_OF(OPERATORS); i++) {
        if (take(translator, OPERATORS[i])) {
            put_operator(translator, OPERATORS[i]);
            return true;
        }
    }
    const char symbol = *translator->at;
    if (symbol != '*' && symbol != '+' && symbol != '?')
        return take_bounds(translator);
    translator->at++;
    /* A lazy repeat matches the same texts as a greedy one, and the longest wins. */
    const Bytes so_far = buffer_bytes(&translator->out->pattern);
    if (symbol != '?' || !bytes_ends_with(so_far, BYTES("}")))
        put_repeat(translator, symbol == '+', symbol == '?' ? 1 : SIZE_MAX);
    return true;
}

static bool take_layout(Translator *translator) {
    if (ascii_is_space(*translator->at)) {
        translator->at++;
        return true;
    }
    if (*translator->at != '#')
        return false;
    while (translator->at < translator->end && *translator->at != '\n')
        translator->at++;
    return true;
}

static bool translate_piece(Translator *translator) {
    const bool has_syntax = !translator->is_plain_text;
    if (has_syntax && ((translator->ignores_layout && take_layout(translator)) || take_operator(translator)))
        return true;
    ByteSet set = {0};
    bool is_negated = false;
    if (has_syntax && take(translator, ".")) {
        is_negated = true;
    } else if (has_syntax && take(translator, "[")) {
        is_negated = take(translator, "^");
        if (!read_bracket_items(translator, &set))
            return false;
    } else {
        const int byte =
            has_syntax && take(translator, "\\") ? read_escape(translator, &set) : (uint8_t)*translator->at++;
        if (byte == ITEM_INVALID)
            return false;
        if (byte != ITEM_CLASS)
            set.has[byte] = true;
    }
    put_set(translator, &set, is_negated);
    return true;
}

bool regexp_translate(const char *text, const Pcharclass *charclasses, RegexpTranslation *translation) {
    *translation = (RegexpTranslation){0};
    const char *closer = *text ? strrchr(text + 1, *text) : NULL;
    if (!closer || closer == text + 1)
        return false;
    const char *flags = closer + 1;
    if (flags[strspn(flags, "ilx?f")] != '\0')
        return false;
    translation->wants_shortest = strchr(flags, '?') != NULL;
    Translator translator = {.at = text + 1,
                             .end = closer,
                             .charclasses = charclasses,
                             .ignores_case = strchr(flags, 'i') != NULL,
                             .ignores_layout = strchr(flags, 'x') != NULL,
                             .is_plain_text = strchr(flags, 'l') != NULL,
                             .out = translation};
    while (translator.at < translator.end)
        if (!translate_piece(&translator))
            return false;
    return true;
}
