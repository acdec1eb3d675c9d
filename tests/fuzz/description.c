/* The input is a description. It is parsed and checked and, if it passes, every product is emitted. */
#include "padsc/driver/compilation.h"
#include "padsc/schema/schema.h"
#include "tests/fuzz/fuzz.h"

#include <errno.h>
#include <sys/stat.h>

static _Thread_local bool is_compiling;

/* An #include finds no file, and re2c is not there. */
int real_stat(const char *path, struct stat *status) ORIGINAL(stat);
int find_nothing(const char *path, struct stat *status) REPLACES(stat);
int find_nothing(const char *path, struct stat *status) {
    return is_compiling ? -1 : real_stat(path, status);
}

int spawn_nothing(void) REPLACES(posix_spawnp);
int spawn_nothing(void) { return ENOENT; }

static void emit_products(Compilation *compilation) {
    Buffer header = {0}, source = {0};
    emit_c(&compilation->description, EMIT_LIBRARY, &compilation->arena, &header, &source);
    schema_append_xsd(&source, &compilation->description, false);
    schema_append_prolog(&source, &compilation->description);
    buffer_free(&header);
    buffer_free(&source);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const PadscInput input = {"fuzz", "fuzz.p", {(const char *)data, size}};
    Compilation compilation;
    is_compiling = true;
    if (compilation_read(&compilation, &input) && compilation_check(&compilation))
        emit_products(&compilation);
    compilation_finish(&compilation);
    is_compiling = false;
    return 0;
}
