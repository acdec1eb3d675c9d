/* in_memory.h: the steps of the generated C library that work on values already in memory, or that lend
 * a program one element of an array at a time. */
#ifndef PADS_IN_MEMORY_H
#define PADS_IN_MEMORY_H

#include "pads/rounds.h"

/* The spelling of an enum's value or the name of a union's branch; "*unknown*" when there is none. */
const char *P_member_name(const Ptype *type, Pint64 tag);

/* Verifying. P_begin_verify gives the value a clean pd, whose memory P_pd_cleanup frees. */

void P_begin_verify(P_t *pads, const Ptype *type, void *pd, void *rep);
void P_fail_verify(void *pd, PerrCode_t code, const char *expected);
void P_end_verified_element(void *array_pd, const void *element_pd, Puint32 index);

/* These bracket a round that reads into a program's own element. */

void P_enter_element(P_t *pads, const Ptype *array, void *element_pd, void *element);
Pread_res_t P_leave_element(P_t *pads, const Pwalk *walk);

/* For an array that was read whole: each P_hand_out copies the next element, and counts it in `numRead`. */

Perror_t P_begin_handing_out(void *pd);
Pread_res_t P_hand_out(P_t *pads, const Ptype *array, void *pd, const void *rep, void *element_pd,
                       void *element);

#endif
