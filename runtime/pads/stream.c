/* stream.c: looking at an input's first bytes, and stacking the layers that they call for. */
#include "pads/stream_layers.h"

#include "base/ascii.h"
#include "base/utf8.h"

#include <strings.h>
#include <time.h>

enum { INTAKE_SIZE = 64 << 10 };

Step intake_more(Intake *intake, Error *err) {
    if (intake->has_ended)
        return STEP_END;
    Buffer *buffer = &intake->buffer;
    const Bytes rest = intake_bytes(intake);
    if (rest.length)
        memmove(buffer->data, rest.data, rest.length);
    buffer->length = rest.length;
    intake->used = 0;
    size_t length = 0;
    const Step step =
        intake->inner->read(intake->inner, buffer_reserve(buffer, INTAKE_SIZE), INTAKE_SIZE, &length, err);
    intake->has_ended = step != STEP_ITEM;
    buffer->length += step == STEP_ITEM ? length : 0;
    return step;
}

void intake_close(Intake *intake) {
    stream_close(intake->inner);
    buffer_free(&intake->buffer);
}

/* A stream whose first bytes have been looked at, and are given again. */
typedef struct Peeked {
    Stream stream;
    Intake intake;
    bool has_failed; /* While peeking; the failure waits for its turn. */
    Error failure;
} Peeked;

static Step read_peeked(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    Peeked *peeked = (Peeked *)stream;
    Intake *intake = &peeked->intake;
    const Bytes rest = intake_bytes(intake);
    if (rest.length) {
        *length = rest.length < capacity ? rest.length : capacity;
        memcpy(buffer, rest.data, *length);
        intake->used += *length;
        return STEP_ITEM;
    }
    if (peeked->has_failed) {
        *err = peeked->failure;
        return STEP_ERROR;
    }
    return intake->has_ended ? STEP_END : intake->inner->read(intake->inner, buffer, capacity, length, err);
}

static Step read_peeked_at(Stream *stream, int64_t offset, char *buffer, size_t capacity, size_t *length,
                           Error *err) {
    Stream *inner = ((Peeked *)stream)->intake.inner;
    return inner->read_at(inner, offset, buffer, capacity, length, err);
}

static void close_peeked(Stream *stream) {
    intake_close(&((Peeked *)stream)->intake);
    memory_free(stream);
}

static bool peek_more(Peeked *peeked) {
    const Step step = intake_more(&peeked->intake, &peeked->failure);
    peeked->has_failed |= step == STEP_ERROR;
    return step == STEP_ITEM;
}

static Peeked *peek_into(Stream *inner) {
    Peeked *peeked = memory_alloc(sizeof *peeked);
    *peeked = (Peeked){.stream = *inner, .intake.inner = inner};
    peeked->stream.read = read_peeked;
    peeked->stream.read_at = inner->read_at ? read_peeked_at : NULL;
    peeked->stream.close = close_peeked;
    return peeked;
}

/* It waits for more only while what has come could still be the mark. */
static bool take_mark(Peeked *peeked, Bytes mark) {
    Intake *intake = &peeked->intake;
    while (intake_bytes(intake).length < mark.length && bytes_starts_with(mark, intake_bytes(intake)) &&
           peek_more(peeked))
        continue;
    if (!bytes_starts_with(intake_bytes(intake), mark))
        return false;
    intake->used += mark.length;
    peeked->stream.is_unicode = true;
    return true;
}

static bool may_have_mark(const Psettings *settings) {
    const Pdiscipline discipline = settings->records.discipline;
    return !settings->is_binary && !settings->is_ebcdic && discipline != P_RECORDS_PREFIXED &&
           discipline != P_RECORDS_RDW && discipline != P_RECORDS_RDW_BLOCKED;
}

/* Text has no NULs, so a start that has one beside each letter is UTF-16 that lacks its mark. */
static bool is_unmarked_utf16(Peeked *peeked, size_t zero_at) {
    enum { EVIDENCE = 32 };
    for (size_t at = 0; at < EVIDENCE; at++) {
        if (at == intake_bytes(&peeked->intake).length && !peek_more(peeked))
            return false;
        const char byte = intake_bytes(&peeked->intake).data[at];
        if (at % 2 == zero_at ? byte != 0 : (uint8_t)byte < ' ' && !ascii_is_space(byte))
            return false;
    }
    return true;
}

/* Accented letters come one or two at a time; in other scripts nearly every byte is a stray. */
static bool has_dense_strays(Bytes head) {
    enum { WINDOW_MASK = 0xFF, DENSE = 4 };
    uint32_t strays = 0;
    for (size_t at = utf8_is_valid(head) ? head.length : 0; at < head.length;) {
        strays = (strays << 1 | (utf8_next(head, &at) == UTF8_INVALID)) & WINDOW_MASK;
        if (__builtin_popcount(strays) >= DENSE)
            return true;
    }
    return false;
}

