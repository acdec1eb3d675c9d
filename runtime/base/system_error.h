/* system_error.h: telling a failure of the machine from a wrong name. The first always ends a run with status
 * 3, and no query can catch it or take it for an absent file. */
#ifndef BASE_SYSTEM_ERROR_H
#define BASE_SYSTEM_ERROR_H

#include "base/error.h"

#include <errno.h>

static inline bool errno_blames_machine(void) {
    return errno == EIO || errno == ENOMEM || errno == EMFILE || errno == ENFILE || errno == ESTALE;
}

/* Fills the error from errno, and returns false. The code is left out if the machine is to blame. */
static inline bool fail_to_read_file(Error *err, const char *code, const char *path) {
    return fail(err, errno_blames_machine() ? NULL : code, NO_SPAN, "cannot read %s: %s", path,
                strerror(errno));
}

/* After a failed read, for a caller whose only way to fail would blame the user. It may end the process. */
void exit_if_machine_failed(const char *path);

#endif
