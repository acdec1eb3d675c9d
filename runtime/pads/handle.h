/* handle.h: the state of one parse, and the steps that careful readers are made of.
 *
 * The window is the input from the cursor to the end of the record, or of the input when no record
 * ends. Every step pulls as much input as it needs, so no result depends on buffering. Places in the
 * input are offsets. A handle belongs to one thread at a time.
 */
#ifndef PADS_HANDLE_H
#define PADS_HANDLE_H

#include "pads/value.h"

typedef struct Pzone Pzone;
typedef struct Pregexp_t Pregexp_t;
typedef struct Pcodepage Pcodepage;
typedef struct Pheadings Pheadings;

typedef enum Pdiscipline {
    P_RECORDS_LINES,      /* At \n or \r\n. */
    P_RECORDS_TERMINATED, /* At one byte. */
    P_RECORDS_QUOTED,
    P_RECORDS_START,
    P_RECORDS_PARAGRAPHS,
    P_RECORDS_HEADED,
    P_RECORDS_FIXED,
    P_RECORDS_PREFIXED,
    P_RECORDS_RDW,
    P_RECORDS_RDW_BLOCKED,
    P_RECORDS_NONE,
} Pdiscipline;

typedef struct Precords {
    Pdiscipline discipline;
    Pbyte terminator;
    _Bool keeps_carriage_return;
    _Bool prefix_is_big_endian;
    Puint32 leader, data, trailer; /* Sizes in bytes. A length word starts the leader. */
    Puint32 prefix_width;
    Pint32 prefix_adjust; /* Added to the length word to give the size of the data. */
    const char *comment;  /* What starts a comment that runs to the record's end, or NULL. */
    const Pregexp_t *start;
    Pheadings *headings; /* Of P_RECORDS_HEADED; it has a lock of its own. */
} Precords;

/* The words of a line that names the columns of the records after it. */
typedef struct Pheading {
    Puint32 length;
    const Pstring *elts;
} Pheading;

/* Built by settings.h. What it points to is read-only, so threads may share it. */
typedef struct Psettings {
    Precords records;
    const Pcodepage *codepage; /* Of a one-byte character set; NULL when text is taken as it is. */
    const char *wide_charset;  /* One that the stream converts to UTF-8, or NULL. */
    _Bool is_ebcdic;           /* Then a byte must go through `codepage` to be compared with ASCII. */
    _Bool is_big_endian;
    _Bool blanks_ok;
    _Bool is_binary;
    const Pzone *zone; /* NULL for UTC. */
    Pint32 year;       /* Of the first date that states none; 0 to go by the file's age. */
} Psettings;

/* A place in the input. Restoring it undoes all reading since, across records too. */
typedef struct Pmark {
    Pint64 offset;
    /* The current record: its data, and its frame, which adds the record marks. Until `is_framed` it has
     * not been looked at, and starts at `offset`. */
    Pint64 frame_begin, data_begin, data_end, frame_end;
    Pint64 line, line_begin, counted; /* The line that holds the offset `counted`. */
    Pint64 last_yearless;             /* The latest date that stated no year, in local seconds; or 0. */
    Pint64 bits_offset;               /* Where Pbits stopped, with `spare_bits` of the byte before unread. */
    const Pheading *heading;          /* The latest, or NULL. */
    Puint32 block_left_before, block_left; /* Bytes of an RDW block before and after this frame. */
    Puint32 missing;                       /* Bytes that a record cut short lacks. */
    Pbyte spare_bits, spare_byte;
    _Bool is_framed;
    _Bool has_end;  /* A sound end of record follows the data. */
    _Bool is_final; /* The framing is lost after this record, so the input ends. */
} Pmark;

/* A Pcharclass. */
typedef struct Pcharclass {
    const char *name;
    int (*contains)(int byte);
} Pcharclass;

/* The first members of base/arena.h's Arena. */
typedef struct __attribute__((may_alias)) Parena {
    char *base;
    size_t used, capacity;
} Parena;

/* What a fast reader knows of the element that it is reading; see fast.h. */
typedef struct Pfast_state {
    _Bool is_surprised;
    _Bool is_buffered; /* More input may follow the window. */
    Puint32 depth;
    const Pbyte *record_begin; /* When the element is one record. */
    const Pbyte *limit, *line_seen,
        *line_end; /* When it spans lines: the buffer's end, and the last search. */
} Pfast_state;

struct P_s {
    Parena *arena;
    Pmark place; /* The cursor is `place.offset`. */
    Psettings settings;
    Puint32 speculation;           /* Above 0, the first error ends each enclosing read. */
    Puint32 depth;                 /* Of recursive types; see P_MAX_DEPTH. */
    const Pcharclass *charclasses; /* Ends with a NULL name; may be NULL. Generated entry points set it. */
    Pfast_state fast;
};

enum { P_MAX_DEPTH = 2000 };

