#include "padsc/emit/leaves.h"

#include "pads/types/cobol.h"
#include "padsc/emit/layout.h"

#define INTEGER "?(u)int+([0-9])"
#define NUMBER "?(u)@(int|fpoint)+([0-9])"
#define TIME "P@(timestamp|date|time)?(_explicit)"
#define STRING_CALL(function, arguments) function "(pads, P_stores, P_rep, " arguments ")"
#define WINDOW "P_at, P_end"
#define AMBIENT_ORDER "pads->settings.is_big_endian"
#define BINARY(width, is_signed, order) \
    "P_quick_binary(${rep}, " width ", " is_signed ", " order ", " WINDOW ")"
#define COMP(is_signed, order) "P_quick_comp(P_rep, ${0}, ${1}, " is_signed ", " order ", " WINDOW ")"
enum { REP_SIZE = -1 };

static const Leaf LEAVES[] = {
    {"P" INTEGER, "P_quick_integer(pads, P_stores, ${rep}, ${signed}, " WINDOW ")", LEAF_TEXT | LEAF_BLANKS,
     "++--09"},
    {"P" INTEGER "_FW", "P_quick_fixed_integer(pads, P_stores, ${rep}, ${signed}, ${0}, " WINDOW ")",
     LEAF_TEXT, .divisor = 1, .largest = 16},
    {"Pfloat@(32|64)", "P_quick_float(pads, P_stores, ${rep}, " WINDOW ")", LEAF_TEXT | LEAF_BLANKS,
     "++-.09AZaz"},
    {"Pfloat@(32|64)_FW", "P_quick_fixed_float(pads, P_stores, ${rep}, ${0}, " WINDOW ")", LEAF_TEXT,
     .divisor = 1, .largest = 32},
    {"Phex", NULL, LEAF_BLANKS, "09AFXXafxx"},
    {"Pscientific", NULL, LEAF_BLANKS, "++-.09EEee"},
    {"Pdecimal", "P_quick_decimal(pads, P_stores, P_rep, '.', 0, " WINDOW ")", LEAF_TEXT | LEAF_BLANKS,
     "++-.09"},
    {"Pdecimal_with", "P_quick_decimal(pads, P_stores, P_rep, ${0}, ${1}, " WINDOW ")",
     LEAF_TEXT | LEAF_BLANKS, "++--09"},

    {"Pchar", BINARY("1", "0", "0"), LEAF_TEXT | LEAF_INFALLIBLE, .extra = REP_SIZE},
    {"Pstring", STRING_CALL("P_quick_string", "${0}, " WINDOW), LEAF_TEXT | LEAF_CHEAP},
    {"Pfield", STRING_CALL("P_quick_text", "P_at, P_find(" WINDOW ", ${0})"), LEAF_TEXT | LEAF_CHEAP},
    {"Pword", STRING_CALL("P_quick_text", "P_at, P_find_in(" WINDOW ", P_white_bytes)"),
     LEAF_TEXT | LEAF_CHEAP, "\1\10\16\37!\377"},
    {"Prest", STRING_CALL("P_quick_text", WINDOW)},
    {"Pstring_FW", STRING_CALL("P_quick_sized_text", "${0}, " WINDOW), LEAF_INFALLIBLE, .divisor = 1},
    {"Ppadded", STRING_CALL("P_quick_padded", "${0}, " WINDOW), LEAF_INFALLIBLE, .divisor = 1},
    {"Pclipped", STRING_CALL("P_quick_padded", "${0} < P_end - P_at ? ${0} : P_end - P_at, " WINDOW)},
    {"Pblank", "P_quick_blank(pads, P_rep, ${0}, " WINDOW ")", .divisor = 1},
    {"Pquoted", STRING_CALL("P_quick_quoted", "${0}, ${1}, " WINDOW), LEAF_TEXT},
    {"Pcsv", STRING_CALL("P_quick_cell", "${0}, " WINDOW), LEAF_TEXT | LEAF_CHEAP},

    {"Pip", "P_quick_ip(P_rep, " WINDOW ")", LEAF_TEXT, "..09"},
    {"Pipaddr", STRING_CALL("P_quick_address", WINDOW), LEAF_TEXT, "..0:AFaf"},
    {"Pzip", STRING_CALL("P_quick_zip", WINDOW), LEAF_TEXT, "--09"},
    {"PcountX*", .alphabet = ""},

    {"Punixtime", "P_quick_unixtime(P_stores, P_rep, " WINDOW ")", LEAF_TEXT, "  /:AZaz"},
    {"Pisotime", "P_quick_isotime(pads, P_stores, P_rep, " WINDOW ")", LEAF_TEXT, "  ++-.0:TTZZttzz"},
    {"Pdatetime", .alphabet = "\t\t  ++-:AZaz"},
    {TIME "_FW", .divisor = 1},

    {"Pb_@(" INTEGER "|float*)", BINARY("sizeof *P_rep", "0", AMBIENT_ORDER), LEAF_INFALLIBLE,
     .extra = REP_SIZE},
    {"Pbl_*", BINARY("sizeof *P_rep", "0", "0"), LEAF_INFALLIBLE, .extra = REP_SIZE},
    {"P@(bh_*|b_ip)", BINARY("sizeof *P_rep", "0", "1"), LEAF_INFALLIBLE, .extra = REP_SIZE},
    {"Pb_unixtime", BINARY("4", "0", AMBIENT_ORDER), LEAF_INFALLIBLE, .extra = 4},
    {"Pb_ip6", NULL, LEAF_INFALLIBLE, .extra = 16},
    {"Pibm_float32", NULL, LEAF_INFALLIBLE, .extra = 4},
    {"Pibm_float64", NULL, LEAF_INFALLIBLE, .extra = 8},
    {"Pbytes", "P_quick_bytes(P_rep, ${0}, " WINDOW ")", LEAF_INFALLIBLE, .divisor = 1},
    {"Psbl_" NUMBER, BINARY("${0}", "${signed}", "0"), LEAF_INFALLIBLE | LEAF_SIZED, .divisor = 1,
     .largest = 8},
    {"Psbh_" NUMBER, BINARY("${0}", "${signed}", "1"), LEAF_INFALLIBLE | LEAF_SIZED, .divisor = 1,
     .largest = 8},
    {"Pebc_" NUMBER, "P_quick_ebc(${rep}, ${signed}, ${0}, " WINDOW ")", LEAF_SIZED | LEAF_DIGITS,
     .divisor = 1, .largest = 16},
    {"Pbcd_" NUMBER, "P_quick_bcd(${rep}, ${signed}, ${0}, " WINDOW ")", LEAF_SIZED | LEAF_DIGITS, .extra = 2,
     .divisor = 2, .largest = 15},

    {"Ppacked", "P_quick_packed(P_rep, ${0}, ${1}, 1, " WINDOW ")", .extra = 2, .divisor = 2, .largest = 15},
    {"Ppacked_unsigned", "P_quick_packed(P_rep, ${0}, ${1}, 0, " WINDOW ")", .extra = 2, .divisor = 2,
     .largest = 15},
    {"Ppacked_signless", .extra = 1, .divisor = 2},
    {"Pzoned", "P_quick_zoned(pads, P_rep, ${0}, ${1}, 1, " WINDOW ")", .divisor = 1, .largest = 16},
    {"Pzoned_unsigned", "P_quick_zoned(pads, P_rep, ${0}, ${1}, 0, " WINDOW ")", .divisor = 1, .largest = 16},
    {"Pzoned_leading", .divisor = 1},
    {"Pzoned_*_separate", .extra = 1, .divisor = 1},
    {"Pcomp", COMP("1", "1"), LEAF_INFALLIBLE, .divisor = 1, .largest = 8},
    {"Pcomp_unsigned", COMP("0", "1"), LEAF_INFALLIBLE, .divisor = 1, .largest = 8},
    {"Pcomp5", COMP("1", AMBIENT_ORDER), LEAF_INFALLIBLE, .divisor = 1, .largest = 8},
    {"Pcomp5_unsigned", COMP("0", AMBIENT_ORDER), LEAF_INFALLIBLE, .divisor = 1, .largest = 8},
    {"*"},
};

