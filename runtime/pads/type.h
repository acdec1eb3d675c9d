/* type.h: node reps, the constant tables that padsc emits to describe each type.
 *
 * A table says where a type's parts lie in its rep, parse descriptor and mask. The XML view, copying,
 * formatting and accumulators all walk these, so none of them needs generated code.
 */
#ifndef PADS_TYPE_H
#define PADS_TYPE_H

#include "pads/value.h"

typedef enum Pkind {
    P_KIND_BASE,
    P_KIND_ENUM,    /* The rep is a C enum. */
    P_KIND_STRUCT,  /* Alternates too. */
    P_KIND_UNION,   /* The rep starts with the tag: 0 for no branch, otherwise a member's `tag`. */
    P_KIND_OPTION,  /* A union whose one member is the value; any other tag means absent. */
    P_KIND_ARRAY,   /* A Parray_rep and a Parray_pd. The one member is the element, at offset 0 in `elts`. */
    P_KIND_ALIAS,   /* A typedef, Ptry or Ptrans: the rep and the pd are its one member's. */
    P_KIND_POINTER, /* A Precur: rep and mask point to the one member's, and so does the pd at `pd_offset`. */
} Pkind;

/* How a base type's rep is stored, and so what it is in the XML view. */
typedef enum Pvalue_kind {
    P_VALUE_SIGNED, /* An integer of `rep_size` bytes. */
    P_VALUE_UNSIGNED,
    P_VALUE_FLOAT, /* Of `rep_size` bytes. */
    P_VALUE_FIXED, /* A signed `num` and a `denom`, each half of `rep_size`. */
    P_VALUE_UNSIGNED_FIXED,
    P_VALUE_DECIMAL,      /* Pdecimal */
    P_VALUE_BOOLEAN,      /* One byte. */
    P_VALUE_CHAR,         /* Pchar */
    P_VALUE_STRING,       /* Pstring, in UTF-8 or with stray bytes that show as Windows-1252. */
    P_VALUE_BYTES,        /* Pstring, shown in hexadecimal. */
    P_VALUE_IP4,          /* Puint32, shown dotted. */
    P_VALUE_TIMESTAMP,    /* Seconds since 1970 in UTC, as a Puint32 or a Pint64. */
    P_VALUE_DATE,         /* The same, at midnight. */
    P_VALUE_TIME,         /* The same, within the first day. */
    P_VALUE_INSTANT,      /* Pinstant */
    P_VALUE_INSTANT_DATE, /* Pinstant, from a format with no clock. */
    P_VALUE_INSTANT_TIME, /* Pinstant, from a format with no date. */
} Pvalue_kind;

#define P_NO_OFFSET UINT32_MAX

typedef struct Ptype Ptype;
typedef struct Pstep Pstep;

/* A field, a branch, an element or an enum constant. */
typedef struct Pmember {
    const char *name;   /* As declared; for an enum constant, its spelling. */
    const char *doc;    /* Its documentation comment, or NULL. */
    const Ptype *type;  /* NULL for a literal branch or an enum constant. */
    Pint64 tag;         /* Of a branch; the value of an enum constant. */
    Puint32 rep_offset; /* P_NO_OFFSET when nothing is stored: it is omitted, or a literal. */
    Puint32 pd_offset, mask_offset;
} Pmember;

struct Ptype {
    const char *name;
    Pkind kind;
    Pvalue_kind value_kind; /* Of a base type. */
    _Bool is_record;
    _Bool is_transparent; /* A struct or union that the XML view shows as its one field or its branch. */
    _Bool is_untyped;     /* An alias of a string, which is xs:untypedAtomic there. */
    const Pmember *key;   /* The field that names a transparent struct within an array; or NULL. */
    Puint32 rep_size, pd_size, mask_size;
    Puint32 level_mask_offset; /* Of `compoundLevel`; 0 for a base type or an enum, whose mask is one word. */
    Puint32 member_count;
    const Pmember *members;
    Puint32 step_count;
    const Pstep *steps; /* For planning a fast read (fast.h); NULL when there is nothing to plan. */
};

#endif
