#include "padsc/check/base_types.h"

/* How the rows of a family multiply. */
enum {
    CHARSETS = 1,   /* Also with Pa_ and Pe_. */
    SIZES = 2,      /* `#` stands for 8, 16, 32 and 64. */
    WIDE_SIZES = 4, /* `#` stands for 32 and 64. */
    SIGNS = 8,      /* `?` stands for nothing and for `u`. */
    DELIMITED = 16  /* With each suffix of Pstring, whose parameter comes first. */
};

typedef struct Family {
    const char *name, *parameters, *rep;
    uint32_t rep_size; /* With `#`, in multiples of that size. */
    Pvalue_kind value_kind;
    unsigned variants;
} Family;

#define STRING_REP "Pstring", sizeof(Pstring)
#define DECIMAL_REP "Pdecimal", sizeof(Pdecimal), P_VALUE_DECIMAL
#define INTEGER_REP "P?int#", 1, P_VALUE_SIGNED, SIZES | SIGNS
#define FIXED_REP "P?fpoint#", 2, P_VALUE_FIXED, SIZES | SIGNS
#define FLOAT_REP "Pfloat#", 1, P_VALUE_FLOAT, WIDE_SIZES

static const Family FAMILIES[] = {
    {"P?int#", "", INTEGER_REP | CHARSETS},
    {"P?int#_FW", "n", INTEGER_REP | CHARSETS},
    {"Pfloat#", "", FLOAT_REP | CHARSETS},
    {"Pfloat#_FW", "n", FLOAT_REP | CHARSETS},
    {"Pchar", "", "Pchar", 1, P_VALUE_CHAR, CHARSETS},
    {"Pstring", "", STRING_REP, P_VALUE_STRING, CHARSETS | DELIMITED},

    {"Pb_?int#", "", INTEGER_REP},
    {"Pbl_?int#", "", INTEGER_REP},
    {"Pbh_?int#", "", INTEGER_REP},
    {"Psbl_?int#", "n", INTEGER_REP},
    {"Psbh_?int#", "n", INTEGER_REP},
    {"Pebc_?int#", "n", INTEGER_REP},
    {"Pbcd_?int#", "n", INTEGER_REP},
    {"Psbl_?fpoint#", "nn", FIXED_REP},
    {"Psbh_?fpoint#", "nn", FIXED_REP},
    {"Pebc_?fpoint#", "nn", FIXED_REP},
    {"Pbcd_?fpoint#", "nn", FIXED_REP},

    {"Pip", "", "Puint32", 4, P_VALUE_IP4, CHARSETS},
    {"PcountX", "cnn", "Pint32", 4, P_VALUE_SIGNED, CHARSETS},
    {"PcountXtoY", "ccn", "Pint32", 4, P_VALUE_SIGNED, CHARSETS},

    {"Ptimestamp", "", "Puint32", 4, P_VALUE_TIMESTAMP, CHARSETS | DELIMITED},
    {"Pdate", "", "Puint32", 4, P_VALUE_DATE, CHARSETS | DELIMITED},
    {"Ptime", "", "Puint32", 4, P_VALUE_TIME, CHARSETS | DELIMITED},
    {"Ptimestamp_explicit", "fz", "Puint32", 4, P_VALUE_TIMESTAMP, CHARSETS | DELIMITED},
    {"Pdate_explicit", "fz", "Puint32", 4, P_VALUE_DATE, CHARSETS | DELIMITED},
    {"Ptime_explicit", "fz", "Puint32", 4, P_VALUE_TIME, CHARSETS | DELIMITED},

    {"Punixtime", "", "Pint64", 8, P_VALUE_TIMESTAMP},
    {"Pdatetime", "f", "Pinstant", sizeof(Pinstant), P_VALUE_INSTANT},
    {"Pisotime", "", "Pinstant", sizeof(Pinstant), P_VALUE_INSTANT},
    {"Pfield", "c", STRING_REP, P_VALUE_STRING},
    {"Pword", "", STRING_REP, P_VALUE_STRING},
    {"Prest", "", STRING_REP, P_VALUE_STRING},
    {"Pquoted", "cc", STRING_REP, P_VALUE_STRING},
    {"Pcsv", "c", STRING_REP, P_VALUE_STRING},
    {"Pipaddr", "", STRING_REP, P_VALUE_STRING},
    {"Pzip", "", STRING_REP, P_VALUE_STRING},
    {"Pjson", "", STRING_REP, P_VALUE_STRING},
    {"Pboolean", "", "Puint8", 1, P_VALUE_BOOLEAN},
    {"Phex", "", "Puint64", 8, P_VALUE_UNSIGNED},
    {"Pdecimal", "", DECIMAL_REP},
    {"Pscientific", "", DECIMAL_REP},
    {"Pdecimal_with", "cc", DECIMAL_REP},
    {"Ppacked", "nn", DECIMAL_REP},
    {"Pzoned", "nn", DECIMAL_REP},
    {"Ppacked_unsigned", "nn", DECIMAL_REP},
    {"Ppacked_signless", "nn", DECIMAL_REP},
    {"Pzoned_unsigned", "nn", DECIMAL_REP},
    {"Pzoned_leading", "nn", DECIMAL_REP},
    {"Pzoned_leading_separate", "nn", DECIMAL_REP},
    {"Pzoned_trailing_separate", "nn", DECIMAL_REP},
    {"Pcomp", "nn", DECIMAL_REP},
    {"Pcomp_unsigned", "nn", DECIMAL_REP},
    {"Pcomp5", "nn", DECIMAL_REP},
    {"Pcomp5_unsigned", "nn", DECIMAL_REP},
    {"Pedited", "pc", DECIMAL_REP},
    {"Pnational", "n", STRING_REP, P_VALUE_STRING},
    {"Pclipped", "n", STRING_REP, P_VALUE_STRING},
    {"Ppadded", "n", STRING_REP, P_VALUE_STRING},
    {"Pblank", "n", STRING_REP, P_VALUE_STRING},
    {"Pb_ip", "", "Puint32", 4, P_VALUE_IP4},
    {"Pb_ip6", "", STRING_REP, P_VALUE_STRING},
    {"Pb_unixtime", "", "Pint64", 8, P_VALUE_TIMESTAMP},
    {"Pb_float#", "", FLOAT_REP},
    {"Pibm_float#", "", "Pfloat64", 8, P_VALUE_FLOAT, WIDE_SIZES},
    {"Pbytes", "n", STRING_REP, P_VALUE_BYTES},
    {"Pbits", "n", "Puint64", 8, P_VALUE_UNSIGNED},
};

