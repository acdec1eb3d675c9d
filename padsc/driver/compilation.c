#include "padsc/driver/compilation.h"

#include "base/ascii.h"
#include "base/system_error.h"
#include "padsc/check/check.h"
#include "padsc/driver/files.h"

#include <stdarg.h>

static void name_description(Compilation *compilation) {
    const char *path = compilation->input->path, *slash = strrchr(path, '/');
    Bytes stem = bytes_of(slash ? slash + 1 : path);
    if (stem.length > strlen(".p") && bytes_ends_with(stem, BYTES(".p")))
        stem.length -= strlen(".p");
    char *name = arena_string(&compilation->arena, stem);
    char *symbol = arena_printf(&compilation->arena, "P_format_%s", name);
    for (char *at = name; *at; at++)
        if ((uint8_t)*at < ' ' || strchr("\"\\*?", *at))
            *at = '_'; /* The name stands in an #include and in comments. */
    for (char *at = symbol; *at; at++)
        if (!ascii_is_alphanumeric(*at))
            *at = '_';
    compilation->description.name = name;
    compilation->description.symbol = symbol;
}

static const SourceText *main_source(Compilation *compilation) {
    const PadscInput *input = compilation->input;
    if (!input->text.data)
        return source_text_read(input->path, &compilation->arena);
    const SourceText source = {input->path,
                               {arena_string(&compilation->arena, input->text), input->text.length}};
    return arena_copy(&compilation->arena, &source, sizeof source);
}

bool compilation_read(Compilation *compilation, const PadscInput *input) {
    *compilation = (Compilation){input, .mistakes = {&compilation->arena}};
    Arena *arena = &compilation->arena;
    compilation->prefix = files_installation_prefix(arena);
    const SourceText *source = main_source(compilation);
    if (!source && errno_blames_machine())
        return compilation_fail(compilation, "cannot read %s: %s", input->path, strerror(errno));
    if (!source) {
        mistake(&compilation->mistakes, NO_SPAN, "cannot read %s: %s", input->path, strerror(errno));
        return false;
    }
    Strings folders = {0};
    for (size_t i = 0; i < input->include_folders.count; i++)
        ARENA_APPEND(arena, folders.items, folders.count, input->include_folders.items[i]);
    ARENA_APPEND(arena, folders.items, folders.count,
                 arena_printf(arena, "%s/share/padx/descriptions", compilation->prefix));
    compilation->preprocessed =
        preprocess(source, folders, input->definitions, arena, &compilation->mistakes);
    compilation->description = (Description){.text = source->text,
                                             .pragmas = compilation->preprocessed.pragmas,
                                             .pragma_count = compilation->preprocessed.pragma_count};
    name_description(compilation);
    /* After a missing file or a broken macro, later messages would only mislead. */
    return compilation->mistakes.count == 0;
}

bool compilation_check(Compilation *compilation) {
    const Syntax syntax =
        parse(compilation->preprocessed.tokens, &compilation->arena, &compilation->mistakes);
    check_description(&compilation->description, &syntax, &compilation->arena, &compilation->mistakes);
    return compilation->mistakes.count == 0;
}

bool compilation_require_source(Compilation *compilation) {
    const Description *description = &compilation->description;
    if (description->source)
        return true;
    if (description->type_count == 0) {
        mistake(&compilation->mistakes, NO_SPAN, "%s declares no type", compilation->input->path);
        return false;
    }
    const Type *last = description->types[description->type_count - 1];
    error_hint(mistake(&compilation->mistakes, last->span,
                       "'%s' has parameters, so it cannot describe a whole input", last->name),
               "mark a type that has none with Psource");
    return false;
}

bool compilation_fail(Compilation *compilation, const char *format, ...) {
    Error *err = mistake(&compilation->mistakes, NO_SPAN, "failure");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
    compilation->status = EXIT_RUN_FAILED;
    return false;
}

ExitStatus compilation_finish(Compilation *compilation) {
    if (compilation->mistakes.count && compilation->status == EXIT_DONE)
        compilation->status = EXIT_MISTAKE;
    mistakes_print(&compilation->mistakes, stderr, compilation->input->program);
    arena_free(&compilation->arena);
    return compilation->status;
}

const char *compilation_path(Compilation *compilation, const char *folder, const char *ending) {
    return arena_printf(&compilation->arena, "%s/%s%s", folder, compilation->description.name, ending);
}

bool compilation_write_file(Compilation *compilation, const char *path, Buffer *content) {
    const bool is_written = files_write(path, buffer_bytes(content)) ||
                            compilation_fail(compilation, "cannot write %s: %s", path, strerror(errno));
    buffer_free(content);
    return is_written;
}

bool compilation_write_c(Compilation *compilation, EmitMode mode, const char *folder) {
    Buffer header = {0}, source = {0};
    emit_c(&compilation->description, mode, &compilation->arena, &header, &source);
    if (compilation_write_file(compilation, compilation_path(compilation, folder, ".h"), &header))
        return compilation_write_file(compilation, compilation_path(compilation, folder, ".c"), &source);
    buffer_free(&source);
    return false;
}

const char *compilation_work_folder(Compilation *compilation, const char *parent) {
    const char *folder = files_make_work_folder(parent, &compilation->arena);
    if (!folder)
        compilation_fail(compilation, "cannot make a folder in %s: %s", parent, strerror(errno));
    return folder;
}
