/* parse.h: from preprocessed tokens to declarations as they are written, which the checker completes. */
#ifndef PADSC_SYNTAX_PARSE_H
#define PADSC_SYNTAX_PARSE_H

#include "padsc/mistakes.h"
#include "padsc/syntax/token.h"
#include "padsc/table.h"

typedef struct Syntax {
    Declaration *declarations;
    size_t count;
    Table skipped_names; /* Text skipped after a mistake may have declared these. */
} Syntax;

Syntax parse(Tokens tokens, Arena *arena, Mistakes *mistakes);

bool is_pads_word(Bytes name);

#endif
