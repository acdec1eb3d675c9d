/* check.h: resolves and checks what the parser read, which makes it the model that emitters read. */
#ifndef PADSC_CHECK_CHECK_H
#define PADSC_CHECK_CHECK_H

#include "padsc/syntax/parse.h"

/* The description comes with its name, text and pragmas. It is whole only if there is no mistake. */
void check_description(Description *description, const Syntax *syntax, Arena *arena, Mistakes *mistakes);

#endif
