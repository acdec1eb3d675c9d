/* term.h: a description under construction, as a tree of terms, and the sample values behind each. */
#ifndef CORRAL_INFER_TERM_H
#define CORRAL_INFER_TERM_H

#include "base/arena.h"
#include "pads/value.h"

/* A piece of each of many records. */
typedef struct Column {
    Bytes *items;
    size_t count;
} Column;

typedef enum TermKind {
    TERM_LITERAL, /* `text` */
    TERM_PATTERN, /* `regex`. Like a literal, it stores nothing. */

    TERM_STRUCT,
    TERM_UNION,
    TERM_LIST, /* Its members are the element and the separator. */
    TERM_SET,  /* An enum. Its members are literals. */

    TERM_TEXT,   /* Its end is not chosen yet; see text_ends.h. */
    TERM_FIELD,  /* Up to `mark`. */
    TERM_BEFORE, /* Up to a match of `regex`. */
    TERM_MATCH,  /* A match of `regex`. */
    TERM_REST,
    TERM_QUOTED,  /* By `mark`, with the escape `second_mark`. */
    TERM_CELL,    /* Of a CSV file with the separator `mark`. */
    TERM_PADDED,  /* Of `width` bytes. */
    TERM_CLIPPED, /* Likewise, unless the record ends first. */
    TERM_JSON,

    TERM_INTEGER, /* Of `width` bytes, unless that is 0. */
    TERM_FLOAT,   /* Likewise. */
    TERM_DECIMAL, /* With the point `mark` and the group mark `second_mark`, or 0. */
    TERM_ADDRESS,
    TERM_TIME, /* In the format `text`. */
    TERM_ISO_TIME,
    TERM_UNIX_TIME,
} TermKind;

typedef struct Term Term;

typedef struct Terms {
    Term **items;
    size_t count;
} Terms;

struct Term {
    TermKind kind;
    Bytes text;        /* A format ends in a NUL. */
    const char *regex; /* Without delimiters. */
    char mark, second_mark;
    uint32_t width;
    Terms members;
    bool is_optional;     /* Blanks take the place of one that has a width. */
    bool may_hold_blanks; /* Whatever its values show. */
    bool is_choice;       /* Of a union: its branches differ in meaning, and so show in the view. */
    bool is_untyped;      /* Text that a query may use as a number or a time. */
    bool is_key;          /* It names the value that its struct holds. */
    char cell_end;        /* Unless it is 0, this or the record's end must follow. */

    Bytes name;         /* Any text; empty until one is found. */
    Column values;      /* What it reads in the sample. */
    const char *remark; /* For its comment. */
    const char *doubt;  /* For the user; it follows the field's name. */
};

/* A whole description. */
typedef struct Layout {
    Term *record;           /* A struct or a union. */
    const char *discipline; /* The `records` setting, or NULL for lines. */
    size_t title_count;     /* Lines to pass over at the start. */
    Bytes header;           /* The line after them, if it names the columns. */
    bool has_rule;          /* A line of dashes follows the header. */
    bool pads_numbers;      /* Blanks may surround a number of fixed width. */
    bool is_delimited, has_names;
    double saving; /* Beyond that of its terms; see saving.h. */
    const char *summary, *doubt;
    Column records; /* Those of the sample. */
} Layout;

typedef struct Learner {
    Arena *arena;
    P_t *pads;     /* For trying the runtime's readers on values. */
    bool is_whole; /* The sample is the whole input, so no other values exist. */
} Learner;

Term *term_new(Learner *learner, Term term);
Term *term_literal(Learner *learner, Bytes text);
Term *term_mark(Learner *learner, char mark); /* A literal of one byte. */
Term *term_pattern(Learner *learner, const char *regex);
Term *term_text(Learner *learner, Column values);
Term *term_compound(Learner *learner, TermKind kind, Terms members);
Term *term_named(Term *term, const char *name);

/* A union that reads text in quotes, or else `bare`. */
Term *term_maybe_quoted(Learner *learner, char quote, char escape, Term *bare);

/* A union that reads `value`, or else one of the words that stand for no value. */
Term *term_or_none(Learner *learner, Term *value, Column words);

void terms_add(Learner *learner, Terms *terms, Term *term);
void terms_add_all(Learner *learner, Terms *terms, Terms more);

size_t terms_count_stored(Terms terms);

/* The terms that are given, up to a NULL. */
#define TERMS(learner, ...) terms_of((learner), (Term *const[]){__VA_ARGS__, NULL})
Terms terms_of(Learner *learner, Term *const *list);

static inline bool term_is_stored(const Term *term) { return term->kind > TERM_PATTERN; }
static inline bool term_is_time(const Term *term) { return term->kind >= TERM_TIME; }

static inline bool term_is_number(const Term *term) {
    return term->kind >= TERM_INTEGER && term->kind <= TERM_DECIMAL;
}

/* The value within a union that only adds quotes or absence, or within a struct that only adds literals. */
const Term *term_core(const Term *term);

const char *regex_of_text(Arena *arena, Bytes text); /* One that matches just that. */

#endif
