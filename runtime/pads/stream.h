/* stream.h: the bytes of an input, decompressed and in an encoding that the readers take.
 *
 * gzip, zstd, xz and bzip2 are found by content. In text, a byte-order mark is dropped and UTF-16 or
 * another wide character set becomes UTF-8. Lines that end in a carriage return alone get line feeds.
 * Offsets count the resulting bytes, and a UTF-8 mark too.
 */
#ifndef PADS_STREAM_H
#define PADS_STREAM_H

#include "base/error.h"
#include "pads/handle.h"

typedef struct Stream Stream;

/* An implementation starts with this struct. */
struct Stream {
    /* Waits for at least one byte, but not for more. After STEP_END or STEP_ERROR it is not called again. */
    Step (*read)(Stream *stream, char *buffer, size_t capacity, size_t *length, Error *err);

    /* NULL unless the stream can seek. Fills the buffer up to `size`; any thread may call it. */
    Step (*read_at)(Stream *stream, int64_t offset, char *buffer, size_t capacity, size_t *length,
                    Error *err);

    void (*close)(Stream *stream);

    const char *name;
    const char *wide_charset; /* That the bytes are converted from, or NULL. */
    int64_t first_offset;     /* Of the first byte that `read` gives: 3 after a UTF-8 mark, otherwise 0. */
    int64_t size;             /* With `read_at`: the offset of the end, fixed at opening. Otherwise -1. */
    int64_t modified;         /* In seconds since 1970; the present for a pipe. */
    bool is_unicode;          /* A byte-order mark overrides the `charset` setting. */
    bool is_live;             /* A pipe or a followed file, where a read may wait for long. */
    bool is_followed;      /* It ends only when the file is rotated or truncated. Opening it again goes on. */
    bool seems_misdecoded; /* It is taken as UTF-8, but starts like neither that nor Western European text. */
};

typedef struct StreamOptions {
    bool follow;          /* At the end of a regular file, wait for it to grow. */
    bool read_ahead;      /* Decompress on a thread of its own. */
    uint64_t *bytes_read; /* Counts, atomically, what is taken from the file. May be NULL. */
} StreamOptions;

/* "-" is standard input. It borrows `path`, and reads the first few bytes. NULL on failure. */
Stream *stream_open(const char *path, const Psettings *settings, StreamOptions options, Error *err);

Stream *stream_of_bytes(const char *name, Bytes bytes); /* Borrows both. */

static inline void stream_close(Stream *stream) { stream->close(stream); }

#endif
