#include "corral/infer/saving.h"

#include "base/ascii.h"
#include "corral/infer/column.h"
#include "corral/infer/match.h"
#include "corral/infer/names.h"

enum {
    CODE_SAVING = 6,
    VALUE_SAVING = 12,
    ADDRESS_SAVING = 20,
    LEVEL_SAVING = 24,
    TIME_SAVING = 40,
    NAME_SAVING = 12
};

/* Unlike a word of prose: all in capitals, or with a digit or a mark inside. */
static bool is_code(Bytes word) {
    bool has_lower = false;
    for (size_t i = 0; i < word.length; i++) {
        if (ascii_is_digit(word.data[i]) || (i + 1 < word.length && is_one_of(word.data[i], "._-/:@$")))
            return !text_holds(word, ' ');
        has_lower |= !ascii_is_upper(word.data[i]);
    }
    return bytes_is(word, "-") || (word.length && !has_lower);
}

static double text_saving(Column values) {
    return column_is_levels(values) ? LEVEL_SAVING : column_is_nearly_all(values, is_code) ? CODE_SAVING : 0;
}

/* A fraction saves more as part of the time than as what follows a comma. */
static double time_saving(Column values) {
    const size_t plain = strlen("2001-02-03 04:05:06"), length = values.count ? values.items[0].length : 0;
    return TIME_SAVING + (length > plain ? VALUE_SAVING : 0);
}

static double literal_saving(Bytes text) {
    return bytes_trim(text).length || text_holds(text, '\t') ? SEPARATOR_SAVING : 0;
}

static double mean_saving(Terms branches) {
    double total = 0, weight = 0;
    for (size_t i = 0; i < branches.count; i++) {
        const double count = (double)branches.items[i]->values.count;
        total += count * term_saving(branches.items[i]);
        weight += count;
    }
    return weight > 0 ? total / weight : term_saving(branches.items[0]);
}

double term_saving(const Term *term) {
    switch (term->kind) {
    case TERM_LITERAL:
        return literal_saving(term->text);
    case TERM_PATTERN:
        return 0;
    case TERM_STRUCT:
        return terms_saving(term->members);
    case TERM_UNION:
        return mean_saving(term->members);
    case TERM_LIST:
        return 2 * terms_saving(term->members);
    case TERM_REST:
        return 0;
    case TERM_QUOTED:
    case TERM_JSON:
    case TERM_INTEGER:
    case TERM_FLOAT:
    case TERM_DECIMAL:
        return VALUE_SAVING - FIELD_COST;
    case TERM_ADDRESS:
        return ADDRESS_SAVING - FIELD_COST;
    default:
        return (term_is_time(term) || term->doubt ? time_saving(term->values) : text_saving(term->values)) -
               FIELD_COST;
    }
}

double terms_saving(Terms terms) {
    double saving = 0;
    for (size_t i = 0; i < terms.count; i++)
        saving += term_saving(terms.items[i]);
    return saving;
}

bool terms_have_type(Terms terms) {
    for (size_t i = 0; i < terms.count; i++) {
        const Term *term = terms.items[i];
        if (term->kind >= TERM_JSON || term->doubt ||
            (term->members.count ? terms_have_type(term->members) : column_is_levels(term->values)))
            return true;
    }
    return false;
}

/* A header over typed columns is strong evidence, and excuses more strays. Without one, two columns are often
 * just a line with a comma, and a message at the end marks a log. */
double layout_saving(Learner *learner, const Layout *layout) {
    const Terms members = layout->record->members;
    const size_t total = layout->records.count, fields = terms_count_stored(members);
    const double share =
        total ? (double)term_count_fitting(learner, layout->record, layout->records) / (double)total : 1;
    const double saving = term_saving(layout->record) + layout->saving;
    if (share < (!terms_have_type(members) ? 0.85 : layout->has_names ? 0.5 : 0.7))
        return 0;
    if (layout->has_names)
        return (saving + (double)fields * NAME_SAVING + 2 * TIME_SAVING) * share * share;
    const bool is_plain_table = layout->is_delimited && members.items[members.count - 1]->kind != TERM_REST;
    return saving * (!is_plain_table ? 1 : fields > 2 ? 1.25 : 0.75) * share * share * share * share;
}
