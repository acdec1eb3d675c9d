#include "corral/infer/variants.h"

#include "base/ascii.h"
#include "corral/infer/column.h"
#include "corral/infer/names.h"
#include "corral/infer/saving.h"
#include "corral/infer/sequence.h"

enum { MOST_VARIANTS = 8, VARIANT_COST = 6, FEWEST_RECORDS = 8 };

typedef Bytes KeyOf(Learner *learner, Bytes record);

static size_t tag_word_length(Bytes text) {
    const size_t sigil = is_one_of(text_at(text, 0), "$@!%"),
                 word = text_span(bytes_from(text, sigil), byte_is_of_word);
    return word ? sigil + word : 0;
}

/* A word that says what follows, with the mark after it. */
static Bytes tag_of(Learner *learner, Bytes record) {
    (void)learner;
    const size_t length = tag_word_length(record);
    return bytes_slice(record, 0, length + (length < record.length));
}

static bool is_plausible_tag(Bytes tag) {
    const Bytes word = bytes_slice(tag, 0, tag_word_length(tag));
    return word.length && is_one_of(text_at(tag, word.length), ",;|\t :") &&
           (word.length == 1 || !text_is_level(word));
}

/* The look of the first word, in which each run of digits or of letters is one symbol. */
static Bytes shape_of(Learner *learner, Bytes record) {
    enum { LONGEST = 4 };
    char shape[LONGEST];
    size_t length = 0;
    for (size_t i = 0; i < record.length && record.data[i] != ' ' && length < LONGEST; i++) {
        const char symbol = (char)(ascii_is_digit(record.data[i])    ? '9'
                                   : ascii_is_letter(record.data[i]) ? 'a'
                                                                     : record.data[i]);
        if (!length || shape[length - 1] != symbol)
            shape[length++] = symbol;
    }
    return arena_copy_bytes(learner->arena, (Bytes){shape, length});
}

static Term *learn_variant(Learner *learner, Column records, Column keys, Bytes key, bool is_tag) {
    const Bytes word = bytes_slice(key, 0, is_tag ? key.length - 1 : 0);
    Column group = {0};
    for (size_t i = 0; i < records.count; i++)
        if (bytes_equal(keys.items[i], key))
            column_add(learner, &group, bytes_from(records.items[i], word.length));
    Terms terms = TERMS(learner, is_tag ? term_literal(learner, word) : NULL);
    terms_add_all(learner, &terms, learn_sequence(learner, group, 0).terms);
    Term *variant = term_new(learner, (Term){TERM_STRUCT, .members = terms, .values = group});
    variant->name = is_tag ? key : BYTES("kind");
    return terms_count_stored(terms) && (is_tag || terms_saving(terms) > 0) ? variant : NULL;
}

/* A kind that only a handful of records have stays an error, unless a tag names it like the others. */
static Term *learn_union(Learner *learner, Column records, KeyOf *key_of) {
    Column keys = {0};
    for (size_t i = 0; i < records.count; i++)
        column_add(learner, &keys, key_of(learner, records.items[i]));
    const Histogram kinds = column_histogram(learner, keys);
    if (kinds.count == 1 || kinds.count > MOST_VARIANTS + handful_of(records.count))
        return NULL;
    Term *choice = term_new(learner, (Term){TERM_UNION, .is_choice = true});
    size_t covered = 0;
    for (const Tally *kind = kinds.items;
         kind < kinds.items + kinds.count && kind < kinds.items + MOST_VARIANTS; kind++) {
        const Bytes first = kinds.items->value, key = kind->value;
        const bool is_tag = key_of == tag_of,
                   is_like_first = key.length == first.length && key.length &&
                                   key.data[key.length - 1] == first.data[key.length - 1];
        if (is_tag && !is_plausible_tag(key) && kind->count > handful_of(records.count))
            return NULL;
        if (kind->count <= handful_of(records.count) &&
            !(is_tag && is_like_first && is_plausible_tag(key) && !text_ends_with_blank(key)))
            continue;
        Term *variant = learn_variant(learner, records, keys, key, is_tag);
        if (!variant)
            return NULL;
        terms_add(learner, &choice->members, variant);
        covered += kind->count;
    }
    return choice->members.count > 1 && choice->members.count * 3 <= records.count &&
                   is_nearly_all(covered, records.count)
               ? choice
               : NULL;
}

Term *learn_variants(Learner *learner, Column records, double saving) {
    static KeyOf *const KEYS[] = {tag_of, shape_of};
    for (size_t i = 0; i < COUNT_OF(KEYS) && records.count >= FEWEST_RECORDS; i++) {
        const ArenaMark mark = arena_mark(learner->arena);
        Term *choice = learn_union(learner, records, KEYS[i]);
        if (choice && term_saving(choice) - VARIANT_COST * (double)choice->members.count > saving * 1.25)
            return choice;
        arena_rewind(learner->arena, mark);
    }
    return NULL;
}
