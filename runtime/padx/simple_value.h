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

#endif
