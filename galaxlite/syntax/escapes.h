/* escapes.h: the text that a literal or a run of XML characters stands for. */
#ifndef GALAXLITE_SYNTAX_ESCAPES_H
#define GALAXLITE_SYNTAX_ESCAPES_H

#include "base/arena.h"
#include "base/error.h"

/* Line ends always become line feeds. */
typedef enum Escapes {
    ESCAPES_NONE = 0,
    ESCAPE_REFERENCES = 1 << 0,
    ESCAPE_DOUBLED_QUOTES = 1 << 1,
    ESCAPE_DOUBLED_APOSTROPHES = 1 << 2,
    ESCAPE_DOUBLED_BRACES = 1 << 3,
    ESCAPE_CDATA = 1 << 4,
    ESCAPE_SPACE_IS_BLANK = 1 << 5,

    ESCAPES_OF_URI = ESCAPE_REFERENCES,
    ESCAPES_OF_QUOTES = ESCAPE_REFERENCES | ESCAPE_DOUBLED_QUOTES,
    ESCAPES_OF_APOSTROPHES = ESCAPE_REFERENCES | ESCAPE_DOUBLED_APOSTROPHES,
    ESCAPES_OF_QUOTED_VALUE = ESCAPES_OF_QUOTES | ESCAPE_DOUBLED_BRACES | ESCAPE_SPACE_IS_BLANK,
    ESCAPES_OF_APOSTROPHE_VALUE = ESCAPES_OF_APOSTROPHES | ESCAPE_DOUBLED_BRACES | ESCAPE_SPACE_IS_BLANK,
    ESCAPES_OF_CONTENT = ESCAPE_REFERENCES | ESCAPE_DOUBLED_BRACES | ESCAPE_CDATA,
} Escapes;

/* The lexer has already seen that what must be doubled or closed is so. */
bool escapes_decode(Span written, Escapes escapes, Arena *arena, Bytes *text, Error *err);

#endif
