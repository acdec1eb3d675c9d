/* parts.h: the structure within a field whose extent is known. */
#ifndef CORRAL_INFER_PARTS_H
#define CORRAL_INFER_PARTS_H

#include "corral/infer/term.h"

/* Each gives terms that together read the whole of nearly all values: at the least, one that takes them as
 * text. */
Terms learn_parts(Learner *learner, Column values, unsigned depth);
Terms learn_bracketed(Learner *learner, Column insides, unsigned depth);
Terms learn_quoted(Learner *learner, Term *quoted); /* Its values are without their quotes. */

/* These give NULL unless the values are that: one typed value; typed values of a varying number. */
Term *learn_single(Learner *learner, Column values);
Term *learn_list(Learner *learner, Column values, char separator);

/* The request line of HTTP, within quotes. With `may_be_odd`, one that is not three words is kept whole. */
Term *request_line(Learner *learner, Column requests, bool may_be_odd);

#endif
