/* transcript.h: a sink that formats a result into memory, so that two results can be compared. */
#ifndef TESTS_FUZZ_TRANSCRIPT_H
#define TESTS_FUZZ_TRANSCRIPT_H

#include "galaxlite/exec/sink.h"
#include "galaxlite/serialize/formatter.h"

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
