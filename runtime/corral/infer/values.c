#include "corral/infer/values.h"

#include "base/text_reader.h"
#include "corral/infer/column.h"
#include "corral/infer/match.h"
#include "corral/infer/names.h"
#include "corral/infer/times.h"

static const Term POINT_NUMBER = {TERM_DECIMAL, .mark = '.', .second_mark = ','};
static const Term COMMA_NUMBER = {TERM_DECIMAL, .mark = ',', .second_mark = '.'};

int decimal_comma_evidence(Learner *learner, Bytes value) {
    if (!ascii_is_digit(text_at(value, value.length - 1)) || text_is_digits(value))
        return 0;
    return term_fits(learner, &COMMA_NUMBER, value) - term_fits(learner, &POINT_NUMBER, value);
}

/* Digits that a number would not give back: a zero or a telephone's plus in front, or too many of them. */
static bool is_identifier(Bytes value) {
    enum { FEWEST_TELEPHONE_DIGITS = 9, MOST_DIGITS = 18 };
    const bool has_plus = take_char(&value, '+');
    return text_is_digits(value) &&
           (has_plus ? value.length >= FEWEST_TELEPHONE_DIGITS
                     : (value.length > 1 && value.data[0] == '0') || value.length > MOST_DIGITS);
}

static bool starts_like_number(Bytes value) { return is_one_of(text_at(value, 0), "+-.0123456789"); }

/* The first of those that fit most, so that a single fraction makes a column decimal. */
static Term *learn_number(Learner *learner, Column values, Clues clues) {
    const Term point = {TERM_DECIMAL, .mark = '.'}, comma = {TERM_DECIMAL, .mark = ','};
    const Term by_point[] = {{TERM_INTEGER}, point, {TERM_FLOAT}, POINT_NUMBER, comma, COMMA_NUMBER};
    const Term by_comma[] = {{TERM_INTEGER}, comma, COMMA_NUMBER, point, {TERM_FLOAT}, POINT_NUMBER};
    const Term *candidates = clues.prefers_decimal_comma ? by_comma : by_point;
    if (!column_is_nearly_all(values, starts_like_number) || column_count(values, is_identifier) ||
        column_count_holding(values, 'x') > values.count / 2)
        return NULL;
    const Term *best = NULL;
    size_t best_count = 0;
    for (const Term *number = candidates;
         number < candidates + COUNT_OF(by_point) && best_count < values.count; number++) {
        const bool has_comma = number->mark == ',' || number->second_mark == ',';
        const size_t count =
            has_comma && !clues.is_in_table ? 0 : term_fits_nearly_all(learner, number, values);
        best = count > best_count ? number : best;
        best_count = count > best_count ? count : best_count;
    }
    return best ? term_new(learner, *best) : NULL;
}

/* Eight digits that happen to be a date are more likely a number, unless there are several or the name
 * agrees.
 */
static Term *learn_whole_time(Learner *learner, Column values, Clues clues) {
    enum { FEWEST_UNNAMED = 3 };
    const bool is_named_time = name_suggests_time(clues.name);
    if (!is_named_time && values.count < FEWEST_UNNAMED && text_is_digits(values.items[0]) &&
        values.items[0].length <= 8)
        return NULL;
    Term *time = learn_time(learner, values, clues.is_in_table ? TIME_FILLS_CELL : TIME_FILLS_FIELD);
    return time || (clues.name.length && !is_named_time) ? time : learn_epoch_time(learner, values);
}

static Term *learn_present(Learner *learner, Column values, Clues clues) {
    const Term address = {TERM_ADDRESS};
    Term *term = learn_whole_time(learner, values, clues);
    if (!term && term_fits_nearly_all(learner, &address, values))
        term = term_new(learner, address);
    return term ? term : learn_number(learner, values, clues);
}

static bool may_mean_none(Bytes value) {
    return value.length <= 6 && !ascii_is_digit(text_at(value, 0)) &&
           text_is_among(value, "- -- ? na n/a #n/a nan null (null) none nil \\N");
}

/* A word other than a dash that comes just once among many values is damage. */
static Column words_for_none(Learner *learner, Column candidates, size_t total) {
    enum { MANY = 20 };
    const Histogram histogram = column_histogram(learner, candidates);
    Column words = {0};
    for (size_t length = 6; length > 0; length--) {
        for (const Tally *tally = histogram.items; tally < histogram.items + histogram.count; tally++)
            if (tally->value.length == length &&
                (tally->count > 1 || total < MANY || bytes_is(tally->value, "-")))
                column_add(learner, &words, tally->value);
    }
    return words;
}

Term *learn_value(Learner *learner, Column values, Clues clues) {
    const ArenaMark mark = arena_mark(learner->arena);
    Column present = {0}, absent = {0};
    for (size_t i = 0; i < values.count; i++)
        if (values.items[i].length)
            column_add(learner, may_mean_none(values.items[i]) ? &absent : &present, values.items[i]);
    Term *term = present.count ? learn_present(learner, present, clues) : NULL;
    if (!term) {
        arena_rewind(learner->arena, mark);
        return NULL;
    }
    term->values = present;
    const Column words = words_for_none(learner, absent, values.count);
    term = words.count ? term_or_none(learner, term, words) : term;
    term->is_optional = present.count + absent.count < values.count;
    return term;
}

static const char *listed(Learner *learner, Histogram words) {
    Buffer text = {0};
    for (size_t i = 0; i < words.count; i++)
        buffer_printf(&text, "%s%.*s", i ? ", " : "so far ", BYTES_ARG(words.items[i].value));
    return buffer_finish(&text, learner->arena).data;
}

/* An enum takes the first spelling that matches, so a word goes before any that it starts with. */
static void add_word(Learner *learner, Terms *words, Bytes word) {
    size_t place = 0;
    while (place < words->count && !bytes_starts_with(word, words->items[place]->text))
        place++;
    terms_add(learner, words, NULL);
    memmove(words->items + place + 1, words->items + place,
            (words->count - place - 1) * sizeof *words->items);
    words->items[place] = term_literal(learner, word);
    words->items[place]->name = word;
}

/* The rarest word shows how likely an unseen one is: where a word came only once, others are still to come.
 */
Term *learn_set(Learner *learner, Term *text) {
    enum { MOST_WORDS = 8, LONGEST_WORD = 16, FEWEST_SIGHTINGS = 5, FEWEST_VALUES = 40 };
    const Histogram words = column_histogram(learner, text->values);
    if (words.count < 2 || words.count > MOST_WORDS || text->values.count < FEWEST_VALUES)
        return NULL;
    Term *set = term_new(learner, (Term){TERM_SET, .name = text->name, .values = text->values});
    for (size_t i = 0; i < words.count; i++) {
        const Bytes word = words.items[i].value;
        if (!ascii_is_letter(text_at(word, 0)) || word.length > LONGEST_WORD ||
            text_span(word, byte_is_of_word) < word.length)
            return NULL;
        add_word(learner, &set->members, word);
    }
    if (learner->is_whole && words.items[words.count - 1].count >= FEWEST_SIGHTINGS)
        return set;
    text->remark = listed(learner, words);
    return NULL;
}
