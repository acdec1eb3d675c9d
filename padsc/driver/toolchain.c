#include "padsc/driver/toolchain.h"

#include "padsc/driver/files.h"
#include "padsc/table.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

Strings toolchain_compiler(Arena *arena) {
    static const char *const USUAL[] = {"cc", "gcc", "clang"};
    Strings words = {0};
    const char *chosen = getenv("CC");
    for (const char *at = chosen ? chosen : ""; *(at += strspn(at, " ")); at += strcspn(at, " "))
        ARENA_APPEND(arena, words.items, words.count, arena_string(arena, (Bytes){at, strcspn(at, " ")}));
    const char *path = words.count ? files_find_program(words.items[0], arena) : NULL;
    for (size_t i = 0; !path && !words.count && i < COUNT_OF(USUAL); i++)
        path = files_find_program(USUAL[i], arena);
    if (!path)
        return (Strings){0};
    if (!words.count)
        ARENA_APPEND(arena, words.items, words.count, path);
    words.items[0] = path;
    return words;
}

static const char *installed(Compilation *compilation, const char *option, const char *path) {
    return arena_printf(&compilation->arena, "%s%s/%s", option, compilation->prefix, path);
}

const char *toolchain_options_file(Compilation *compilation) {
    return installed(compilation, "", "lib/padx/compile-options");
}

static void add_words(Arena *arena, Strings *command, const char *const *words) {
    for (; *words; words++)
        ARENA_APPEND(arena, command->items, command->count, *words);
}

/* Returns the wait status, or -1 with errno set. */
static int spawn_and_wait(Strings command, const char *log) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    pid_t child;
    errno = posix_spawn(&child, command.items[0], &actions, NULL, (char *const *)command.items, environ);
    int status = errno ? -1 : 0;
    while (status == 0 && waitpid(child, &status, 0) < 0)
        status = errno == EINTR ? 0 : -1;
    posix_spawn_file_actions_destroy(&actions);
    return status;
}

static bool blames_description(const Compilation *compilation, Bytes output) {
    for (size_t i = 0; i < compilation->preprocessed.file_count; i++)
        if (bytes_find(output, bytes_of(compilation->preprocessed.files[i]->name)) != BYTES_NOT_FOUND)
            return true;
    return bytes_find(output, BYTES("undefined reference")) != BYTES_NOT_FOUND;
}

/* Generated code repeats an expression in each of its readers, and so would the compiler its complaint.
 * A complaint is a line that is not indented, with the indented lines after it. */
static void print_once_each(Bytes output, Arena *arena) {
    Table seen = {0};
    bool is_shown = true;
    while (output.length) {
        const char *newline = memchr(output.data, '\n', output.length);
        const Bytes line =
            bytes_slice(output, 0, newline ? (size_t)(newline + 1 - output.data) : output.length);
        output = bytes_from(output, line.length);
        if (line.data[0] != ' ') {
            is_shown =
                !table_get(&seen, line) && bytes_find(line, BYTES(": In function ")) == BYTES_NOT_FOUND;
            table_set(&seen, arena, line, &seen);
        }
        if (is_shown)
            fwrite(line.data, 1, line.length, stderr);
    }
}

/* What the program prints is shown only if it fails. */
static bool run(Compilation *compilation, const char *folder, Strings command) {
    Arena *arena = &compilation->arena;
    ARENA_APPEND(arena, command.items, command.count, NULL);
    const char *log = arena_printf(arena, "%s/messages", folder);
    const int status = spawn_and_wait(command, log);
    if (status <= 0)
        return status == 0 ||
               compilation_fail(compilation, "cannot run %s: %s", command.items[0], strerror(errno));
    Buffer file = {0};
    buffer_append_file(&file, log);
    const Bytes output = buffer_finish(&file, arena);
    print_once_each(output, arena);
    if (bytes_find(output, BYTES("cannot find -l")) != BYTES_NOT_FOUND)
        return compilation_fail(
            compilation,
            "linking %s needs a library that is missing; install its -dev package, which "
            "is among those that the package padx recommends and that `make setup` installs",
            compilation->input->path);
    if (!WIFEXITED(status) || !blames_description(compilation, output))
        return compilation_fail(compilation, "%s failed on the C made from %s", command.items[0],
                                compilation->input->path);
    compilation->status = EXIT_MISTAKE;
    return false;
}

