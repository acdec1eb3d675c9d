/* format.h: a compiled description, as a program that knows nothing of it sees it.
 *
 * A source is read in three steps, so that its main array never has to be held: `open` reads what
 * precedes the array, `next` reads one element, and `close` reads what follows. What a read allocates
 * comes from the arena that the handle was last given.
 */
#ifndef PADS_FORMAT_H
#define PADS_FORMAT_H

#include "pads/type.h"

typedef enum Pread_res_t {
    P_READ_OK_DATA,
    P_READ_OK_NO_DATA, /* The element was omitted or given back. */
    P_READ_ERR,        /* An element was stored, and it is damaged. */
    P_READ_ALREADY_DONE_ERR,
} Pread_res_t;

/* How far the main array's elements depend on what was read before them. Each level allows all that
 * the levels above it allow. */
typedef enum Pframing {
    P_FRAMING_WHOLE, /* No main array, or one that tests its own `elts`: `open` reads and holds everything. */
    P_FRAMING_STATEFUL, /* C code or Pendian carries state, so each element is read once, in order. */
    P_FRAMING_CHAINED,  /* `read` can parse an element again, but only `next` finds where each starts. */
    P_FRAMING_PLAIN, /* Elements follow each other up to EOF, so `read` and `read_fast` can replace `next`. */
    P_FRAMING_RECORDS, /* And each is exactly one record, so reading can start at any record. */
} Pframing;

/* A `#pragma pads` line. */
typedef struct Psetting {
    const char *name, *value;
} Psetting;

typedef struct Pformat {
    const char *name;
    const char *text;         /* The description. */
    const Psetting *settings; /* Ends with a NULL name. */
    _Bool mentions_carriage_return;
    _Bool mentions_places; /* Its C can see where it is in the input. */
    _Bool is_binary;       /* It uses a binary or mainframe base type. */
    _Bool has_records;     /* Some type is a Precord. */

    const Ptype *source;
    const Ptype *array;         /* The main array, or NULL. */
    const Pmember *array_field; /* The source's field that holds it; NULL when it is the source itself. */
    _Bool array_has_separator;
    _Bool array_needs_header; /* How its elements read depends on what precedes it. */
    _Bool source_has_trailer; /* Something is read after its last element. */
    _Bool carries_year;       /* Its elements may hold dates with no year, so each needs `last_yearless`. */
    Pframing framing;
    const char *framing_reason; /* Why the framing is not the next level, in words for `explain`. */

    /* These fill the source's rep and pd, in which the main array has counters but no elements. Call
     * `next` until it returns P_READ_ALREADY_DONE_ERR. */
    void (*open)(P_t *pads, const void *source_mask, void *source_pd, void *source_rep);
    Pread_res_t (*next)(P_t *pads, const void *source_mask, void *source_pd, void *source_rep, void *pd,
                        void *rep);
    void (*close)(P_t *pads, const void *source_mask, void *source_pd, void *source_rep);

    /* Reads one element at the cursor, with full recovery. It only looks at the source's rep. */
    Perror_t (*read)(P_t *pads, const void *source_rep, const void *mask, void *pd, void *rep);

    /* Reads the element that starts at `at`, under a mask from P_demand_mask, and writes no pd. It
     * returns NULL at the first surprise, and `read` then decides. Otherwise all that was demanded is
     * what `read` would store, and is clean. It ignores the handle's cursor, and needs 64 readable bytes
     * after `end`. Under P_FRAMING_RECORDS `end` is the record's end, without its mark. Under
     * P_FRAMING_PLAIN it is the end of the buffered input, an element that might look past it is a
     * surprise, and the result is the next element's start. NULL when the element has no fast reader. */
    const Pbyte *(*read_fast)(P_t *pads, const void *source_rep, const void *mask, void *rep, const Pbyte *at,
                              const Pbyte *end);
} Pformat;

/* What a query can see of a value. Parts with no demand are only stepped over, or not reached at all. */
typedef struct Pdemand {
    _Bool whole;   /* Everything at and below it. */
    _Bool value;   /* A base value; or the branch, presence or length of a compound. */
    _Bool checked; /* Whether it has a pd, for which all below it must be checked but not stored. */
    Puint32 leading_elements;             /* Of an array: no later element is seen. 0 means no such bound. */
    const struct Pdemand *const *members; /* By member index; NULL, or NULL entries, for no demand. */
} Pdemand;

/* Builds masks in the handle's current arena. Both are read-only afterwards, and threads may share them. */
const void *P_demand_mask(P_t *pads, const Ptype *type, const Pdemand *demand); /* For `read_fast`. */
const void *P_full_mask(P_t *pads, const Ptype *type);                          /* For the other readers. */

#endif
