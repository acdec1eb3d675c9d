/* delimited.c: tables whose cells a separator parts. */
#include "base/text_reader.h"
#include "corral/infer/cells.h"
#include "corral/infer/column.h"
#include "corral/infer/header.h"
#include "corral/infer/learners.h"
#include "corral/infer/saving.h"
#include "corral/infer/values.h"

enum { FIRST_ROWS = 200, MOST_TITLES = 40, MOST_COLUMNS = 2000 };

static const struct {
    char mark;
    const char *name;
} SEPARATORS[] = {{'\t', "tab"},   {',', "comma"}, {';', "semicolon"}, {'|', "bar"},   {'\1', "Ctrl-A"},
                  {'\37', "unit"}, {'^', "caret"}, {'~', "tilde"},     {':', "colon"}, {' ', "blank"}};

typedef struct Grid {
    Learner *learner;
    Dialect dialect;
    const char *separator_name;
    size_t width;
    Rows rows;
    bool has_comments;
    bool prefers_decimal_comma;
} Grid;

static bool is_comment(const Row *row) { return text_at(row->text, 0) == '#'; }

static bool is_data(const Grid *grid, const Row *row) {
    return row->text.length && !(grid->has_comments && is_comment(row));
}

/* A cell that opens a bracket and leaves it open was cut out of something that nests. */
static bool cuts_nesting(const Row *row) {
    const Bytes first = row->cells.count ? row->cells.items[0] : BYTES("");
    const char opener = text_at(first, 0);
    return is_one_of(opener, "{[(") && !text_holds(first, (char)(opener == '(' ? ')' : opener + 2));
}

/* Lines that start with # are comments if they open the text, and are neither all of it nor only its header.
 */
static bool has_comments(Rows rows) {
    size_t count = 0;
    for (size_t i = 0; i < rows.count; i++)
        count += is_comment(&rows.items[i]);
    const bool is_header_alone =
        count == 1 && rows.count > 1 && rows.items[0].cells.count == rows.items[1].cells.count;
    return count && count < rows.count && is_comment(rows.items) && !is_header_alone;
}

/* Sets the commonest number of cells, and returns the share of rows that have it. */
static double find_width(Grid *grid) {
    size_t *counts = ARENA_ARRAY(grid->learner->arena, size_t, MOST_COLUMNS + 1);
    size_t total = 0;
    grid->has_comments = has_comments(grid->rows);
    grid->width = 0;
    for (const Row *row = grid->rows.items; row < grid->rows.items + grid->rows.count; row++) {
        const size_t width = row->cells.count;
        total += is_data(grid, row);
        if (is_data(grid, row) && width && width <= MOST_COLUMNS && !cuts_nesting(row) &&
            (++counts[width] > counts[grid->width] || (grid->width == 1 && counts[width] == counts[1])))
            grid->width = width;
    }
    return total ? (double)counts[grid->width] / (double)total : 0;
}

/* The quoting under which most rows agree; the usual one in a tie. False if few do. */
static bool find_dialect(Grid *grid, Bytes sample, char separator) {
    const Dialect dialects[] = {
        {separator, '"', '"'}, {separator, '"', '\\'}, {separator, '\'', '\''}, {separator}};
    double best = 0;
    if (separator != ',' && !text_holds(sample, separator))
        return false;
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        const ArenaMark mark = arena_mark(grid->learner->arena);
        Grid trial = {grid->learner, dialects[i],
                      .rows = rows_of(grid->learner, sample, dialects[i], FIRST_ROWS)};
        double share = find_width(&trial);
        const Row *last = &trial.rows.items[trial.rows.count - 1];
        const bool ends_in_quotes =
            last->cells.count && cell_is_quoted(last->cells.items[last->cells.count - 1], dialects[i]);
        share += ends_in_quotes || (last->cells.count && cell_is_quoted(last->cells.items[0], dialects[i]))
                     ? 1e-6
                     : 0;
        if (share > best && (trial.width > 1 || separator == ',')) {
            best = share;
            grid->dialect = dialects[i];
        }
        arena_rewind(grid->learner->arena, mark);
    }
    return best >= 0.4;
}

static Column column_at(const Grid *grid, size_t first_row, size_t index) {
    Column cells = {0};
    for (const Row *row = grid->rows.items + first_row; row < grid->rows.items + grid->rows.count; row++)
        if (row->cells.count == grid->width && is_data(grid, row))
            column_add(grid->learner, &cells, row->cells.items[index]);
    return cells;
}

static Column contents_of(const Grid *grid, Column cells) {
    Column contents = {0};
    for (size_t i = 0; i < cells.count; i++)
        column_add(grid->learner, &contents, bytes_trim(cell_content(cells.items[i], grid->dialect)));
    return contents;
}

