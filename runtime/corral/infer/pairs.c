#include "corral/infer/pairs.h"

#include "base/text_reader.h"
#include "corral/infer/cells.h"
#include "corral/infer/column.h"
#include "corral/infer/tokens.h"
#include "corral/infer/values.h"

enum { MOST_KEYS = 64 };

typedef struct Syntax {
    Bytes assigner, separator;
} Syntax;

static const Syntax SYNTAXES[] = {
    {BYTES_INIT(": "), BYTES_INIT("\n")}, {BYTES_INIT("="), BYTES_INIT("\n")},
    {BYTES_INIT("="), BYTES_INIT("\t")},  {BYTES_INIT(":"), BYTES_INIT("\t")},
    {BYTES_INIT("="), BYTES_INIT(", ")},  {BYTES_INIT("="), BYTES_INIT("; ")},
    {BYTES_INIT("="), BYTES_INIT(" ")},   {BYTES_INIT("="), BYTES_INIT("|")},
    {BYTES_INIT("="), BYTES_INIT(";")},   {BYTES_INIT("="), BYTES_INIT(",")},
    {BYTES_INIT("="), BYTES_INIT("&")},   {BYTES_INIT(": "), BYTES_INIT(", ")},
};

typedef struct Key {
    Bytes name;
    Column values;      /* As written. */
    uint64_t followers; /* The keys that come after it in some record, a bit for each. */
    size_t first_count; /* Of the records that it starts. */
} Key;

typedef struct Survey {
    Learner *learner;
    Syntax syntax;
    Key keys[MOST_KEYS];
    size_t key_count, record_count, pair_count;
    bool is_irregular; /* There are too many keys, or one comes twice in a record. */
    bool has_quotes;
} Survey;

static bool is_by_line(Syntax syntax) { return syntax.separator.data[0] == '\n'; }

static bool take_pair(Bytes *text, Syntax syntax, Bytes *key, Bytes *value) {
    *key = bytes_slice(*text, 0, key_length(*text, syntax.assigner.data[0]));
    *text = bytes_from(*text, key->length);
    if (!key->length || !take_text(text, syntax.assigner))
        return false;
    size_t length = text_at(*text, 0) == '"' && !is_by_line(syntax)
                        ? quoted_length(*text, '\\')
                        : bytes_find(*text, bytes_slice(syntax.separator, 0, 1));
    length = length == BYTES_NOT_FOUND ? text->length : length;
    *value = bytes_slice(*text, 0, length);
    *text = bytes_from(*text, length);
    return !text->length || (take_text(text, syntax.separator) && text->length);
}

static size_t count_pairs(Bytes text, Syntax syntax) {
    size_t count = 0;
    for (Bytes key, value; text.length; count++)
        if (!take_pair(&text, syntax, &key, &value))
            return 0;
    return count;
}

static Key *key_named(Survey *survey, Bytes name) {
    for (Key *key = survey->keys; key < survey->keys + survey->key_count; key++)
        if (bytes_equal(key->name, name))
            return key;
    if (survey->key_count == MOST_KEYS)
        return NULL;
    survey->keys[survey->key_count].name = name;
    return &survey->keys[survey->key_count++];
}

static void survey_record(Survey *survey, Bytes text) {
    uint64_t seen = 0;
    Key *previous = NULL;
    survey->record_count++;
    for (Bytes name, value; text.length && take_pair(&text, survey->syntax, &name, &value);) {
        Key *key = key_named(survey, name);
        const uint64_t bit = key ? UINT64_C(1) << (key - survey->keys) : 0;
        survey->pair_count++;
        survey->has_quotes |= text_at(value, 0) == '"' && !is_by_line(survey->syntax);
        survey->is_irregular |= !key || (seen & bit);
        if (!key)
            continue;
        column_add(survey->learner, &key->values, value);
        key->first_count += !previous;
        if (previous)
            previous->followers |= bit;
        previous = key;
        seen |= bit;
    }
}

static bool survey_all(Survey *survey, Column values) {
    size_t strays = 0;
    for (size_t i = 0; i < values.count && strays <= handful_of(values.count); i++) {
        if (count_pairs(values.items[i], survey->syntax))
            survey_record(survey, values.items[i]);
        else
            strays++;
    }
    return is_nearly_all(survey->record_count, values.count) &&
           survey->pair_count >= 2 * survey->record_count;
}

/* An order in which no record has a key before an earlier one. Returns how many keys it could place. */
static size_t order_keys(const Survey *survey, const Key **order) {
    uint64_t placed = 0;
    for (size_t count = 0;; count++) {
        uint64_t blocked = placed;
        for (size_t i = 0; i < survey->key_count; i++)
            blocked |= placed >> i & 1 ? 0 : survey->keys[i].followers;
        size_t next = 0;
        while (next < survey->key_count && blocked >> next & 1)
            next++;
        if (next == survey->key_count)
            return count;
        order[count] = &survey->keys[next];
        placed |= UINT64_C(1) << next;
    }
}

