/* commands.h: the commands, a file each. One that does not succeed leaves the cause in `invocation->err`. */
#ifndef CORRAL_COMMANDS_H
#define CORRAL_COMMANDS_H

#include "corral/invocation.h"

enum { MOST_OPTION_TABLES = 10 };

typedef struct Command {
    const char *name;
    const char *summary;
    const char *usage;    /* After "usage: PROGRAM NAME ". */
    const char *about;    /* Whole lines. */
    const char *examples; /* A line each, which the help starts with the program's name. */
    const Option *options[MOST_OPTION_TABLES]; /* Any other option is refused. */
    ExitStatus (*perform)(Invocation *invocation);
} Command;

extern const Command query_command;
extern const Command errors_command;
extern const Command profile_command;
extern const Command explain_command;
extern const Command schema_command;
extern const Command formats_command;
extern const Command infer_command;
extern const Command copybook_command;

#endif
