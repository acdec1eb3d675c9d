#include "corral/infer/text_ends.h"

#include "corral/infer/column.h"
#include "corral/infer/values.h"

enum { VARIOUS = -1, RECORD_END = -2 };

/* What may come next. */
typedef struct Sequel {
    const char *regex;
    int first; /* The byte that it starts with, unless the record ends; or one of the above. */
} Sequel;

static Sequel either(Learner *learner, Sequel a, Sequel b) {
    const int first = b.first == RECORD_END || a.first == b.first ? a.first : VARIOUS;
    return strcmp(a.regex, b.regex) == 0
               ? a
               : (Sequel){arena_printf(learner->arena, "%s|%s", a.regex, b.regex), first};
}

static const char *regex_of(Learner *learner, const Term *term) {
    return term->kind == TERM_LITERAL   ? regex_of_text(learner->arena, term->text)
           : term->kind == TERM_PATTERN ? term->regex
                                        : "[0-9]+";
}

static bool may_be_empty(const Term *term) {
    return term->kind == TERM_PATTERN && strcmp(term->regex, " *") == 0;
}

/* A number within brackets is part of what shows that they are the right ones. */
static bool shows_the_end(Terms terms, size_t index, size_t from) {
    const Term *term = terms.items[index];
    return !term_is_stored(term) ||
           (term->kind == TERM_INTEGER && index > from && !term->is_optional && terms.count <= 4);
}

static Sequel sequel_at(Learner *learner, Terms terms, size_t from, Sequel outer) {
    if (from == terms.count)
        return outer;
    const Term *next = terms.items[from];
    if (next->kind == TERM_STRUCT) {
        const Sequel after = sequel_at(learner, terms, from + 1, outer);
        const Sequel inside = sequel_at(learner, next->members, 0, after);
        return next->is_optional ? either(learner, inside, after) : inside;
    }
    Sequel sequel = {"", next->kind == TERM_LITERAL ? (uint8_t)next->text.data[0]
                         : may_be_empty(next)       ? VARIOUS
                                                    : ' '};
    size_t end = from;
    for (; end < terms.count && shows_the_end(terms, end, from); end++)
        sequel.regex =
            arena_printf(learner->arena, "%s%s", sequel.regex, regex_of(learner, terms.items[end]));
    if (end == terms.count && outer.first == RECORD_END && !may_be_empty(next))
        sequel.regex = arena_printf(learner->arena, "%s$", sequel.regex);
    if (end == from || (end == from + 1 && may_be_empty(next)))
        return (Sequel){" |$", ' '};
    if (may_be_empty(terms.items[end - 1]))
        sequel.regex = arena_printf(learner->arena, "%.*s( |$)",
                                    (int)(strrchr(sequel.regex, ' ') - sequel.regex), sequel.regex);
    return sequel;
}

static void settle_text(Learner *learner, Term *text, Sequel sequel) {
    const Term *set = learn_set(learner, text);
    const char stop = (char)(sequel.first == RECORD_END ? ' ' : sequel.first);
    if (set) {
        *text = *set;
    } else if (sequel.first != VARIOUS && !column_count_holding(text->values, stop) &&
               !(text->may_hold_blanks && stop == ' ' && strlen(sequel.regex) > 1)) {
        text->kind = TERM_FIELD;
        text->mark = stop;
    } else {
        text->kind = sequel.first == RECORD_END ? TERM_REST : TERM_BEFORE;
        text->regex = sequel.regex;
    }
}

static Terms with_literals_joined(Learner *learner, Terms terms) {
    Terms joined = {0};
    for (size_t i = 0; i < terms.count; i++) {
        Term *term = terms.items[i], **last = joined.count ? &joined.items[joined.count - 1] : NULL;
        if (last && (*last)->kind == TERM_LITERAL && term->kind == TERM_LITERAL)
            *last = term_literal(learner,
                                 bytes_of(arena_printf(learner->arena, "%.*s%.*s", BYTES_ARG((*last)->text),
                                                       BYTES_ARG(term->text))));
        else
            terms_add(learner, &joined, term);
    }
    return joined;
}

static void settle(Learner *learner, Term *term, Sequel sequel) {
    if (term->kind == TERM_TEXT)
        settle_text(learner, term, sequel);
    if (term->kind == TERM_STRUCT)
        term->members = with_literals_joined(learner, term->members);
    for (size_t i = term->members.count; i-- > 0;) {
        const bool has_own = term->kind == TERM_STRUCT && (term->members.items[i]->kind == TERM_TEXT ||
                                                           term->members.items[i]->members.count);
        settle(learner, term->members.items[i],
               has_own ? sequel_at(learner, term->members, i + 1, sequel) : sequel);
    }
}

void settle_text_ends(Learner *learner, Term *record) { settle(learner, record, (Sequel){"$", RECORD_END}); }
