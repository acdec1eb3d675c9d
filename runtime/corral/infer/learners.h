/* learners.h: the kinds of layout that are tried on a sample. Each gives false if the sample is not of its
 * kind, and otherwise fills a zeroed Layout. */
#ifndef CORRAL_INFER_LEARNERS_H
#define CORRAL_INFER_LEARNERS_H

#include "corral/infer/term.h"

enum { MOST_RECORDS = 40000 };

bool learn_delimited(Learner *learner, Bytes sample, Layout *layout);
bool learn_log(Learner *learner, Bytes sample, Layout *layout);
bool learn_fixed(Learner *learner, Bytes sample, Layout *layout);

#endif
