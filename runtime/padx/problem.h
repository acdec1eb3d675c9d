/* problem.h: the errors of a damaged record, each with its field, its place and its words.
 *
 * Errors that only follow from an earlier one are left out. Where no branch of a union fits, the error is
 * that of the branch that got furthest, so the record must be as it was read, and not decoded from a store.
 */
#ifndef PADX_PROBLEM_H
#define PADX_PROBLEM_H

#include "pads/handle.h"
#include "padx/node.h"

typedef struct Problem {
    Bytes path;  /* From the record down, as in a query; empty for the record itself. */
    Bytes field; /* The same with no positions, and with recursion folded, so that there are only so many. */
    PerrCode_t code;
    Bytes complaint; /* `expected a number` */
    Bytes found;     /* `"v?"`, or `the end of the line`; it may be empty. */
    Bytes cause;     /* The complaint, without what varies from record to record. */

    /* Within a union that no branch fits: the innermost one's best branch, and how much of `path` leads to
     * it. */
    const char *furthest_branch;
    size_t union_path_length;

    int64_t unread; /* Bytes from here to the end of the input that the description did not reach. */
    uint32_t record_size, record_missing; /* Of a record that the end of the input cut short; or 0. */

    int64_t line, column; /* From 1. In binary data: the record, and the byte within it. */
    int64_t offset, length;

    /* The line around it, or in binary data the record, as far as that is at hand. */
    Bytes context;
    int64_t context_offset;
    bool starts_line;
} Problem;

/* The problem lasts only until the call returns. False ends the walk. */
typedef bool ProblemVisitor(void *context, const Problem *problem);

/* For an item of $padx:damaged, in the order of the input. False if the visitor ended it. */
bool problems_visit(const ViewNode *node, ProblemVisitor *visit, void *context);

bool damaged_is_record(const ViewNode *node); /* Rather than damage around the records. */

typedef struct Extent {
    int64_t begin, end;
} Extent;

Extent damaged_extent(const ViewNode *node); /* The bytes that such an item stands for, with record marks. */

/* Whether the bytes are better shown in hexadecimal. */
static inline bool settings_are_opaque(const Psettings *settings) {
    return settings->is_binary || settings->is_ebcdic;
}

#endif
