/* sequence.h: the fields that the values of a column have in common, from left to right. */
#ifndef CORRAL_INFER_SEQUENCE_H
#define CORRAL_INFER_SEQUENCE_H

#include "corral/infer/term.h"

typedef struct Sequence {
    Terms terms;
    bool is_complete; /* They read the values to their end. Otherwise the last term takes the rest as text. */
    double saving;
} Sequence;

/* `depth` is 0 for whole records, and grows with each bracket or optional tail around the values. */
Sequence learn_sequence(Learner *learner, Column values, unsigned depth);

#endif
