/* fuzz.h: what the libFuzzer targets share. A target aborts when a property does not hold. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "base/buffer.h"
#include "galaxlite/exec/sink.h"
#include "galaxlite/serialize/formatter.h"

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

/* A sink that formats a result into memory. Free its `out.buffer` and its `scratch`. */
typedef struct Transcript {
    Sink sink;
    Formatter *formatter;
    Output out;
    Arena scratch;
} Transcript;

static inline Flow transcribe(Sink *sink, const Item *item, Error *err) {
    Transcript *transcript = (Transcript *)sink;
    Formatter *formatter = transcript->formatter;
    return formatter->write(formatter, item, &transcript->out, &transcript->scratch, err) ? FLOW_MORE
                                                                                          : FLOW_ERROR;
}

static inline bool transcripts_equal(const Transcript *first, const Transcript *second) {
    return bytes_equal(buffer_bytes(&first->out.buffer), buffer_bytes(&second->out.buffer));
}

static inline void transcript_free(Transcript *transcript) {
    buffer_free(&transcript->out.buffer);
    arena_free(&transcript->scratch);
}

#endif
