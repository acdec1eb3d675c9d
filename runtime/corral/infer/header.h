/* header.h: whether a row of a table names its columns. */
#ifndef CORRAL_INFER_HEADER_H
#define CORRAL_INFER_HEADER_H

#include "corral/infer/term.h"

/* `names` are the row's cells without quotes, and `columns` the terms of those below it. */
bool is_header(Learner *learner, Column names, Terms columns);

bool text_is_rule(Bytes line); /* Such as underlines a header. */

#endif
