/* The input is a sample of data, and also a server's log format. What is made from it must be a valid
 * description. */
#include "corral/infer/infer.h"
#include "tests/fuzz/described.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    const Bytes input = {arena_string(&arena, (Bytes){(const char *)data, size}), size};
    Inference inference;
    Bytes translation;
    Error err;
    if (infer_description(input, size % 2 == 0, &arena, &inference, &err))
        require_valid_description(inference.description);
    if (log_format_translate(input, &arena, &translation, &err))
        require_valid_description(translation);
    arena_free(&arena);
    return 0;
}
