/* padsc.h: the description compiler as a library.
 *
 * A description holds C, which runs in the process that loads it: trust it as you would a program.
 * Mistakes and failures are printed on standard error, all of them at once, before a call returns.
 */
#ifndef PADSC_PADSC_H
#define PADSC_PADSC_H

#include "base/buffer.h"
#include "base/program.h"
#include "pads/format.h"
#include "padsc/string_list.h"

typedef struct PadscInput {
    const char *program; /* Starts the messages that have no place. */
    const char *path;
    Bytes text; /* Unless its data is NULL, this is the description and `path` only names it. */
    Strings include_folders;
    Strings definitions; /* NAME or NAME=TEXT */
} PadscInput;

typedef enum PadscProduct {
    PADSC_LIBRARY, /* NAME.h, NAME.c, NAME.xsd, pads.xsd and NAME.xq */
    PADSC_CORRAL,  /* These, and the program NAME. */
    PADSC_LEAN     /* NAME.h and NAME.c, with no more than the Pformat needs. */
} PadscProduct;

/* Also has the C compiler look at the description's C, if there is a compiler. */
ExitStatus padsc_check(const PadscInput *input);

ExitStatus padsc_write(const PadscInput *input, PadscProduct product, const char *folder);

/* Appends NAME.xsd. With its pads.xsd written into it, it stands alone. */
ExitStatus padsc_append_xsd(const PadscInput *input, Buffer *out);

/* Compiles the description, or finds it in the user's cache, and loads it for the rest of the process.
 * The program must export all of libpads. */
ExitStatus padsc_load(const PadscInput *input, const Pformat **format);

#endif
