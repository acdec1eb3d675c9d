#include "corral/infer/parts.h"

#include "base/text_reader.h"
#include "corral/infer/column.h"
#include "corral/infer/names.h"
#include "corral/infer/saving.h"
#include "corral/infer/sequence.h"
#include "corral/infer/tokens.h"
#include "corral/infer/values.h"

enum { DEEPEST = 4 };

Term *learn_single(Learner *learner, Column values) { return learn_value(learner, values, (Clues){0}); }

static size_t count_of(Bytes text, char byte) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.data[i] == byte;
    return count;
}

/* The first value that has several elements says whether the others are worth a look. */
static bool may_be_lists(Learner *learner, Column values, char separator) {
    enum { MOST_COMPARED = 500 };
    const Bytes *list = values.items,
                *end = values.items + (values.count < MOST_COMPARED ? values.count : MOST_COMPARED);
    while (list < end && !text_holds(*list, separator))
        list++;
    Bytes rest = list < end ? *list : BYTES(""), last;
    if (!take_after_last(&rest, separator, &last) || !learn_single(learner, (Column){&last, 1}))
        return false;
    const size_t usual = count_of(values.items[(end - values.items) / 2], separator);
    size_t others = 0;
    for (const Bytes *value = values.items; value < end; value++)
        others += count_of(*value, separator) != usual;
    return others > handful_of((size_t)(end - values.items));
}

Term *learn_list(Learner *learner, Column values, char separator) {
    enum { MOST_ELEMENTS = 20000 };
    const ArenaMark mark = arena_mark(learner->arena);
    Column elements = {0};
    for (size_t i = 0, count = may_be_lists(learner, values, separator) ? values.count : 0; i < count; i++)
        for (Bytes rest = values.items[i]; rest.length && elements.count < MOST_ELEMENTS;)
            column_add(learner, &elements, take_until(&rest, (Bytes){&separator, 1}));
    Term *element = learn_single(learner, elements);
    if (element && !element->is_optional)
        return term_new(learner,
                        (Term){TERM_LIST, .members = TERMS(learner, element, term_mark(learner, separator)),
                               .values = values});
    arena_rewind(learner->arena, mark);
    return NULL;
}

/* The two sides of a place in those values that have one. */
typedef struct Halves {
    Column left, right;
} Halves;

static void add_halves(Learner *learner, Halves *halves, Bytes value, size_t end, size_t begin) {
    column_add(learner, &halves->left, bytes_slice(value, 0, end));
    column_add(learner, &halves->right, bytes_from(value, begin));
}

static Terms joined(Learner *learner, Terms left, Term *middle, Terms right) {
    Terms terms = {0};
    terms_add_all(learner, &terms, left);
    terms_add(learner, &terms, middle);
    terms_add_all(learner, &terms, right);
    return terms;
}

/* A number or a level after the last mark, as in `host:80`. Among other numbers it would be part of a code.
 */
static Terms split_at_last(Learner *learner, Column values, char mark, unsigned depth) {
    Halves halves = {0};
    for (size_t i = 0; i < values.count; i++) {
        Bytes left = values.items[i], right;
        if (take_after_last(&left, mark, &right) && left.length &&
            (!text_holds(left, mark) || !ascii_is_digit(left.data[left.length - 1])))
            add_halves(learner, &halves, values.items[i], left.length, left.length + 1);
    }
    if (!is_nearly_all(halves.left.count, values.count))
        return (Terms){0};
    Term *last = is_one_of(mark, ":@#") ? learn_single(learner, halves.right) : NULL;
    if (!(last && last->kind == TERM_INTEGER))
        last = column_is_levels(halves.right) && halves.right.items[0].length > 1
                   ? term_text(learner, halves.right)
                   : NULL;
    return last ? joined(learner, learn_parts(learner, halves.left, depth), term_mark(learner, mark),
                         TERMS(learner, last))
                : (Terms){0};
}

static Term *optional_struct(Learner *learner, Terms members, Column values) {
    return term_new(learner, (Term){TERM_STRUCT, .members = members, .is_optional = true, .values = values});
}

/* What some values have after their number. */
static Terms learn_remainder(Learner *learner, Column remainders, unsigned depth) {
    const Column present = column_without_empty(learner, remainders);
    if (present.count <= handful_of(remainders.count) / 4)
        return (Terms){0};
    const Sequence sequence = learn_sequence(learner, present, depth + 1);
    if (sequence.is_complete && !term_is_stored(sequence.terms.items[0]))
        return TERMS(learner, term_named(optional_struct(learner, sequence.terms, present), "detail"));
    return TERMS(learner, term_named(term_text(learner, remainders), "detail"));
}

