/* corral.h: the command line of padx, and of every corral that padsc links. */
#ifndef CORRAL_CORRAL_H
#define CORRAL_CORRAL_H

#include "pads/format.h"

typedef struct Exchange Exchange; /* galaxlite/cluster/exchange.h */

/* `formats` ends with NULL. With just one, no command needs -d. Returns the exit status. */
int corral_main(int argc, char **argv, const Pformat *const *formats);

/* As one of several processes with the same arguments, which share the work of `query`. */
int corral_main_among(int argc, char **argv, const Pformat *const *formats, Exchange *exchange);

#endif
