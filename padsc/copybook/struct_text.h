/* struct_text.h: the members of a Pstruct, in columns, with comments that point back to the copybook. */
#ifndef PADSC_COPYBOOK_STRUCT_TEXT_H
#define PADSC_COPYBOOK_STRUCT_TEXT_H

#include "padsc/copybook/model.h"

typedef struct Line {
    const char *type, *name; /* The name includes what follows it before the semicolon. */
    const Item *item;        /* For the comments; may be NULL. */
} Line;

void lines_append(Buffer *out, const Line *lines, size_t count);

#endif
