/* stream_returns.c: text whose lines end in a carriage return alone, with line feeds in their place. */
#include "pads/stream_layers.h"

typedef struct Feeding {
    Stream stream;
    Stream *inner;
} Feeding;

static Step read_with_feeds(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    Stream *inner = ((Feeding *)stream)->inner;
    const Step step = inner->read(inner, buffer, capacity, length, err);
    for (size_t i = 0; step == STEP_ITEM && i < *length; i++)
        buffer[i] = (char)(buffer[i] == '\r' ? '\n' : buffer[i]);
    return step;
}

static void close_feeding(Stream *stream) {
    stream_close(((Feeding *)stream)->inner);
    memory_free(stream);
}

Stream *stream_feeding_lines(Stream *inner) {
    Feeding *layer = memory_alloc(sizeof *layer);
    *layer = (Feeding){stream_layer(inner), inner};
    layer->stream.first_offset = inner->first_offset;
    layer->stream.read = read_with_feeds;
    layer->stream.close = close_feeding;
    return &layer->stream;
}
