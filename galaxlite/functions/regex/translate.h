/* translate.h: checking an XQuery regular expression and rewriting it in PCRE2's syntax. */
#ifndef GALAXLITE_FUNCTIONS_REGEX_TRANSLATE_H
#define GALAXLITE_FUNCTIONS_REGEX_TRANSLATE_H

#include "base/buffer.h"
#include "base/error.h"

enum { REGEX_MAX_REPEAT = 65535 }; /* PCRE2's limit. */

typedef struct RegexOutline {
    bool dot_matches_all, is_multiline, ignores_case, ignores_space, is_quoted; /* The flags s, m, i, x, q. */
    bool is_plain;        /* The pattern matches its own text and nothing else. */
    bool has_huge_repeat; /* A count was lowered to REGEX_MAX_REPEAT, which only shorter texts cannot tell. */
    uint32_t group_count;
    uint32_t *parents; /* parents[n - 1] is the capturing group around group n, or 0. */
} RegexOutline;

/* The translation is for PCRE2_UTF and PCRE2_MATCH_UNSET_BACKREF. The outline lives in the arena. */
bool regex_translate(Bytes pattern, Bytes flags, Arena *arena, Buffer *translation, RegexOutline *outline,
                     Error *err);

/* Takes the digits of \12 or $12: the first, and then as many as keep the number within `most`. */
uint32_t take_group_number(Bytes *text, uint32_t most);

#endif
