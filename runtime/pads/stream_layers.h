/* stream_layers.h: the streams that stream_open stacks. Each takes over the one that it wraps. */
#ifndef PADS_STREAM_LAYERS_H
#define PADS_STREAM_LAYERS_H

#include "base/buffer.h"
#include "pads/stream.h"

Stream *stream_of_file(const char *path, StreamOptions options, Error *err);

typedef struct Codec Codec;

/* The codec whose files start like `head`. Sets `*may_be_prefix` if more bytes could change the answer. */
const Codec *codec_recognize(Bytes head, bool *may_be_prefix);

Stream *stream_decompressing(Stream *inner, const Codec *codec);
Stream *stream_converting(Stream *inner, const char *charset); /* To UTF-8, from a name that iconv knows. */
Stream *stream_feeding_lines(Stream *inner);                   /* Each carriage return becomes a line feed. */
Stream *stream_reading_ahead(Stream *inner);

/* What a layer that cannot seek says of itself. */
static inline Stream stream_layer(const Stream *inner) {
    return (Stream){.name = inner->name,
                    .size = -1,
                    .modified = inner->modified,
                    .is_unicode = inner->is_unicode,
                    .seems_misdecoded = inner->seems_misdecoded,
                    .is_live = inner->is_live,
                    .is_followed = inner->is_followed};
}

/* Bytes that a layer has taken from its inner stream and not yet used. */
typedef struct Intake {
    Stream *inner;
    Buffer buffer;
    size_t used;
    bool has_ended;
} Intake;

static inline Bytes intake_bytes(const Intake *intake) {
    return bytes_from(buffer_bytes(&intake->buffer), intake->used);
}

Step intake_more(Intake *intake, Error *err);
void intake_close(Intake *intake);

#endif
