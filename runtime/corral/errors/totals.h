/* totals.h: how many errors there are for each field and cause. */
#ifndef CORRAL_ERRORS_TOTALS_H
#define CORRAL_ERRORS_TOTALS_H

#include "galaxlite/xdm/map.h"
#include "padx/problem.h"

typedef struct ErrorTotal {
    Bytes field, cause;
    uint64_t count;
    Bytes first_file;
    int64_t first_line;
    uint32_t arrival;
} ErrorTotal;

/* It starts zeroed. */
typedef struct Totals {
    Arena arena;
    const Map *index; /* Of positions in `rows`. */
    Buffer draft;
    ErrorTotal *rows;
    uint32_t count;
} Totals;

void totals_add(Totals *totals, const Problem *problem, Bytes file); /* Borrows the file's name. */
void totals_sort(Totals *totals);                                    /* Commonest first; add no more. */
void totals_append_table(Buffer *out, const Totals *totals);
void totals_free(Totals *totals);

#endif