static const struct {
    const char *suffix, *parameter;
} DELIMITERS[] = {{"", "c"}, {"_FW", "n"}, {"_ME", "r"}, {"_SE", "r"}, {"_CME", "R"}, {"_CSE", "R"}};

static const char *fill_pattern(Arena *arena, const char *pattern, uint32_t size, bool is_unsigned) {
    char name[32];
    size_t length = 0;
    for (; *pattern; pattern++) {
        if (*pattern == '#') {
            if (size > 1)
                name[length++] = (char)('0' + size * 8 / 10);
            name[length++] = (char)('0' + size * 8 % 10);
        } else if (*pattern != '?') {
            name[length++] = *pattern;
        } else if (is_unsigned) {
            name[length++] = 'u';
        }
    }
    return arena_string(arena, (Bytes){name, length});
}

static void add_in_charsets(Arena *arena, BaseTypes *types, const Family *family, BaseType type) {
    type.name = type.stem;
    ARENA_APPEND(arena, types->items, types->count, type);
    if (!(family->variants & CHARSETS))
        return;
    for (type.charset = CHARSET_ASCII; type.charset <= CHARSET_EBCDIC; type.charset++) {
        type.name = arena_printf(arena, "P%c_%s", type.charset == CHARSET_ASCII ? 'a' : 'e', type.stem + 1);
        ARENA_APPEND(arena, types->items, types->count, type);
    }
}

static void add_variant(Arena *arena, BaseTypes *types, const Family *family, uint32_t size,
                        bool is_unsigned) {
    BaseType type = {.stem = fill_pattern(arena, family->name, size, is_unsigned),
                     .parameters = family->parameters,
                     .rep = fill_pattern(arena, family->rep, size, is_unsigned),
                     .rep_size = family->rep_size * (strchr(family->rep, '#') ? size : 1),
                     .value_kind = family->value_kind};
    if (is_unsigned)
        type.value_kind = type.value_kind == P_VALUE_FIXED ? P_VALUE_UNSIGNED_FIXED : P_VALUE_UNSIGNED;
    if (!(family->variants & DELIMITED)) {
        add_in_charsets(arena, types, family, type);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(DELIMITERS); i++) {
        type.stem = arena_printf(arena, "%s%s", family->name, DELIMITERS[i].suffix);
        type.parameters = arena_printf(arena, "%s%s", DELIMITERS[i].parameter, family->parameters);
        add_in_charsets(arena, types, family, type);
    }
}

BaseTypes base_types_list(Arena *arena) {
    BaseTypes types = {0};
    for (const Family *family = FAMILIES; family < FAMILIES + COUNT_OF(FAMILIES); family++) {
        const uint32_t least_size = family->variants & SIZES ? 1 : family->variants & WIDE_SIZES ? 4 : 8;
        for (uint32_t size = least_size; size <= 8; size *= 2) {
            add_variant(arena, &types, family, size, false);
            if (family->variants & SIGNS)
                add_variant(arena, &types, family, size, true);
        }
    }
    return types;
}

const char *base_schema_type(Pvalue_kind kind, uint32_t rep_size) {
    static const char *const SIGNED[] = {[1] = "byte", [2] = "short", [4] = "int", [8] = "long"};
    static const char *const UNSIGNED[] = {
        [1] = "unsignedByte", [2] = "unsignedShort", [4] = "unsignedInt", [8] = "unsignedLong"};
    switch (kind) {
    case P_VALUE_SIGNED:
        return SIGNED[rep_size];
    case P_VALUE_UNSIGNED:
        return UNSIGNED[rep_size];
    case P_VALUE_FLOAT:
        return rep_size == sizeof(float) ? "float" : "double";
    case P_VALUE_FIXED:
    case P_VALUE_UNSIGNED_FIXED:
    case P_VALUE_DECIMAL:
        return "decimal";
    case P_VALUE_BOOLEAN:
        return "boolean";
    case P_VALUE_BYTES:
        return "hexBinary";
    case P_VALUE_TIMESTAMP:
    case P_VALUE_INSTANT:
        return "dateTime";
    case P_VALUE_DATE:
    case P_VALUE_INSTANT_DATE:
        return "date";
    case P_VALUE_TIME:
    case P_VALUE_INSTANT_TIME:
        return "time";
    default:
        return "string";
    }
}
