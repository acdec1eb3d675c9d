/* template.h: C text made from templates with named holes.
 *
 * Emitters return their text, in the compilation's arena, and the caller puts it in a hole of its own
 * template. The lines of a hole's text are indented like the line that holds it, and a line with nothing
 * but an empty hole vanishes.
 */
#ifndef PADSC_EMIT_TEMPLATE_H
#define PADSC_EMIT_TEMPLATE_H

#include "base/buffer.h"
#include "base/error.h"

typedef struct Binding {
    const char *name, *text;
} Binding;

/* Replaces each ${name}. The bindings end with a NULL name; an unbound hole is a bug, and aborts. */
const char *template_fill(Arena *arena, const char *template, const Binding *bindings);
#define FILL(arena, template, ...) template_fill((arena), (template), (const Binding[]){__VA_ARGS__, {0}})

/* Pieces of text, to be joined. A zeroed Pieces is empty. */
typedef struct Pieces {
    const char **items;
    size_t count;
} Pieces;

void pieces_add(Arena *arena, Pieces *pieces, const char *text); /* Leaves out an empty text. */
const char *pieces_join(Arena *arena, Pieces pieces, const char *separator);

/* C constants. */
const char *c_integer(Arena *arena, int64_t value);
const char *c_character(Arena *arena, uint8_t value);
const char *c_string(Arena *arena, Bytes value);
const char *c_string_or_null(Arena *arena, const char *text);
static inline const char *c_flag(bool value) { return value ? "1" : "0"; }

/* Marks text as written at `origin`, so that the compiler's messages about its line point there. */
const char *text_from(Arena *arena, Span origin, const char *text);

/* Marks whole lines that hold #line directives of their own. */
const char *text_with_own_lines(Arena *arena, const char *text);

/* Appends the finished text of the file `name`, with its marks turned into #line directives. */
void template_finish(Buffer *out, const char *name, const char *text);

#endif
