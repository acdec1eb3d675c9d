#include "galaxlite/command/output_file.h"

#include "base/read_files.h"
#include "base/temporary.h"
#include "base/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const OutputFile *file, Error *err) {
    return fail(err, NULL, NO_SPAN, "cannot write to %s: %s", file->name, strerror(errno));
}

static bool is_standard(const char *path) { return !path || strcmp(path, "-") == 0; }

/* Whoever opened that descriptor holds the file, and would not see a replacement. */
static bool names_descriptor(const char *path) {
    const Bytes text = bytes_of(path);
    return bytes_starts_with(text, BYTES("/dev/std")) || bytes_starts_with(text, BYTES("/dev/fd/")) ||
           bytes_starts_with(text, BYTES("/proc/"));
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Unlike realpath, it follows a link to a file that does not exist yet. */
static const char *follow_links(const char *path, Arena *arena) {
    char link[PATH_MAX];
    for (ssize_t length; (length = readlink(path, link, sizeof link)) > 0;)
        path = arena_printf(arena, "%.*s%.*s", link[0] == '/' ? 0 : folder_length(path), path, (int)length,
                            link);
    return path;
}

static mode_t mode_for_new_file(void) {
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* A write past `ulimit -f` then fails like any other, instead of ending the process without a word. */
static void fail_beyond_size_limit(void) { signal(SIGXFSZ, SIG_IGN); }

bool output_file_open_in_place(OutputFile *file, const char *path, Error *err) {
    fail_beyond_size_limit();
    *file = (OutputFile){STDOUT_FILENO, "standard output", .is_terminal = isatty(STDOUT_FILENO)};
    if (is_standard(path))
        return true;
    const int start = names_descriptor(path) ? O_APPEND : O_CREAT | O_TRUNC;
    *file = (OutputFile){open(path, O_WRONLY | O_CLOEXEC | start, 0666), path};
    if (file->descriptor < 0)
        return cannot_write(file, err);
    file->is_terminal = isatty(file->descriptor);
    return true;
}

bool output_file_open(OutputFile *file, const char *path, Arena *arena, Error *err) {
    if (is_standard(path) || !*path || names_descriptor(path))
        return output_file_open_in_place(file, path, err);
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists ? !S_ISREG(old.st_mode) || access(path, W_OK) != 0 : errno != ENOENT)
        return output_file_open_in_place(file, path, err);
    fail_beyond_size_limit();
    const char *target = follow_links(path, arena);
    char *temporary = arena_printf(arena, "%.*s.partial-XXXXXX", folder_length(target), target);
    temporary_watch(temporary);
    *file = (OutputFile){-1, path, temporary, target};
    file->descriptor = mkostemp(temporary, O_CLOEXEC);
    if (file->descriptor < 0) {
        temporary_forget(temporary);
        return cannot_write(file, err);
    }
    /* Where the group cannot be kept, its rights must not pass to another. */
    if (exists && fchown(file->descriptor, old.st_uid, old.st_gid) != 0 &&
        fchown(file->descriptor, (uid_t)-1, old.st_gid) != 0)
        old.st_mode &= ~(mode_t)S_IRWXG;
    fchmod(file->descriptor, exists ? old.st_mode & 0777 : mode_for_new_file());
    return true;
}

/* Nobody wants the rest. This is what happens anyway, unless the parent process ignores SIGPIPE. */
static _Noreturn void end_quietly(void) {
    temporary_remove_all();
    _Exit(128 + SIGPIPE);
}

bool output_file_write(const OutputFile *file, Bytes bytes, Error *err) {
    if (file->is_terminal && bytes.length)
        terminal_end_status();
    while (bytes.length > 0) {
        const ssize_t count = write(file->descriptor, bytes.data, bytes.length);
        if (count >= 0)
            bytes = bytes_from(bytes, (size_t)count);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){file->descriptor, POLLOUT}, 1, -1);
        else if (errno == EPIPE)
            end_quietly();
        else if (errno != EINTR)
            return cannot_write(file, err);
    }
    return true;
}

static bool fail_as_input(const char *name, Error *err) {
    fail(err, NULL, NO_SPAN, "%s is both an input and the output", name);
    return error_hint(err, "write to another file, and rename it afterwards");
}

bool output_file_close(OutputFile *file, bool succeeded, Error *err) {
    struct stat old;
    if (succeeded && (file->temporary ? stat(file->target, &old) : fstat(file->descriptor, &old)) == 0 &&
        read_files_include(&old))
        succeeded = fail_as_input(file->name, err);
    if (file->descriptor != STDOUT_FILENO && close(file->descriptor) != 0 && succeeded)
        succeeded = cannot_write(file, err);
    if (!file->temporary)
        return succeeded;
    if (succeeded && rename(file->temporary, file->target) != 0)
        succeeded = cannot_write(file, err);
    if (!succeeded)
        unlink(file->temporary);
    temporary_forget(file->temporary);
    return succeeded;
}

bool output_file_is_regular(const char *path) {
    struct stat status;
    return !is_standard(path) && !names_descriptor(path) &&
           (stat(path, &status) != 0 || S_ISREG(status.st_mode));
}

static bool find_regular(const char *path, int standard, struct stat *status) {
    return (is_standard(path) ? fstat(standard, status) : stat(path, status)) == 0 &&
           S_ISREG(status->st_mode);
}

bool output_file_check_apart(const char *path, const char *input, Error *err) {
    struct stat written, read;
    if (!find_regular(path, STDOUT_FILENO, &written) || !find_regular(input, STDIN_FILENO, &read) ||
        written.st_dev != read.st_dev || written.st_ino != read.st_ino)
        return true;
    return fail_as_input(is_standard(input) ? "standard input" : input, err);
}
