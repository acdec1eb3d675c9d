/* output.h: bytes on their way out. Writers append to the buffer and now and then offer to flush it. */
#ifndef GALAXLITE_SERIALIZE_OUTPUT_H
#define GALAXLITE_SERIALIZE_OUTPUT_H

#include "base/buffer.h"
#include "base/error.h"

enum { OUTPUT_FLUSH_SIZE = 1 << 16 };

typedef struct Output Output;
struct Output {
    Buffer buffer;
    bool (*flush)(Output *out, Error *err); /* Empties the buffer. With NULL, everything stays in it. */
    bool is_terminal;
};

static inline bool output_offer_flush(Output *out, Error *err) {
    return out->buffer.length < OUTPUT_FLUSH_SIZE || !out->flush || out->flush(out, err);
}

/* Plain text. For a terminal, control characters other than tab and newline are spelled \xNN. */
void output_append_text(Output *out, Bytes text);

/* In quotes, with every control character escaped. The text must be valid UTF-8. */
void json_append_string(Buffer *out, Bytes text);

#endif
