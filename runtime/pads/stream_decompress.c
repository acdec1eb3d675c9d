/* stream_decompress.c: gzip, zstd, xz and bzip2, each of any number of members. */
#include "pads/stream_layers.h"

#include <bzlib.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

enum { LARGEST_STEP = 1 << 30, GZIP_WINDOW_BITS = 15 + 16, ZSTD_LARGEST_WINDOW_LOG = 31 };

typedef union Decoder {
    z_stream gzip;
    ZSTD_DStream *zstd;
    lzma_stream xz;
    bz_stream bzip2;
} Decoder;

/* A step lowers the two counts by what it has used. */
typedef struct Transfer {
    const char *in;
    char *out;
    size_t in_left, out_left;
} Transfer;

typedef enum Progress { PROGRESS_GOES_ON, PROGRESS_MEMBER_ENDED, PROGRESS_CORRUPT } Progress;

struct Codec {
    const char *name;
    Bytes signatures[2]; /* A question mark stands for any byte. */
    bool (*start)(Decoder *decoder);
    Progress (*step)(Decoder *decoder, Transfer *transfer);
    void (*stop)(Decoder *decoder);
};

static Progress progress_of(bool has_ended, bool is_sound, bool lacks_memory) {
    if (lacks_memory)
        memory_exhausted();
    return has_ended ? PROGRESS_MEMBER_ENDED : is_sound ? PROGRESS_GOES_ON : PROGRESS_CORRUPT;
}

static bool start_gzip(Decoder *decoder) { return inflateInit2(&decoder->gzip, GZIP_WINDOW_BITS) == Z_OK; }
static void stop_gzip(Decoder *decoder) { inflateEnd(&decoder->gzip); }

static Progress step_gzip(Decoder *decoder, Transfer *transfer) {
    z_stream *gzip = &decoder->gzip;
    gzip->next_in = (const Bytef *)transfer->in;
    gzip->avail_in = (uInt)transfer->in_left;
    gzip->next_out = (Bytef *)transfer->out;
    gzip->avail_out = (uInt)transfer->out_left;
    const int result = inflate(gzip, Z_NO_FLUSH);
    transfer->in_left = gzip->avail_in;
    transfer->out_left = gzip->avail_out;
    return progress_of(result == Z_STREAM_END, result == Z_OK || result == Z_BUF_ERROR,
                       result == Z_MEM_ERROR);
}

static bool start_zstd(Decoder *decoder) {
    decoder->zstd = ZSTD_createDStream();
    if (decoder->zstd)
        ZSTD_DCtx_setParameter(decoder->zstd, ZSTD_d_windowLogMax, ZSTD_LARGEST_WINDOW_LOG);
    return decoder->zstd != NULL;
}

static void stop_zstd(Decoder *decoder) { ZSTD_freeDStream(decoder->zstd); }

static Progress step_zstd(Decoder *decoder, Transfer *transfer) {
    ZSTD_inBuffer in = {transfer->in, transfer->in_left, 0};
    ZSTD_outBuffer out = {transfer->out, transfer->out_left, 0};
    const size_t result = ZSTD_decompressStream(decoder->zstd, &out, &in);
    transfer->in_left -= in.pos;
    transfer->out_left -= out.pos;
    return progress_of(result == 0, !ZSTD_isError(result),
                       ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation);
}

static bool start_xz(Decoder *decoder) { return lzma_stream_decoder(&decoder->xz, UINT64_MAX, 0) == LZMA_OK; }
static void stop_xz(Decoder *decoder) { lzma_end(&decoder->xz); }

static Progress step_xz(Decoder *decoder, Transfer *transfer) {
    lzma_stream *xz = &decoder->xz;
    xz->next_in = (const uint8_t *)transfer->in;
    xz->avail_in = transfer->in_left;
    xz->next_out = (uint8_t *)transfer->out;
    xz->avail_out = transfer->out_left;
    const lzma_ret result = lzma_code(xz, LZMA_RUN);
    transfer->in_left = xz->avail_in;
    transfer->out_left = xz->avail_out;
    return progress_of(result == LZMA_STREAM_END, result == LZMA_OK || result == LZMA_BUF_ERROR,
                       result == LZMA_MEM_ERROR);
}

static bool start_bzip2(Decoder *decoder) { return BZ2_bzDecompressInit(&decoder->bzip2, 0, 0) == BZ_OK; }
static void stop_bzip2(Decoder *decoder) { BZ2_bzDecompressEnd(&decoder->bzip2); }

