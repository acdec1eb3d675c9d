/* error.h: a failure, described once where it is found and then passed up.
 *
 * A function that can fail takes an Error last and returns false, NULL or STEP_ERROR after filling
 * it. Malformed data is not such a failure: it is recorded in a parse descriptor.
 */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "base/bytes.h"

/* A description or a query. It must outlive the spans that point into it. */
typedef struct SourceText {
    const char *name;
    Bytes text;
} SourceText;

typedef struct Span {
    const SourceText *source; /* NULL when there is no place to show. */
    uint32_t begin, end;      /* Byte offsets; the end is exclusive. */
} Span;

#define NO_SPAN ((Span){0})

typedef struct Error {
    char code[16]; /* A W3C code such as "XPTY0004", or empty. */
    Span span;
    char message[512];
    char hint[256];
    /* What fn:error raised, as the engine's RaisedError; NULL for every other failure. */
    const void *raised;
} Error;

typedef enum Step { STEP_ERROR, STEP_ITEM, STEP_END } Step;

/* Fills the error and returns false. `code` may be NULL. */
bool fail(Error *err, const char *code, Span span, const char *format, ...)
    __attribute__((cold, format(printf, 4, 5)));

/* Adds advice to an error that is already filled, and returns false. */
bool error_hint(Error *err, const char *format, ...) __attribute__((cold, format(printf, 2, 3)));

/* Gives the error a place if it has none yet, and returns false. */
bool error_locate(Error *err, Span span) __attribute__((cold));

#endif
