/* corral.h: the command line of padx, and of every corral that padsc links. */
#ifndef CORRAL_CORRAL_H
#define CORRAL_CORRAL_H

#include "pads/format.h"

/* `formats` ends with NULL. With just one, no command needs -d. Returns the exit status. */
int corral_main(int argc, char **argv, const Pformat *const *formats);

#endif
