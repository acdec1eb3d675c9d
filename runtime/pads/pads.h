/* pads.h: all of libpads that generated code and the programs that call it use. */
#ifndef PADS_PADS_H
#define PADS_PADS_H

#include "pads/base_types.h"
#include "pads/classic.h"
#include "pads/format.h"
#include "pads/handle.h"
#include "pads/library.h"
#include "pads/routines.h"
#include "pads/writing.h"

#endif
