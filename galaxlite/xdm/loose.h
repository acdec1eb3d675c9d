/* loose.h: untyped values that count as exact numbers where they spell one.
 *
 * The standard makes a double of an untyped value in arithmetic, and a string of it in a sort or beside
 * another untyped value. That misreads a column of a table, so a host may mark such values as loose. They
 * are xs:untypedAtomic in every other way, and nothing in a query makes one.
 */
#ifndef GALAXLITE_XDM_LOOSE_H
#define GALAXLITE_XDM_LOOSE_H

#include "galaxlite/xdm/item.h"

enum { LOOSE_SCALE = 1 };

static inline bool item_is_loose(const Item *item) {
    return item->type == TYPE_UNTYPED_ATOMIC && item->scale == LOOSE_SCALE;
}

/* The integer, decimal or finite double that the text spells, if it does. */
bool spelled_number(Bytes text, Item *number);

/* `number` if the item is loose and spells one, and otherwise the item. */
static inline const Item *loose_as_number(const Item *item, Item *number) {
    return item_is_loose(item) && spelled_number(item->text, number) ? number : item;
}

#endif
