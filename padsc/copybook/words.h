/* words.h: the words of a copybook, without its comments, margins and line breaks. */
#ifndef PADSC_COPYBOOK_WORDS_H
#define PADSC_COPYBOOK_WORDS_H

#include "base/arena.h"
#include "base/error.h"

typedef enum Columns {
    COLUMNS_FIXED, /* A sequence area, an indicator in column 7, and text up to column 72. */
    COLUMNS_WIDE,  /* The same with no right margin. */
    COLUMNS_FREE
} Columns;

typedef enum WordKind { WORD_END, WORD_PERIOD, WORD_PLAIN, WORD_LITERAL } WordKind;

typedef struct Word {
    WordKind kind;
    Bytes text;
    Span span;
} Word;

/* The list ends with a WORD_END. NULL when the text does not fit these columns. */
const Word *words_read(const SourceText *source, Columns columns, Arena *arena, Error *err);

/* Whether it is one of the blank-separated `choices`, in any letter case. */
bool word_is(const Word *word, const char *choices);

Bytes name_in_capitals(Arena *arena, Bytes name);

/* Of a run of digits, or else negative. It stops growing above INT32_MAX. */
int64_t whole_number_of(Bytes text);

#endif