static bool prefers_decimal_comma(const Grid *grid) {
    int64_t evidence = 0;
    for (const Row *row = grid->rows.items; row < grid->rows.items + grid->rows.count; row++)
        for (size_t i = 0; i < row->cells.count; i++)
            evidence +=
                decimal_comma_evidence(grid->learner, cell_content(row->cells.items[i], grid->dialect));
    return evidence ? evidence > 0 : grid->dialect.separator == ';';
}

static Term *wrapped(Learner *learner, Term *before, Term *value, Term *after) {
    Terms members = {0};
    terms_add_all(learner, &members, TERMS(learner, before));
    terms_add(learner, &members, term_named(value, "value"));
    terms_add_all(learner, &members, TERMS(learner, after));
    return term_compound(learner, TERM_STRUCT, members);
}

/* Amounts such as $12.50 and 15%. */
static Term *learn_amount(Learner *learner, Column values, Clues clues) {
    static const char *const SIGNS[] = {"$", "\u20AC", "\u00A3", "%", " %", "\u20AC", " \u20AC"};
    enum { LEADING_SIGNS = 3 };
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++) {
        const Bytes sign = bytes_of(SIGNS[i]);
        Column bare = {0};
        size_t signed_count = 0;
        for (const Bytes *value = values.items;
             value < values.items + values.count && (bare.count < 20 || signed_count); value++) {
            const bool has_sign =
                i < LEADING_SIGNS ? bytes_starts_with(*value, sign) : bytes_ends_with(*value, sign);
            const size_t begin = i < LEADING_SIGNS ? sign.length : 0;
            column_add(learner, &bare,
                       has_sign ? bytes_slice(*value, begin, begin + value->length - sign.length) : *value);
            signed_count += has_sign;
        }
        const bool is_usual = is_nearly_all(signed_count, values.count - column_count(values, text_is_empty));
        Term *number = is_usual ? learn_value(learner, bare, clues) : NULL;
        if (!number || !term_is_number(number))
            continue;
        Term *mark = term_literal(learner, sign);
        Term *amount =
            wrapped(learner, i < LEADING_SIGNS ? mark : NULL, number, i < LEADING_SIGNS ? NULL : mark);
        amount->is_optional = number->is_optional;
        number->is_optional = false;
        return amount;
    }
    return NULL;
}

static Term *in_quotes(const Grid *grid, Term value) {
    Learner *learner = grid->learner;
    Term *quote = term_mark(learner, grid->dialect.quote);
    return wrapped(learner, quote, term_new(learner, value), quote);
}

/* A bare number must not take the separator for its point or its group mark. */
static Term *without_separator(const Grid *grid, const Term *value) {
    Term *bare = term_new(grid->learner, *value);
    if (bare->kind == TERM_DECIMAL && bare->mark == grid->dialect.separator)
        *bare = (Term){TERM_INTEGER, .values = value->values};
    if (bare->kind == TERM_DECIMAL && bare->second_mark == grid->dialect.separator)
        bare->second_mark = 0;
    bare->members = (Terms){0};
    for (size_t i = 0; i < value->members.count; i++)
        terms_add(grid->learner, &bare->members, without_separator(grid, value->members.items[i]));
    return bare;
}

/* Adds the quotes and the blanks that surround a value in some of its cells. */
static Term *dressed(const Grid *grid, Term *value, Column cells) {
    Learner *learner = grid->learner;
    size_t quoted = 0, bare = 0, padded = 0, empty = 0;
    for (const Bytes *cell = cells.items; cell < cells.items + cells.count; cell++) {
        const Bytes content = cell_content(*cell, grid->dialect);
        quoted += content.length < cell->length;
        bare += content.length && content.length == cell->length;
        padded += bytes_trim(content).length < content.length;
        empty += !cell->length;
    }
    if (padded)
        value = wrapped(learner, term_pattern(learner, " *"), value, term_pattern(learner, " *"));
    Term *cell = quoted ? in_quotes(grid, *value) : value;
    if (quoted && bare) {
        value = without_separator(grid, value);
        value->is_optional = false;
        cell = term_compound(learner, TERM_UNION,
                             TERMS(learner, term_named(cell, "quoted"), term_named(value, "bare")));
    }
    cell->is_optional = empty > 0;
    cell->cell_end = grid->dialect.separator;
    return cell;
}

static Term *text_cell(const Grid *grid, Column contents) {
    Learner *learner = grid->learner;
    const Dialect dialect = grid->dialect;
    Term *bare = term_new(learner, (Term){dialect.escape == '"' ? TERM_CELL : TERM_FIELD,
                                          .mark = dialect.separator, .values = contents});
    return dialect.quote && dialect.escape != '"'
               ? term_maybe_quoted(learner, dialect.quote, dialect.escape, bare)
               : bare;
}

