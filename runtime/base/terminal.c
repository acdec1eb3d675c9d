#include "base/terminal.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CLEAR_LINE "\r\x1B[K"

bool terminal_takes_escapes(int descriptor) {
    const char *kind = getenv("TERM");
    return isatty(descriptor) && !(kind && strcmp(kind, "dumb") == 0);
}

bool terminal_shows_colour(int descriptor) {
    const char *forbidden = getenv("NO_COLOR");
    return terminal_takes_escapes(descriptor) && !(forbidden && *forbidden);
}

/* A process has one standard error, so it has one status line. */
static pthread_mutex_t status_lock = PTHREAD_MUTEX_INITIALIZER;
static enum { STATUS_UNUSED, STATUS_SHOWN, STATUS_ENDED } status;

/* The cursor goes back to the start, so that whatever else is written takes the line's place. */
void terminal_show_status(const char *text) {
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    pthread_mutex_lock(&status_lock);
    if (status != STATUS_ENDED && (foreground <= 0 || foreground == getpgrp())) {
        fprintf(stderr, CLEAR_LINE "%s\r", text);
        status = STATUS_SHOWN;
    }
    pthread_mutex_unlock(&status_lock);
}

void terminal_end_status(void) {
    pthread_mutex_lock(&status_lock);
    if (status == STATUS_SHOWN)
        fputs(CLEAR_LINE, stderr);
    status = STATUS_ENDED;
    pthread_mutex_unlock(&status_lock);
}
