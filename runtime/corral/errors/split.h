/* split.h: parting the input into the damaged records and all the rest, byte for byte.
 *
 * The scan reports only where the damage lies, and the bytes come from a second reading that trails it. An
 * input that cannot be opened again is kept in a temporary file as the scan reads it.
 */
#ifndef CORRAL_ERRORS_SPLIT_H
#define CORRAL_ERRORS_SPLIT_H

#include "corral/invocation.h"
#include "padx/node.h"

typedef struct Split Split;

/* Refuses --good and --bad where they cannot work, before anything is read. */
bool split_check_options(Invocation *invocation);

/* Call it before the session runs. `*split` stays NULL on failure, and without --good or --bad. */
ExitStatus split_open(Split **split, Invocation *invocation, Session *session);

bool split_take(Split *split, const ViewNode *damaged, Error *err); /* In the order of the input. */

/* Completes and keeps the files if the scan `succeeded`. If not, it returns false and leaves `err` alone. */
bool split_close(Split *split, bool succeeded, Error *err);

#endif