static Term *learn_cell(const Grid *grid, Column cells, Bytes name) {
    Learner *learner = grid->learner;
    const Column contents = contents_of(grid, cells);
    const Clues clues = {name, true, grid->prefers_decimal_comma};
    Term *value = learn_value(learner, contents, clues);
    value = value ? value : learn_amount(learner, contents, clues);
    Term *cell = text_cell(grid, contents);
    size_t plain_count = 0;
    for (size_t i = 0; i < cells.count; i++)
        plain_count += cells.items[i].length == contents.items[i].length;
    if (value && term_core(value)->kind == TERM_MATCH)
        cell->doubt = term_core(value)->doubt;
    else if (!value && plain_count == cells.count)
        value = learn_set(learner, cell);
    if (value && !cell->doubt)
        cell = dressed(grid, value, cells);
    else if (plain_count * 2 < cells.count && !column_count_holding(cells, grid->dialect.quote))
        *cell = (Term){TERM_BEFORE, .values = contents,
                       .regex =
                           arena_printf(learner->arena, " *(%s|$)",
                                        regex_of_text(learner->arena, (Bytes){&grid->dialect.separator, 1}))};
    cell->name = name;
    return cell;
}

static bool has_blank_after_separator(const Grid *grid, size_t first_row, size_t index) {
    for (const Row *row = grid->rows.items + first_row; row < grid->rows.items + grid->rows.count; row++) {
        const Bytes *cell = &row->cells.items[index];
        if (row->cells.count == grid->width && is_data(grid, row) &&
            cell->data != cell[-1].data + cell[-1].length + 1)
            return true;
    }
    return false;
}

/* Blanks that start many of a column's cells belong to the separator. */
static Column without_leading_blanks(const Grid *grid, Column cells, bool *had_any) {
    if (column_count(cells, text_starts_with_blank) * 2 <= cells.count)
        return cells;
    *had_any = true;
    Column rests = {0};
    for (size_t i = 0; i < cells.count; i++) {
        Bytes cell = cells.items[i];
        while (take_char(&cell, ' '))
            continue;
        column_add(grid->learner, &rests, cell);
    }
    return rests;
}

static bool any_row(const Grid *grid, size_t first_row, ValueTest *test) {
    for (const Row *row = grid->rows.items + first_row; row < grid->rows.items + grid->rows.count; row++)
        if (is_data(grid, row) && test(row->text))
            return true;
    return false;
}

/* A log writes its message last and as it is, separators and all. */
static bool is_message(Column cells) {
    return column_count_holding(cells, ' ') * 2 > cells.count && !column_count(cells, text_starts_with_quote);
}

/* `columns` gets the stored members. A last column with no name and no values is a separator that ends rows.
 */
static Term *learn_row(const Grid *grid, size_t first_row, Column names, Terms *columns) {
    Learner *learner = grid->learner;
    const bool is_blank_parted = grid->dialect.separator == ' ';
    Terms members = {0};
    *columns = (Terms){0};
    for (size_t i = 0; i < grid->width; i++) {
        bool has_blanks = i ? has_blank_after_separator(grid, first_row, i)
                            : is_blank_parted && any_row(grid, first_row, text_starts_with_blank);
        const Column cells = without_leading_blanks(grid, column_at(grid, first_row, i), &has_blanks);
        if (i)
            terms_add(learner, &members, term_mark(learner, grid->dialect.separator));
        if (has_blanks)
            terms_add(learner, &members, term_pattern(learner, " *"));
        Term *cell = learn_cell(grid, cells, i < names.count ? names.items[i] : BYTES(""));
        terms_add(learner, columns, cell);
        if (!names.count && i + 1 == grid->width && cell->kind == TERM_CELL && is_message(cells))
            cell->kind = TERM_REST;
        if (i == 0 || i + 1 < grid->width || cell->name.length ||
            column_count(cells, text_is_empty) < cells.count)
            terms_add(learner, &members, cell);
        if (cell->kind == TERM_BEFORE)
            terms_add(learner, &members, term_pattern(learner, " *"));
    }
    if (is_blank_parted && any_row(grid, first_row, text_ends_with_blank))
        terms_add(learner, &members, term_pattern(learner, " *"));
    return term_compound(learner, TERM_STRUCT, members);
}

/* Rows above it are of another width, or mostly empty as a spreadsheet saves a title. */
static size_t first_full_row(const Grid *grid) {
    for (size_t i = 0; i < grid->rows.count && i < MOST_TITLES; i++) {
        const Row *row = &grid->rows.items[i];
        if (is_data(grid, row) && row->cells.count == grid->width &&
            column_count(row->cells, text_is_empty) * 2 <
                grid->width + (i > 0 || grid->width > 2 || !row->cells.items[0].length))
            return i;
    }
    return 0;
}

