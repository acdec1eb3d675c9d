/* Fields are taken for as long as the records have any in common, which goes on into the words of a message.
 * Then the sequence is cut where it had saved most, and what is left is one string. */
#include "corral/infer/sequence.h"

#include "base/text_reader.h"
#include "corral/infer/column.h"
#include "corral/infer/fields.h"
#include "corral/infer/names.h"
#include "corral/infer/pairs.h"
#include "corral/infer/parts.h"
#include "corral/infer/saving.h"
#include "corral/infer/tokens.h"
#include "padsc/table.h"

enum {
    MOST_FIELDS = 120,
    DEEPEST_TAIL = 2,
    HOPELESS = 48,     /* A saving that has fallen so far below the best will not recover. */
    PROSE_COST = 20,   /* Of a field where a message is due: after a name and a colon or a dash. */
    COLUMN_SAVING = 8, /* Of a plain word that is set apart from the next. */
    TABLE_SAVING = 24, /* Of needing no message at all. */
};

typedef struct Learning {
    Progress progress;
    size_t record_count;
    double saving;
    bool expects_message; /* A level or a colon has been seen. */
    bool follows_name;
    Sequence best;
} Learning;

static Terms copy_of(Learner *learner, Terms terms) {
    Terms copy = {0};
    terms_add_all(learner, &copy, terms);
    return copy;
}

static double net_saving(const Learning *learning, size_t fitting) {
    const size_t strays = learning->record_count - fitting, count = learning->record_count;
    return learning->saving - STRAY_COST * (double)strays / (double)(count < 500 ? 500 : count);
}

static void offer(Learning *learning, Terms ending, bool is_complete, double saving) {
    if (saving < learning->best.saving + (is_complete ? 0 : 0.5))
        return;
    learning->best =
        (Sequence){copy_of(learning->progress.learner, learning->progress.terms), is_complete, saving};
    terms_add_all(learning->progress.learner, &learning->best.terms, ending);
}

static double complete_saving(const Learning *learning, size_t fitting) {
    return net_saving(learning, fitting) + (learning->expects_message ? 0 : TABLE_SAVING);
}

static bool is_plain_word(const Term *term) {
    return term->kind == TERM_TEXT && !column_is_levels(term->values);
}

static bool is_constant_dash(const Term *term) {
    Bytes value;
    return term->kind == TERM_TEXT && column_is_constant(term->values, &value) && bytes_is(value, "-");
}

static bool is_capitalized(Bytes text) { return ascii_is_upper(text_at(text, 0)); }
static bool is_in_lower_case(Bytes text) { return ascii_is_lower(text_at(text, 0)); }

/* How many rests start with a word that also follows some other word than theirs. */
static size_t count_shared_openings(Learner *learner, Column words, Column rests) {
    Table leaders = {0}, shared = {0};
    size_t count = 0;
    for (size_t i = 0; i < 2 * rests.count; i++) {
        Bytes *word = &words.items[i % rests.count];
        const Bytes rest = rests.items[i % rests.count],
                    opening = bytes_slice(rest, 0, text_span(rest, ascii_is_letter));
        const Bytes *leader = table_get(&leaders, opening);
        if (i >= rests.count)
            count += opening.length && table_get(&shared, opening);
        else if (!leader || !bytes_equal(*leader, *word))
            table_set(leader ? &shared : &leaders, learner->arena, opening, word);
    }
    return leaders.count > 1 && leaders.count * 4 <= rests.count ? count : 0;
}

/* The first word of a message decides the second. One of a few names, which any message may follow, does not.
 */
static bool stands_apart(Learner *learner, Column words, Column rests) {
    enum { FEWEST_RECORDS = 30 };
    if (words.count != rests.count || words.count < FEWEST_RECORDS)
        return false;
    if (column_histogram(learner, words).count * 8 > words.count)
        return false;
    if (column_is_nearly_all(words, is_in_lower_case) &&
        column_count(rests, is_capitalized) * 10 >= rests.count * 7)
        return true;
    return count_shared_openings(learner, words, rests) * 10 >= rests.count * 9;
}

/* Returns false if the records end here. Some may, where the others go on with further columns. */
static bool try_ending(Learning *learning) {
    const Progress *progress = &learning->progress;
    Learner *learner = progress->learner;
    const Column longer = column_without_empty(learner, progress->rests);
    const size_t ended = progress->rests.count - longer.count;
    if (progress->terms.count && is_nearly_all(ended, progress->rests.count)) {
        offer(learning, (Terms){0}, true, complete_saving(learning, ended));
        return false;
    }
    if (ended < 2 || learning->expects_message || progress->depth >= DEEPEST_TAIL ||
        progress->terms.count < 5)
        return true;
    const Sequence tail = learn_sequence(learner, longer, progress->depth + 1);
    if (!tail.is_complete || term_is_stored(tail.terms.items[0]))
        return true;
    Term *extra =
        term_new(learner, (Term){TERM_STRUCT, .members = tail.terms, .is_optional = true, .values = longer});
    offer(learning, TERMS(learner, term_named(extra, "extra")), true,
          net_saving(learning, progress->rests.count) + tail.saving);
    return false;
}

/* Offers what can take all that is left: pairs, a list, or a message. Returns false if it was one of the
 * first. */
