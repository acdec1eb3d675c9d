/* Case mapping and normalization, from utf8proc's character data. */
#include "galaxlite/functions/builtin.h"

#include "base/ascii.h"
#include "base/utf8.h"

#include <utf8proc.h>

enum { CAPITAL_DOTTED_I = 0x130, COMBINING_DOT = 0x307, CAPITAL_SIGMA = 0x3A3, FINAL_SIGMA = 0x3C2 };

static bool is_mark(int32_t c) {
    return utf8proc_category(c) >= UTF8PROC_CATEGORY_MN && utf8proc_category(c) <= UTF8PROC_CATEGORY_ME;
}

static bool is_cased(int32_t c) {
    return utf8proc_category(c) >= UTF8PROC_CATEGORY_LU && utf8proc_category(c) <= UTF8PROC_CATEGORY_LT;
}

static bool starts_with_cased(Bytes text) {
    for (size_t offset = 0; offset < text.length;) {
        const int32_t c = (int32_t)utf8_next(text, &offset);
        if (!is_mark(c))
            return is_cased(c);
    }
    return false;
}

static void append_lower(Buffer *out, Bytes text) {
    bool follows_cased = false;
    for (size_t offset = 0; offset < text.length;) {
        const int32_t c = (int32_t)utf8_next(text, &offset);
        const bool is_final =
            c == CAPITAL_SIGMA && follows_cased && !starts_with_cased(bytes_from(text, offset));
        utf8_append(out, is_final ? FINAL_SIGMA : (uint32_t)utf8proc_tolower(c));
        if (c == CAPITAL_DOTTED_I)
            utf8_append(out, COMBINING_DOT);
        if (!is_mark(c))
            follows_cased = is_cased(c);
    }
}

/* A letter whose capital is several letters, such as the sharp s, folds to their small forms. */
static void append_upper(Buffer *out, Bytes text) {
    for (size_t offset = 0; offset < text.length;) {
        const int32_t c = (int32_t)utf8_next(text, &offset);
        int32_t parts[4];
        utf8proc_ssize_t count = utf8proc_decompose_char(c, parts, COUNT_OF(parts), UTF8PROC_CASEFOLD, NULL);
        if (count < 2 || utf8proc_category(c) == UTF8PROC_CATEGORY_LU) {
            parts[0] = c;
            count = 1;
        }
        for (utf8proc_ssize_t i = 0; i < count; i++)
            utf8_append(out, (uint32_t)utf8proc_toupper(parts[i]));
    }
}

/* Of the 26 letters from `first` on, eight at a time: a sum sets a byte's top bit when it passes a bound. */
static Bytes flip_ascii_case(Bytes text, uint8_t first, Arena *arena) {
    const uint64_t each = UINT64_C(0x0101010101010101);
    const size_t word_count = text.length / sizeof each + 1;
    uint64_t *words = arena_alloc(arena, word_count * sizeof each);
    words[word_count - 1] = 0;
    if (text.length > 0)
        memcpy(words, text.data, text.length);
    for (size_t i = 0; i < word_count; i++) {
        const uint64_t within =
            (words[i] + each * (0x80U - first)) & ~(words[i] + each * (0x80U - first - 26));
        words[i] ^= (within & each * 0x80) >> 2;
    }
    return (Bytes){(const char *)words, text.length};
}

static bool change_case(const Call *call, Seq *result, Error *err) {
    (void)err;
    const bool to_upper = call->builtin->variant;
    const Bytes text = text_argument(call, 0);
    if (utf8_is_ascii(text))
        return return_item(call, item_string(flip_ascii_case(text, to_upper ? 'a' : 'A', call->arena)),
                           result);
    Buffer out = {0};
    (to_upper ? append_upper : append_lower)(&out, text);
    return return_buffer(call, &out, result);
}

typedef struct NormalForm {
    const char *name;
    utf8proc_option_t options;
    bool gives_marks_a_base;
} NormalForm;

static const NormalForm normal_forms[] = {
    {"NFC", UTF8PROC_COMPOSE},
    {"NFD", UTF8PROC_DECOMPOSE},
    {"NFKC", UTF8PROC_COMPOSE | UTF8PROC_COMPAT},
    {"NFKD", UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT},
    {"FULLY-NORMALIZED", UTF8PROC_COMPOSE, true},
};

static Bytes normalize(Bytes text, const NormalForm *form, Arena *arena) {
    if (utf8_is_ascii(text))
        return text;
    utf8proc_uint8_t *mapped;
    const utf8proc_ssize_t length =
        utf8proc_map((const utf8proc_uint8_t *)text.data, (utf8proc_ssize_t)text.length, &mapped,
                     form->options | UTF8PROC_STABLE);
    if (length < 0)
        memory_exhausted();
    Buffer out = {0};
    if (form->gives_marks_a_base && is_mark((int32_t)utf8_next(text, &(size_t){0})))
        buffer_append_char(&out, ' ');
    buffer_append(&out, (Bytes){(const char *)mapped, (size_t)length});
    free(mapped);
    return buffer_finish(&out, arena);
}

static bool normalize_unicode(const Call *call, Seq *result, Error *err) {
    const Bytes text = text_argument(call, 0);
    const Bytes name = call->count > 1 ? bytes_trim(text_argument(call, 1)) : BYTES("NFC");
    if (name.length == 0)
        return return_item(call, item_string(text), result);
    for (size_t i = 0; i < COUNT_OF(normal_forms); i++)
        if (ascii_equal_ignoring_case(name, bytes_of(normal_forms[i].name)))
            return return_item(call, item_string(normalize(text, &normal_forms[i], call->arena)), result);
    fail(err, "FOCH0003", NO_SPAN, "there is no normalization form \"%.*s\"", BYTES_ARG(name));
    return error_hint(err, "the forms are NFC, NFD, NFKC, NFKD and FULLY-NORMALIZED");
}

const Builtin unicode_functions[] = {
    {"fn:upper-case", "(xs:string?) as xs:string", 1, change_case, 0, true},
    {"fn:lower-case", "(xs:string?) as xs:string", 1, change_case, 0, false},
    {"fn:normalize-unicode", "(xs:string?, xs:string) as xs:string", 1, normalize_unicode},
    {0},
};
