/* variants.h: records of several kinds in one file, as a union. */
#ifndef CORRAL_INFER_VARIANTS_H
#define CORRAL_INFER_VARIANTS_H

#include "corral/infer/term.h"

/* Groups the records by their first token. NULL unless the groups save clearly more than `saving`. */
Term *learn_variants(Learner *learner, Column records, double saving);

#endif