static bool try_rest(Learning *learning, size_t ended) {
    const Progress *progress = &learning->progress;
    Learner *learner = progress->learner;
    const double saving = net_saving(learning, progress->rests.count);
    Terms whole = learn_pairs(learner, progress->rests);
    for (const char *mark = " ,"; *mark && !whole.count; mark++)
        whole = TERMS(learner, learn_list(learner, progress->rests, *mark));
    if (whole.count) {
        offer(learning, whole, true, saving + terms_saving(whole) + TABLE_SAVING);
        return false;
    }
    const Sequence before = learning->best;
    offer(learning, TERMS(learner, term_new(learner, (Term){TERM_REST, .values = progress->rests})), false,
          saving);
    Terms *terms = &learning->best.terms;
    if (ended && before.terms.items != terms->items && bytes_ends_with(progress->separator, BYTES(" ")))
        terms->items[terms->count - 2] = term_pattern(learner, " *");
    return true;
}

static size_t count_ending_in_separator(Column before, Bytes separator) {
    size_t count = 0;
    for (size_t i = 0; i < before.count; i++)
        count += bytes_equal(before.items[i], bytes_trim(separator));
    return count;
}

static Terms terms_since(const Progress *progress, size_t first) {
    return (Terms){first ? progress->terms.items + first : progress->terms.items,
                   progress->terms.count - first};
}

/* Returns how many records had nothing after the separator's marks. */
static size_t learn_separator(Learning *learning, const Term *field) {
    Progress *progress = &learning->progress;
    const Column before = progress->rests;
    const size_t first = progress->terms.count;
    take_separator(progress);
    const bool has_marks = terms_saving(terms_since(progress, first)) > 0;
    learning->saving += has_marks ? SEPARATOR_SAVING : 0;
    if (field && is_plain_word(field) && !has_marks && !is_constant_dash(field) &&
        (progress->is_padded || stands_apart(progress->learner, field->values, progress->rests)))
        learning->saving += COLUMN_SAVING;
    return count_ending_in_separator(before, progress->separator);
}

/* Returns the last term of the field, or NULL. */
static const Term *learn_field(Learning *learning) {
    Progress *progress = &learning->progress;
    const size_t first = progress->terms.count;
    if (!take_field(progress))
        return NULL;
    const Terms added = terms_since(progress, first);
    const Term *last = added.items[added.count - 1];
    learning->saving += is_constant_dash(last) ? SEPARATOR_SAVING : terms_saving(added);
    for (size_t i = 0; i < added.count; i++)
        learning->expects_message |=
            added.items[i]->kind == TERM_TEXT && column_is_levels(added.items[i]->values);
    if (!is_constant_dash(last))
        learning->follows_name = is_plain_word(added.items[0]);
    return last;
}

static bool introduces_message(const Learning *learning, const Term *field) {
    return field && learning->follows_name &&
           (bytes_ends_with(learning->progress.separator, BYTES(": ")) ||
            (is_constant_dash(field) && learning->progress.terms.count > 4));
}

/* Before a message, a lone dash between fields is punctuation. In a table it is a field with no value so far.
 */
static void turn_dashes_to_literals(Learner *learner, Terms terms) {
    for (size_t i = 2; i + 2 < terms.count; i++) {
        if (is_constant_dash(terms.items[i]) && !is_constant_dash(terms.items[i - 2]) &&
            !is_constant_dash(terms.items[i + 2]))
            terms.items[i] = term_mark(learner, '-');
    }
}

static bool is_label(Terms terms, size_t index, Bytes *label) {
    const Term *term = terms.items[index];
    return term->kind == TERM_TEXT && !term->name.length && term->values.count >= 3 &&
           column_is_constant(term->values, label) && label->length > 1 &&
           text_span(*label, ascii_is_letter) == label->length && !text_is_level(*label) &&
           !text_is_method(*label);
}

/* Where a message is due, a word that never changes is a literal, and names a value that it leads. */
static void turn_labels_to_literals(Learner *learner, Terms terms, size_t first) {
    Bytes label = {0};
    for (size_t i = first; i < terms.count; i++) {
        Term *term = terms.items[i];
        Bytes word;
        if (is_label(terms, i, &word) && i + 1 < terms.count &&
            terms.items[terms.count - 1]->kind != TERM_REST) {
            terms.items[i] = term_literal(learner, label = word);
        } else if (term_is_stored(term)) {
            term->name =
                term->name.length || label.length <= 2 || bytes_is(label, "from") ? term->name : label;
            label = BYTES("");
        }
    }
}

Sequence learn_sequence(Learner *learner, Column values, unsigned depth) {
    Learning learning = {{learner, .rests = values, .depth = depth}, values.count, .best.saving = -HOPELESS};
    const Term *field = NULL;
    size_t message_start = depth ? 0 : SIZE_MAX;
    for (size_t count = 0; count < MOST_FIELDS && try_ending(&learning); count++) {
        const size_t before = learning.progress.terms.count;
        const size_t ended = learn_separator(&learning, field);
        if ((learning.progress.terms.count > before &&
             column_is_nearly_all(learning.progress.rests, text_is_empty) && !try_ending(&learning)) ||
            !try_rest(&learning, ended))
            break;
        if (introduces_message(&learning, field)) {
            learning.saving -= PROSE_COST;
            learning.expects_message = true;
            message_start =
                message_start < learning.progress.terms.count ? message_start : learning.progress.terms.count;
        }
        const bool runs_on = field && learning.progress.terms.count == before && field->kind == TERM_TEXT &&
                             !closer_of(column_first_byte(learning.progress.rests));
        if (runs_on ||
            net_saving(&learning, learning.progress.rests.count) < learning.best.saving - HOPELESS ||
            !(field = learn_field(&learning)))
            break;
    }
    if (!learning.best.is_complete || learning.expects_message)
        turn_dashes_to_literals(learner, learning.best.terms);
    turn_labels_to_literals(learner, learning.best.terms, message_start);
    return learning.best;
}
