/* Pieces that the bundled text formats share. */
#pragma once

#define BLANKS Pre "/ */"

/* A pattern for what may follow the text of a record of several lines. */
#define BLANK_LINES "([\\r\\n][ \\t]*)*"

/* A literal that holds where the pattern follows, and reads nothing. */
#define AHEAD(pattern) Pre "/(?=" pattern ")/"

/* Text that matches the pattern; text up to its first match. */
#define MATCH(pattern) Pstring_ME(:"/" pattern "/":)
#define UP_TO(pattern) Pstring_SE(:"/" pattern "/":)

/* Of an optional field. */
#define IS_PRESENT(field) (field.tag == 1)

/* An address before `:port`. An IPv6 address has colons of its own. */
#define ADDRESS UP_TO(":[0-9]+([] ]|$)")

/* Declares `name` as a `type` between two literals, for use as an optional field. */
#define ENCLOSED(name, before, type, after) Ptransparent Pstruct name { before; type value; after; }
#define LED_BY(name, before, type) Ptransparent Pstruct name { before; type value; }
#define ENDED_BY(name, type, after) Ptransparent Pstruct name { type value; after; }

/* Declares `name` as a `type` that is absent where the pattern stands in its place. */
#define UNLESS(name, pattern, type) Ptransparent Punion name { Pomit MATCH(pattern) nothing; type value; }
