/* sort_key.h: `order by` keys as bytes that compare the way the values do. */
#ifndef GALAXLITE_EXEC_FLWOR_SORT_KEY_H
#define GALAXLITE_EXEC_FLWOR_SORT_KEY_H

#include "galaxlite/exec/run.h"

/* `value` is NULL for the empty sequence, and otherwise has an order family. Keys compare rightly within one
 * family, and none starts with another. */
void sort_key_append(Buffer *out, const Item *value, const OrderKey *key, Run *run);

#endif
