/* program.h: what all our command-line programs have in common. */
#ifndef BASE_PROGRAM_H
#define BASE_PROGRAM_H

#include "base/version.h"

typedef enum ExitStatus {
    EXIT_DONE,
    EXIT_DAMAGED_DATA,
    EXIT_MISTAKE, /* In the call, the description or the query, found before reading. */
    EXIT_RUN_FAILED,
} ExitStatus;

#endif
