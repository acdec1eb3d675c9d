/* tokens.h: the extent of the words and the bracketed groups that lines of a log are made of. */
#ifndef CORRAL_INFER_TOKENS_H
#define CORRAL_INFER_TOKENS_H

#include "base/bytes.h"

char closer_of(char opener); /* 0 for a byte that opens nothing. */

/* The length of the group that starts the text, with those nested in it; or BYTES_NOT_FOUND. */
size_t group_length(Bytes text);

/* Up to white space or a bar. Blanks in a group that it opens and closes are part of it. */
size_t word_length(Bytes text);

size_t word_count(Bytes text);

/* The length of the name that starts the text, if `assigner` follows it; otherwise 0. */
size_t key_length(Bytes text, char assigner);

#endif
