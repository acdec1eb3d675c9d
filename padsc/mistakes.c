#include "padsc/mistakes.h"

#include <stdarg.h>

enum { MOST_MISTAKES = 50 };

Error *mistake(Mistakes *mistakes, Span span, const char *format, ...) {
    if (mistakes->count <= MOST_MISTAKES)
        ARENA_APPEND(mistakes->arena, mistakes->items, mistakes->count, (Error){0});
    Error *err = &mistakes->items[mistakes->count - 1];
    *err = (Error){.span = span};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
    return err;
}

void mistake_suggest(Error *err, const Suggestion *suggestion) {
    if (suggestion->best.length)
        error_hint(err, "did you mean '%.*s'?", BYTES_ARG(suggestion->best));
}

void mistakes_print(const Mistakes *mistakes, FILE *stream, const char *program) {
    const Error *sorted[MOST_MISTAKES];
    const size_t count = mistakes->count < MOST_MISTAKES ? mistakes->count : MOST_MISTAKES;
    for (size_t i = 0; i < count; i++) {
        const Span span = mistakes->items[i].span;
        size_t place = i;
        for (; place > 0 && sorted[place - 1]->span.source == span.source &&
               sorted[place - 1]->span.begin > span.begin;
             place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = &mistakes->items[i];
    }
    for (size_t i = 0; i < count; i++) {
        const Span span = sorted[i]->span;
        if (i == 0 || !span.source || span.source != sorted[i - 1]->span.source ||
            span.begin != sorted[i - 1]->span.begin)
            diagnostic_print(stream, program, sorted[i]);
    }
    if (mistakes->count > count)
        fprintf(stream, "%s: further errors are not shown\n", program);
}
