#include "corral/infer/term.h"

#include "base/buffer.h"

Term *term_new(Learner *learner, Term term) { return arena_copy(learner->arena, &term, sizeof term); }

Term *term_literal(Learner *learner, Bytes text) { return term_new(learner, (Term){TERM_LITERAL, text}); }

Term *term_mark(Learner *learner, char mark) {
    return term_literal(learner, arena_copy_bytes(learner->arena, (Bytes){&mark, 1}));
}

Term *term_pattern(Learner *learner, const char *regex) {
    return term_new(learner, (Term){TERM_PATTERN, .regex = regex});
}

Term *term_text(Learner *learner, Column values) {
    return term_new(learner, (Term){TERM_TEXT, .values = values});
}

Term *term_compound(Learner *learner, TermKind kind, Terms members) {
    return term_new(learner, (Term){kind, .members = members});
}

Term *term_named(Term *term, const char *name) {
    term->name = bytes_of(name);
    return term;
}

Term *term_maybe_quoted(Learner *learner, char quote, char escape, Term *bare) {
    Term *quoted = term_new(learner, (Term){TERM_QUOTED, .mark = quote, .second_mark = escape});
    Term *either = term_compound(learner, TERM_UNION,
                                 TERMS(learner, term_named(quoted, "quoted"), term_named(bare, "bare")));
    either->values = bare->values;
    return either;
}

Term *term_or_none(Learner *learner, Term *value, Column words) {
    Term *either = term_new(learner, (Term){TERM_UNION, .name = value->name, .values = value->values});
    terms_add(learner, &either->members, term_named(value, "value"));
    for (size_t i = 0; i < words.count; i++)
        terms_add(learner, &either->members, term_named(term_literal(learner, words.items[i]), "none"));
    return either;
}

void terms_add(Learner *learner, Terms *terms, Term *term) {
    ARENA_APPEND(learner->arena, terms->items, terms->count, term);
}

void terms_add_all(Learner *learner, Terms *terms, Terms more) {
    for (size_t i = 0; i < more.count; i++)
        terms_add(learner, terms, more.items[i]);
}

size_t terms_count_stored(Terms terms) {
    size_t count = 0;
    for (size_t i = 0; i < terms.count; i++)
        count += term_is_stored(terms.items[i]);
    return count;
}

Terms terms_of(Learner *learner, Term *const *list) {
    Terms terms = {0};
    for (; *list; list++)
        terms_add(learner, &terms, *list);
    return terms;
}

const Term *term_core(const Term *term) {
    if (term->kind == TERM_UNION && !term->is_choice)
        return term_core(term->members.items[0]);
    const Term *only = NULL;
    for (size_t i = 0; term->kind == TERM_STRUCT && i < term->members.count; i++) {
        if (!term_is_stored(term->members.items[i]))
            continue;
        if (only)
            return term;
        only = term->members.items[i];
    }
    return only ? term_core(only) : term;
}

const char *regex_of_text(Arena *arena, Bytes text) {
    Buffer regex = {0};
    for (size_t i = 0; i < text.length; i++) {
        const char byte = text.data[i];
        if (byte < ' ' || byte > '~')
            buffer_printf(&regex, "\\x%02x", (uint8_t)byte);
        else
            buffer_printf(&regex, strchr("\\^$.[]|()*+?{}", byte) ? "\\%c" : "%c", byte);
    }
    return buffer_finish(&regex, arena).data;
}
