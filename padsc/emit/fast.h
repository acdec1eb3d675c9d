/* fast.h: the readers that assume clean input, write no pd, and do only what a query needs. */
#ifndef PADSC_EMIT_FAST_H
#define PADSC_EMIT_FAST_H

#include "padsc/emit/emitter.h"

typedef struct FastReaders {
    const char *functions;
    const char *entry; /* The body of Pformat.read_fast, or NULL when there is none. */
} FastReaders;

FastReaders emit_fast_readers(Emitter *emitter);

#endif
