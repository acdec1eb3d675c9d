/* cache.c: padsc_load, and the folder of compiled descriptions behind it.
 *
 * An entry is named by the SHA-256 of all that went into it. It is built in a folder of its own and
 * renamed into place, so runs that compile at once need no lock and never see half a file. */
#include "base/temporary.h"
#include "padsc/driver/files.h"
#include "padsc/driver/toolchain.h"

#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

enum { SECONDS_UNUSED_BEFORE_REMOVAL = 30 * 24 * 3600 };

static void hash_field(struct sha256_ctx *hash, Bytes bytes) {
    sha256_update(hash, sizeof bytes.length, (const uint8_t *)&bytes.length);
    if (bytes.length)
        sha256_update(hash, bytes.length, (const uint8_t *)bytes.data);
}

/* Tells builds of a program apart without reading or running it. */
static void hash_identity(struct sha256_ctx *hash, const char *path) {
    struct stat status;
    if (!path || stat(path, &status) != 0)
        status = (struct stat){0};
    const int64_t identity[] = {(int64_t)status.st_ino, status.st_size, status.st_mtim.tv_sec,
                                status.st_mtim.tv_nsec};
    hash_field(hash, (Bytes){(const char *)identity, sizeof identity});
}

static const char *entry_name(Compilation *compilation) {
    Arena *arena = &compilation->arena;
    struct sha256_ctx hash;
    sha256_init(&hash);
    hash_field(&hash, BYTES(PADX_VERSION));
    hash_identity(&hash, "/proc/self/exe"); /* It is linked anew whenever a header changes. */
    hash_identity(&hash, toolchain_options_file(compilation));
    hash_identity(&hash, files_find_program("re2c", arena));
    const Strings compiler = toolchain_compiler(arena);
    for (size_t i = 0; i < compiler.count; i++) {
        hash_field(&hash, bytes_of(compiler.items[i]));
        hash_identity(&hash, files_find_program(compiler.items[i], arena));
    }
    hash_field(&hash, bytes_of(compilation->description.name));
    const Preprocessed *preprocessed = &compilation->preprocessed;
    for (size_t i = 0; i < preprocessed->file_count; i++)
        hash_field(&hash, preprocessed->files[i]->text);
    for (size_t i = 0; i < preprocessed->tokens.count; i++)
        hash_field(&hash, preprocessed->tokens.first[i].text);

    uint8_t digest[SHA256_DIGEST_SIZE];
    char digits[BASE16_ENCODE_LENGTH(SHA256_DIGEST_SIZE)];
    sha256_digest(&hash, sizeof digest, digest);
    base16_encode_update(digits, sizeof digest, digest);
    return arena_printf(arena, "%.*s.so", (int)sizeof digits, digits);
}

/* Pinclude can bring in a header of the user's that only the C compiler reads, and the key would miss. */
static bool has_unread_header(const Compilation *compilation) {
    const Tokens tokens = compilation->preprocessed.tokens;
    const bool has_own_folders =
        compilation->input->include_folders.count || getenv("CPATH") || getenv("C_INCLUDE_PATH");
    for (size_t i = 0; i < tokens.count; i++)
        if (tokens.first[i].kind == TOKEN_HEADER_LINE &&
            bytes_starts_with(tokens.first[i].text, BYTES("#")) &&
            (bytes_ends_with(tokens.first[i].text, BYTES("\"")) || has_own_folders))
            return true;
    return false;
}

/* Anyone could put another folder in its place. */
static bool lies_in_open_folder(Arena *arena, const char *path) {
    struct stat parent;
    return stat(arena_printf(arena, "%s/..", path), &parent) != 0 ||
           (parent.st_mode & (S_IWOTH | S_ISVTX)) == S_IWOTH;
}

static bool forbids_code(const char *folder) {
    struct statvfs volume;
    return statvfs(folder, &volume) == 0 && (volume.f_flag & ST_NOEXEC);
}

