/* progress.h: a line on standard error that shows how far a long run has read. It appears only on a
 * terminal, and only after a second. */
#ifndef CORRAL_PROGRESS_H
#define CORRAL_PROGRESS_H

#include "padx/session.h"

typedef struct Progress Progress;

/* Reports on `options->bytes_read` from a thread of its own. NULL when nobody would see it. */
Progress *progress_start(const SessionOptions *options);

void progress_stop(Progress *progress); /* Erases the line. It takes NULL too. */

#endif
