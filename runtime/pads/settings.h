/* settings.h: ambient settings by name. What they point to lives in the arena. */
#ifndef PADS_SETTINGS_H
#define PADS_SETTINGS_H

#include "base/arena.h"
#include "base/error.h"
#include "pads/format.h"
#include "pads/handle.h"

Psettings settings_default(void);

/* The names are records, charset, byte-order, timezone, year and blanks. */
bool settings_set(Psettings *settings, Arena *arena, const char *name, const char *value, Error *err);

/* Applies what the description implies, then its pragmas. Call it before the command line's settings. */
bool settings_apply_format(Psettings *settings, Arena *arena, const Pformat *format, Error *err);

#endif
