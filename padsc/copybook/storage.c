/* storage.c: the base type and the size of an elementary item. */
#include "base/ascii.h"
#include "base/integer.h"
#include "padsc/copybook/model.h"
#include "padsc/copybook/picture.h"

#include <inttypes.h>

static bool set_number(Copybook *copybook, Item *item, const char *type, int64_t argument, int64_t scale) {
    item->storage.type =
        arena_printf(copybook->arena, "%s(:%" PRId64 ", %" PRId64 ":)", type, argument, scale);
    item->storage.is_whole_number = scale <= 0;
    return true;
}

static bool set_bytes(Copybook *copybook, Item *item, int64_t size) {
    item->size = size;
    item->storage.type = arena_printf(copybook->arena, "Pbytes(:%" PRId64 ":)", size);
    return true;
}

static int64_t fewest_bytes(int64_t digits, bool is_signed) {
    int64_t size = 1;
    for (Uint128 rest = (integer_power_of_ten((int32_t)digits) - 1) << is_signed; rest >>= 8;)
        size++;
    return size;
}

static int64_t binary_size(Dialect dialect, UsageKind usage, const Picture *picture) {
    const int64_t digits = picture->digits;
    if (dialect == DIALECT_MICROFOCUS || usage == USAGE_COMPACT)
        return fewest_bytes(digits, picture->is_signed);
    if (digits > 18)
        return fewest_bytes(digits, true);
    return digits <= 2 && dialect == DIALECT_GNUCOBOL ? 1 : digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
}

static bool set_binary(Copybook *copybook, Item *item, bool is_native, bool is_signed, int64_t scale) {
    static const char *const TYPES[2][2] = {{"Pcomp_unsigned", "Pcomp"}, {"Pcomp5_unsigned", "Pcomp5"}};
    const int64_t size = item->size;
    if (size == 2 || size == 4 || size == 8)
        item->storage.alignment = size == 8 && copybook->dialect == DIALECT_IBM ? 4 : size;
    item->storage.is_fallible = size > 8;
    return set_number(copybook, item, TYPES[is_native][is_signed], size, scale);
}

static bool set_without_picture(Copybook *copybook, Item *item, Usage usage) {
    item->storage.alignment = item->size = usage.size;
    if (usage.kind == USAGE_INTEGER)
        return set_binary(copybook, item, true, !usage.is_unsigned, 0);
    if (usage.kind == USAGE_POINTER) {
        item->storage.alignment = copybook->dialect == DIALECT_IBM ? 4 : 8;
        return set_bytes(copybook, item, copybook->dialect == DIALECT_IBM ? 4 * usage.size : 8);
    }
    if (!copybook->first_float)
        copybook->first_float = item;
    item->storage.type = arena_printf(copybook->arena, "%s_float%" PRId64,
                                      copybook->has_ibm_floats ? "Pibm" : "Pb", 8 * usage.size);
    return true;
}

/* A zero that is written as blanks is what a picture of Zs gives. */
static bool set_edited(Copybook *copybook, Item *item, const Picture *picture) {
    const char *comma = strrchr(picture->symbols, ',');
    if (comma && !strpbrk(picture->symbols, "V.") && strspn(comma + 1, "9Z*+-$") < 3 &&
        !copybook->has_decimal_comma)
        copybook_note(copybook, item->picture,
                      "if this comma is a decimal point, give --decimal-point comma");
    for (char *symbol = picture->symbols; *symbol && item->is_blank_when_zero; symbol++)
        *symbol = (char)(*symbol == '9' ? 'Z' : *symbol);
    item->size = picture->width;
    item->storage.type = arena_printf(copybook->arena, "Pedited(:\"%s\", '%c':)", picture->symbols,
                                      copybook->has_decimal_comma ? ',' : '.');
    item->storage.is_fallible = true;
    item->storage.is_whole_number = picture->scale <= 0;
    return true;
}

static bool set_zoned(Copybook *copybook, Item *item, const Picture *picture) {
    const Item *stating = item;
    while (picture->is_signed && !stating->sign.is_stated && stating->parent)
        stating = stating->parent;
    const SignClause sign = stating->sign;
    const char *type = sign.is_separate
                           ? (sign.is_leading ? "Pzoned_leading_separate" : "Pzoned_trailing_separate")
                       : sign.is_leading                      ? "Pzoned_leading"
                       : picture->is_signed || sign.is_stated ? "Pzoned"
                                                              : "Pzoned_unsigned";
    item->size = picture->digits + sign.is_separate;
    item->storage.is_fallible = true;
    return set_number(copybook, item, type, picture->digits, picture->scale);
}

