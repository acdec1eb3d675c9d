#include "corral/infer/places.h"

#include "base/ascii.h"
#include "corral/infer/column.h"
#include "corral/infer/match.h"

Bytes text_within(Bytes line, Extent extent) {
    const size_t end = extent.end < line.length ? extent.end : line.length;
    return bytes_slice(line, extent.begin < end ? extent.begin : end, end);
}

Column column_within(Learner *learner, Column lines, Extent extent) {
    Column parts = {0};
    for (size_t i = 0; i < lines.count; i++)
        column_add(learner, &parts, text_within(lines.items[i], extent));
    return parts;
}

static size_t count_at(Column lines, size_t place, bool (*test)(char)) {
    size_t count = 0;
    for (size_t i = 0; i < lines.count; i++)
        count += test(text_at(lines.items[i], place));
    return count;
}

static bool is_ink(char byte) { return byte && byte != ' '; }
static bool is_sign(char byte) { return byte == '+' || byte == '-'; }
static bool is_point(char byte) { return byte == '.'; }

/* A stretch with no word of the header above it, or with few values, is the later words of the one before. */
Extents find_aligned_columns(Learner *learner, Column lines, Bytes header, size_t longest) {
    const size_t stray_count = handful_of(lines.count) / 4;
    Extents columns = {0};
    for (Extent stretch = {0}; stretch.begin < longest; stretch.begin = ++stretch.end) {
        size_t most_ink = 0;
        for (size_t ink; (ink = count_at(lines, stretch.end, is_ink)) > stray_count ||
                         is_ink(text_at(header, stretch.end));
             stretch.end++)
            most_ink = ink > most_ink ? ink : most_ink;
        if (stretch.end == stretch.begin)
            continue;
        Extent *last = columns.count ? &columns.items[columns.count - 1] : NULL;
        const bool is_set_apart = last && stretch.begin > last->end + 1;
        if (!last ||
            (header.length ? bytes_trim(text_within(header, stretch)).length && (most_ink || is_set_apart)
                           : most_ink * 2 > lines.count || is_set_apart))
            ARENA_APPEND(learner->arena, columns.items, columns.count, stretch);
        else
            last->end = stretch.end;
    }
    return columns;
}

/* What nearly all lines have at a place. */
typedef enum Usage { DIGIT, SIGN, POINT, DIGIT_OR_BLANK, OTHER_INK, INK_OR_BLANK, DATE } Usage;

static Usage usage_at(Column lines, size_t place) {
    const size_t ink = count_at(lines, place, is_ink), digits = count_at(lines, place, ascii_is_digit);
    return is_nearly_all(digits, lines.count)                             ? DIGIT
           : is_nearly_all(count_at(lines, place, is_sign), lines.count)  ? SIGN
           : is_nearly_all(count_at(lines, place, is_point), lines.count) ? POINT
           : digits && digits == ink                                      ? DIGIT_OR_BLANK
           : is_nearly_all(ink, lines.count)                              ? OTHER_INK
                                                                          : INK_OR_BLANK;
}

static bool starts_column(Usage before, Usage usage) {
    switch (usage) {
    case DIGIT:
        return before >= OTHER_INK;
    case POINT:
        return before == DATE;
    case INK_OR_BLANK:
        return before != OTHER_INK && before != INK_OR_BLANK;
    default:
        return usage != before || usage == SIGN;
    }
}

/* The size of the date that nearly all lines have at the start of the stretch, or 0. */
static size_t date_size_at(Learner *learner, Column lines, Extent stretch) {
    static const Term DATES[] = {{TERM_TIME, BYTES_INIT("%Y-%m-%d"), .width = 10},
                                 {TERM_TIME, BYTES_INIT("%Y%m%d"), .width = 8}};
    const Bytes first = text_within(lines.items[0], stretch);
    if (!bytes_starts_with(first, BYTES("19")) && !bytes_starts_with(first, BYTES("20")))
        return 0;
    for (const Term *date = DATES; date < DATES + COUNT_OF(DATES); date++)
        if (first.length >= date->width && !text_holds(bytes_slice(first, 0, date->width), ' ') &&
            term_fits_nearly_all(
                learner, date,
                column_within(learner, lines, (Extent){stretch.begin, stretch.begin + date->width})))
            return date->width;
    return 0;
}

Extents find_packed_columns(Learner *learner, Column lines, Extent stretch) {
    Extents columns = {0};
    Usage before = DATE;
    for (size_t place = stretch.begin; place < stretch.end;) {
        const size_t date_size = date_size_at(learner, lines, (Extent){place, stretch.end});
        const Usage usage = date_size ? DATE : usage_at(lines, place);
        if (date_size || starts_column(before, usage))
            ARENA_APPEND(learner->arena, columns.items, columns.count, (Extent){place});
        place += date_size ? date_size : 1;
        columns.items[columns.count - 1].end = place;
        before = usage;
    }
    return columns;
}
