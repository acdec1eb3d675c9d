/* toolchain.h: runs the C compiler on a checked description, with no shell between.
 *
 * The compiler is $CC, or else cc, gcc or clang. Its options are read from files under lib/padx, which
 * the build writes. Each function works in `folder`, which must be private and have an absolute path.
 */
#ifndef PADSC_DRIVER_TOOLCHAIN_H
#define PADSC_DRIVER_TOOLCHAIN_H

#include "padsc/driver/compilation.h"

/* The compiler's path and the other words of $CC; empty when there is no compiler. */
Strings toolchain_compiler(Arena *arena);

const char *toolchain_options_file(Compilation *compilation);

bool toolchain_check_c(Compilation *compilation, const char *folder);
bool toolchain_link_shared(Compilation *compilation, const char *folder, const char *output);
bool toolchain_link_corral(Compilation *compilation, const char *folder, const char *output);

#endif
