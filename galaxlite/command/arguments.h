/* arguments.h: a command line, read against tables of options that also make the help. */
#ifndef GALAXLITE_COMMAND_ARGUMENTS_H
#define GALAXLITE_COMMAND_ARGUMENTS_H

#include "base/buffer.h"
#include "base/error.h"

/* A table of these ends with a zeroed one, and a list of tables with NULL. */
typedef struct Option {
    const char *name;  /* "-o" or "--strict" */
    const char *value; /* What the help calls it: "FILE". NULL when it takes none. */
    const char *help;  /* NULL hides the option. */
} Option;

typedef struct GivenOption {
    const char *name;
    const char *value; /* Empty when it takes none. */
} GivenOption;

typedef struct Arguments {
    GivenOption *options;
    uint32_t option_count;
    char *const *operands; /* It ends with NULL. */
} Arguments;

/* `words` is main's argv. Options may stand anywhere before `--`. Where tables share a name, they must
 * agree on whether it takes a value. */
bool arguments_read(Arguments *arguments, char *const *words, const Option *const *tables, Arena *arena,
                    Error *err);

/* The value given last, or NULL if the option was not given. */
const char *arguments_value(const Arguments *arguments, const char *name);

const Option *option_named(const Option *const *tables, Bytes name); /* Or NULL. */
void options_append_help(Buffer *out, const Option *const *tables);

#endif
