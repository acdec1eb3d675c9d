#include "base/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool terminal_takes_escapes(int descriptor) {
    const char *kind = getenv("TERM");
    return isatty(descriptor) && !(kind && strcmp(kind, "dumb") == 0);
}

bool terminal_shows_colour(int descriptor) {
    const char *forbidden = getenv("NO_COLOR");
    return terminal_takes_escapes(descriptor) && !(forbidden && *forbidden);
}
