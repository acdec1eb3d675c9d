/* layout.h: what can be told of a type's physical layout without any data. */
#ifndef PADSC_EMIT_LAYOUT_H
#define PADSC_EMIT_LAYOUT_H

#include "padsc/emit/emitter.h"

typedef bool UseTest(const TypeUse *use);

/* Whether `test` holds for the use or for any that reading it reads. */
bool use_reaches(const TypeUse *use, UseTest *test);

bool use_holds_records(const TypeUse *use);
bool use_carries_year(const TypeUse *use); /* It may read a date with no year, which affects the next. */
bool base_is(const TypeUse *use, const char *pattern); /* A shell pattern for the stem of a base type. */

/* No later member of the struct consumes input. */
bool is_last_read(const Type *type, const Member *member);

bool is_source_type(const Description *description, const Type *type);
const Type *source_struct(const Description *description); /* What holds its `array_field`. */

/* The last stored array field of a source struct, if it names its array type itself; otherwise NULL. */
const Member *main_array_field(const Description *description, const Type *type);

const char *pragma_value(const Description *description, const char *name); /* Or NULL. */
bool description_is_binary(const Description *description);
bool description_has_records(const Description *description);

#endif
