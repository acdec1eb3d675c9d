/* log_variables.h: what the directives of Apache's log formats and the variables of nginx's write. */
#ifndef CORRAL_INFER_LOG_VARIABLES_H
#define CORRAL_INFER_LOG_VARIABLES_H

#include "corral/infer/term.h"

/* No terms if it is unknown. A conditional one writes a dash for some statuses. */
Terms apache_directive(Learner *learner, Bytes letter, Bytes argument, bool is_conditional);

Terms nginx_variable(Learner *learner, Bytes name); /* Any unknown one is text. */

#endif
