/* text_ends.h: choosing where each field of text ends, once it is known what follows. */
#ifndef CORRAL_INFER_TEXT_ENDS_H
#define CORRAL_INFER_TEXT_ENDS_H

#include "corral/infer/term.h"

/* Joins neighbouring literals, and gives each TERM_TEXT the cheapest reader that takes its values whole. */
void settle_text_ends(Learner *learner, Term *record);

#endif
