/* mistakes.h: the errors found in a description, gathered so that they are reported together. */
#ifndef PADSC_MISTAKES_H
#define PADSC_MISTAKES_H

#include "base/diagnostic.h"

typedef struct Mistakes {
    Arena *arena; /* Holds the list. */
    Error *items;
    size_t count;
} Mistakes;

/* Returns the new error, valid until the next is added, so that a hint can be given to it. */
Error *mistake(Mistakes *mistakes, Span span, const char *format, ...) __attribute__((format(printf, 3, 4)));

void mistake_suggest(Error *err, const Suggestion *suggestion); /* Does nothing if no name was close. */

/* In the order of the text, with one error for each place. */
void mistakes_print(const Mistakes *mistakes, FILE *stream, const char *program);

#endif