static Progress step_bzip2(Decoder *decoder, Transfer *transfer) {
    bz_stream *bzip2 = &decoder->bzip2;
    bzip2->next_in = (char *)transfer->in;
    bzip2->avail_in = (unsigned)transfer->in_left;
    bzip2->next_out = transfer->out;
    bzip2->avail_out = (unsigned)transfer->out_left;
    const int result = BZ2_bzDecompress(bzip2);
    transfer->in_left = bzip2->avail_in;
    transfer->out_left = bzip2->avail_out;
    return progress_of(result == BZ_STREAM_END, result == BZ_OK, result == BZ_MEM_ERROR);
}

static const Codec CODECS[] = {
    {"gzip", {BYTES_INIT("\x1F\x8B\x08")}, start_gzip, step_gzip, stop_gzip},
    {"zstd",
     {BYTES_INIT("\x28\xB5\x2F\xFD"), BYTES_INIT("\x50\x2A\x4D\x18")},
     start_zstd,
     step_zstd,
     stop_zstd},
    {"xz", {BYTES_INIT("\3757zXZ\0")}, start_xz, step_xz, stop_xz},
    {"bzip2",
     {BYTES_INIT("BZh?1AY&SY"), BYTES_INIT("BZh?\x17\x72\x45\x38\x50\x90")},
     start_bzip2,
     step_bzip2,
     stop_bzip2},
};

const Codec *codec_recognize(Bytes head, bool *may_be_prefix) {
    *may_be_prefix = false;
    for (const Codec *codec = CODECS; codec < CODECS + COUNT_OF(CODECS); codec++) {
        for (size_t i = 0; i < COUNT_OF(codec->signatures) && codec->signatures[i].length; i++) {
            const Bytes signature = codec->signatures[i];
            size_t same = 0;
            while (same < head.length && same < signature.length &&
                   (signature.data[same] == '?' || signature.data[same] == head.data[same]))
                same++;
            if (same == signature.length)
                return codec;
            *may_be_prefix |= same == head.length;
        }
    }
    return NULL;
}

typedef struct Decompressing {
    Stream stream;
    Intake intake;
    const Codec *codec;
    Decoder decoder;
    bool is_in_member, is_corrupt;
} Decompressing;

/* Zeros may pad the members, as on a tape. */
static void start_next_member(Decompressing *layer) {
    Intake *intake = &layer->intake;
    while (bytes_starts_with(intake_bytes(intake), BYTES("\0")))
        intake->used++;
    if (intake_bytes(intake).length == 0)
        return;
    memset(&layer->decoder, 0, sizeof layer->decoder);
    if (!layer->codec->start(&layer->decoder))
        memory_exhausted();
    layer->is_in_member = true;
}

static size_t decode(Decompressing *layer, char *buffer, size_t capacity) {
    const Bytes in = intake_bytes(&layer->intake);
    Transfer transfer = {in.data, buffer, in.length, capacity};
    const Progress progress = layer->codec->step(&layer->decoder, &transfer);
    layer->intake.used += in.length - transfer.in_left;
    layer->is_corrupt = progress == PROGRESS_CORRUPT;
    if (progress == PROGRESS_MEMBER_ENDED) {
        layer->codec->stop(&layer->decoder);
        layer->is_in_member = false;
    }
    return capacity - transfer.out_left;
}

static Step read_decompressed(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err) {
    Decompressing *layer = (Decompressing *)stream;
    while (!layer->is_corrupt) {
        if (!layer->is_in_member)
            start_next_member(layer);
        *length = layer->is_in_member
                      ? decode(layer, buffer, capacity < LARGEST_STEP ? capacity : LARGEST_STEP)
                      : 0;
        if (*length)
            return STEP_ITEM;
        if (layer->is_corrupt || intake_bytes(&layer->intake).length)
            continue;
        const Step step = intake_more(&layer->intake, err);
        if (step == STEP_END && layer->is_in_member)
            break;
        if (step != STEP_ITEM)
            return step;
    }
    fail(err, NULL, NO_SPAN, "%s: the %s data is %s", stream->name, layer->codec->name,
         layer->is_corrupt ? "corrupt" : "truncated");
    return STEP_ERROR;
}

static void close_decompressing(Stream *stream) {
    Decompressing *layer = (Decompressing *)stream;
    if (layer->is_in_member)
        layer->codec->stop(&layer->decoder);
    intake_close(&layer->intake);
    memory_free(layer);
}

Stream *stream_decompressing(Stream *inner, const Codec *codec) {
    Decompressing *layer = memory_alloc(sizeof *layer);
    *layer = (Decompressing){.stream = stream_layer(inner), .intake.inner = inner, .codec = codec};
    layer->stream.read = read_decompressed;
    layer->stream.close = close_decompressing;
    return &layer->stream;
}