/* The last comment above the data that has a word for each column, perhaps after a label. */
static Column names_in_comments(const Grid *grid, size_t first_row) {
    for (size_t i = first_row; grid->has_comments && grid->width > 1 && i-- > 0;) {
        const Row *row = &grid->rows.items[i];
        Column names = is_comment(row)
                           ? cells_of(grid->learner, bytes_trim(bytes_from(row->text, 1)), grid->dialect)
                           : (Column){0};
        if (names.count == grid->width + 1)
            names = (Column){names.items + 1, grid->width};
        if (names.count == grid->width && !bytes_ends_with(names.items[0], BYTES(":")) &&
            column_histogram(grid->learner, names).count == names.count)
            return contents_of(grid, names);
    }
    return (Column){0};
}

/* Returns the first row of data. */
static size_t learn_columns(const Grid *grid, Layout *layout) {
    const size_t first = first_full_row(grid);
    const Row *top = &grid->rows.items[first];
    Terms columns;
    if (top->cells.count == grid->width) {
        const Column names = contents_of(grid, top->cells);
        const bool has_rule = first + 1 < grid->rows.count && text_is_rule(top[1].text);
        layout->record = learn_row(grid, first + 1 + has_rule, names, &columns);

        if (is_header(grid->learner, names, columns) &&
            !(grid->dialect.separator == ' ' && text_holds(top->text, '|')) &&
            (terms_have_type(columns) || !is_one_of(grid->dialect.separator, " :"))) {
            layout->header = top->text;
            layout->has_names = true;
            layout->has_rule = has_rule;
            for (size_t i = 0; i < first; i++)
                layout->title_count += !grid->has_comments || is_data(grid, &grid->rows.items[i]);
            return first + 1 + has_rule;
        }
    }
    const Column names = names_in_comments(grid, first);
    layout->record = learn_row(grid, 0, names, &columns);
    layout->has_names = names.count > 0;
    return 0;
}

static bool has_quoted_cell(const Grid *grid) {
    for (const Row *row = grid->rows.items; row < grid->rows.items + grid->rows.count; row++)
        for (size_t i = 0; i < row->cells.count; i++)
            if (cell_is_quoted(row->cells.items[i], grid->dialect))
                return true;
    return false;
}

static bool learn_grid(Grid *grid, Bytes sample, size_t most_rows, Layout *layout) {
    Learner *learner = grid->learner;
    grid->rows = rows_of(learner, sample, grid->dialect, most_rows);
    if (find_width(grid) < 0.4)
        return false;
    grid->prefers_decimal_comma = prefers_decimal_comma(grid);
    for (size_t i = learn_columns(grid, layout); i < grid->rows.count; i++)
        if (is_data(grid, &grid->rows.items[i]))
            column_add(learner, &layout->records, grid->rows.items[i].text);
    /* A spreadsheet quotes only the cells that need it, and the sample may have missed them. */
    const bool may_quote_later =
        !learner->is_whole && layout->has_names && is_one_of(grid->dialect.separator, ",;");
    const bool may_span_lines = grid->dialect.escape == '"' && is_one_of(grid->dialect.separator, ",;|\t") &&
                                (may_quote_later || has_quoted_cell(grid));
    layout->discipline = grid->has_comments ? "headed:#" : may_span_lines ? "quoted" : NULL;
    layout->is_delimited = true;
    const Terms members = layout->record->members;
    layout->saving = members.items[members.count - 1]->kind == TERM_REST || grid->width < 3
                         ? 0
                         : (double)grid->width * FIELD_COST;
    layout->summary = arena_printf(learner->arena, "%s%s",
                                   grid->width == 1 ? "one column"
                                                    : arena_printf(learner->arena, "%zu %s-separated columns",
                                                                   grid->width, grid->separator_name),
                                   layout->has_names ? " under a header" : "");
    return layout->has_names || (grid->width > 1 && grid->dialect.separator != ' ');
}

/* The separators compete on the first rows. */
bool learn_delimited(Learner *learner, Bytes sample, Layout *layout) {
    double best_saving = 0;
    Grid best = {learner};
    for (size_t i = 0; i < COUNT_OF(SEPARATORS); i++) {
        const ArenaMark mark = arena_mark(learner->arena);
        Grid grid = {learner, .separator_name = SEPARATORS[i].name};
        Layout trial = {0};
        const bool is_delimited =
            find_dialect(&grid, sample, SEPARATORS[i].mark) && learn_grid(&grid, sample, FIRST_ROWS, &trial);
        const double saving = is_delimited ? layout_saving(learner, &trial) : 0;
        best = saving > best_saving ? grid : best;
        best_saving = saving > best_saving ? saving : best_saving;
        arena_rewind(learner->arena, mark);
    }
    return best_saving > 0 && learn_grid(&best, sample, MOST_RECORDS, layout);
}
