/* fuzz.h: what the libFuzzer targets share. A target aborts when a property does not hold. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "base/buffer.h"

#include <sanitizer/common_interface_defs.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* For a function that rules.mk has the linker replace: declares its stand-in, or the real one. */
#define REPLACES(name) __asm__("__wrap_" #name)
#define ORIGINAL(name) __asm__("__real_" #name)

static inline void require(bool holds, const char *otherwise) {
    if (holds)
        return;
    __sanitizer_report_error_summary(otherwise);
    abort();
}

#endif
