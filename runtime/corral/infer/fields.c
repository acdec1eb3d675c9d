#include "corral/infer/fields.h"

#include "base/text_reader.h"
#include "corral/infer/cells.h"
#include "corral/infer/column.h"
#include "corral/infer/match.h"
#include "corral/infer/names.h"
#include "corral/infer/parts.h"
#include "corral/infer/times.h"
#include "corral/infer/tokens.h"

/* The length of a token at the start of the text, or BYTES_NOT_FOUND. */
typedef size_t Measure(Bytes text, const void *context);

typedef struct Cut {
    Column tokens, rests;
} Cut;

/* False unless nearly all records start with such a token. */
static bool cut_by(const Progress *progress, Measure *measure, const void *context, Cut *cut) {
    const Column rests = progress->rests;
    *cut = (Cut){0};
    for (size_t i = 0; i < rests.count && i - cut->tokens.count <= handful_of(rests.count); i++) {
        const size_t length = measure(rests.items[i], context);
        if (length == BYTES_NOT_FOUND)
            continue;
        column_add(progress->learner, &cut->tokens, bytes_slice(rests.items[i], 0, length));
        column_add(progress->learner, &cut->rests, bytes_from(rests.items[i], length));
    }
    return is_nearly_all(cut->tokens.count, rests.count);
}

static bool advance(Progress *progress, const Cut *cut, Terms terms) {
    terms_add_all(progress->learner, &progress->terms, terms);
    progress->rests = cut->rests;
    return true;
}

static size_t measure_text(Bytes text, const void *context) {
    const Bytes *wanted = context;
    return bytes_starts_with(text, *wanted) ? wanted->length : BYTES_NOT_FOUND;
}

static bool take_literal(Progress *progress, Bytes text) {
    Cut cut;
    Learner *learner = progress->learner;
    return cut_by(progress, measure_text, &text, &cut) &&
           advance(progress, &cut,
                   TERMS(learner, term_literal(learner, arena_copy_bytes(learner->arena, text))));
}

static size_t measure_blanks(Bytes text, const void *is_required) {
    const size_t length = text_span(text, byte_is_blank);
    return length || !*(const bool *)is_required ? length : BYTES_NOT_FOUND;
}

static bool is_long(Bytes text) { return text.length > 1; }

static bool take_blanks(Progress *progress) {
    Learner *learner = progress->learner;
    const size_t count = column_count(progress->rests, text_starts_with_blank);
    const bool is_required = is_nearly_all(count, progress->rests.count);
    Cut cut;
    if (count == 0 || !cut_by(progress, measure_blanks, &is_required, &cut))
        return false;
    const size_t long_count = column_count(cut.tokens, is_long);
    progress->is_padded |= long_count * 2 > cut.tokens.count;
    Term *blanks = !is_required ? term_pattern(learner, " *")
                   : long_count ? term_pattern(learner, " +")
                                : term_mark(learner, ' ');
    return advance(progress, &cut, TERMS(learner, blanks));
}

static bool is_mark(char byte) { return is_one_of(byte, ",;:|=>#*~^!&\t-/@])}"); }

/* A sign or a slash that is part of what follows it does not stand alone. Nor does a dash between blanks,
 * which may be a field with no value. */
static size_t measure_loose_marks(Bytes text, const void *context) {
    (void)context;
    const size_t length = text_span(text, is_mark);
    const bool is_alone = length && (length == text.length || is_one_of(text.data[length], " [") ||
                                     is_one_of(text.data[0], "|\t") ||
                                     (is_one_of(text.data[0], "#@*") && ascii_is_digit(text.data[1])));
    return is_alone && !(length == 1 && text.data[0] == '-') ? 1 : BYTES_NOT_FOUND;
}

void take_separator(Progress *progress) {
    enum { LONGEST = 12 };
    char text[LONGEST];
    size_t length = 0;
    progress->is_padded = false;
    for (bool follows_field = progress->terms.count > 0; length < LONGEST; follows_field = false) {
        if ((!length || text[length - 1] != ' ') && take_blanks(progress)) {
            text[length++] = ' ';
            continue;
        }
        const char mark = column_first_byte(progress->rests);
        const bool repeats = length && text[length - 1] == mark;
        Cut cut;
        if (!is_mark(mark) || (repeats && is_one_of(mark, "|\t,;")) ||
            !(follows_field || repeats || (!length && is_one_of(mark, ",;")) ||
              cut_by(progress, measure_loose_marks, NULL, &cut)))
            break;
        take_literal(progress, (Bytes){&mark, 1});
        text[length++] = mark;
    }
    progress->separator = arena_copy_bytes(progress->learner->arena, (Bytes){text, length});
}

typedef struct TermContext {
    Learner *learner;
    const Term *term;
} TermContext;

static size_t measure_term(Bytes text, const void *context) {
    const TermContext *reading = context;
    return term_read(reading->learner, reading->term, text);
}

