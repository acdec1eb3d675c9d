/* stream_convert.c: wide character sets as UTF-8. What cannot be converted becomes U+FFFD. */
#include "pads/stream_layers.h"

#include <errno.h>
#include <iconv.h>
#include <strings.h>

enum { MOST_GROWTH = 4 }; /* Bytes of UTF-8 for each byte of input. */
enum { LONGEST_HELD_BACK = 16 };

typedef struct Converting {
    Stream stream;
    Intake intake;
    iconv_t converter;
    size_t unit_size;
    Buffer text;
    size_t given;
} Converting;

static void convert(Converting *layer) {
    Intake *intake = &layer->intake;
    layer->text.length = layer->given = 0;
    for (Bytes rest; (rest = intake_bytes(intake)).length;) {
        const size_t room = MOST_GROWTH * (rest.length + 1);
        char *in = (char *)rest.data;
        char *out = buffer_reserve(&layer->text, room);
        size_t in_left = rest.length;
        size_t out_left = room;
        const int problem = iconv(layer->converter, &in, &in_left, &out, &out_left) == (size_t)-1 ? errno : 0;
        intake->used += rest.length - in_left;
        layer->text.length += room - out_left;
        if (problem != EILSEQ && !(problem == EINVAL && intake->has_ended))
            return;
        buffer_append(&layer->text, BYTES("\xEF\xBF\xBD"));
        intake->used += layer->unit_size < in_left ? layer->unit_size : in_left;
    }
}

/* A converter may keep the last letter, in case an accent follows. */
static void release_held_back(Converting *layer) {
    size_t room = LONGEST_HELD_BACK;
    char *out = buffer_reserve(&layer->text, room);
    iconv(layer->converter, NULL, NULL, &out, &room);
    layer->text.length += LONGEST_HELD_BACK - room;
}

static Step read_converted(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    Converting *layer = (Converting *)stream;
    if (layer->converter == (iconv_t)-1) {
        fail(err, NULL, NO_SPAN, "%s: this system cannot convert its character set", stream->name);
        return STEP_ERROR;
    }
    while (layer->given == layer->text.length) {
        const Step step = intake_more(&layer->intake, err);
        if (step == STEP_ERROR)
            return step;
        convert(layer);
        if (step == STEP_END && intake_bytes(&layer->intake).length == 0) {
            release_held_back(layer);
            if (layer->text.length == 0)
                return step;
        }
    }
    const size_t left = layer->text.length - layer->given;
    *length = left < capacity ? left : capacity;
    memcpy(buffer, layer->text.data + layer->given, *length);
    layer->given += *length;
    return STEP_ITEM;
}

static void close_converting(Stream *stream) {
    Converting *layer = (Converting *)stream;
    if (layer->converter != (iconv_t)-1)
        iconv_close(layer->converter);
    intake_close(&layer->intake);
    buffer_free(&layer->text);
    memory_free(layer);
}

Stream *stream_converting(Stream *inner, const char *charset) {
    Converting *layer = memory_alloc(sizeof *layer);
    const size_t unit_size = strncasecmp(charset, "UTF-16", 6) == 0   ? 2
                             : strncasecmp(charset, "UTF-32", 6) == 0 ? 4
                                                                      : 1;
    *layer = (Converting){stream_layer(inner), {.inner = inner}, iconv_open("UTF-8", charset), unit_size};
    layer->stream.wide_charset = charset;
    layer->stream.read = read_converted;
    layer->stream.close = close_converting;
    return &layer->stream;
}
