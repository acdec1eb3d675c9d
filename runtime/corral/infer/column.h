/* column.h: counts and histograms over a column of the sample. */
#ifndef CORRAL_INFER_COLUMN_H
#define CORRAL_INFER_COLUMN_H

#include "base/ascii.h"
#include "corral/infer/term.h"

static inline void column_add(Learner *learner, Column *column, Bytes value) {
    ARENA_APPEND(learner->arena, column->items, column->count, value);
}

/* How many of `count` records may stray from a rule, and stay errors. */
size_t handful_of(size_t count);

static inline bool is_nearly_all(size_t some, size_t count) {
    return some && some + handful_of(count) >= count;
}

typedef bool ValueTest(Bytes value);

size_t column_count(Column column, ValueTest *test);
size_t column_count_holding(Column column, char byte);

static inline bool column_is_nearly_all(Column column, ValueTest *test) {
    return is_nearly_all(column_count(column, test), column.count);
}

Column column_trimmed(Learner *learner, Column column);
Column column_without_empty(Learner *learner, Column column);

/* The byte that nearly all values start with, or else 0. */
char column_first_byte(Column column);

typedef struct Tally {
    Bytes value;
    size_t count;
} Tally;

typedef struct Histogram {
    Tally *items; /* The commonest first, and then in order of appearance. */
    size_t count;
} Histogram;

Histogram column_histogram(Learner *learner, Column column);

/* Whether nearly all values are the same, which is then `*value`. */
bool column_is_constant(Column column, Bytes *value);

/* Tests of single values. */

static inline bool is_one_of(char byte, const char *set) { return byte && strchr(set, byte); }
static inline bool text_is_empty(Bytes text) { return text.length == 0; }
static inline bool text_holds(Bytes text, char byte) {
    return text.length && memchr(text.data, byte, text.length);
}
static inline char text_at(Bytes text, size_t index) {
    return (char)(index < text.length ? text.data[index] : 0);
}

static inline bool byte_is_blank(char byte) { return byte == ' '; }
static inline bool byte_is_of_word(char byte) { return ascii_is_alphanumeric(byte) || byte == '_'; }
static inline bool text_starts_with_blank(Bytes text) { return text_at(text, 0) == ' '; }
static inline bool text_starts_with_quote(Bytes text) { return text_at(text, 0) == '"'; }
static inline bool text_ends_with_blank(Bytes text) { return bytes_ends_with(text, BYTES(" ")); }

size_t text_span(Bytes text, bool (*belongs)(char)); /* How many bytes at its start do. */
bool text_is_digits(Bytes text);
bool text_is_among(Bytes text, const char *words); /* In any letter case. Blanks part the words. */

#endif
