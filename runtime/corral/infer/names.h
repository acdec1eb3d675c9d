/* names.h: what fields are called. */
#ifndef CORRAL_INFER_NAMES_H
#define CORRAL_INFER_NAMES_H

#include "corral/infer/term.h"

/* Names the fields that have no name from what they hold and what stands around them. Then it makes every
 * name an identifier that its neighbours do not have. */
void name_fields(Learner *learner, Term *compound);

bool name_suggests_level(Bytes name);
bool name_suggests_time(Bytes name);
const char *time_noun(const Term *time); /* "date" or "time" */

bool text_is_level(Bytes text);  /* Of severity, as a word or its initial. */
bool text_is_method(Bytes text); /* Of HTTP. */

/* Whether most are levels. Initials count only if they have the company of a usual one. */
bool column_is_levels(Column values);

#endif