static bool compile(Compilation *compilation, const char *folder, const char *const *words) {
    Arena *arena = &compilation->arena;
    Strings command = toolchain_compiler(arena);
    if (!command.count)
        return compilation_fail(
            compilation,
            "compiling %s needs a C compiler, and %s; install the Debian packages gcc and libc6-dev",
            compilation->input->path, getenv("CC") ? "the one that CC names is missing" : "there is none");
    if (access(toolchain_options_file(compilation), R_OK) != 0)
        return compilation_fail(
            compilation, "compiling %s needs the headers and libraries of PADX, which are not under %s/",
            compilation->input->path, compilation->prefix);
    add_words(arena, &command,
              WORDS(arena_printf(arena, "@%s", toolchain_options_file(compilation)),
                    installed(compilation, "-I", "include/padx")));
    const char *path = compilation->input->path, *slash = strrchr(path, '/');
    add_words(arena, &command,
              WORDS("-iquote", arena_printf(arena, "%s%.*s", path[0] == '/' ? "" : "./",
                                            slash ? (int)(slash + 1 - path) : 0, path)));
    for (size_t i = 0; i < compilation->input->include_folders.count; i++)
        add_words(arena, &command,
                  WORDS(arena_printf(arena, "-I%s", compilation->input->include_folders.items[i])));
    add_words(arena, &command, words);
    return run(compilation, folder, command);
}

static bool compile_description(Compilation *compilation, const char *folder, const char *const *words) {
    if (compilation->description.has_constant_regex && toolchain_compiler(&compilation->arena).count &&
        !files_find_program("re2c", &compilation->arena))
        fprintf(stderr, "%s: warning: regexes are slower without re2c; install the Debian package re2c\n",
                compilation->input->program);
    return compilation_write_c(compilation, EMIT_CORRAL, folder) && compile(compilation, folder, words);
}

bool toolchain_check_c(Compilation *compilation, const char *folder) {
    return compilation_write_c(compilation, EMIT_CORRAL, folder) &&
           compile(compilation, folder, WORDS("-fsyntax-only", compilation_path(compilation, folder, ".c")));
}

/* -Bsymbolic makes the description call its own functions, whatever the program exports under their names. */
bool toolchain_link_shared(Compilation *compilation, const char *folder, const char *output) {
    return compile_description(compilation, folder,
                               WORDS("-shared", "-fPIC", "-fno-semantic-interposition", "-Wl,-Bsymbolic",
                                     compilation_path(compilation, folder, ".c"), "-lm", "-o", output));
}

static bool hide_all_but_format(Compilation *compilation, const char *folder, const char *object) {
    const char *objcopy = files_find_program("objcopy", &compilation->arena);
    if (!objcopy)
        return compilation_fail(compilation,
                                "linking a corral needs objcopy; install the Debian package binutils");
    Strings command = {0};
    add_words(&compilation->arena, &command,
              WORDS(objcopy, "--keep-global-symbol", compilation->description.symbol, object));
    return run(compilation, folder, command);
}

static bool write_main(Compilation *compilation, const char *path) {
    Buffer text = {0};
    buffer_printf(&text,
                  "#include \"pads/format.h\"\n"
                  "extern const Pformat %s;\n"
                  "int corral_main(int argc, char **argv, const Pformat *const *formats);\n"
                  "static const Pformat *const formats[] = {&%s, 0};\n"
                  "int main(int argc, char **argv) { return corral_main(argc, argv, formats); }\n",
                  compilation->description.symbol, compilation->description.symbol);
    return compilation_write_file(compilation, path, &text);
}

bool toolchain_link_corral(Compilation *compilation, const char *folder, const char *output) {
    const char *object = compilation_path(compilation, folder, ".o");
    const char *start = compilation_path(compilation, folder, "-main.c");
    return compile_description(compilation, folder,
                               WORDS("-c", compilation_path(compilation, folder, ".c"), "-o", object)) &&
           hide_all_but_format(compilation, folder, object) && write_main(compilation, start) &&
           compile(compilation, folder,
                   WORDS(start, object, installed(compilation, "-L", "lib"),
                         installed(compilation, "@", "lib/padx/link-options"), "-o", output));
}
