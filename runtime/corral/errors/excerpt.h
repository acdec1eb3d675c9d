/* excerpt.h: the input around an error, with a mark under the bytes at fault. */
#ifndef CORRAL_ERRORS_EXCERPT_H
#define CORRAL_ERRORS_EXCERPT_H

#include "padx/problem.h"

typedef struct ExcerptStyle {
    uint32_t width;                    /* Of the screen. A longer line is cut on either side of the mark. */
    const char *mark_begin, *mark_end; /* Around the mark, for colour. */
} ExcerptStyle;

/* Appends whole lines: the text, or a hexadecimal view where the settings call for one. */
void excerpt_append(Buffer *out, const Problem *problem, const Psettings *settings,
                    const ExcerptStyle *style);

#endif
