/* scan_count.h: whether a plan reads a dataset's records more than once. It may say so needlessly, which
 * costs only time, but never fails to. */
#ifndef PADX_SCAN_COUNT_H
#define PADX_SCAN_COUNT_H

#include "galaxlite/core/program.h"

/* The ways to one dataset's records. */
typedef struct ScanTargets {
    const ItemSource *records, *damaged;
    const ItemSource *documents; /* NULL when no path from them comes to the records. */
    uint32_t record_depth;       /* How many steps below a document the records are. */
} ScanTargets;

typedef struct SecondScan {
    const char *reason; /* NULL when one scan will do. */
    Span span;
} SecondScan;

SecondScan find_second_scan(const Program *program, const ScanTargets *targets);

#endif
