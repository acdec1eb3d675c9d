#include "padsc/copybook/picture.h"

#include "base/ascii.h"
#include "base/decimal.h"
#include "pads/types/cobol.h"
#include "padsc/copybook/model.h"

typedef struct Symbols {
    int64_t counts[UINT8_MAX + 1];
    int64_t total;
    char first[LONGEST_EDITED_PICTURE + 1];
} Symbols;

static int64_t count_of(const Symbols *symbols, const char *which) {
    int64_t count = 0;
    for (; *which; which++)
        count += symbols->counts[(uint8_t)*which];
    return count;
}

static bool refuse(const Word *word, const char *reason, Error *err) {
    return fail(err, NULL, word->span, "the picture %.*s %s", BYTES_ARG(word->text), reason);
}

static char normal_symbol(char c, char point) {
    return (char)(c == point ? '.' : c == '.' ? ',' : ascii_to_upper(c));
}

static bool expand(const Word *word, char point, Symbols *symbols, Error *err) {
    for (Bytes rest = word->text; rest.length;) {
        const char symbol = normal_symbol(rest.data[0], point);
        if (!symbol || !strchr("AXNG9SVPZ*+-$.,B0/ECRD", symbol))
            return refuse(word, "has a symbol that cannot be described", err);
        rest = bytes_from(rest, 1);
        int64_t count = 1;
        if (bytes_starts_with(rest, BYTES("("))) {
            const size_t close = bytes_find(rest, BYTES(")"));
            count = close == BYTES_NOT_FOUND ? 0 : whole_number_of(bytes_slice(rest, 1, close));
            if (count < 1)
                return refuse(word, "needs a count above 0 between its brackets", err);
            rest = bytes_from(rest, close + 1);
        }
        for (int64_t i = symbols->total; i < symbols->total + count && i < LONGEST_EDITED_PICTURE; i++)
            symbols->first[i] = symbol;
        symbols->counts[(uint8_t)symbol] += count;
        symbols->total += count;
    }
    return true;
}

bool picture_read(const Word *word, char point, Arena *arena, Picture *picture, Error *err) {
    Symbols symbols = {0};
    if (!expand(word, point, &symbols, err))
        return false;
    *picture = (Picture){.width = symbols.total - count_of(&symbols, "SVP")};
    if (picture->width > LARGEST_ITEM)
        return refuse(word, "is wider than 1 GB", err);
    const bool is_plain = count_of(&symbols, "9SVP") == symbols.total;
    if (count_of(&symbols, "AXNGE") || (!is_plain && count_of(&symbols, "9B0/") == symbols.total)) {
        picture->kind = count_of(&symbols, "NG") ? PICTURE_WIDE : PICTURE_TEXT;
        return count_of(&symbols, "E") || !count_of(&symbols, "SVP") ||
               refuse(word, "mixes text and number", err);
    }
    if (count_of(&symbols, "9") == symbols.total && symbols.total > DECIMAL_DIGITS)
        return true;
    if (count_of(&symbols, "V.") > 1) {
        refuse(word, "has two decimal points", err);
        return point == ',' ? false
                            : error_hint(err, "for DECIMAL-POINT IS COMMA, give --decimal-point comma");
    }
    EditedPicture number;
    if (symbols.total > LONGEST_EDITED_PICTURE || !edited_picture_read(symbols.first, &number))
        return refuse(word, "is not that of a number of 1 to 38 digits", err);
    picture->kind = is_plain ? PICTURE_NUMBER : PICTURE_EDITED;
    picture->digits = number.digits;
    picture->scale = number.scale;
    picture->is_signed = count_of(&symbols, "S") > 0;
    picture->symbols = arena_string(arena, bytes_of(symbols.first));
    return true;
}
