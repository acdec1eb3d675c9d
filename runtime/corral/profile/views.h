/* views.h: the ways in which a profile is shown, a file each. */
#ifndef CORRAL_PROFILE_VIEWS_H
#define CORRAL_PROFILE_VIEWS_H

#include "corral/profile/summary.h"

void profile_append_text(Buffer *out, const Summary *summary);
void profile_append_sparkline(Buffer *out, const Distribution *distribution);

/* One page that needs no other file, and runs no script. */
void profile_append_html(Buffer *out, const Summary *summary, Bytes title);

/* With `is_brief` every cell is short enough for a table on a screen. */
Item profile_row(const FieldSummary *field, bool is_brief, Arena *arena);

#endif