const Leaf *leaf_of(const TypeUse *use) {
    const Leaf *leaf = LEAVES;
    while (!base_is(use, leaf->pattern))
        leaf++;
    return leaf;
}

static bool is_between(const CExpr *argument, int64_t least, int64_t most) {
    return argument->is_integer && argument->integer >= least && argument->integer <= most;
}

bool leaf_arguments_are_plain(const TypeUse *use) {
    const Leaf *leaf = leaf_of(use);
    if (!leaf->largest)
        return true;
    const uint32_t size = use->base->rep_size / (base_is(use, "*fpoint*") ? 2 : 1);
    const int64_t digits = size == 1 ? 3 : size == 2 ? 5 : size == 4 ? 10 : 16;
    const int64_t limit = !(leaf->traits & LEAF_SIZED) ? leaf->largest
                          : leaf->traits & LEAF_DIGITS ? digits
                                                       : size;
    return is_between(use->arguments[0], 1, limit < leaf->largest ? limit : leaf->largest) &&
           (use->argument_count < 2 || is_between(use->arguments[1], 0, digits - 1));
}

int64_t leaf_width(const TypeUse *use) {
    enum { WIDEST = 1 << 24 };
    const Leaf *leaf = leaf_of(use);
    EditedPicture picture;
    if (base_is(use, "Pedited") && use->arguments[0]->is_string)
        return edited_picture_read(use->arguments[0]->string.data, &picture) ? picture.width : NO_WIDTH;
    if (leaf->divisor)
        return is_between(use->arguments[0], 1, WIDEST)
                   ? (use->arguments[0]->integer + leaf->extra) / leaf->divisor
                   : NO_WIDTH;
    return leaf->extra < 0 ? (int64_t)use->base->rep_size : leaf->extra ? leaf->extra : NO_WIDTH;
}