/* Memory, 8-byte aligned and not zeroed, that lasts as long as the value being read. */

void *P_alloc_in_new_chunk(P_t *pads, size_t size);

static inline void *P_alloc(P_t *pads, size_t size) {
    Parena *arena = pads->arena;
    if (size >= arena->capacity - arena->used)
        return P_alloc_in_new_chunk(pads, size);
    void *block = arena->base + arena->used;
    arena->used += (size + 7) & ~(size_t)7;
    return block;
}

/* The cursor. */

static inline Pint64 P_offset(const P_t *pads) { return pads->place.offset; }
static inline Pmark P_mark(const P_t *pads) { return pads->place; }
static inline void P_restore(P_t *pads, const Pmark *mark) { pads->place = *mark; }
_Bool P_has_moved(const P_t *pads, const Pmark *mark); /* By so much as a bit. */

/* To an offset in the window that a match or scan has given. */
static inline void P_move_to(P_t *pads, Pint64 offset) { pads->place.offset = offset; }

Ppos_t P_position(P_t *pads);
_Bool P_at_eof(P_t *pads); /* False at the end of the last record, until that end is consumed. */
_Bool P_at_eor(P_t *pads);

/* Whether the cursor is in an empty record that, under `records lines`, a main array may pass over. */
_Bool P_at_empty_line(P_t *pads);

/* Under `records headed`, the heading of the current record. It has no words where there is none. */
static inline Pheading P_heading(const P_t *pads) {
    return pads->place.heading ? *pads->place.heading : (Pheading){0};
}

/* Moves to the next record's start; false when the input ended without an end of record. */
_Bool P_skip_record(P_t *pads);

/* Literals. They are written in UTF-8 and looked for in the ambient character set. */

typedef struct Pliteral {
    const char *text; /* A regex has its delimiters and flags, and ends in a NUL. */
    size_t length;
    _Bool is_regex;
} Pliteral;

#define P_TEXT(literal) ((Pliteral){literal, sizeof(literal) - 1, 0})
#define P_CHAR(code) ((Pliteral){(const char[]){(char)(code)}, 1, 0})
#define P_REGEX(text) ((Pliteral){(text), 0, 1})

typedef enum Psearch { P_ABSENT, P_FOUND, P_FOUND_SECOND, P_BAD_REGEX } Psearch;

typedef struct Pspan {
    Pint64 begin, end; /* The end is exclusive. */
} Pspan;

/* None of these moves the cursor, except that P_accept consumes what it matches. Call P_begin or
 * P_position before comparing `found->begin` with P_offset. */
Psearch P_match(P_t *pads, Pliteral literal, Pspan *found);
Psearch P_accept(P_t *pads, Pliteral literal);
Psearch P_scan(P_t *pads, Pliteral literal, Pspan *found);
Psearch P_scan_in_panic(P_t *pads, Pliteral literal, Pspan *found);              /* Only its cap differs. */
Psearch P_scan_either(P_t *pads, Pliteral first, Pliteral second, Pspan *found); /* A tie is the first's. */

/* Parse descriptors. `pd` is any type's, and `expected` a constant such as "a number", or NULL. */

void P_begin(P_t *pads, void *pd);
Perror_t P_finish(P_t *pads, void *pd); /* Sets `stop`; P_OK exactly when `nerr` is 0. */

/* Each counts one error, and describes it if it is the first. */
void P_note_here(P_t *pads, void *pd, PerrCode_t code, const char *expected); /* On an empty span. */
void P_note_since(P_t *pads, void *pd, PerrCode_t code, Ppos_t begin, const char *expected);
void P_note_child(void *pd, PerrCode_t code, const void *child_pd); /* Its panic is not inherited. */

void P_note_skipped(P_t *pads, void *pd); /* Fills the header of a field that a panic passed over. */

/* What a Precord does last: skips to the next record, notes what was wrong and clears the panic. */
void P_end_record(P_t *pads, void *pd);

/* Notes and skips whatever the source type left, other than a last end of record. */
void P_end_source(P_t *pads, void *pd);

/* For fast readers, which do not run under EBCDIC unless they translate for themselves. */

void P_recode_string(P_t *pads, Pstring *string);

/* Stores text of the ambient character set. */
static inline void P_store_string(P_t *pads, Pstring *rep, const Pbyte *at, size_t length) {
    *rep = (Pstring){(char *)at, length};
    if (pads->settings.codepage)
        P_recode_string(pads, rep);
}

/* Makes [at, end) all the input, as one record, so that a fast reader can call any base type's reader
 * and then find the cursor at `at + P_offset(pads)`. P_return_from_bytes undoes it. With `is_record`
 * false the bytes are only what is buffered, and the result is false if a reader wanted more. */
void P_visit_bytes(P_t *pads, const Pbyte *at, const Pbyte *end, _Bool is_record);
_Bool P_return_from_bytes(P_t *pads);

#endif
