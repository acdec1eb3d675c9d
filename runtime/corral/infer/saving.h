/* saving.h: description length. Structure is worth having where it shortens the account of a record by more
 * than it lengthens the description. Both are estimated, in bits for each record. */
#ifndef CORRAL_INFER_SAVING_H
#define CORRAL_INFER_SAVING_H

#include "corral/infer/term.h"

enum {
    FIELD_COST = 4,
    SEPARATOR_SAVING = 8,
    STRAY_COST = 600, /* For a record that is left as an error. */
};

double term_saving(const Term *term);
double terms_saving(Terms terms);

bool terms_have_type(Terms terms); /* Whether any is more than text: a number, a time, a level or the like. */

/* Over the sample. It is not positive for a layout that is not worth having. */
double layout_saving(Learner *learner, const Layout *layout);

#endif
