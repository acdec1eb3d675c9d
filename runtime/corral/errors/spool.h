/* spool.h: keeping what is read from a pipe in a temporary file, so that it can be read once more. */
#ifndef CORRAL_ERRORS_SPOOL_H
#define CORRAL_ERRORS_SPOOL_H

#include "padx/session.h"

typedef struct Spool Spool;

/* Gives the file a stream that keeps what passes. It lasts as long as the arena. NULL on failure. */
Spool *spool_insert(InputFile *file, const Psettings *settings, Arena *arena, Error *err);

/* The same bytes from their start, up to the last that has passed. Another thread may be reading on. */
Stream *spool_replay(Spool *spool);

#endif
