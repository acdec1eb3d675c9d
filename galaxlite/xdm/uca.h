/* uca.h: an approximation of the Unicode Collation Algorithm's root order, derived from character
 * properties in place of its table.
 *
 * White space sorts before punctuation, symbols, currency signs, digits and letters, and letters by
 * the code point of their lower-case base. Accents are the second level, case and compatibility forms
 * the third. No language is tailored.
 */
#ifndef GALAXLITE_XDM_UCA_H
#define GALAXLITE_XDM_UCA_H

#include "galaxlite/xdm/collation.h"

typedef struct UcaOptions {
    uint32_t strength;      /* From 1 to 5. */
    uint32_t last_variable; /* The last group of characters that `alternate` applies to. */
    uint32_t alternate;
    uint32_t backwards, case_level, upper_first, numeric; /* 0 or 1. */
} UcaOptions;

/* Reads "keyword=value;...". False when one is beyond us and fallback=no is among them. */
bool uca_parse_options(Bytes parameters, UcaOptions *options);

void uca_append_key(Buffer *key, const UcaOptions *options, Bytes text);
bool uca_search(const UcaOptions *options, Bytes text, Bytes part, Anchor anchor, Arena *arena, Bytes *match);

#endif