static bool take_term(Progress *progress, Term *term) {
    Cut cut;
    if (!term || !cut_by(progress, measure_term, &(TermContext){progress->learner, term}, &cut))
        return false;
    term->values = cut.tokens;
    return advance(progress, &cut, TERMS(progress->learner, term));
}

/* Eight digits alone are left to be judged as a word. */
static bool take_time(Progress *progress) {
    Term *time = learn_time(progress->learner, progress->rests, TIME_STARTS_TEXT);
    return time && !bytes_is(time->text, "%Y%m%d") && take_term(progress, time);
}

static size_t measure_initial(Bytes text, const void *context) {
    (void)context;
    return text.length > 1 && text_is_level(bytes_slice(text, 0, 1)) && ascii_is_digit(text.data[1])
               ? 1
               : BYTES_NOT_FOUND;
}

/* A level's initial that runs into the time. */
static bool take_initial(Progress *progress) {
    Learner *learner = progress->learner;
    Cut cut;
    return cut_by(progress, measure_initial, NULL, &cut) &&
           learn_time(learner, cut.rests, TIME_STARTS_TEXT) &&
           advance(progress, &cut,
                   TERMS(learner,
                         term_named(term_new(learner, (Term){TERM_PADDED, .width = 1, .values = cut.tokens}),
                                    "level")));
}

static size_t measure_group(Bytes text, const void *opener) {
    return text_at(text, 0) == *(const char *)opener ? group_length(text) : BYTES_NOT_FOUND;
}

static Column insides_of(Learner *learner, Column enclosed) {
    Column insides = {0};
    for (size_t i = 0; i < enclosed.count; i++)
        column_add(learner, &insides, bytes_slice(enclosed.items[i], 1, enclosed.items[i].length - 1));
    return insides;
}

static bool take_json(Progress *progress) {
    return column_first_byte(progress->rests) == '{' &&
           is_nearly_all(column_count_holding(progress->rests, '"'), progress->rests.count) &&
           take_term(progress, term_named(term_new(progress->learner, (Term){TERM_JSON}), "json"));
}

static bool take_group(Progress *progress) {
    Learner *learner = progress->learner;
    const char opener = column_first_byte(progress->rests);
    Cut cut;
    if (!closer_of(opener) || !cut_by(progress, measure_group, &opener, &cut))
        return false;
    Terms terms = TERMS(learner, term_mark(learner, opener));
    terms_add_all(learner, &terms,
                  learn_bracketed(learner, insides_of(learner, cut.tokens), progress->depth + 1));
    terms_add(learner, &terms, term_mark(learner, closer_of(opener)));
    return advance(progress, &cut, terms);
}

static size_t measure_quoted(Bytes text, const void *context) {
    const Term *quoted = context;
    const size_t length =
        text_at(text, 0) == quoted->mark ? quoted_length(text, quoted->second_mark) : BYTES_NOT_FOUND;
    return length == BYTES_NOT_FOUND || ascii_is_alphanumeric(text_at(text, length)) ||
                   text_at(text, length) == quoted->mark
               ? BYTES_NOT_FOUND
               : length;
}

static bool take_quoted(Progress *progress) {
    Learner *learner = progress->learner;
    const char quote = column_first_byte(progress->rests);
    const Term by_backslash = {TERM_QUOTED, .mark = quote, .second_mark = '\\'},
               by_doubling = {TERM_QUOTED, .mark = quote, .second_mark = quote};
    Cut cut, other;
    if (!is_one_of(quote, "\"'"))
        return false;
    const bool fits = cut_by(progress, measure_quoted, &by_backslash, &cut);
    const bool doubles = cut_by(progress, measure_quoted, &by_doubling, &other) &&
                         (!fits || other.tokens.count > cut.tokens.count + 1);
    if (!fits && !doubles)
        return false;
    Term *quoted = term_new(learner, doubles ? by_doubling : by_backslash);
    quoted->values = insides_of(learner, doubles ? other.tokens : cut.tokens);
    return advance(progress, doubles ? &other : &cut, learn_quoted(learner, quoted));
}

static size_t measure_key(Bytes text, const void *context) {
    (void)context;
    const size_t length = key_length(text, '=');
    return length ? length + 1 : BYTES_NOT_FOUND;
}

/* A key that all records have is a literal, and names its value. */
static bool take_keyed(Progress *progress) {
    Cut cut;
    Bytes key;
    Progress ahead = *progress;
    if (!cut_by(progress, measure_key, NULL, &cut) || !column_is_constant(cut.tokens, &key))
        return false;
    ahead.terms = (Terms){0};
    if (!take_literal(&ahead, key) || !take_field(&ahead))
        return false;
    size_t value = 0;
    while (value + 1 < ahead.terms.count && !term_is_stored(ahead.terms.items[value]))
        value++;
    ahead.terms.items[value]->name = bytes_slice(key, 0, key.length - 1);
    return advance(progress, &(Cut){.rests = ahead.rests}, ahead.terms);
}

static bool is_value_byte(char byte) { return ascii_is_alphanumeric(byte) || byte == '.'; }

