/* fixed.c: columns that are found by their place: aligned under each other, or packed side by side. */
#include "base/ascii.h"
#include "corral/infer/cells.h"
#include "corral/infer/column.h"
#include "corral/infer/header.h"
#include "corral/infer/learners.h"
#include "corral/infer/match.h"
#include "corral/infer/names.h"
#include "corral/infer/places.h"
#include "corral/infer/saving.h"
#include "corral/infer/values.h"

enum {
    WIDEST = 2000,
    FEWEST_LINES = 3,
    MANY_LINES = 500,
    MOST_LINES = 4000,
    MOST_TITLES = 5,
    NARROWEST_PACKED = 12
};

typedef struct Sheet {
    Learner *learner;
    Column lines;
    Bytes header;
    size_t shortest, longest; /* Of nearly all lines; of all. */
    bool is_packed;
} Sheet;

static void measure(Sheet *sheet) {
    size_t counts[WIDEST + 1] = {0};
    for (size_t i = 0; i < sheet->lines.count; i++) {
        const size_t length = sheet->lines.items[i].length < WIDEST ? sheet->lines.items[i].length : WIDEST;
        sheet->longest = length > sheet->longest ? length : sheet->longest;
        counts[length]++;
    }
    for (size_t shorter = counts[0];
         shorter <= handful_of(sheet->lines.count) / 2 && sheet->shortest < sheet->longest;)
        shorter += counts[++sheet->shortest];
}

static bool ends_in_ink(Bytes text) { return text.length && text.data[text.length - 1] != ' '; }
static bool starts_with_sign(Bytes text) { return is_one_of(text_at(text, 0), "+-"); }

static bool is_whole_number(Bytes text) {
    return text.length <= 12 && text_is_digits(bytes_from(text, starts_with_sign(text)));
}

/* Packed numbers are padded with zeros, so only those that never repeat are taken for identifiers. Packed
 * columns are many and uncertain, so their strays would add up. */
static Term *learn_content(const Sheet *sheet, Column values, Bytes name) {
    Learner *learner = sheet->learner;
    Term *value = learn_value(learner, values, (Clues){name, true});
    if (value && sheet->is_packed && term_count_fitting(learner, value, values) < values.count &&
        values.count > MANY_LINES)
        return NULL;
    if (!value && sheet->is_packed && column_count(values, is_whole_number) == values.count &&
        (column_count(values, starts_with_sign) || column_histogram(learner, values).count < values.count))
        return term_new(learner, (Term){TERM_INTEGER, .values = values});
    return value;
}

/* Terms that read just the column's extent, or all that a short line has of it. */
static Terms learn_column(const Sheet *sheet, Extent extent, bool is_last) {
    Learner *learner = sheet->learner;
    const Column parts = column_within(learner, sheet->lines, extent),
                 values = column_trimmed(learner, parts);
    const Bytes name =
        bytes_trim(text_within(sheet->header, (Extent){extent.begin, is_last ? SIZE_MAX : extent.end}));
    const uint32_t width = (uint32_t)(extent.end - extent.begin);
    const bool is_open = extent.end > sheet->shortest;
    Term *value = learn_content(sheet, values, name);
    const char *doubt = value ? term_core(value)->doubt : NULL;
    const bool is_in_place = column_is_nearly_all(parts, ends_in_ink) && !is_open;
    if (value && !is_open &&
        (value->kind == TERM_INTEGER || (value->kind == TERM_DECIMAL && value->mark == '.' &&
                                         !value->second_mark && (sheet->is_packed || value->is_optional)))) {
        value->kind = value->kind == TERM_INTEGER ? TERM_INTEGER : TERM_FLOAT;
        value->width = width;
    } else if (!value || doubt || (value->is_optional && !is_last) ||
               (sheet->is_packed && !term_is_time(value))) {
        const TermKind kind =
            !is_open ? TERM_PADDED
            : is_last && column_count(parts, ends_in_ink) + column_count(parts, text_is_empty) == parts.count
                ? TERM_REST
                : TERM_CLIPPED;
        value = term_new(learner, (Term){kind, .width = width, .values = values, .doubt = doubt});
    }
    value->name = name;
    if (value->width || value->kind == TERM_REST)
        return TERMS(learner, value);
    Terms terms =
        TERMS(learner, column_count(parts, text_starts_with_blank) ? term_pattern(learner, " *") : NULL);
    terms_add_all(learner, &terms, TERMS(learner, value, is_in_place ? NULL : term_pattern(learner, " *")));
    return terms;
}

static bool is_right_aligned(const Sheet *sheet, Extent extent) {
    const Column parts = column_within(sheet->learner, sheet->lines, extent);
    const Term *value =
        learn_value(sheet->learner, column_trimmed(sheet->learner, parts), (Clues){.is_in_table = true});
    return value && term_is_number(term_core(value)) &&
           column_count(parts, ends_in_ink) >= value->values.count;
}

static bool has_digits_in_place(const Sheet *sheet, Extents parts) {
    for (const Extent *part = parts.items; part < parts.items + parts.count; part++)
        if (part->end - part->begin >= 4 &&
            column_is_nearly_all(column_within(sheet->learner, sheet->lines, *part), text_is_digits))
            return true;
    return false;
}

static bool has_separators(Column values) {
    for (const char *mark = ",;|:=/"; *mark; mark++)
        if (column_count_holding(values, *mark) * 2 > values.count)
            return true;
    return false;
}

