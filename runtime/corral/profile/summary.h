/* summary.h: a finished profile, as the text, the page and the rows all show it. */
#ifndef CORRAL_PROFILE_SUMMARY_H
#define CORRAL_PROFILE_SUMMARY_H

#include "corral/profile/field_tree.h"

enum { MOST_COMMONEST = 10 };

typedef struct FieldSummary {
    Bytes path;
    const char *type;
    uint64_t good, bad, absent;
    Bytes counted_at; /* The path that stands for this one in recursive data, or empty. */

    uint64_t value_count; /* With 0, the rest is not set. A union's values are its branches' names. */
    uint64_t distinct;
    bool is_exact; /* That count, and those of the commonest. */
    Specimen commonest[MOST_COMMONEST];
    uint32_t commonest_count; /* 0 when none stands out. */

    /* Of the kind of value that it has most: numbers, times or texts. */
    Specimen least, greatest; /* Zeroed when it has none of these. */
    bool has_range;           /* They are worth showing. */
    bool has_histogram;       /* One worth showing: among a few texts, the commonest say more. */
    uint64_t stray_count;     /* Values of another kind. */
    bool is_text;             /* Then the distribution is that of the lengths, or empty. */
    Distribution distribution;
} FieldSummary;

typedef struct Summary {
    uint64_t record_count, damaged_count;
    FieldSummary *fields;
    uint32_t field_count;
} Summary;

Summary summary_of(FieldTree *tree, Arena *arena); /* It finishes the tree, and borrows from it. */

Item summary_bar_end(const Distribution *distribution, uint32_t index); /* Among integers, the last in it. */

/* Words that the text and the page share. They are printable, and not escaped for markup. */
void summary_append_count(Buffer *out, uint64_t count);                /* 1,234 */
void summary_append_share(Buffer *out, uint64_t part, uint64_t whole); /* 12%, or <0.1% */
void summary_append_item(Buffer *out, const Item *value);
void summary_append_specimen(Buffer *out, const FieldSummary *field, const Specimen *specimen,
                             size_t most_bytes);
void summary_append_mean(Buffer *out, const Distribution *distribution);
void summary_append_bar(Buffer *out, const Distribution *distribution, const Bar *bar); /* 200 to 219 */
void summary_append_strays(Buffer *out, const FieldSummary *field); /* 3 values are not numbers */

#endif
