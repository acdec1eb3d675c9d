/* owners.h: the memory that a handle keeps for a C program's variables, known by address and type. */
#ifndef PADS_OWNERS_H
#define PADS_OWNERS_H

#include "pads/state.h"

/* An empty arena that a rep and its pd share until both let go of it. They let go of what they held. */
Arena *owners_renew(Handle *handle, const Ptype *type, const void *rep, const void *pd);

/* The variable takes over a filled arena, and lets go of what it held. */
void owners_assign(Handle *handle, const Ptype *type, const void *variable, Arena arena);

void owners_let_go(Handle *handle, const Ptype *type, const void *variable);

/* Where the heap copy that a Pstring variable owns is kept; NULL at first. */
char **owners_text(Handle *handle, const Pstring *variable);

#endif
