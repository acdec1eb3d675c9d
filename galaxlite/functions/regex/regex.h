/* regex.h: XQuery's regular expressions, translated to PCRE2 and compiled to machine code.
 *
 * Each thread keeps the patterns that it has compiled. A Regex is lent until the thread's next call of
 * regex_get, and remembers its latest match.
 */
#ifndef GALAXLITE_FUNCTIONS_REGEX_REGEX_H
#define GALAXLITE_FUNCTIONS_REGEX_REGEX_H

#include "galaxlite/exec/run.h"
#include "galaxlite/functions/regex/translate.h"

typedef struct Regex Regex;

Regex *regex_get(Run *run, Bytes pattern, Bytes flags, Error *err);

const RegexOutline *regex_outline(const Regex *regex);
bool regex_matches_empty(const Regex *regex);

/* Finds the first match from the offset on. It fails rather than backtrack without end. */
Step regex_find(Regex *regex, Bytes text, size_t offset, Error *err);

/* Byte offsets. Both are BYTES_NOT_FOUND for a group that took no part in the match. */
typedef struct Capture {
    size_t begin, end;
} Capture;

Capture regex_capture(const Regex *regex, uint32_t group); /* Group 0 is the whole match. */

#endif
