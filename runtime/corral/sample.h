/* sample.h: a look at the input files before their format is known. */
#ifndef CORRAL_SAMPLE_H
#define CORRAL_SAMPLE_H

#include "corral/invocation.h"

/* It lives in the invocation's arena. */
typedef struct Sampler Sampler;

/* Opens the first file that is not empty. If that cannot be opened a second time, its `stream` is set to
 * one that gives again what was looked at. With `is_impatient`, a pipe that is slow to fill is waited for
 * only briefly after its first line. NULL on failure, which is left in the invocation. */
Sampler *sampler_open(Invocation *invocation, InputFile *files, uint32_t count, bool is_impatient);

const char *sampler_name(const Sampler *sampler);

typedef struct Sample {
    Bytes text; /* Valid until the sampler's next use. */
    bool is_whole;
} Sample;

/* The first bytes of that file, which may end within a record. */
Sample sample_head(Sampler *sampler, size_t size);

/* Its first lines, then runs of lines from across it and the later files: about a megabyte in all. */
Sample sample_across(Sampler *sampler);

#endif
