/* floating.h: binary floating point as text, the same under every locale.
 *
 * Numbers are written with the fewest digits that read back exactly, as XQuery spells them: 0.1,
 * 1.0E6, INF, NaN.
 */
#ifndef BASE_FLOATING_H
#define BASE_FLOATING_H

#include "base/buffer.h"

void double_append(Buffer *out, double value);
void float_append(Buffer *out, float value);

#endif
