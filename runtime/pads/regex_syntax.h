/* regex_syntax.h: rewriting a description's regex in the syntax of PCRE2. */
#ifndef PADS_REGEX_SYNTAX_H
#define PADS_REGEX_SYNTAX_H

#include "base/buffer.h"
#include "pads/handle.h"

typedef struct ByteSet {
    bool has[256];
} ByteSet;

typedef struct RegexpTranslation {
    Buffer pattern; /* The caller frees it. */
    bool wants_shortest;
    bool is_run; /* The whole regex is `set`, from `least` to `most` times. */
    ByteSet set;
    size_t least, most;
} RegexpTranslation;

bool regexp_translate(const char *text, const Pcharclass *charclasses, RegexpTranslation *translation);

#endif
