/* rounds.h: the recovery rules of arrays.
 *
 * One generated function per array serves every way of reading it:
 *
 *     P_begin_rounds
 *     while (P_next_round) {
 *         read the element; P_count_element
 *         then P_omit_element, P_end_at_element or P_keep_element
 *     }
 *     if (P_end_rounds) test the whole
 *
 * Between the calls of a read that goes an element at a time, all state is in the array's pd.
 */
#ifndef PADS_ROUNDS_H
#define PADS_ROUNDS_H

#include "pads/format.h"
#include "pads/handle.h"

/* An array's clauses, with their arguments evaluated. A literal with no text is absent. */
typedef struct Parray_rules {
    const Ptype *type;
    Pliteral separator, terminator;
    const char *expected_separator, *expected_terminator;
    Pint64 minimum, maximum;
    _Bool has_maximum;
    _Bool ends_without_separator, is_longest, has_ended;
    _Bool holds_records; /* Reading an element consumes an end of record. */
} Parray_rules;

typedef enum Pwalk_mode {
    P_WALK_ALL,  /* Reads and holds every element. */
    P_WALK_OPEN, /* Stops before the first element, with P_Partial set unless the array is over. */
    P_WALK_ONE,  /* One round into `element`; the last also closes the array. */
    P_WALK_AGAIN /* Reads `element` at the cursor, after a separator if `follows_another`; counts nothing. */
} Pwalk_mode;

/* The caller sets the first group and zeroes the rest. */
typedef struct Pwalk {
    Pwalk_mode mode;
    _Bool is_main;  /* It is the source's array, which passes over empty lines. */
    _Bool is_final; /* And nothing follows it, so an empty record does not end it. */
    _Bool follows_another;
    void *element_pd, *element;

    Pread_res_t result;
    const Parray_rules *rules;
    Pbase_m mask;
    Parray_pd *pd;
    Parray_rep *rep;
    _Bool is_idle; /* The array was over before this call. */
    _Bool is_over, has_run, is_terminated, has_separator, is_at_empty_line;
    Puint32 capacity;
    Pmark round_mark;
    Ppos_t round_start;  /* Before the separator. */
    Puint32 nerr_before; /* The array's, at the round's start. */
} Pwalk;

void P_begin_rounds(P_t *pads, Pwalk *walk, const Parray_rules *rules, Pbase_m mask, void *pd, void *rep);
_Bool P_next_round(P_t *pads, Pwalk *walk);

/* False when that already settles the round, so that no clause is to be tested. */
_Bool P_count_element(P_t *pads, Pwalk *walk);

void P_omit_element(Pwalk *walk);
void P_end_at_element(P_t *pads, Pwalk *walk, _Bool is_consumed);
_Bool P_keep_element(P_t *pads, Pwalk *walk); /* True when Plast is to be tested; it sets `is_over`. */

_Bool P_end_rounds(P_t *pads, Pwalk *walk); /* True when the array was closed, and Pwhere is due. */

#endif
