/* preprocess.h: the C preprocessor, as descriptions need it.
 *
 * It works on tokens, so that each keeps its place in the file where it was written. An included file
 * that is found is read in; a C header that is not found is left for the C compiler.
 */
#ifndef PADSC_SYNTAX_PREPROCESS_H
#define PADSC_SYNTAX_PREPROCESS_H

#include "padsc/mistakes.h"
#include "padsc/string_list.h"
#include "padsc/syntax/token.h"

typedef struct Preprocessed {
    Tokens tokens;
    const SourceText **files; /* All that was read, the definitions included. */
    size_t file_count;
    Pragma *pragmas;
    size_t pragma_count;
} Preprocessed;

/* A definition is NAME or NAME=TEXT. The source's text must be followed by a NUL. */
Preprocessed preprocess(const SourceText *source, Strings include_folders, Strings definitions, Arena *arena,
                        Mistakes *mistakes);

/* NULL, with errno set, when it cannot be read or is too large to be a description. */
const SourceText *source_text_read(const char *path, Arena *arena);

#endif