/* Of a stretch that is no single value. What only longer lines have stays one column. */
static Extents unpacked(const Sheet *sheet, Extent stretch) {
    Learner *learner = sheet->learner;
    const Extent common = {stretch.begin, stretch.end < sheet->shortest ? stretch.end : sheet->shortest};
    if (sheet->header.length || common.end < common.begin + NARROWEST_PACKED ||
        has_separators(column_within(learner, sheet->lines, common)))
        return (Extents){0};
    const Term *value = learn_value(
        learner, column_trimmed(learner, column_within(learner, sheet->lines, stretch)), (Clues){0});
    Extents parts = value ? (Extents){0} : find_packed_columns(learner, sheet->lines, common);
    if (parts.count < 2 || !has_digits_in_place(sheet, parts))
        return (Extents){0};
    if (common.end < stretch.end)
        ARENA_APPEND(learner->arena, parts.items, parts.count, ((Extent){common.end, stretch.end}));
    return parts;
}

/* A gutter goes to the column that would grow into it: a number on its right, or else what is on its left. */
static Extents find_columns(Sheet *sheet) {
    Learner *learner = sheet->learner;
    const Extents stretches = find_aligned_columns(learner, sheet->lines, sheet->header, sheet->longest);
    Extents columns = {0};
    for (Extent *stretch = stretches.items; stretch < stretches.items + stretches.count; stretch++) {
        Extents parts = unpacked(sheet, *stretch);
        sheet->is_packed |= parts.count > 0;
        parts = parts.count ? parts : (Extents){stretch, 1};
        Extent *last = columns.count ? &columns.items[columns.count - 1] : NULL;
        if (!last || is_right_aligned(sheet, parts.items[0]))
            parts.items[0].begin = last ? last->end : 0;
        else
            last->end = parts.items[0].begin;
        for (size_t i = 0; i < parts.count; i++)
            ARENA_APPEND(learner->arena, columns.items, columns.count, parts.items[i]);
    }
    if (columns.count)
        columns.items[columns.count - 1].end = sheet->longest;
    return columns;
}

static bool has_wide_gap(Bytes line) { return bytes_find(line, BYTES("  ")) != BYTES_NOT_FOUND; }

/* Without a header, a level or a clock marks a log, whose fields only happen to line up. */
static bool looks_like_log(Terms fields) {
    for (size_t i = 0; i < fields.count; i++)
        if (column_is_levels(fields.items[i]->values) ||
            (term_is_time(fields.items[i]) && column_count_holding(fields.items[i]->values, ':')))
            return true;
    return false;
}

static bool learn_sheet(Sheet sheet, Layout *layout) {
    Learner *learner = sheet.learner;
    layout->records = sheet.lines;
    sheet.lines.count = sheet.lines.count < MOST_LINES ? sheet.lines.count : MOST_LINES;
    measure(&sheet);
    if (sheet.lines.count + (sheet.header.length > 0) < FEWEST_LINES || sheet.longest >= WIDEST)
        return false;
    const bool has_gaps = column_count(sheet.lines, has_wide_gap) * 2 > sheet.lines.count;
    const Extents columns = has_gaps || !sheet.header.length ? find_columns(&sheet) : (Extents){0};
    if (columns.count < 2 || (!has_gaps && !(sheet.is_packed && columns.count > 2)))
        return false;
    Terms members = {0}, fields = {0};
    Column names = {0};
    for (size_t i = 0; i < columns.count; i++)
        terms_add_all(learner, &members, learn_column(&sheet, columns.items[i], i + 1 == columns.count));
    for (size_t i = 0; i < members.count; i++) {
        if (term_is_stored(members.items[i])) {
            terms_add(learner, &fields, members.items[i]);
            column_add(learner, &names, members.items[i]->name);
        }
    }
    layout->record = term_compound(learner, TERM_STRUCT, members);
    layout->header = sheet.header;
    layout->has_names = sheet.header.length > 0;
    layout->pads_numbers = true;
    layout->saving = layout->has_names ? 0 : (double)columns.count * FIELD_COST;
    layout->summary = arena_printf(learner->arena, "%zu fixed columns%s", columns.count,
                                   layout->has_names ? " under a header" : "");
    layout->doubt = sheet.is_packed
                        ? "nothing parts the columns, so neighbours of one kind may have been taken as one"
                        : NULL;
    return layout->has_names ? is_header(learner, names, fields) : !looks_like_log(fields);
}

static Column lines_from(Learner *learner, Column lines, size_t first) {
    return column_without_empty(learner, (Column){lines.items + first, lines.count - first});
}

/* Titles end with an empty line, or at a header that is underlined. */
bool learn_fixed(Learner *learner, Bytes sample, Layout *layout) {
    const Column lines = lines_of(learner, sample);
    if (text_holds(sample, '\t'))
        return false;
    for (size_t top = 0; top <= MOST_TITLES && top + 1 < lines.count; top++) {
        const bool has_rule = text_is_rule(lines.items[top + 1]);
        if (!lines.items[top].length || (top && lines.items[top - 1].length && !has_rule))
            continue;
        *layout = (Layout){.title_count = top, .has_rule = has_rule};
        if (learn_sheet((Sheet){learner, lines_from(learner, lines, top + 1 + has_rule), lines.items[top]},
                        layout))
            return true;
    }
    *layout = (Layout){0};
    return learn_sheet((Sheet){learner, lines_from(learner, lines, 0)}, layout);
}
