/* exact_sum.h: sums that are rounded once, at the end, and so do not depend on the order of their terms.
 *
 * Each is 128 bits at a scale that follows the terms. What does not fit there goes into a much wider excess,
 * which is made in `storage` at first need. A sum starts zeroed.
 */
#ifndef GALAXLITE_EXEC_AGGREGATE_EXACT_SUM_H
#define GALAXLITE_EXEC_AGGREGATE_EXACT_SUM_H

#include "base/decimal.h"

typedef struct DecimalSum {
    Int128 coefficient;
    int32_t scale;
    struct DecimalExcess *excess;
} DecimalSum;

typedef struct BinarySum {
    Int128 coefficient;
    int32_t exponent; /* Counted from that of the least double. */
    struct BinaryExcess *excess;
} BinarySum;

void decimal_sum_add_rescaling(DecimalSum *sum, Decimal term, Arena *storage);

static inline void decimal_sum_add(DecimalSum *sum, Decimal term, Arena *storage) {
    Int128 total;
    if (term.scale == sum->scale && !__builtin_add_overflow(sum->coefficient, term.coefficient, &total))
        sum->coefficient = total;
    else
        decimal_sum_add_rescaling(sum, term, storage);
}

void binary_sum_add(BinarySum *sum, double term, Arena *storage); /* The term is finite. */

bool decimal_sum_value(const DecimalSum *sum, Decimal *value); /* False when it is too large. */
double binary_sum_value(const BinarySum *sum, double last_term);

/* As in an Accumulator. */
void decimal_sum_save(const DecimalSum *sum, Buffer *out);
void binary_sum_save(const BinarySum *sum, Buffer *out);
void decimal_sum_absorb(DecimalSum *sum, const char **cursor, Arena *storage);
void binary_sum_absorb(BinarySum *sum, const char **cursor, Arena *storage);

#endif
