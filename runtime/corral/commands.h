/* commands.h: the commands, a file each. One that does not succeed leaves the cause in `invocation->err`. */
#ifndef CORRAL_COMMANDS_H
#define CORRAL_COMMANDS_H

#include "corral/invocation.h"

typedef struct Command {
    const char *name;
    const char *summary;
    const char *help; /* After "usage: PROGRAM NAME ". */
    ExitStatus (*perform)(Invocation *invocation);
} Command;

extern const Command query_command, explain_command, schema_command, formats_command;

#endif
