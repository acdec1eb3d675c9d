/* careful.h: the readers that recover from errors and fill parse descriptors.
 *
 * They are lists of the steps in pads/steps.h and pads/rounds.h.
 */
#ifndef PADSC_EMIT_CAREFUL_H
#define PADSC_EMIT_CAREFUL_H

#include "padsc/emit/expression.h"

/* The pieces of a struct's reader, from which the Pformat makes its own around the main array. */
const char *careful_members(Emitter *emitter, const Type *type, size_t begin, size_t end);
const char *careful_field_test(Arena *arena, const Member *field);
const char *careful_ending(Arena *arena, const Type *type); /* Pwhere, and the end of the record. */

/* Expressions for the three pointers that a reader takes. */
typedef struct Target {
    const char *mask, *pd, *rep;
} Target;

Target member_target(Arena *arena, const Member *member);
const char *careful_call(Arena *arena, const TypeUse *use, Target target);

/* P_walk__T, which takes a Pwalk after the rep; and the body of P_read__T, which calls it. */
const char *careful_walk(Emitter *emitter, const Type *array);
const char *careful_array_body(Emitter *emitter, const Type *array);

/* The statement that calls P_walk__T; `walk` initializes the Pwalk. */
const char *careful_walk_call(Arena *arena, const Type *array, Target target, const char *walk,
                              const char *arguments);

/* Initializers of a Pwalk for the array that is `source` or its field `field`. */
const char *careful_main_walk(const Type *source, const Member *field);

/* Those that P_read__T of an array uses, or NULL when it is no main array or a source struct says so. */
const char *careful_own_walk(const Description *description, const Type *array);

#endif
