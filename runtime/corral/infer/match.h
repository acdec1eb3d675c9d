/* match.h: reading text by a term, as the compiled description would. Base values go to the runtime's own
 * readers, so what is learned here holds there. */
#ifndef CORRAL_INFER_MATCH_H
#define CORRAL_INFER_MATCH_H

#include "corral/infer/term.h"

/* How many bytes at the start of the text it reads cleanly, or BYTES_NOT_FOUND. */
size_t term_read(Learner *learner, const Term *term, Bytes text);

static inline bool term_fits(Learner *learner, const Term *term, Bytes text) {
    return term_read(learner, term, text) == text.length;
}

size_t term_count_fitting(Learner *learner, const Term *term, Column values);

/* The same, but 0 as soon as more than a handful do not fit. */
size_t term_fits_nearly_all(Learner *learner, const Term *term, Column values);

#endif