/* A name with a number in brackets, which some values may lack: a program and its process. */
static Terms split_numbered(Learner *learner, Column values, char opener, unsigned depth) {
    Column names = {0}, numbers = {0}, remainders = {0};
    bool is_padded = false;
    for (size_t i = 0; i < values.count; i++) {
        const Bytes value = values.items[i];
        const size_t begin = bytes_find(value, (Bytes){&opener, 1});
        Bytes rest = begin == BYTES_NOT_FOUND ? BYTES("") : bytes_from(value, begin + 1);
        const Bytes inside = take_until(&rest, (Bytes){&(char){closer_of(opener)}, 1});
        const bool is_numbered =
            text_is_digits(bytes_trim(inside)) && begin > 0 && begin + 1 + inside.length < value.length;
        column_add(learner, &names, is_numbered ? bytes_slice(value, 0, begin) : value);
        column_add(learner, &remainders, is_numbered ? rest : BYTES(""));
        if (is_numbered)
            column_add(learner, &numbers, bytes_trim(inside));
        is_padded |= is_numbered && inside.data[0] == ' ';
    }
    if (numbers.count * (opener == '[' ? 20 : 2) < values.count ||
        column_count(remainders, text_is_empty) * 2 < values.count)
        return (Terms){0};
    Term *number = term_new(learner, (Term){TERM_INTEGER, .values = numbers});
    Terms bracketed =
        TERMS(learner, term_mark(learner, opener), is_padded ? term_pattern(learner, " *") : NULL);
    bracketed = joined(learner, bracketed, number, TERMS(learner, term_mark(learner, closer_of(opener))));
    if (numbers.count < values.count || (opener == '[' && !learner->is_whole)) {
        term_named(number, "value");
        bracketed = TERMS(learner, number = optional_struct(learner, bracketed, numbers));
    }
    term_named(number, "pid");
    const Column trimmed = column_trimmed(learner, names);
    Terms terms = TERMS(learner, term_text(learner, trimmed));
    for (size_t i = 0; i < names.count && terms.count == 1; i++)
        if (names.items[i].length > trimmed.items[i].length)
            terms_add(learner, &terms, term_pattern(learner, " *"));
    terms_add_all(learner, &terms, bracketed);
    terms_add_all(learner, &terms, learn_remainder(learner, remainders, depth));
    return terms;
}

static bool is_number_byte(char byte) { return ascii_is_digit(byte) || byte == '.'; }

/* A number with the same unit in every value, such as 12ms. */
static Terms split_unit(Learner *learner, Column values) {
    Halves halves = {0};
    Bytes unit;
    for (size_t i = 0; i < values.count; i++) {
        const size_t digits = text_span(values.items[i], is_number_byte);
        add_halves(learner, &halves, values.items[i], digits, digits);
    }
    if (!column_is_constant(halves.right, &unit) || !text_is_among(unit, "ns us ms s sec % b kb mb gb k m g"))
        return (Terms){0};
    Term *number = learn_single(learner, halves.left);
    if (!number || !term_is_number(number))
        return (Terms){0};
    number->name = bytes_is(unit, "%") ? BYTES("percent") : unit;
    return TERMS(learner, number, term_literal(learner, unit));
}

static Terms split(Learner *learner, Column values, unsigned depth) {
    Terms terms = split_numbered(learner, values, '[', depth);
    terms = terms.count ? terms : split_numbered(learner, values, '(', depth);
    terms = terms.count ? terms : split_unit(learner, values);
    for (const char *mark = ",;/"; *mark && !terms.count; mark++)
        terms = TERMS(learner, learn_list(learner, values, *mark));
    for (const char *mark = "@#:/."; *mark && !terms.count; mark++)
        terms = split_at_last(learner, values, *mark, depth + 1);
    return terms;
}

static bool is_dash(Bytes value) { return bytes_is(value, "-"); }

/* A dash may stand for all of several parts. */
static Terms split_or_dash(Learner *learner, Column values, unsigned depth) {
    Column present = {0};
    for (size_t i = 0; i < values.count; i++)
        if (!is_dash(values.items[i]))
            column_add(learner, &present, values.items[i]);
    const Terms parts = present.count ? split(learner, present, depth) : (Terms){0};
    if (!parts.count || term_core(parts.items[0])->kind == TERM_TEXT)
        return (Terms){0};
    Term *whole = term_new(learner, (Term){TERM_STRUCT, .members = parts, .values = present});
    return TERMS(learner, term_or_none(learner, whole, (Column){&(Bytes)BYTES_INIT("-"), 1}));
}

Terms learn_parts(Learner *learner, Column values, unsigned depth) {
    Terms terms = TERMS(learner, learn_single(learner, values));
    if (!terms.count && depth < DEEPEST)
        terms = column_count(values, is_dash) ? split_or_dash(learner, values, depth)
                                              : split(learner, values, depth);
    return terms.count ? terms : TERMS(learner, term_text(learner, values));
}

