/* tally.h: all that is gathered of one field's sound values.
 *
 * While each distinct value is counted, that is all the work, and the ranges and histograms are drawn from
 * the counts afterwards. Untyped text also counts as a number or a time where it reads as one.
 */
#ifndef CORRAL_PROFILE_TALLY_H
#define CORRAL_PROFILE_TALLY_H

#include "corral/profile/frequencies.h"
#include "corral/profile/spread.h"
#include "padx/view_type.h"

/* It starts zeroed. */
typedef struct Tally {
    Frequencies frequencies;
    uint64_t count;

    Spread *numbers, *times;
    Spread *lengths;     /* Of texts. Labels, such as an enum's, have none. */
    uint64_t text_count; /* Labels and booleans included. */
    uint64_t word_count; /* Those texts that read as no number or time. */
    bool has_codes;      /* Some that read as numbers have leading zeros. */
    Specimen first_text, last_text;
} Tally;

/* `ticket` is for the sample; see frequencies.h. `scratch` is left as it was. */
void tally_add_rep(Tally *tally, const ViewType *type, const void *rep, uint64_t ticket, Arena *scratch);
void tally_add_label(Tally *tally, Bytes label, uint64_t ticket);
void tally_add_number(Tally *tally, uint64_t number, uint64_t ticket);

void tally_merge(Tally *into, const Tally *from);

/* Completes the spreads and the texts. Nothing is added or merged afterwards. */
void tally_finish(Tally *tally);

/* The typed value that untyped text spells, or else the value itself. */
Item specimen_reading(const Specimen *specimen);

void tally_free(Tally *tally);

#endif
