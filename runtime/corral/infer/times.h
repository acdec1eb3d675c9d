/* times.h: the one spelling, or the few, in which a column's times are written. */
#ifndef CORRAL_INFER_TIMES_H
#define CORRAL_INFER_TIMES_H

#include "corral/infer/term.h"

typedef enum TimePlace {
    TIME_FILLS_CELL,  /* Of a table, whose rows may be in any order. */
    TIME_FILLS_FIELD, /* Of a log, whose records are close in time. */
    TIME_STARTS_TEXT, /* Likewise. */
} TimePlace;

/* NULL unless nearly all values have a time there. When day and month cannot be told apart, the term
 * reads text and has a doubt. */
Term *learn_time(Learner *learner, Column values, TimePlace place);

/* Seconds or milliseconds since 1970, if nearly all values are likely to be that; otherwise NULL. */
Term *learn_epoch_time(Learner *learner, Column values);

#endif
