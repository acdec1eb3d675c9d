/* The input is a copybook, and its length picks the options. What is made from it must be a valid
 * description. */
#include "padsc/copybook/copybook.h"
#include "base/diagnostic.h"
#include "tests/fuzz/described.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const DIALECTS[] = {"ibm", "gnucobol", "microfocus"};
    static const char *const OCCURS[] = {NULL, "full", "shrunk", "padded"};
    const CopybookOptions options = {(const Psetting[]){{0}}, DIALECTS[size % COUNT_OF(DIALECTS)],
                                     OCCURS[size % COUNT_OF(OCCURS)],
                                     .decimal_point = size % 7 ? NULL : "comma"};
    Arena arena = {0};
    const SourceText copybook = {"fuzz.cob", {arena_string(&arena, (Bytes){(const char *)data, size}), size}};
    Buffer description = {0}, notes = {0};
    Error err;
    if (copybook_describe(&copybook, &options, &description, &notes, &err))
        require_valid_description(buffer_bytes(&description));
    else
        diagnostic_print(stderr, "fuzz", &err);
    buffer_free(&description);
    buffer_free(&notes);
    arena_free(&arena);
    return 0;
}
