/* invocation.h: what the command line asked for. */
#ifndef CORRAL_INVOCATION_H
#define CORRAL_INVOCATION_H

#include "base/program.h"
#include "galaxlite/command/outputs.h"
#include "padx/session.h"

/* Options that commands share, beside those of galaxlite/command/options.h. */
extern const Option format_options[], setting_options[], scan_options[], plan_options[];

/* --source NAME=FORMAT:FILE */
typedef struct SourceOption {
    const char *variable, *format;
    InputFile file;
} SourceOption;

typedef struct Invocation {
    const char *program;
    const Pformat *const *formats;
    Exchange *exchange; /* With the other ranks, or NULL. */
    QueryOptions query; /* Its arena holds all of this. */
    Arguments arguments;
    char *const *operands; /* What is left of them; it ends with NULL. */

    const char *format_name; /* Of -d, or NULL. */
    Psetting *settings;      /* Ends with a NULL name. */
    uint32_t setting_count;
    SourceOption *sources;
    uint32_t source_count;
    Strategy strategy;
    size_t block_size;
    Shard shard;
    bool strict, follow;

    Error err; /* Why a command did not succeed. Its message stays empty if that has been printed already. */
} Invocation;

/* Fills in what the shared options say. */
bool invocation_take_options(Invocation *invocation);

/* The value of one of a command's own options: empty if it takes none, and NULL if it was not given. */
static inline const char *invocation_option(const Invocation *invocation, const char *name) {
    return arguments_value(&invocation->arguments, name);
}

/* The remaining operands, or else standard input. */
InputFile *invocation_files(Invocation *invocation, uint32_t *count);

/* For a command that has taken all the operands that it wants: refuses any that are left. */
bool invocation_has_no_more(Invocation *invocation, const char *command);

/* Refuses a path that is also an input. NULL is standard output. */
ExitStatus invocation_open_output(Invocation *invocation, const char *path, OutputFile *file);

/* Writes the text to standard output or the file of -O, and frees it. */
ExitStatus invocation_print(Invocation *invocation, Buffer *text);

typedef bool Producer(void *context, Sink *sink, Error *err);

/* Writes the items that `produce` sends to the sink, as -o and -O ask. `known` may be NULL. */
ExitStatus invocation_write(Invocation *invocation, const ResultForms *known, Producer *produce,
                            void *context);

#endif
