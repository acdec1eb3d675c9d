#include "base/temporary.h"

#include "base/memory.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MOST_WATCHED = 16 };

/* Global, since a signal handler has no other way to them. */
static const char *_Atomic watched[MOST_WATCHED];

static void replace(const char *old, const char *new) {
    for (size_t i = 0; i < COUNT_OF(watched); i++) {
        const char *expected = old;
        if (atomic_compare_exchange_strong(&watched[i], &expected, new))
            return;
    }
}

static void end_by_signal(int number) {
    temporary_remove_all();
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    raise(number);
}

void temporary_watch(const char *path) {
    static const int SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU, SIGXFSZ, SIGABRT};
    replace(NULL, path);
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++) {
        struct sigaction action;
        if (sigaction(SIGNALS[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL)
            sigaction(SIGNALS[i], &(struct sigaction){.sa_handler = end_by_signal}, NULL);
    }
}

void temporary_forget(const char *path) { replace(path, NULL); }

void temporary_remove(const char *path) {
    const int folder = unlink(path) == 0 ? -1 : open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (folder < 0)
        return;
    _Alignas(struct dirent64) char entries[4096];
    for (ssize_t length; (length = getdents64(folder, entries, sizeof entries)) > 0;) {
        for (const char *at = entries; at < entries + length; at += ((const struct dirent64 *)at)->d_reclen)
            unlinkat(folder, at + offsetof(struct dirent64, d_name), 0);
    }
    close(folder);
    rmdir(path);
}

void temporary_remove_all(void) {
    for (size_t i = 0; i < COUNT_OF(watched); i++) {
        const char *path = watched[i];
        if (path)
            temporary_remove(path);
    }
}