static Term *any_text(const Survey *survey, Column values) {
    Learner *learner = survey->learner;
    Term *bare =
        term_new(learner, (Term){TERM_FIELD, .mark = survey->syntax.separator.data[0], .values = values});
    return survey->has_quotes ? term_maybe_quoted(learner, '"', '\\', bare) : bare;
}

static Terms value_of(const Survey *survey, const Key *key) {
    Learner *learner = survey->learner;
    const Dialect dialect = {.quote = survey->has_quotes ? '"' : 0};
    Column contents = {0};
    size_t quoted_count = 0;
    for (size_t i = 0; i < key->values.count; i++) {
        column_add(learner, &contents, cell_content(key->values.items[i], dialect));
        quoted_count += cell_is_quoted(key->values.items[i], dialect);
    }
    Term *value = quoted_count == 0 || quoted_count == contents.count
                      ? learn_value(learner, contents, (Clues){key->name})
                      : NULL;
    Term *quote = value && quoted_count ? term_mark(learner, '"') : NULL;
    if (!value) {
        Term *text = any_text(survey, contents);
        value = quoted_count ? NULL : learn_set(learner, text);
        value = value ? value : text;
    }
    value->name = key->name;
    return quote ? TERMS(learner, quote, value, quote) : TERMS(learner, value);
}

static Terms pair_of(const Survey *survey, const Key *key, bool is_first) {
    Learner *learner = survey->learner;
    Terms terms = TERMS(learner, is_first ? NULL : term_literal(learner, survey->syntax.separator));
    terms_add_all(
        learner, &terms,
        TERMS(learner, term_literal(learner, key->name), term_literal(learner, survey->syntax.assigner)));
    terms_add_all(learner, &terms, value_of(survey, key));
    return terms;
}

static Term *optional_pair(const Survey *survey, const Key *key) {
    const Terms members = pair_of(survey, key, false);
    for (size_t i = 0; i < members.count; i++)
        members.items[i]->name = term_is_stored(members.items[i]) ? BYTES("value") : BYTES("");
    return term_new(survey->learner,
                    (Term){TERM_STRUCT, .members = members, .is_optional = true, .name = key->name});
}

static Term *pair_list(const Survey *survey, const char *name) {
    Learner *learner = survey->learner;
    Term *key =
        term_new(learner, (Term){TERM_FIELD, .mark = survey->syntax.assigner.data[0], .is_key = true});
    Term *value = any_text(survey, (Column){0});
    value->is_untyped = true;
    for (size_t i = 0; i < value->members.count; i++)
        value->members.items[i]->is_untyped = true;
    const Terms members = TERMS(learner, term_named(key, "key"),
                                term_literal(learner, survey->syntax.assigner), term_named(value, "value"));
    Term *pair = term_named(term_compound(learner, TERM_STRUCT, members), "pair");
    Term *list = term_compound(learner, TERM_LIST,
                               TERMS(learner, pair, term_literal(learner, survey->syntax.separator)));
    list->remark = "each is named by its key";
    return term_named(list, name);
}

/* An unforeseen key would make the optional fields after it seem absent, so they need the whole input. */
static Terms terms_of_survey(const Survey *survey) {
    Learner *learner = survey->learner;
    const Key *order[MOST_KEYS];
    const size_t placed = order_keys(survey, order);
    Terms terms = {0};
    size_t done = 0, fixed_pairs = 0;
    for (; done < placed &&
           is_nearly_all(done ? order[done]->values.count : order[0]->first_count, survey->record_count) &&
           order[done]->values.count == survey->record_count;
         done++) {
        terms_add_all(learner, &terms, pair_of(survey, order[done], done == 0));
        fixed_pairs += survey->record_count;
    }
    if (fixed_pairs == survey->pair_count)
        return terms;
    if (done && placed == survey->key_count && !survey->is_irregular && learner->is_whole) {
        for (; done < placed; done++)
            terms_add_all(learner, &terms,
                          order[done]->values.count == survey->record_count
                              ? pair_of(survey, order[done], false)
                              : TERMS(learner, optional_pair(survey, order[done])));
        return terms;
    }
    if (done)
        terms_add(
            learner, &terms,
            term_pattern(learner, arena_printf(learner->arena, "%s|$",
                                               regex_of_text(learner->arena, survey->syntax.separator))));
    terms_add(learner, &terms, pair_list(survey, done ? "more" : "pairs"));
    return terms;
}

Terms learn_pairs(Learner *learner, Column values) {
    for (size_t i = 0; i < COUNT_OF(SYNTAXES); i++) {
        const ArenaMark mark = arena_mark(learner->arena);
        Survey survey = {learner, SYNTAXES[i]};
        if (survey_all(&survey, values))
            return terms_of_survey(&survey);
        arena_rewind(learner->arena, mark);
    }
    return (Terms){0};
}