static bool ends_lines_with_returns(Bytes head, const Precords *records) {
    const bool is_lines =
        records->discipline == P_RECORDS_LINES
            ? !records->keeps_carriage_return
            : records->discipline > P_RECORDS_TERMINATED && records->discipline < P_RECORDS_FIXED;
    const size_t first = is_lines && bytes_find(head, BYTES("\n")) == BYTES_NOT_FOUND
                             ? bytes_find(head, BYTES("\r"))
                             : BYTES_NOT_FOUND;
    return first != BYTES_NOT_FOUND &&
           bytes_find(bytes_from(head, first + 1), BYTES("\r")) != BYTES_NOT_FOUND;
}

/* It goes by the bytes that have been peeked at. */
static Stream *as_narrow_text(Peeked *peeked, const Psettings *settings) {
    Stream *stream = &peeked->stream;
    const Bytes head = intake_bytes(&peeked->intake);
    if (!may_have_mark(settings))
        return stream;
    stream->seems_misdecoded = !settings->codepage && !memchr(head.length ? head.data : "", 0, head.length) &&
                               has_dense_strays(head);
    return ends_lines_with_returns(head, &settings->records) ? stream_feeding_lines(stream) : stream;
}

static Stream *as_text(Peeked *peeked, const Psettings *settings) {
    static const struct {
        Bytes mark;
        const char *charset;
    } MARKS[] = {{BYTES_INIT("\xFF\xFE\0\0"), "UTF-32LE"},
                 {BYTES_INIT("\0\0\xFE\xFF"), "UTF-32BE"},
                 {BYTES_INIT("\xFF\xFE"), "UTF-16LE"},
                 {BYTES_INIT("\xFE\xFF"), "UTF-16BE"}};
    Stream *stream = &peeked->stream;
    if (may_have_mark(settings) || settings->wide_charset) {
        if (take_mark(peeked, BYTES("\xEF\xBB\xBF"))) {
            stream->first_offset = 3;
            return as_narrow_text(peeked, settings);
        }
        for (size_t i = 0; i < COUNT_OF(MARKS); i++)
            if (take_mark(peeked, MARKS[i].mark))
                return stream_converting(stream, MARKS[i].charset);
    }
    const char *charset = settings->wide_charset;
    if (charset && strcasecmp(charset, "utf-16") == 0)
        charset = bytes_starts_with(intake_bytes(&peeked->intake), BYTES("\0")) ? "UTF-16BE" : "UTF-16LE";
    const Pdiscipline discipline = settings->records.discipline;
    if (!charset && may_have_mark(settings) && !settings->codepage && discipline != P_RECORDS_TERMINATED &&
        discipline != P_RECORDS_FIXED)
        charset = is_unmarked_utf16(peeked, 1)   ? "UTF-16LE"
                  : is_unmarked_utf16(peeked, 0) ? "UTF-16BE"
                                                 : NULL;
    return charset ? stream_converting(stream, charset) : as_narrow_text(peeked, settings);
}

Stream *stream_open(const char *path, const Psettings *settings, StreamOptions options, Error *err) {
    Stream *file = stream_of_file(path, options, err);
    if (!file)
        return NULL;
    Peeked *peeked = peek_into(file);
    const Codec *codec = NULL;
    for (bool may_be_prefix = true; !codec && may_be_prefix && peek_more(peeked);)
        codec = codec_recognize(intake_bytes(&peeked->intake), &may_be_prefix);
    if (peeked->has_failed) {
        *err = peeked->failure;
        stream_close(&peeked->stream);
        return NULL;
    }
    if (codec) {
        Stream *plain = stream_decompressing(&peeked->stream, codec);
        /* A thread that waits on a pipe could not be stopped. */
        peeked = peek_into(options.read_ahead && !plain->is_live ? stream_reading_ahead(plain) : plain);
    }
    return as_text(peeked, settings);
}

typedef struct BytesStream {
    Stream stream;
    Bytes bytes;
    int64_t next;
} BytesStream;

static Step read_bytes_at(Stream *stream, int64_t offset, char *buffer, size_t capacity, size_t *length,
                          Error *err) {
    (void)err;
    if (offset >= stream->size)
        return STEP_END;
    const Bytes rest = bytes_from(((BytesStream *)stream)->bytes, (size_t)offset);
    *length = rest.length < capacity ? rest.length : capacity;
    memcpy(buffer, rest.data, *length);
    return STEP_ITEM;
}

static Step read_bytes(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    BytesStream *source = (BytesStream *)stream;
    const Step step = read_bytes_at(stream, source->next, buffer, capacity, length, err);
    source->next += step == STEP_ITEM ? (int64_t)*length : 0;
    return step;
}

static void close_bytes(Stream *stream) { memory_free(stream); }

Stream *stream_of_bytes(const char *name, Bytes bytes) {
    BytesStream *source = memory_alloc(sizeof *source);
    *source = (BytesStream){
        {read_bytes, read_bytes_at, close_bytes, name, .size = (int64_t)bytes.length, .modified = time(NULL)},
        bytes};
    return &source->stream;
}
