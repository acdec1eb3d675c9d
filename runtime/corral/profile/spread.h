/* spread.h: the range, the mean and the histogram of numbers or of times.
 *
 * The sum is exact, and the bins widen by steps that depend only on the range. So the result does not depend
 * on the order of the values, or on how they were shared out before a merge.
 */
#ifndef CORRAL_PROFILE_SPREAD_H
#define CORRAL_PROFILE_SPREAD_H

#include "galaxlite/xdm/item.h"

enum { MOST_BARS = 24 };

typedef struct Spread Spread;

/* `*spread` starts as NULL. Its values are all finite numbers, or all dates and times. */
void spread_add(Spread **spread, const Item *value, uint64_t count);
void spread_merge(Spread **into, const Spread *from); /* `from` may be NULL. */
void spread_free(Spread *spread);

typedef struct Bar {
    Item from, below;
    uint64_t count;
} Bar;

typedef struct Distribution {
    uint64_t count; /* With 0, the rest is not set. */
    Item least, greatest, mean;
    bool is_whole; /* All are integers. */
    bool
        is_logarithmic; /* Each bar is a power of ten, since even ones would leave nearly all in the first. */
    Bar bars[MOST_BARS];
    uint32_t bar_count;
} Distribution;

uint64_t spread_count(const Spread *spread); /* These two take NULL. */
Distribution spread_distribution(const Spread *spread);

#endif
