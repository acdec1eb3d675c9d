/* library.h: the parts of the generated C library that walk node reps instead of being generated.
 *
 * The handle owns the memory of each rep and pd that a program reads or copies into, and knows it by
 * the variable's address. It lasts until that variable is next filled or cleaned up, or P_close.
 */
#ifndef PADS_LIBRARY_H
#define PADS_LIBRARY_H

#include "pads/handle.h"
#include "pads/type.h"

#include <stdio.h>

/* Bracket every public reader, around all that it stores in `rep` and `pd`. Pairs may nest. */
void P_enter_read(P_t *pads, const Ptype *type, void *rep, void *pd);
Perror_t P_leave_read(P_t *pads, void *pd); /* Reports an error, and returns P_OK when `nerr` is 0. */

Perror_t P_rep_init(P_t *pads, const Ptype *type, void *rep);
Perror_t P_rep_cleanup(P_t *pads, const Ptype *type, void *rep);
Perror_t P_rep_copy(P_t *pads, const Ptype *type, void *to, const void *from);
Perror_t P_pd_init(P_t *pads, const Ptype *type, void *pd);
Perror_t P_pd_cleanup(P_t *pads, const Ptype *type, void *pd);
Perror_t P_pd_copy(P_t *pads, const Ptype *type, void *to, const void *from);

/* Sets every word. The masks of recursive types form cycles, and live in the handle's current arena. */
void P_mask_init(P_t *pads, const Ptype *type, void *mask, Pbase_m flags);

/* These add to the handle's output (writing.h). */
void P_write_xml(P_t *pads, const Ptype *type, const void *pd, const void *rep, const char *tag, int indent);
void P_write_delimited(P_t *pads, const Ptype *type, int *requested_out, const char *delimiters,
                       const void *mask, const void *pd, const void *rep);

/* Every T_acc is this. */
typedef struct Pacc {
    struct Ptally *tally;
    Puint64 max2track, max2rep; /* Distinct values tracked and shown; change them after init. */
} Pacc;

Perror_t P_acc_init(P_t *pads, const Ptype *type, Pacc *acc);
Perror_t P_acc_reset(P_t *pads, Pacc *acc);
Perror_t P_acc_cleanup(P_t *pads, Pacc *acc);
Perror_t P_acc_add(P_t *pads, Pacc *acc, const void *pd, const void *rep);
Perror_t P_acc_report(P_t *pads, FILE *io, const char *prefix, const char *what, int nesting,
                      const Pacc *acc);

#endif
