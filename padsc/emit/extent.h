/* extent.h: how much input a member can consume, even when it is damaged and recovers. */
#ifndef PADSC_EMIT_EXTENT_H
#define PADSC_EMIT_EXTENT_H

#include "padsc/emit/leaves.h"

typedef struct Width {
    int64_t bytes; /* What it always consumes if they are there, without a panic; or NO_WIDTH. */
    bool is_infallible;
} Width;

bool array_is_only_counted(const Type *array); /* Nothing but its maximum and the end of the input ends it. */

Width use_width(const TypeUse *use);
Width member_width(const Type *type, const Member *member);

/* How many bytes a Ptry field looks at, if it cannot fail when they are there; or NO_WIDTH. A struct that
 * covers those bytes can have a width. */
int64_t member_view_reach(const Member *member);

/* A Pbits field of a struct, in a run of constant ones that fills whole bytes: how many bits of its first
 * byte come before it. For any other member, -1. */
int member_bit_offset(const Type *type, const Member *member);

/* Whether recovery from the field lands on the next literal of its struct, which is `delimiter`. */
typedef struct Landing {
    bool is_certain;
    bool may_take_blanks;
    int guard;
} Landing;

Landing field_landing(const Emitter *emitter, const Member *field, uint8_t delimiter);

#endif
