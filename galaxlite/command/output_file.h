/* output_file.h: a file that a command writes, and that is replaced only if the command succeeds.
 *
 * The bytes go to a temporary file beside it, which a fatal signal removes. A device or a pipe is written
 * in place. Open and close on one thread.
 */
#ifndef GALAXLITE_COMMAND_OUTPUT_FILE_H
#define GALAXLITE_COMMAND_OUTPUT_FILE_H

#include "base/arena.h"
#include "base/error.h"

typedef struct OutputFile {
    int descriptor;
    const char *name;      /* For messages. */
    const char *temporary; /* NULL when it is written in place. */
    const char *target;    /* What the temporary file will replace, with links followed. */
    bool is_terminal;
} OutputFile;

/* A NULL path, or "-", is standard output. */
bool output_file_open(OutputFile *file, const char *path, Arena *arena, Error *err);

/* For a run that never ends, whose results must be seen as they come. */
bool output_file_open_in_place(OutputFile *file, const char *path, Error *err);

bool output_file_write(const OutputFile *file, Bytes bytes, Error *err);

/* Keeps what was written if the work `succeeded`, and did not read the file itself. If the work failed, it
 * returns false and leaves `err` alone. */
bool output_file_close(OutputFile *file, bool succeeded, Error *err);

bool output_file_is_regular(const char *path); /* Or would be, once made. */

/* For a refusal before any work. Fails if both paths lead to one regular file. "-" is standard input or
 * output. */
bool output_file_check_apart(const char *path, const char *input, Error *err);

#endif
