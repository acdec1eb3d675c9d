/* invocation.h: what the command line asked for. */
#ifndef CORRAL_INVOCATION_H
#define CORRAL_INVOCATION_H

#include "base/program.h"
#include "galaxlite/command/options.h"
#include "padx/session.h"

/* --source NAME=FORMAT:FILE */
typedef struct SourceOption {
    const char *variable, *format;
    InputFile file;
} SourceOption;

typedef struct Invocation {
    const char *program;
    const Pformat *const *formats;
    QueryOptions query; /* Its arena holds all of this. */
    char *const *operands; /* What is left of them; it ends with NULL. */

    const char *format_name; /* Of -d, or NULL. */
    Psetting *settings;      /* Ends with a NULL name. */
    uint32_t setting_count;
    SourceOption *sources;
    uint32_t source_count;
    Strategy strategy;
    size_t block_size;
    bool strict, follow, wants_xsd, wants_help;

    Error err; /* Why a command did not succeed. Its message stays empty if that has been printed already. */
} Invocation;

/* `arguments` starts with the command's name. */
bool invocation_read(Invocation *invocation, int count, char **arguments);

/* Writes the text to standard output, and frees it. */
ExitStatus invocation_print(Invocation *invocation, Buffer *text);

#endif
