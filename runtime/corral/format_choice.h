/* format_choice.h: from a FORMAT on the command line, or from the data itself, to a compiled description. */
#ifndef CORRAL_FORMAT_CHOICE_H
#define CORRAL_FORMAT_CHOICE_H

#include "corral/infer/infer.h"
#include "corral/sample.h"

/* A bundled name, or a path that ends in .p. Mistakes in a description are printed here. */
ExitStatus format_named(const Invocation *invocation, const char *name, const Pformat **format, Error *err);

/* That of -d, or a corral's only one. Failing those, it is detected in the files or inferred from them, and
 * named on standard error; a file that can be read only once then gets a `stream`. */
ExitStatus format_chosen(Invocation *invocation, InputFile *files, uint32_t file_count,
                         const Pformat **format);

/* False, with the cause in the invocation, if the sample has no layout to be found. */
bool format_inferred(Invocation *invocation, Sampler *sampler, Inference *inference);

/* Says on standard error what was inferred, how much of the sample parses, and what is in doubt. */
void format_report_inference(const Invocation *invocation, const char *verb, const Inference *inference);

#endif
