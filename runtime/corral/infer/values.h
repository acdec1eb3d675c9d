/* values.h: the type of a column whose values have been cut out. */
#ifndef CORRAL_INFER_VALUES_H
#define CORRAL_INFER_VALUES_H

#include "corral/infer/term.h"

/* What the surroundings say about a column. */
typedef struct Clues {
    Bytes name;
    bool is_in_table;
    bool prefers_decimal_comma;
} Clues;

/* A number, a time or an address, with whatever stands for its absence. NULL when the values are text. */
Term *learn_value(Learner *learner, Column values, Clues clues);

/* An enum, if the values are a few words that will stay the only ones. Otherwise NULL, and then `text` gets
 * a remark if they are few so far. */
Term *learn_set(Learner *learner, Term *text);

/* Positive when only a decimal comma explains the value, and negative when only a point does. */
int decimal_comma_evidence(Learner *learner, Bytes value);

#endif