static size_t measure_before_mark(Bytes text, const void *context) {
    (void)context;
    const size_t sign = text_at(text, 0) == '-',
                 length = sign + text_span(bytes_from(text, sign), is_value_byte);
    return length > sign && is_one_of(text_at(text, length), ":/#@,;[(=") ? length : BYTES_NOT_FOUND;
}

/* A level or a number that runs into the next field, with the same mark between them in every record. */
static bool take_leading_value(Progress *progress) {
    Learner *learner = progress->learner;
    Cut cut;
    if (!cut_by(progress, measure_before_mark, NULL, &cut) || !column_first_byte(cut.rests))
        return false;
    if (column_is_levels(cut.tokens))
        return advance(progress, &cut, TERMS(learner, term_text(learner, cut.tokens)));
    const char mark = column_first_byte(cut.rests);
    Column words = {0};
    for (size_t i = 0; i < progress->rests.count; i++)
        column_add(learner, &words,
                   bytes_slice(progress->rests.items[i], 0, word_length(progress->rests.items[i])));
    Term *value = learn_single(learner, cut.tokens);
    return value && !learn_single(learner, words) && !learn_list(learner, words, mark) &&
           advance(progress, &cut, TERMS(learner, value));
}

static size_t measure_phrase(Bytes text, const void *context) {
    enum { LONGEST_PHRASE = 240, MOST_WORDS = 4 };
    const Bytes *ending = context;
    const Bytes mark = bytes_trim(*ending);
    const Bytes line = bytes_slice(text, 0, text.length < LONGEST_PHRASE ? text.length : LONGEST_PHRASE);
    size_t length = bytes_find(line, *ending);
    if (length == BYTES_NOT_FOUND && mark.length && mark.length < ending->length &&
        bytes_ends_with(text, mark))
        length = text.length - mark.length;
    if (length == BYTES_NOT_FOUND || text_holds(bytes_slice(text, 0, length), '\n'))
        return BYTES_NOT_FOUND;
    while (length && text.data[length - 1] == ' ')
        length--;
    return is_one_of(ending->data[0], "|\t") || word_count(bytes_slice(text, 0, length)) <= MOST_WORDS
               ? length
               : BYTES_NOT_FOUND;
}

static bool is_one_word(Bytes text) { return word_length(text) == text.length; }

/* Text up to a delimiter, which may hold blanks. Unless that delimiter also led it, it is often one word.
 */
static bool take_phrase_before(Progress *progress, Bytes ending, bool is_sure) {
    Cut cut;
    return cut_by(progress, measure_phrase, &ending, &cut) &&
           (is_sure || column_count(cut.tokens, is_one_word) * 5 >= cut.tokens.count) &&
           advance(progress, &cut, learn_parts(progress->learner, cut.tokens, progress->depth));
}

static bool take_phrase(Progress *progress) {
    static const Bytes ENDINGS[] = {BYTES_INIT("\t"),   BYTES_INIT("|"),  BYTES_INIT(": "), BYTES_INIT(" - "),
                                    BYTES_INIT(" -- "), BYTES_INIT(", "), BYTES_INIT("; ")};
    const Bytes last = progress->separator, mark = bytes_trim(last);
    if (text_holds(last, '\t') || text_holds(last, '|')) {
        if (take_phrase_before(progress, text_holds(last, '|') ? BYTES("|") : BYTES("\t"), true))
            return true;
    } else if (last.length == 1 && is_one_of(text_at(mark, 0), ":,;") &&
               take_phrase_before(progress, mark, mark.data[0] != ':')) {
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++)
        if (take_phrase_before(progress, ENDINGS[i], false))
            return true;
    return false;
}

static size_t measure_word(Bytes text, const void *ending) {
    const size_t length = word_length(text);
    const char mark = *(const char *)ending;
    const bool closes_own_group = mark == ']' && text_holds(bytes_slice(text, 0, length), '[');
    return !length || closes_own_group || (mark && text.data[length - 1] != mark) ? BYTES_NOT_FOUND
                                                                                  : length - (mark != 0);
}

static bool take_word_field(Progress *progress) {
    Learner *learner = progress->learner;
    Cut cut;
    if (column_count(progress->rests, text_starts_with_quote) * 20 > progress->rests.count)
        return take_term(progress, term_maybe_quoted(learner, '"', '\\',
                                                     term_new(learner, (Term){TERM_FIELD, .mark = ' '})));
    for (const char *ending = ":,;>]";; ending++) {
        if (cut_by(progress, measure_word, ending, &cut))
            return advance(progress, &cut, learn_parts(learner, cut.tokens, progress->depth));
        if (!*ending)
            return false;
    }
}

bool take_field(Progress *progress) {
    static bool (*const KINDS[])(Progress *) = {take_time,          take_initial, take_json,
                                                take_group,         take_quoted,  take_keyed,
                                                take_leading_value, take_phrase,  take_word_field};
    const ArenaMark mark = arena_mark(progress->learner->arena);
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        if (KINDS[i](progress))
            return true;
        arena_rewind(progress->learner->arena, mark);
    }
    return false;
}
