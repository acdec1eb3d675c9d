/* pairs.h: lists of keys with their values. */
#ifndef CORRAL_INFER_PAIRS_H
#define CORRAL_INFER_PAIRS_H

#include "corral/infer/term.h"

/* None, unless nearly all values consist of pairs. Keys that come in one order are fields, and typed. */
Terms learn_pairs(Learner *learner, Column values);

#endif
