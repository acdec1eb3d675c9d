/* fields.h: the next field, or the next separator, of what is left of each record.
 *
 * Each looks at a histogram of the records' next tokens, and takes what nearly all of them have. The others
 * drop out as strays.
 */
#ifndef CORRAL_INFER_FIELDS_H
#define CORRAL_INFER_FIELDS_H

#include "corral/infer/term.h"

typedef struct Progress {
    Learner *learner;
    Terms terms;     /* So far. */
    Column rests;    /* Of the records that still fit. */
    Bytes separator; /* The latest, with any run of blanks as one. */
    bool is_padded;  /* Most records had several blanks in it. */
    unsigned depth;
} Progress;

void take_separator(Progress *progress);
bool take_field(
    Progress *progress); /* False, and nothing changes, when the records have no more in common. */

#endif
