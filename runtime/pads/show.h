/* show.h: values and errors as text for people and for the XML view. */
#ifndef PADS_SHOW_H
#define PADS_SHOW_H

#include "base/calendar.h"
#include "pads/handle.h"
#include "pads/type.h"

/* The string as valid UTF-8: itself when it is, otherwise a copy with stray bytes read as Windows-1252. */
Bytes show_string(Pstring string, Arena *arena);

void show_value(Buffer *out, const Ptype *type, const void *rep); /* Of a base type or an enum. */
void show_ip4(Buffer *out, uint32_t address);
void show_date_time(Buffer *out, DateTime time);

/* Words an error: `expected a number, found "v?"`. `input` is the input from `loc.b.offset + ahead` on,
 * as far as is at hand; it may be empty. */
void show_message(Buffer *out, const Pbase_pd *pd, Bytes input, const Psettings *settings);

/* The message's halves. show_found adds nothing where there is nothing to tell. */
void show_complaint(Buffer *out, const Pbase_pd *pd);
void show_found(Buffer *out, const Pbase_pd *pd, Bytes input, const Psettings *settings);

size_t show_found_length(const Pbase_pd *pd, Bytes input, const Psettings *settings); /* What it quotes. */

/* The length of `loc`, which takes in the rest of the quoted word when it ends within one. */
int64_t show_located_length(const Pbase_pd *pd, Bytes input, const Psettings *settings);

/* Appends the character at *offset and steps over it. One that would not show is spelled \xNN or \uNNNN. */
void show_character(Buffer *out, Bytes text, size_t *offset);
void show_escaped_character(Buffer *out, Bytes text, size_t *offset); /* For use between quotes. */

#endif
