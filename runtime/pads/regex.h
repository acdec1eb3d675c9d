/* regex.h: the regexes of descriptions, matched on bytes with the longest match winning.
 *
 * A compiled regex is read-only and lives in its arena. Each thread matches with a scratch of its own.
 */
#ifndef PADS_REGEX_H
#define PADS_REGEX_H

#include "base/buffer.h"
#include "pads/handle.h"

/* `text` has its delimiters and flags. NULL when it is invalid. */
const Pregexp_t *regexp_compile(Arena *arena, const char *text, const Pcharclass *charclasses);

/* A zeroed one is ready for use. */
typedef struct RegexpScratch {
    void *match_data, *no_limits;
    Buffer workspace;
} RegexpScratch;

void regexp_scratch_free(RegexpScratch *scratch);

typedef struct Subject {
    Bytes bytes;
    bool starts_record, ends_record; /* Where ^ and $ match. */
    bool may_grow;                   /* More bytes may follow. */
} Subject;

typedef enum Verdict { VERDICT_NO, VERDICT_YES, VERDICT_NEEDS_MORE } Verdict;

Verdict regexp_match(const Pregexp_t *regex, RegexpScratch *scratch, Subject subject, size_t *length);

/* Finds where the first match begins. With VERDICT_NEEDS_MORE, none begins before `begin`. */
Verdict regexp_search(const Pregexp_t *regex, RegexpScratch *scratch, Subject subject, size_t *begin);

#endif
