/* diagnostic.h: showing an Error to a person. */
#ifndef BASE_DIAGNOSTIC_H
#define BASE_DIAGNOSTIC_H

#include "base/buffer.h"
#include "base/error.h"

#include <stdio.h>

typedef struct LineColumn {
    uint32_t line, column; /* From 1; the column counts characters. */
} LineColumn;

LineColumn span_line_column(Span span);

/* Appends the line, indented and cut to fit a screen, and a caret under its bytes from `begin` to `end`. */
void diagnostic_append_excerpt(Buffer *out, Bytes line, size_t begin, size_t end);

/* Prints "file:line:column: error: message [CODE]", the line with a caret, and the hint. An error
 * with no place starts with `program` instead. */
void diagnostic_print(FILE *stream, const char *program, const Error *err);

/* Finds the likeliest intended name: set `typed`, offer every candidate, then read `best`, which
 * stays empty when nothing is close. */
typedef struct Suggestion {
    Bytes typed, best;
    size_t best_distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, Bytes candidate);

#endif
