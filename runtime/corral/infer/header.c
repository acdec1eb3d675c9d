#include "corral/infer/header.h"

#include "base/text_reader.h"
#include "corral/infer/column.h"
#include "corral/infer/match.h"

static bool is_letter_of_any_script(char byte) { return ascii_is_letter(byte) || (uint8_t)byte > INT8_MAX; }

static bool looks_like_name(Bytes text) {
    enum { LONGEST = 64 };
    const size_t marks = is_one_of(text_at(text, 0), "#_%@$(<") ? 1 : 0;
    return text.length <= LONGEST && (text.length == marks || is_letter_of_any_script(text_at(text, marks)) ||
                                      text_at(text, marks) == ' ');
}

static bool is_rule_byte(char byte) { return is_one_of(byte, "-=+|: "); }

bool text_is_rule(Bytes line) {
    return text_span(line, is_rule_byte) == line.length &&
           (bytes_find(line, BYTES("---")) != BYTES_NOT_FOUND ||
            bytes_find(line, BYTES("===")) != BYTES_NOT_FOUND);
}

/* Tables of figures by year have such columns. */
static bool is_next_year(Bytes previous, Bytes name) {
    uint64_t before, year;
    return text_is_digits(name) && take_number(&name, &year) == 4 && take_number(&previous, &before) == 4 &&
           year == before + 1 && year > 1800 && year < 2200;
}

static bool occurs_in(Bytes name, Column values) {
    for (size_t i = 0; i < values.count; i++)
        if (bytes_equal(name, values.items[i]))
            return true;
    return false;
}

static bool has_digit(Bytes text) {
    for (size_t i = 0; i < text.length; i++)
        if (ascii_is_digit(text.data[i]))
            return true;
    return false;
}

/* Positive if the cell stands out from its column as a name would, and negative if it is one of its values.
 */
static int vote(Learner *learner, Bytes name, const Term *column) {
    enum { SURE = 4 };
    const Term *core = term_core(column);
    if (core->doubt)
        return looks_like_name(name) ? SURE : -SURE;
    if (core->kind >= TERM_INTEGER)
        return term_fits(learner, core, name)     ? -SURE
               : term_fits(learner, column, name) ? -1
               : looks_like_name(name)            ? SURE
                                                  : 0;
    if (!looks_like_name(name))
        return ascii_is_digit(name.data[0]) || occurs_in(name, column->values) ? -SURE : -2;
    if (occurs_in(name, column->values))
        return -SURE;
    const bool have_digits = column_is_nearly_all(column->values, has_digit);
    return !have_digits ? 0 : has_digit(name) ? -1 : 1;
}

/* Where nothing speaks against it, a row of distinct names is a header: most tables have one. */
bool is_header(Learner *learner, Column names, Terms columns) {
    int votes = 0;
    bool is_opposed = false;
    size_t empty_count = 0, run = 0;
    for (size_t i = 0; i < names.count; i++) {
        run = i && is_next_year(names.items[i - 1], names.items[i]) ? run + 1 : 0;
        const bool is_year = run || (i + 1 < names.count && is_next_year(names.items[i], names.items[i + 1]));
        empty_count += !names.items[i].length;
        const int opinion =
            !names.items[i].length || is_year ? 0 : vote(learner, names.items[i], columns.items[i]);
        votes += opinion;
        is_opposed |= opinion < 0;
    }
    const bool are_distinct = column_histogram(learner, names).count == names.count;
    return empty_count * 2 <= names.count &&
           (votes > 0 || (!is_opposed && are_distinct && !empty_count && names.count > 1));
}