/* NULL unless there is a folder that only this user can write to, since what it holds gets run. */
static const char *cache_folder(Compilation *compilation) {
    const char *root = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    const char *folder = root && root[0] == '/'   ? arena_printf(&compilation->arena, "%s/padx", root)
                         : home && home[0] == '/' ? arena_printf(&compilation->arena, "%s/.cache/padx", home)
                                                  : NULL;
    char *resolved = arena_alloc(&compilation->arena, PATH_MAX); /* A link could change after the check. */
    struct stat status;
    if (!folder || !files_make_folders(folder, S_IRWXU, &compilation->arena) || !realpath(folder, resolved) ||
        stat(resolved, &status) != 0 || !S_ISDIR(status.st_mode) || forbids_code(resolved))
        return NULL;
    if (status.st_uid == geteuid() && !(status.st_mode & (S_IWGRP | S_IWOTH)) &&
        !lies_in_open_folder(&compilation->arena, resolved))
        return resolved;
    fprintf(stderr, "%s: warning: not using the cache %s, because others can write to it\n",
            compilation->input->program, folder);
    return NULL;
}

static void remove_unused_entries(Arena *arena, const char *cache) {
    DIR *folder = opendir(cache);
    if (!folder)
        return;
    const time_t limit = time(NULL) - SECONDS_UNUSED_BEFORE_REMOVAL;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        const Bytes name = bytes_of(entry->d_name);
        const char *path = arena_printf(arena, "%s/%s", cache, entry->d_name);
        struct stat status;
        if ((bytes_ends_with(name, BYTES(".so")) || bytes_starts_with(name, BYTES("padsc-"))) &&
            lstat(path, &status) == 0 && status.st_mtime < limit && status.st_atime < limit)
            temporary_remove(path);
    }
    closedir(folder);
}

static const Pformat *open_format(const Compilation *compilation, const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    return library ? dlsym(library, compilation->description.symbol) : NULL;
}

/* An entry that cannot be kept only costs the next run a compilation. */
static void keep(const char *built, const char *entry) {
    const int file = open(built, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    if (fsync(file) == 0)
        rename(built, entry);
    close(file);
}

static const Pformat *build(Compilation *compilation, const char *cache, const char *name) {
    if (!compilation_check(compilation) || !compilation_require_source(compilation))
        return NULL;
    const bool can_keep = cache && access(cache, W_OK) == 0;
    const char *folder = compilation_work_folder(compilation, can_keep ? cache : files_temporary_folder());
    const char *built = folder ? arena_printf(&compilation->arena, "%s/%s", folder, name) : NULL;
    if (!built || !toolchain_link_shared(compilation, folder, built))
        return NULL;
    const Pformat *format = open_format(compilation, built);
    if (!format) {
        const char *why = dlerror(), *symbol = why ? strstr(why, "undefined symbol: ") : NULL;
        if (symbol)
            mistake(&compilation->mistakes, NO_SPAN, "cannot load %s: %s", compilation->input->path, symbol);
        else
            compilation_fail(compilation, "cannot load %s: %s", compilation->input->path,
                             why ? why : "it has no format");
    } else if (can_keep) {
        keep(built, arena_printf(&compilation->arena, "%s/%s", cache, name));
        remove_unused_entries(&compilation->arena, cache);
    }
    return format;
}

ExitStatus padsc_load(const PadscInput *input, const Pformat **format) {
    Compilation compilation;
    *format = NULL;
    if (compilation_read(&compilation, input)) {
        const char *cache = has_unread_header(&compilation) ? NULL : cache_folder(&compilation);
        const char *name = entry_name(&compilation);
        if (cache)
            *format = open_format(&compilation, arena_printf(&compilation.arena, "%s/%s", cache, name));
        if (!*format)
            *format = build(&compilation, cache, name);
    }
    return compilation_finish(&compilation);
}
