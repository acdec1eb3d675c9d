/* floating.h: binary floating point as text, the same under every locale.
 *
 * Numbers are written with the fewest digits that read back exactly, as XQuery spells them: 0.1,
 * 1.0E6, INF, NaN. Reading gives the nearest value, which is infinite for too large a number.
 */
#ifndef BASE_FLOATING_H
#define BASE_FLOATING_H

#include "base/integer.h"

void double_append(Buffer *out, double value);
void float_append(Buffer *out, float value);

/* These read all of the text: an optional sign, digits with at most one point, and an optional
 * exponent after e or E; or INF, +INF, -INF or NaN. */
bool double_parse(Bytes text, double *value);
bool float_parse(Bytes text, float *value);

/* A magnitude as digits * 10^exponent. */
typedef struct Scientific {
    Uint128 digits;
    int32_t exponent;
} Scientific;

/* These take a finite value and ignore its sign. */
Scientific double_shortest(double value);
Scientific float_shortest(float value);
Scientific double_expansion(double value, uint32_t digit_count); /* Rounded to at most 38 digits. */

double scientific_to_double(Scientific number);
float scientific_to_float(Scientific number);

#endif
