/* regex_code.h: constant regexes as C functions, for windows that end with their record.
 *
 * Each function takes (at, end) and returns NULL when there is no match. It is shared through the emitter,
 * and the result here is its name; or NULL when the runtime must match the regex.
 */
#ifndef PADSC_EMIT_REGEX_CODE_H
#define PADSC_EMIT_REGEX_CODE_H

#include "padsc/emit/regex_tree.h"

const char *regex_matcher(Emitter *emitter, const RegexNode *tree);  /* Where the longest match ends. */
const char *regex_searcher(Emitter *emitter, const RegexNode *tree); /* Where the first match begins. */

/* The statements of a matcher as re2c makes them; NULL if it cannot, or is not installed. */
const char *regex_automaton(Arena *arena, const RegexNode *tree);

#endif
