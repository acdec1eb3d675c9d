/* trial.h: reading the first records of some bytes with a compiled description, to see how it does. */
#ifndef CORRAL_TRIAL_H
#define CORRAL_TRIAL_H

#include "base/arena.h"
#include "pads/format.h"

typedef struct Trial {
    const Pformat *format;
    P_t *pads;
    Arena arena;
    const void *mask;
} Trial;

typedef struct Outcome {
    uint32_t clean_count, damaged_count; /* Damage before the first record counts as one. */
    bool has_damaged_header;
    size_t first_clean_begin, first_clean_end;
    uint32_t most_values;   /* That any clean record has. */
    uint32_t misread_count; /* Clean records with a word such as WARN in a field that is not for a level. */
    size_t end;             /* Of the last record that was counted. */
} Outcome;

/* `settings` go over the description's own. False if they do not suit it; close the trial even then. */
bool trial_open(Trial *trial, const Pformat *format, const Psetting *settings);

/* Unless the bytes are the whole input, a record at their end that may be cut short is left out. */
Outcome trial_run(Trial *trial, Bytes bytes, bool is_whole, uint32_t most_records);

void trial_close(Trial *trial);

#endif
