/* probe.h: a test program that drives any Pformat, with no query engine in between. */
#ifndef TESTS_READERS_PROBE_H
#define TESTS_READERS_PROBE_H

#include "base/buffer.h"
#include "pads/format.h"
#include "pads/handle.h"

/* A source that is being read. */
typedef struct Probe {
    const Pformat *format;
    P_t *pads;
    Arena *arena;
    Bytes input;
    const void *mask;
    char *pd, *rep;
} Probe;

/* A value and its pd, which may be NULL. */
typedef struct Parsed {
    const Ptype *type;
    char *pd, *rep;
} Parsed;

void probe_open(Probe *probe);
Pread_res_t probe_next(Probe *probe, Parsed *element); /* Into new memory. */

Parsed parsed_unwrapped(Parsed value); /* Through aliases and pointers; its rep is NULL if one is. */
Parsed parsed_member(Parsed value, uint32_t index);
Parsed parsed_element(Parsed array, size_t index);
uint32_t parsed_branch(Parsed value); /* The member that was chosen, or `member_count`. */

/* Holds the fast reader against the careful one under `rounds` random demands, and prints how many elements
 * it took and how many were clean. False after printing a disagreement. */
bool probe_agree(Probe *probe, uint32_t seed, uint32_t rounds);

#endif
