/* wording.h: an error as a compiler would print it, and as a row. */
#ifndef CORRAL_ERRORS_WORDING_H
#define CORRAL_ERRORS_WORDING_H

#include "corral/errors/totals.h"
#include "padx/document.h"

typedef struct Screen {
    uint32_t width;
    bool has_colour;
} Screen;

void problem_append(Buffer *out, const Problem *problem, const Document *document, Screen screen);

/* The rows borrow from their subjects. */
Item problem_row(const Problem *problem, const Document *document, Arena *arena);
Item total_row(const ErrorTotal *total, Arena *arena);

#endif
