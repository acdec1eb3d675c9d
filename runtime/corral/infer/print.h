/* print.h: a layout as the text of a description. All that came from the data is escaped here. */
#ifndef CORRAL_INFER_PRINT_H
#define CORRAL_INFER_PRINT_H

#include "corral/infer/term.h"

/* Its fields have been named. `origin` ends the opening comment. */
Bytes layout_print(Arena *arena, const Layout *layout, const char *origin);

#endif
