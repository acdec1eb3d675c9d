/* simple_value.h: the reps of base types and enums as atomic items. */
#ifndef PADX_SIMPLE_VALUE_H
#define PADX_SIMPLE_VALUE_H

#include "padx/view_type.h"

ItemType simple_item_type(const Ptype *type);

/* The item may point into the rep, into the input and into the arena. */
void simple_load(const ViewType *type, const void *rep, Arena *arena, Item *item);

static inline uint64_t load_unsigned(const void *rep, uint32_t size) {
    return size == 4   ? *(const uint32_t *)rep
           : size == 8 ? *(const uint64_t *)rep
           : size == 2 ? *(const uint16_t *)rep
                       : *(const uint8_t *)rep;
}

static inline int64_t load_signed(const void *rep, uint32_t size) {
    return size == 8   ? *(const int64_t *)rep
           : size == 4 ? *(const int32_t *)rep
           : size == 2 ? *(const int16_t *)rep
                       : (int64_t) * (const int8_t *)rep;
}

/* In halves, as it was just stored. A load of the whole would have to wait for both stores. */
static inline Int128 load_fresh_wide(const void *rep) {
    enum { LOW = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ };
    const volatile uint64_t *halves = rep;
    return (Int128)((Uint128)halves[!LOW] << 64 | halves[LOW]);
}

/* For a type whose items point to nothing. */
static inline void simple_load_plain(const ViewType *type, const char *rep, Item *item) {
    const Ptype *layout = type->layout;
    item->type = type->item_type;
    item->scale = 0;
    if (layout->value_kind == P_VALUE_UNSIGNED) {
        item->integer = load_unsigned(rep, layout->rep_size);
    } else if (layout->value_kind == P_VALUE_SIGNED) {
        item->integer = load_signed(rep, layout->rep_size);
    } else if (layout->value_kind == P_VALUE_DECIMAL) {
        item->integer = load_fresh_wide(rep + offsetof(Pdecimal, coefficient));
        item->scale = ((const Pdecimal *)rep)->scale;
    } else {
        simple_load(type, rep, NULL, item);
    }
}

/* The same, for reps that lie `stride` bytes apart. */
void simple_load_strided(const ViewType *type, const char *rep, size_t stride, Item *items, size_t count);

#endif
