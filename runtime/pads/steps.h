/* steps.h: the recovery rules of structs, unions, enums and the wrapping types.
 *
 * A generated careful reader is a list of these steps. Its `pd` and `rep` are the compound's, and an
 * `expected` text is a constant.
 */
#ifndef PADS_STEPS_H
#define PADS_STEPS_H

#include "pads/handle.h"
#include "pads/type.h"

/* How the parse descriptors of unions and of recursive types start. */
typedef struct Punion_pd {
    P_PD_HEADER;
    Puint32 tag;
    Puint32 furthest; /* With no tag: the branch that got furthest, if any got past the start. */
    Pbase_pd val;     /* Of that branch too, but what a rejected branch points to may be gone. */
} Punion_pd;

typedef struct Ppointer_pd {
    P_PD_HEADER;
    void *val;
} Ppointer_pd;

/* Tests. */

_Bool P_has_given_up(const P_t *pads, const void *pd); /* It is speculating, and has met an error. */
_Bool P_tests_clean(const void *pd, Pbase_m mask);     /* The mask asks for a test, and the read was clean. */
_Bool P_tests_whole(const P_t *pads, const void *pd, Pbase_m mask);           /* The same, clean or not. */
void P_fail_test(P_t *pads, void *pd, PerrCode_t code, const char *expected); /* Over the value so far. */
void P_swap_bytes(void *value, size_t size);
int P_peek(P_t *pads); /* The character at the cursor, or -1 at the end of the record. */

/* After a base type's read, these replace what it expected if its regex, or its time format, did not fit. */
void P_cite_regex(void *pd, const char *expected);
void P_cite_format(void *pd, const char *expected);

/* Structs. A field that is not due is left empty, and marked as skipped. */

_Bool P_field_is_due(P_t *pads, void *pd, const Ptype *type, void *field_pd, void *field);
void P_end_field(P_t *pads, void *pd, void *field_pd);
void P_struct_literal(P_t *pads, void *pd, Pliteral literal, const char *expected);

/* Computed members. P_computed_is_due empties the value. P_adopt replaces all that the value points to
 * by a copy, and gives it a clean pd; `type` is NULL for a plain C value. */

_Bool P_computed_is_due(P_t *pads, const void *pd, void *field_pd, size_t pd_size, void *field, size_t size);
void P_adopt(P_t *pads, const Ptype *type, void *pd, void *rep);
Pstring P_string_of(const char *text); /* NULL is empty. */

/* Literals that are only known while reading. */

Pliteral P_literal_of(Pstring text);
Pliteral P_regex_of(P_t *pads, Pstring text);

/* Alternates: P_end_alternative follows each member that reads. */

typedef struct Poverlay {
    Pmark start, furthest;
    _Bool has_place; /* Some member did not panic. */
} Poverlay;

void P_begin_alternates(P_t *pads, Poverlay *overlay, void *pd);
void P_end_alternative(P_t *pads, Poverlay *overlay, void *pd);
void P_end_alternates(P_t *pads, const Poverlay *overlay, void *pd);

/* Plain and longest unions. Each branch is `if (P_branch_is_due) { read; test; P_end_branch }`. */

typedef struct Pchoice {
    const Ptype *type;
    Punion_pd *pd;
    void *rep;
    _Bool is_longest;
    Pmark start;

    /* The longest branch so far. */
    Punion_pd *best_pd;
    void *best_rep;
    Pmark best_end;

    /* The error of the rejected branch that got furthest, and all its pd if it got past the start. */
    const char *expected;
    Pint64 expected_at;
    Puint32 wanted;
    Pfinding finding;
    Punion_pd *furthest_pd;
} Pchoice;

void P_begin_choice(P_t *pads, Pchoice *choice, const Ptype *type, _Bool is_longest, void *pd, void *rep);
_Bool P_branch_is_due(P_t *pads, Pchoice *choice);
void P_end_branch(P_t *pads, Pchoice *choice, Puint32 tag);

/* `expected` serves when no branch got past the start; with NULL the first branch speaks for all. */
void P_end_choice(P_t *pads, Pchoice *choice, const char *expected);

void P_read_literal(P_t *pads, Pbase_pd *pd, Pliteral literal, const char *expected);

/* Switched unions. */

void P_begin_switch(P_t *pads, const Ptype *type, void *pd, void *rep);
void P_end_arm(void *pd, void *rep, Puint32 tag);

/* Enums. Both return the member's value, or 0 after an error. */

Pint64 P_read_enum(P_t *pads, const Ptype *type, const Pliteral *spellings, Pbase_pd *pd,
                   const char *expected);
Pint64 P_find_enum(P_t *pads, const Ptype *type, Pint64 value, Pbase_pd *pd, const char *expected);

/* Recursive types. The body is allocated either way, and due unless the nesting is too deep. */

_Bool P_body_is_due(P_t *pads, const Ptype *body, void *pd, void *rep);
void P_end_body(P_t *pads, void *pd);

/* Ptry. */

Pmark P_begin_try(P_t *pads);
Perror_t P_end_try(P_t *pads, const Pmark *start, const void *pd);

/* Ptrans: completes whatever the transform left out of the logical pd. */
Perror_t P_end_transform(P_t *pads, const Ptype *logical, const void *physical_pd, void *pd, void *rep);

/* What the `elts` of an empty array point to, so that a test may look at `elts[0]`. */
void *P_no_elements(P_t *pads, size_t element_size);

#endif
