/* generated.h: the one header that generated code includes. */
#ifndef PADS_GENERATED_H
#define PADS_GENERATED_H

/* What a description may use without saying so. */
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "pads/fast.h"
#include "pads/fast_binary.h"
#include "pads/fast_time.h"
#include "pads/in_memory.h"
#include "pads/pads.h"
#include "pads/rounds.h"
#include "pads/steps.h"

/* Careful readers are calls into the runtime, so optimising them only costs time. */
#ifdef __clang__
#define P_COLD __attribute__((cold, noinline, optnone))
#else
#define P_COLD __attribute__((cold, optimize("O0")))
#endif
#define P_CAREFUL static __attribute__((unused)) P_COLD
#define P_SLOW static __attribute__((unused, noinline))
#define P_FAST static inline __attribute__((unused))
#define P_LEAF P_INLINE __attribute__((unused))

#define P_BASE_TABLE(type_name, Rep, kind_of_value) \
    { \
        .name = (type_name), .kind = P_KIND_BASE, .value_kind = (kind_of_value), .rep_size = sizeof(Rep), \
        .pd_size = sizeof(Pbase_pd), .mask_size = sizeof(Pbase_m) \
    }

/* For a Pcharclass predicate, which may take a pointer to an integer of any width. */
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define P_POINTER_TO_BYTE(byte) ((void *)&(Pint64){byte})
#else
#define P_POINTER_TO_BYTE(byte) ((void *)&(Pchar){byte})
#endif

/* Descriptions convert and compare as loosely as C allows, and few types use all that they are given. */
#ifdef P_GENERATED_SOURCE
#pragma GCC diagnostic ignored "-Wconversion"
#pragma GCC diagnostic ignored "-Wsign-conversion"
#pragma GCC diagnostic ignored "-Wsign-compare"
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#pragma GCC diagnostic ignored "-Woverlength-strings"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wunused-variable"
#pragma GCC diagnostic ignored "-Wunused-const-variable"
#pragma GCC diagnostic ignored "-Wunused-label"
#pragma GCC diagnostic ignored "-Wunused-but-set-variable"
#ifdef __clang__
#pragma GCC diagnostic ignored "-Wparentheses-equality"
#pragma GCC diagnostic ignored "-Wtautological-constant-out-of-range-compare"
#pragma GCC diagnostic ignored "-Wunneeded-internal-declaration"
#endif
#endif

#endif
