/* products.c: the entry points that check a description or write what is made from it. */
#include "padsc/driver/files.h"
#include "padsc/driver/toolchain.h"
#include "padsc/schema/schema.h"

#include <errno.h>

ExitStatus padsc_check(const PadscInput *input) {
    Compilation compilation;
    if (compilation_read(&compilation, input) && compilation_check(&compilation) &&
        toolchain_compiler(&compilation.arena).count) {
        const char *folder = compilation_work_folder(&compilation, files_temporary_folder());
        if (folder)
            toolchain_check_c(&compilation, folder);
    }
    return compilation_finish(&compilation);
}

ExitStatus padsc_append_xsd(const PadscInput *input, Buffer *out) {
    Compilation compilation;
    if (compilation_read(&compilation, input) && compilation_check(&compilation))
        schema_append_xsd(out, &compilation.description, true);
    return compilation_finish(&compilation);
}

static bool write_view(Compilation *compilation, const char *folder) {
    Buffer text = {0};
    schema_append_prolog(&text, &compilation->description);
    if (!compilation_write_file(compilation, compilation_path(compilation, folder, ".xq"), &text))
        return false;
    schema_append_common_xsd(&text);
    if (!compilation_write_file(compilation, arena_printf(&compilation->arena, "%s/pads.xsd", folder), &text))
        return false;
    const bool replaces_common = strcmp(compilation->description.name, "pads") == 0;
    schema_append_xsd(&text, &compilation->description, replaces_common);
    return compilation_write_file(compilation, compilation_path(compilation, folder, ".xsd"), &text);
}

static bool link_corral(Compilation *compilation, const char *folder) {
    const char *output = compilation_path(compilation, folder, "");
    if (!bytes_ends_with(bytes_of(compilation->input->path), BYTES(".p"))) {
        mistake(&compilation->mistakes, NO_SPAN,
                "the description's name must end in .p, to differ from its corral's");
        return false;
    }
    const char *work = compilation_work_folder(compilation, files_temporary_folder());
    /* The compiler would take a leading @ for a file of options. */
    return work && toolchain_link_corral(
                       compilation, work,
                       output[0] == '/' ? output : arena_printf(&compilation->arena, "./%s", output));
}

static bool write_product(Compilation *compilation, PadscProduct product, const char *folder) {
    if (product != PADSC_LIBRARY && !compilation_require_source(compilation))
        return false;
    if (!files_make_folders(folder, 0777, &compilation->arena))
        return compilation_fail(compilation, "cannot make the folder %s: %s", folder, strerror(errno));
    if (product == PADSC_LEAN)
        return compilation_write_c(compilation, EMIT_CORRAL, folder);
    return compilation_write_c(compilation, EMIT_LIBRARY, folder) && write_view(compilation, folder) &&
           (product != PADSC_CORRAL || link_corral(compilation, folder));
}

ExitStatus padsc_write(const PadscInput *input, PadscProduct product, const char *folder) {
    Compilation compilation;
    if (compilation_read(&compilation, input) && compilation_check(&compilation))
        write_product(&compilation, product, folder);
    return compilation_finish(&compilation);
}