/* Within brackets, a colon that every value has parts a kind from a name. */
static Terms split_text_at_colon(Learner *learner, Terms terms) {
    Terms parted = {0};
    for (size_t i = 0; i < terms.count; i++) {
        Term *term = terms.items[i];
        const Column values = term->values;
        Halves halves = {0};
        for (size_t j = 0; term->kind == TERM_TEXT && j < values.count; j++) {
            const size_t colon = bytes_find(values.items[j], BYTES(":"));
            if (colon != BYTES_NOT_FOUND && colon > 0 &&
                !is_one_of(text_at(values.items[j], colon + 1), ":/"))
                add_halves(learner, &halves, values.items[j], colon, colon + 1);
        }
        terms_add_all(learner, &parted,
                      halves.left.count && halves.left.count == values.count
                          ? TERMS(learner, term_text(learner, halves.left), term_mark(learner, ':'),
                                  term_text(learner, halves.right))
                          : TERMS(learner, term));
    }
    return parted;
}

Terms learn_bracketed(Learner *learner, Column insides, unsigned depth) {
    const Column values = column_trimmed(learner, insides);
    Terms terms =
        TERMS(learner, column_count(insides, text_starts_with_blank) ? term_pattern(learner, " *") : NULL);
    Terms content = TERMS(learner, learn_single(learner, values));
    if (!content.count) {
        const Sequence sequence = depth < DEEPEST ? learn_sequence(learner, values, depth) : (Sequence){0};
        const bool has_time = sequence.terms.count && term_is_time(sequence.terms.items[0]);
        content = (sequence.is_complete && terms_have_type(sequence.terms)) || has_time
                      ? sequence.terms
                      : learn_parts(learner, values, depth);
        if (content.items[content.count - 1]->kind == TERM_REST)
            content.items[content.count - 1]->kind = TERM_TEXT;
    }
    terms_add_all(learner, &terms, split_text_at_colon(learner, content));
    terms_add_all(
        learner, &terms,
        TERMS(learner, column_count(insides, text_ends_with_blank) ? term_pattern(learner, " *") : NULL));
    return terms;
}

static bool is_request(Bytes text) {
    const Bytes method = take_until(&text, BYTES(" ")), path = take_until(&text, BYTES(" "));
    return text_is_method(method) && path.length && text.length && !text_holds(text, ' ');
}

#define REQUEST_WORD "([^ \"\\\\]|\\\\.)+"

Term *request_line(Learner *learner, Column requests, bool may_be_odd) {
    static const char *const NAMES[] = {"method", "path", "protocol"};
    Terms members = {0};
    if (may_be_odd) {
        Term raw = {TERM_MATCH,
                    .regex = "(?!" REQUEST_WORD " " REQUEST_WORD " " REQUEST_WORD "\")([^\"\\\\]|\\\\.)*",
                    .is_optional = true, .remark = "all of a request that is not three words"};
        terms_add(learner, &members, term_named(term_new(learner, raw), "raw"));
    }
    for (size_t part = 0; part < COUNT_OF(NAMES); part++) {
        Term word = {TERM_FIELD, .mark = part == 2 ? '"' : ' ', .name = bytes_of(NAMES[part])};
        if (may_be_odd)
            word = (Term){TERM_MATCH, .regex = REQUEST_WORD, .is_optional = true, .name = word.name};
        for (size_t i = 0; i < requests.count && !word.values.count; i++) {
            Bytes rest = requests.items[i], value = {0};
            for (size_t taken = 0; taken <= part && is_request(requests.items[i]); taken++)
                value = take_until(&rest, BYTES(" "));
            if (value.length)
                column_add(learner, &word.values, value);
        }
        if (part)
            terms_add(learner, &members, may_be_odd ? term_pattern(learner, " ?") : term_mark(learner, ' '));
        terms_add(learner, &members, term_new(learner, word));
    }
    return term_named(term_compound(learner, TERM_STRUCT, members), "request");
}

Terms learn_quoted(Learner *learner, Term *quoted) {
    const Column values = quoted->values;
    const size_t request_count = quoted->mark == '"' ? column_count(values, is_request) : 0;
    Term *inner = request_count * 2 > values.count
                      ? request_line(learner, values, request_count < values.count)
                      : learn_single(learner, values);
    Term *quote = term_mark(learner, quoted->mark);
    const bool is_worth_it = inner && term_core(inner)->kind != TERM_ADDRESS;
    return is_worth_it ? TERMS(learner, quote, inner, quote) : TERMS(learner, quoted);
}
