/* time_spelling.h: the ways in which one text could be a date, a time of day or both. */
#ifndef CORRAL_INFER_TIME_SPELLING_H
#define CORRAL_INFER_TIME_SPELLING_H

#include "corral/infer/term.h"
#include "pads/types/time_format.h"

typedef struct Spelling {
    const char *format; /* NULL for ISO 8601. */
    char order;         /* Of a date in numbers: 'Y', 'm' or 'd', whichever comes first. Otherwise 0. */
    bool has_date, has_clock;
    size_t length; /* In the text that suggested it. */
} Spelling;

typedef struct Spellings {
    Spelling *items;
    size_t count;
} Spellings;

/* Adds those that the start of the text suggests, and that are not there yet. */
void spellings_suggest(Arena *arena, Bytes text, Spellings *spellings);

/* How much of the text's start is a whole time in this spelling, or BYTES_NOT_FOUND. */
size_t spelling_read(const Spelling *spelling, Bytes text, TimeParts *parts);

/* Matches the look of such a time. With `is_brief` it ends at the minutes. */
const char *spelling_regex(Arena *arena, const Spelling *spelling, bool is_brief);

#endif
