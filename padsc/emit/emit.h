/* emit.h: turns a checked description into C.
 *
 * The source includes the header as "NAME.h", and exports `const Pformat SYMBOL` when the description
 * has a source type. Both are plain C11: re2c, which some regexes need, has already been run.
 */
#ifndef PADSC_EMIT_EMIT_H
#define PADSC_EMIT_EMIT_H

#include "base/buffer.h"
#include "padsc/model.h"

typedef enum EmitMode {
    EMIT_LIBRARY, /* Every function of the C interface. */
    EMIT_CORRAL   /* Only what the Pformat needs. */
} EmitMode;

/* Appends to both buffers. Every checked description can be emitted. */
void emit_c(const Description *description, EmitMode mode, Arena *arena, Buffer *header, Buffer *source);

#endif
