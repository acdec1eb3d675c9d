/* compilation.h: one description on its way from text to C.
 *
 * Call compilation_read and then compilation_check. A step that fails returns false, having added to
 * the mistakes; compilation_finish prints them and frees everything.
 */
#ifndef PADSC_DRIVER_COMPILATION_H
#define PADSC_DRIVER_COMPILATION_H

#include "padsc/emit/emit.h"
#include "padsc/padsc.h"
#include "padsc/syntax/preprocess.h"

typedef struct Compilation {
    const PadscInput *input;
    Arena arena;
    Mistakes mistakes;
    ExitStatus status;
    const char *prefix; /* The folder above the running program's, which holds include, lib and share. */
    Preprocessed preprocessed;
    Description description;
} Compilation;

bool compilation_read(Compilation *compilation, const PadscInput *input);
bool compilation_check(Compilation *compilation);
bool compilation_require_source(Compilation *compilation);
ExitStatus compilation_finish(Compilation *compilation);

/* For what is not the description's fault. Returns false. */
bool compilation_fail(Compilation *compilation, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* FOLDER/NAME and the ending. */
const char *compilation_path(Compilation *compilation, const char *folder, const char *ending);

bool compilation_write_file(Compilation *compilation, const char *path, Buffer *content); /* Frees content. */
bool compilation_write_c(Compilation *compilation, EmitMode mode, const char *folder);

/* A new private folder, which lasts until compilation_finish; NULL on failure. */
const char *compilation_work_folder(Compilation *compilation, const char *parent);

#endif
