/* described.h: the property of the targets that write descriptions. */
#ifndef TESTS_FUZZ_DESCRIBED_H
#define TESTS_FUZZ_DESCRIBED_H

#include "padsc/driver/compilation.h"
#include "tests/fuzz/fuzz.h"

static inline void require_valid_description(Bytes text) {
    const PadscInput input = {"fuzz", "made.p", text};
    Compilation compilation;
    if (compilation_read(&compilation, &input) && compilation_check(&compilation))
        compilation_require_source(&compilation);
    require(compilation_finish(&compilation) == EXIT_DONE, "the description that was made is not valid");
}

#endif
