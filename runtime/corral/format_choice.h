/* format_choice.h: from a FORMAT on the command line to a compiled description. */
#ifndef CORRAL_FORMAT_CHOICE_H
#define CORRAL_FORMAT_CHOICE_H

#include "corral/invocation.h"

/* A bundled name, or a path that ends in .p. Mistakes in a description are printed here. */
ExitStatus format_named(const Invocation *invocation, const char *name, const Pformat **format, Error *err);

/* That of -d, or a corral's only one. */
ExitStatus format_chosen(Invocation *invocation, const Pformat **format);

#endif