static bool set_display(Copybook *copybook, Item *item, const Picture *picture, Error *err) {
    if (picture->kind == PICTURE_TEXT) {
        item->size = picture->width;
        return true;
    }
    if (picture->kind == PICTURE_NUMBER && !item->is_blank_when_zero)
        return set_zoned(copybook, item, picture);
    if (item->sign.is_leading || item->sign.is_separate)
        return fail(err, NULL, item->picture->span, "an edited picture cannot have a SIGN clause");
    return set_edited(copybook, item, picture);
}

static bool set_packed(Copybook *copybook, Item *item, const Picture *picture, bool is_signless) {
    item->size = (picture->digits + 2 - is_signless) / 2;
    item->storage.is_fallible = true;
    return set_number(copybook, item,
                      is_signless          ? "Ppacked_signless"
                      : picture->is_signed ? "Ppacked"
                                           : "Ppacked_unsigned",
                      picture->digits, picture->scale);
}

static bool set_computational(Copybook *copybook, Item *item, Usage usage, const Picture *picture,
                              Error *err) {
    const bool is_native = usage.kind == USAGE_NATIVE;
    if (picture->kind == PICTURE_TEXT && (is_native || usage.kind == USAGE_COMPACT) && picture->width <= 8) {
        item->size = picture->width;
        return set_binary(copybook, item, is_native, false, 0);
    }
    if (picture->kind != PICTURE_NUMBER)
        return fail(err, NULL, item->picture->span,
                    "%.*s needs a picture of only 9, S, V and P, with at most 38 digits",
                    BYTES_ARG(usage.word->text));
    if (usage.kind == USAGE_PACKED || usage.kind == USAGE_SIGNLESS)
        return set_packed(copybook, item, picture, usage.kind == USAGE_SIGNLESS && !picture->is_signed);
    item->size = binary_size(copybook->dialect, usage.kind, picture);
    return set_binary(copybook, item, is_native, picture->is_signed, picture->scale);
}

/* PIC G and DISPLAY-1 are in some double-byte code page, and the rest in UTF-16. */
static bool set_wide(Copybook *copybook, Item *item, Usage usage, const Picture *picture) {
    const int64_t length = picture->width + item->sign.is_separate;
    if (ascii_to_upper(item->picture->text.data[0]) == 'G' ||
        (usage.word && word_is(usage.word, "DISPLAY-1"))) {
        copybook_note(copybook, item->word, "%.*s is in a double-byte code page, and is read as raw bytes",
                      BYTES_ARG(item->word->text));
        return set_bytes(copybook, item, 2 * length);
    }
    item->size = 2 * length;
    item->storage.type = arena_printf(copybook->arena, "Pnational(:%" PRId64 ":)", length);
    item->storage.is_fallible = true;
    return true;
}

bool storage_choose(Copybook *copybook, Item *item, Error *err) {
    const Item *stating = item;
    while (!stating->usage.word && stating->parent)
        stating = stating->parent;
    const Usage usage = stating->usage;
    if (usage.kind >= USAGE_INTEGER && (!item->picture || usage.kind == USAGE_FLOAT))
        return set_without_picture(copybook, item, usage);
    if (usage.kind >= USAGE_INTEGER)
        return fail(err, NULL, item->picture->span, "%.*s takes no PICTURE", BYTES_ARG(usage.word->text));
    if (!item->picture)
        return fail(err, NULL, item->word->span, "this item has neither a PICTURE nor items of its own");
    Picture picture;
    if (!picture_read(item->picture, copybook->has_decimal_comma ? ',' : '.', copybook->arena, &picture, err))
        return false;
    if (picture.kind == PICTURE_WIDE || usage.kind == USAGE_NATIONAL)
        return set_wide(copybook, item, usage, &picture);
    return usage.kind == USAGE_DISPLAY ? set_display(copybook, item, &picture, err)
                                       : set_computational(copybook, item, usage, &picture, err);
}
