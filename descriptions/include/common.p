/* Pieces that the bundled text formats share. */
#pragma once

#define BLANKS Pre "/ */"

/* A literal that holds where the pattern follows, and reads nothing. */
#define AHEAD(pattern) Pre "/(?=" pattern ")/"

Puntyped Ptypedef Pquoted(:'"', '\\':) escaped_text_t;
