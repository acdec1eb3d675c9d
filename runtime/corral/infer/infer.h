/* infer.h: from a sample of some text to a description of it. See README.md for the method.
 *
 * Nothing here reads a file or needs a compiler, and the same sample always gives the same description.
 */
#ifndef CORRAL_INFER_INFER_H
#define CORRAL_INFER_INFER_H

#include "base/arena.h"
#include "base/error.h"

/* All of it is in the caller's arena. */
typedef struct Inference {
    Bytes description;
    const char *summary; /* What kind of data it is, such as "3 comma-separated columns under a header". */
    bool is_delimited;
    size_t field_count;
    size_t record_count, clean_count; /* Of the sample. */
    const char **doubts;              /* What the sample could not settle, in sentences for the user. */
    size_t doubt_count;
} Inference;

/* The sample is the input's first lines and then any later ones; `is_whole` says that none is missing.
 * False when it is empty, binary or shapeless, with a message that follows the input's name. */
bool infer_description(Bytes sample, bool is_whole, Arena *arena, Inference *inference, Error *err);

bool sample_is_binary(Bytes sample);

/* Translates an Apache LogFormat or an nginx log_format, given bare or as its whole directive. */
bool log_format_translate(Bytes format, Arena *arena, Bytes *description, Error *err);

#endif
