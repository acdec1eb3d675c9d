/* framing.h: how far the elements of a description's main array can be read apart from each other. */
#ifndef PADSC_EMIT_FRAMING_H
#define PADSC_EMIT_FRAMING_H

#include "padsc/emit/emitter.h"

typedef struct Framing {
    Pframing level;
    const char *reason; /* Why it is no higher; NULL at the top. */
} Framing;

Framing description_framing(const Description *description);

/* As in Pformat. */
bool array_needs_header(const Description *description);
bool source_has_trailer(const Description *description);

#endif
