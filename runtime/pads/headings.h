/* headings.h: the headings that inputs have had under `records headed`.
 *
 * A mark points to its heading, and a record may be read again from its mark at any time, so headings last
 * as long as the settings. Any thread may look one up.
 */
#ifndef PADS_HEADINGS_H
#define PADS_HEADINGS_H

#include "base/arena.h"
#include "pads/handle.h"

Pheadings *headings_new(Bytes mark, Arena *arena); /* For lines that start with `mark`. */
Bytes headings_mark(const Pheadings *headings);

/* The words after the mark: those between tabs if the line has any, and otherwise between blanks. */
const Pheading *headings_find(Pheadings *headings, Bytes line);
Bytes heading_line(const Pheading *heading); /* The line that it was found by. */

#endif
