/* fast.h: the readers that write no pd, and do only what a query's plan asks. See pads/fast.h.
 *
 * A reader is P_fast__T(pads, P_plan, P_rep, P_at, P_end, formals). The calls that are made here are
 * expressions that read at P_at, and give where the value ends or NULL.
 */
#ifndef PADSC_EMIT_FAST_H
#define PADSC_EMIT_FAST_H

#include "padsc/emit/expression.h"

typedef struct FastReaders {
    const char *steps; /* The tables P_steps__T. */
    const char *functions;
    const char *entry;         /* The body of Pformat.read_fast, or NULL when there is none. */
    const size_t *step_counts; /* By type index; 0 for a type with no table. */
} FastReaders;

FastReaders emit_fast_readers(Emitter *emitter);

/* The rest is shared by the files that make them. */

typedef enum FastWindow {
    WINDOW_RECORD,  /* An element is one record. */
    WINDOW_LINES,   /* It spans lines, so P_end moves. */
    WINDOW_BUFFERED /* There are no records, and more input may follow P_end. */
} FastWindow;

typedef struct Fast {
    Emitter *emitter;
    Arena *arena;
    FastWindow window;
    bool expects_ebcdic; /* So text is left to the careful readers. */
    bool is_wide; /* It has so many fields that inlining their readers would take too long to compile. */
    bool needs_ascii, needs_no_codepage;
    bool is_impossible;
} Fast;

#define FAST_SURPRISE "P_surprise(pads)"
#define FAST_KEEP_YEAR "const Pint64 P_yearless = pads->place.last_yearless;\n"
#define FAST_RESTORE_YEAR "pads->place.last_yearless = P_yearless;\n"
#define FAST_WINDOW "P_at, P_end"

/* `plan` and `rep` are expressions for pointers, and `window` is two arguments. */
const char *fast_call(Fast *fast, const TypeUse *use, const char *plan, const char *rep, const char *window);
const char *fast_leaf_call(Fast *fast, const TypeUse *use, const char *plan, const char *rep,
                           const char *window);
const char *fast_literal_call(Fast *fast, const Literal *literal);
const char *fast_text_call(Fast *fast, Bytes text);
bool fast_compares_bytes(Fast *fast, Bytes text); /* Whether the text can be looked for as it is. */
bool fast_looks_behind(const Fast *fast, const TypeUse *use); /* A base type needs bytes before P_at. */

/* A function (pads, stores, Pinstant *, zone, at, end) for the format, or NULL. */
const char *fast_time_reader(Fast *fast, const CExpr *format, bool may_lack_year);

bool fast_knows(Mentions mentions); /* They need no pd and no position. */
const char *fast_condition(Fast *fast, Test test);
const char *fast_condition_at(Fast *fast, Test test, const char *cursor); /* Where the value ends. */
const char *fast_too_short(const Fast *fast); /* The result when a value is longer than the window. */
const char *fast_window_update(const Fast *fast, const TypeUse *use); /* What follows reading it. */

const char *fast_struct_body(Fast *fast, const Type *type);
const char *fast_union_body(Fast *fast, const Type *type);
const char *fast_array_body(Fast *fast, const Type *type);

const char *fast_steps(Fast *fast, const Type *type); /* The table P_steps__T. */

#endif
