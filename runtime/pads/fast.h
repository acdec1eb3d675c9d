/* fast.h: what fast readers are made of, other than base values.
 *
 * A fast reader takes the bytes [at, end), after which 64 more are readable, and returns where its value
 * ends. It returns NULL where a careful reader that is speculating would fail, so a union may go on to its
 * next branch. Where it cannot tell, it also marks the handle as surprised, which voids the whole element.
 *
 * The description fixes the code, and the query fixes the plan that the code follows.
 */
#ifndef PADS_FAST_H
#define PADS_FAST_H

#include "pads/fast_scan.h"
#include "pads/handle.h"
#include "pads/type.h"

typedef enum Pstep_kind { P_STEP_FIELD, P_STEP_COMPUTED, P_STEP_LITERAL } Pstep_kind;

/* What padsc knows of one member of a type, or of the one thing that it wraps. After the last comes a step
 * with only `tests`, for the type's own. Lists of steps end with -1, and may be NULL. */
struct Pstep {
    Pstep_kind kind;
    const Ptype *type;
    Pint32 member;       /* Its index among the demand's members, or -1. */
    const Pint32 *reads; /* The steps whose values reading it needs. */
    const Pint32 *tests; /* Those that its test needs; NULL when it has none. */
    _Bool is_tentative;  /* It may fail, and whether it does decides what is read next. */
    _Bool holds_records;
    _Bool carries_year; /* It may read a date with no year, on which later ones depend. */
    Pliteral literal;   /* Only a constant string has text. */

    _Bool has_width; /* Damaged or not, it consumes `width` bytes if they are there, and does not panic. */
    _Bool is_infallible; /* And is then clean. */
    Puint32 width;

    /* Damaged or not, it cannot consume the first byte of the struct's next literal; or with a guard, not
     * before it has consumed the guard. Recovery then lands on that literal. */
    _Bool stops_at_literal;
    _Bool may_take_blanks; /* Unless `blanks` is ok. */
    _Bool is_cheap;        /* Reading it costs no more than finding the literal. */
    _Bool has_guard;
    Pbyte guard;
};

/* Finds `count` delimiters without meeting the guard, checks up to 8 bytes of text from the last one on,
 * and advances. With a count of 0 it starts where it is. */
typedef struct Phop {
    Puint64 text, text_mask;
    Puint32 count, advance;
    Pbyte delimiter, guard;
    _Bool has_guard;
} Phop;

/* A way past the steps of a struct from `first` up to `resume`. Without hops it only advances. */
typedef struct Pskip Pskip;
typedef const Pbyte *Phopper(const Pskip *skip, const Pbyte *at, const Pbyte *end);

struct Pskip {
    Phopper *hopper;
    Phop *hops;
    Puint32 hop_count, advance;
    Puint32 first, resume;
};

/* The mask of a fast reader: what to do with a value. */
typedef struct Pplan Pplan;

struct Pplan {
    _Bool is_read;                /* More than its size matters. */
    _Bool stores;                 /* Of a union: C code may look at it, so what is not read must be zero. */
    _Bool tests;                  /* Its tests decide something. */
    Puint32 leading;              /* Of an array: nothing matters after this many elements, or UINT32_MAX. */
    Puint32 capacity, index_mask; /* Of an array. Elements that are not stored all share one place. */
    Puint32 next_visit; /* The next step that is read or tested. The part after the last holds the first. */
    const Pskip *skip;  /* To take before this step of a struct. */
    const Pplan *parts; /* One per step. */
};

Phopper *P_best_hopper(void);

/* Returns the step to go on with: the skip's first if the input does not allow it. */
P_INLINE Puint32 P_take_skip(const Pskip *skip, const Pbyte **at, const Pbyte *end) {
    const Pbyte *next = skip->hopper                 ? skip->hopper(skip, *at, end)
                        : end - *at >= skip->advance ? *at + skip->advance
                                                     : NULL;
    if (P_UNLIKELY(!next))
        return skip->first;
    *at = next;
    return skip->resume;
}

P_INLINE const Pbyte *P_surprise(P_t *pads) {
    pads->fast.is_surprised = 1;
    return NULL;
}

/* Literals. */

P_INLINE const Pbyte *P_take_text(const Pbyte *at, const Pbyte *end, const char *text, size_t length) {
    return (size_t)(end - at) >= length && __builtin_memcmp(at, text, length) == 0 ? at + length : NULL;
}

/* For a window that ends where the buffer does. */
P_INLINE const Pbyte *P_take_buffered_text(P_t *pads, const Pbyte *at, const Pbyte *end, const char *text,
                                           size_t length) {
    return (size_t)(end - at) >= length ? P_take_text(at, end, text, length) : P_surprise(pads);
}

/* The slow way to read what has no quick one: any careful reader, between these two. */

void P_enter_slowly(P_t *pads, const Pbyte *at, const Pbyte *end);
const Pbyte *P_leave_slowly(P_t *pads, const Pbyte *at, _Bool is_clean);
const Pbyte *P_take_slowly(P_t *pads, const Pbyte *at, const Pbyte *end, Pliteral literal);

/* Elements. Each of these is false when the element is not one for a fast reader. */

P_INLINE _Bool P_begin_record(P_t *pads, const Pbyte *at, const Pbyte *end) {
    pads->fast.is_surprised = 0;
    pads->fast.is_buffered = 0;
    pads->fast.record_begin = at;
    return at != end;
}

P_INLINE _Bool P_begin_unframed(P_t *pads) {
    pads->fast = (Pfast_state){.is_buffered = 1};
    return pads->settings.records.discipline == P_RECORDS_NONE;
}

_Bool P_begin_lines(P_t *pads, const Pbyte *limit);

/* Within an element of several lines. */

const Pbyte *P_find_line_end(P_t *pads, const Pbyte *at);

P_INLINE const Pbyte *P_line_end(P_t *pads, const Pbyte *at) {
    return at >= pads->fast.line_seen && at <= pads->fast.line_end ? pads->fast.line_end
                                                                   : P_find_line_end(pads, at);
}

P_INLINE const Pbyte *P_next_line(P_t *pads, const Pbyte *end) {
    return end == pads->fast.limit ? P_surprise(pads) : end + 1 + (*end != pads->settings.records.terminator);
}

/* Arrays and recursive types. */

P_INLINE Puint32 P_room_for(const Pplan *plan, Pint64 count, Pint64 most) {
    const _Bool stores_all = plan->index_mask && plan->leading == UINT32_MAX;
    return stores_all && count > 0 && count <= most ? (Puint32)count : plan->capacity;
}

void *P_doubled(P_t *pads, const void *elements, size_t size);

/* Careful readers would soon find the nesting too deep, so they are left to decide. */
P_INLINE _Bool P_may_nest(P_t *pads) {
    if (pads->fast.depth >= P_MAX_DEPTH / 2)
        P_surprise(pads);
    return !pads->fast.is_surprised;
}

#endif
