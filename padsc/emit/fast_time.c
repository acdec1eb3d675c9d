/* A constant time format as straight code: one check of the shape of each run of fixed width, then a load
 * for each part. Only the first of several formats is compiled, since the first that fits wins. */
#include "padsc/emit/fast.h"

#include "base/ascii.h"

enum { SHAPE_SIZE = 16, LONGEST_RUN = 48 };

typedef struct TimeCode {
    Arena *arena;
    Pieces statements, loads;
    char lows[LONGEST_RUN + SHAPE_SIZE], spans[LONGEST_RUN + SHAPE_SIZE];
    size_t width; /* Of the current run. */
    bool has_seen[UINT8_MAX + 1];
    char last; /* The previous conversion ('b' for any name), or a blank; else 0. */
} TimeCode;

typedef struct Conversion {
    char letter, part;
    size_t width;
    const char *member, *load;
} Conversion;

static const Conversion CONVERSIONS[] = {
    {'Y', 'Y', 4, "year", "P_four_digits"},
    {'y', 'Y', 2, "year", "P_short_year"},
    {'m', 'm', 2, "month", "P_two_digits"},
    {'b', 'm', 3, "month", "P_month_named"},
    {'d', 'd', 2, "day", "P_two_digits"},
    {'e', 'd', 2, "day", "P_two_digits"},
    {'H', 'H', 2, "hour", "P_two_digits"},
    {'M', 'M', 2, "minute", "P_two_digits"},
    {'S', 'S', 2, "second", "P_two_digits"},
    {'f', 'f', 0, NULL, "P_take_fraction"},
    {'z', 'z', 0, NULL, "P_take_zone"},
    {'L', 'f', 0, NULL, "P_take_milliseconds"},
    {'a', 'a', 3, "is_misnamed", "!P_names_weekday"},
};

static void add_shape(TimeCode *code, char low, char span, size_t count) {
    memset(code->lows + code->width, low, count);
    memset(code->spans + code->width, span, count);
    code->width += count;
}

static void end_run(TimeCode *code) {
    Arena *arena = code->arena;
    const size_t width = code->width;
    if (!width)
        return;
    Pieces checks = {0};
    add_shape(code, 0, (char)UINT8_MAX, SHAPE_SIZE - 1);
    for (size_t at = 0; at < width; at += SHAPE_SIZE)
        pieces_add(arena, &checks,
                   arena_printf(arena, "!P_has_shape(P_at + %zu, %s,\n                 %s)", at,
                                c_string(arena, (Bytes){code->lows + at, SHAPE_SIZE}),
                                c_string(arena, (Bytes){code->spans + at, SHAPE_SIZE})));
    pieces_add(arena, &code->statements,
               FILL(arena,
                    "if (P_end - P_at < ${width} ||\n"
                    "    ${checks})\n"
                    "    return P_UNDECIDED;\n"
                    "${loads}\n"
                    "P_at += ${width};\n",
                    {"width", c_integer(arena, (int64_t)width)},
                    {"checks", pieces_join(arena, checks, " ||\n")},
                    {"loads", pieces_join(arena, code->loads, "")}));
    code->loads = (Pieces){0};
    code->width = 0;
}

static bool add_format(TimeCode *code, Bytes format);

static bool add_conversion(TimeCode *code, char letter, Bytes following) {
    const char *expansion = letter == 'T'   ? "%H:%M:%S"
                            : letter == 'R' ? "%H:%M"
                            : letter == 'F' ? "%Y-%m-%d"
                                            : NULL;
    if (expansion)
        return add_format(code, bytes_of(expansion));
    const Conversion *conversion = CONVERSIONS;
    while (conversion < CONVERSIONS + COUNT_OF(CONVERSIONS) && conversion->letter != letter)
        conversion++;
    if (conversion == CONVERSIONS + COUNT_OF(CONVERSIONS) || code->has_seen[(uint8_t)conversion->part])
        return false;
    code->has_seen[(uint8_t)conversion->part] = true;
    code->last = (char)(letter == 'a' ? 'b' : letter);
    if (!conversion->member) {
        end_run(code);
        pieces_add(code->arena, &code->statements,
                   FILL(code->arena,
                        "if (!(P_at = ${take}(&P_clock, P_at, P_end)))\n"
                        "    return P_UNDECIDED;\n",
                        {"take", conversion->load}));
        return true;
    }
    /* A day of one digit is whole only if no digit can follow. */
    const bool is_padded = conversion->part == 'd' && following.length && following.data[0] != '%' &&
                           !ascii_is_digit(following.data[0]);
    const bool is_checked_by_load = is_padded || conversion->width == 3;
    pieces_add(code->arena, &code->loads,
               arena_printf(code->arena, "P_clock.%s = %s(P_at + %zu);\n", conversion->member,
                            is_padded ? "P_padded_day" : conversion->load, code->width));
    add_shape(code, is_checked_by_load ? 0 : '0', is_checked_by_load ? (char)UINT8_MAX : 9,
              conversion->width);
    return true;
}

/* A name may go on in letters, and a blank in more blanks, so what follows must rule that out. */
static bool add_format(TimeCode *code, Bytes format) {
    for (size_t i = 0; i < format.length && !bytes_starts_with(bytes_from(format, i), BYTES("%|")); i++) {
        const char symbol = format.data[i];
        if (code->width > LONGEST_RUN - 4 || (code->last == 'b' && ascii_is_letter(symbol)) ||
            (code->last == ' ' && (symbol == ' ' || symbol == '\t')) || !symbol)
            return false;
        if (symbol != '%') {
            add_shape(code, symbol, 0, 1);
            code->last = symbol == ' ' ? ' ' : 0;
        } else if (++i == format.length || !add_conversion(code, format.data[i], bytes_from(format, i + 1))) {
            return false;
        }
    }
    return code->last != 'b' && code->last != ' ';
}

const char *fast_time_reader(Fast *fast, const CExpr *format, bool may_lack_year) {
    TimeCode code = {.arena = fast->arena};
    if (!format->is_string || !add_format(&code, format->string))
        return NULL;
    const bool lacks_year = !code.has_seen['Y'] && code.has_seen['m'];
    if (lacks_year && !may_lack_year)
        return NULL;
    end_run(&code);
    return emitter_function(
        fast->emitter, "time",
        FILL(fast->arena,
             "P_FAST const Pbyte *${name}(P_t *pads, _Bool P_stores, Pinstant *P_rep, const Pzone *P_zone,\n"
             "        const Pbyte *P_at, const Pbyte *P_end) {\n"
             "    Pclock P_clock = {.year = 1970, .month = 1, .day = 1};\n"
             "    ${statements}\n"
             "    if (!${put}P_stores, P_rep, &P_clock))\n"
             "        return P_UNDECIDED;\n"
             "    ${zone}\n"
             "    return P_at;\n"
             "}\n",
             {"name", "${name}"}, {"statements", pieces_join(fast->arena, code.statements, "")},
             {"put", lacks_year ? "P_put_yearless(pads, " : "P_put_instant("},
             {"zone",
              code.has_seen['z'] ? "" : "if (P_zone && P_stores)\n    P_apply_zone(P_zone, P_rep);\n"}));
}