static bool is_byte(const CExpr *argument, int byte) {
    return argument->is_integer && (uint8_t)argument->integer == byte;
}

/* Whether the regex matches the byte alone, whatever follows. */
static bool always_matches(const RegexNode *tree, uint8_t byte) {
    for (size_t choice = 0; choice < tree->count; choice++) {
        const RegexNode *sequence = tree->parts[choice];
        const RegexNode *first = sequence->count ? sequence->parts[0] : sequence;
        if (first->kind == REGEX_REPEAT && first->least <= 1 && first->most >= 1)
            first = first->parts[0];
        bool matches = first->set.has[byte];
        for (size_t i = 1; i < sequence->count; i++)
            matches &= sequence->parts[i]->kind == REGEX_REPEAT && sequence->parts[i]->least == 0;
        if (matches)
            return true;
    }
    return false;
}

/* Characters that arguments add to the alphabet: a decimal's marks, or the text of a time format. */
static bool arguments_may_add(const TypeUse *use, uint8_t byte) {
    for (size_t i = 0; i < use->argument_count && !base_is(use, "PcountX*"); i++) {
        const CExpr *argument = use->arguments[i];
        if (argument->is_string ? memchr(argument->string.data, byte, argument->string.length) ||
                                      bytes_find(argument->string, BYTES("%&")) != BYTES_NOT_FOUND
                                : !argument->is_integer || is_byte(argument, byte))
            return true;
    }
    return false;
}

bool leaf_may_consume(const Emitter *emitter, const TypeUse *use, uint8_t byte, int guard) {
    const CExpr *first = use->argument_count ? use->arguments[0] : NULL;
    if (use->base->charset == CHARSET_EBCDIC || byte == 0)
        return true;
    if (first && base_is(use, "@(Pstring|Pfield|" TIME ")"))
        return !is_byte(first, byte);
    if (first && base_is(use, "Pcsv"))
        return !is_byte(first, byte) || guard != '"';
    if (first && base_is(use, "Pquoted"))
        return !is_byte(first, guard);
    if (first && base_is(use, "*_@(ME|SE)")) {
        const RegexNode *tree = regex_tree(emitter, first);
        return !tree ||
               (base_is(use, "*_ME") ? regex_may_hold(tree, byte, guard) : !always_matches(tree, byte));
    }
    const char *range = leaf_of(use)->alphabet;
    while (range && *range && (byte < (uint8_t)range[0] || byte > (uint8_t)range[1]))
        range += 2;
    return !range || *range || arguments_may_add(use, byte);
}
