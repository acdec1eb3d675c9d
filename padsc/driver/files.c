#include "padsc/driver/files.h"

#include "base/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

const char *files_installation_prefix(Arena *arena) {
    char path[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", path, sizeof path - 1);
    path[length > 0 ? length : 0] = '\0';
    for (int level = 0; level < 2; level++) {
        char *slash = strrchr(path, '/');
        *(slash ? slash : path) = '\0';
    }
    return arena_string(arena, bytes_of(path));
}

const char *files_temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && folder[0] == '/' ? folder : "/tmp";
}

static bool is_program(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

const char *files_find_program(const char *name, Arena *arena) {
    if (strchr(name, '/'))
        return is_program(name) ? name : NULL;
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/usr/bin:/bin"; *at; at += *at == ':') {
        const size_t length = strcspn(at, ":");
        const char *path = arena_printf(arena, "%.*s/%s", (int)length, at, name);
        if (length && is_program(path))
            return path;
        at += length;
    }
    return NULL;
}

bool files_write(const char *path, Bytes content) {
    FILE *stream = fopen(path, "wbe");
    if (!stream)
        return false;
    const bool is_whole = content.length == 0 || fwrite(content.data, content.length, 1, stream) == 1;
    return fclose(stream) == 0 && is_whole;
}

bool files_make_folders(const char *path, mode_t mode, Arena *arena) {
    if (mkdir(path, mode) == 0 || errno == EEXIST)
        return true;
    const char *slash = strrchr(path, '/');
    if (errno != ENOENT || !slash || slash == path)
        return false;
    return files_make_folders(arena_string(arena, (Bytes){path, (size_t)(slash - path)}), mode, arena) &&
           (mkdir(path, mode) == 0 || errno == EEXIST);
}

static void remove_work_folder(void *path) {
    temporary_remove(path);
    temporary_forget(path);
}

const char *files_make_work_folder(const char *parent, Arena *arena) {
    char *path = arena_printf(arena, "%s/padsc-XXXXXX", parent);
    temporary_watch(path);
    if (!mkdtemp(path)) {
        temporary_forget(path);
        return NULL;
    }
    arena_defer(arena, remove_work_folder, path);
    return path;
}
