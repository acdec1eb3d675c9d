#include "galaxlite/xdm/loose.h"

#include "base/floating.h"

#include <math.h>

bool spelled_number(Bytes text, Item *number) {
    text = bytes_trim(text);
    Decimal exact;
    double real;
    if (decimal_parse(text, &exact) == DECIMAL_PARSED) {
        *number = memchr(text.data, '.', text.length) ? item_decimal(exact) : item_integer(exact.coefficient);
        return true;
    }
    if (!double_parse(text, &real) || !isfinite(real))
        return false;
    *number = item_double(real);
    return true;
}
