/* terminal.h: what may be shown on a terminal, and only there. */
#ifndef BASE_TERMINAL_H
#define BASE_TERMINAL_H

#include <stdbool.h>

#define TERMINAL_BOLD "\x1B[1m"
#define TERMINAL_RED "\x1B[1;31m"
#define TERMINAL_PLAIN "\x1B[0m"

bool terminal_takes_escapes(int descriptor); /* It is a terminal, and TERM does not call it dumb. */
bool terminal_shows_colour(int descriptor);  /* And NO_COLOR does not forbid it. */

/* A line on standard error that replaces the one before. Once it has been ended, which erases it, none is
 * shown again. Any thread may call these. */
void terminal_show_status(const char *text);
void terminal_end_status(void);

#endif
