/* buffer.h: bytes that grow on the heap. A zeroed Buffer is empty; its owner calls buffer_free or
 * buffer_finish. Setting `length` to a smaller value cuts it short. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/arena.h"

typedef struct Buffer {
    char *data;
    size_t length, capacity;
} Buffer;

void buffer_grow(Buffer *buffer, size_t extra);

/* Returns room for `extra` bytes at the end. The caller adds what it wrote to `length`. */
static inline char *buffer_reserve(Buffer *buffer, size_t extra) {
    if (extra >= buffer->capacity - buffer->length)
        buffer_grow(buffer, extra);
    return buffer->data + buffer->length;
}

static inline void buffer_append(Buffer *buffer, Bytes bytes) {
    if (bytes.length)
        memcpy(buffer_reserve(buffer, bytes.length), bytes.data, bytes.length);
    buffer->length += bytes.length;
}

static inline void buffer_append_char(Buffer *buffer, char c) {
    *buffer_reserve(buffer, 1) = c;
    buffer->length++;
}

static inline void buffer_append_text(Buffer *buffer, const char *text) {
    buffer_append(buffer, bytes_of(text));
}

/* Valid until the buffer next changes. */
static inline Bytes buffer_bytes(const Buffer *buffer) { return (Bytes){buffer->data, buffer->length}; }

void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool buffer_append_file(Buffer *buffer, const char *path); /* False, with errno set, on failure. */
Bytes buffer_finish(Buffer *buffer, Arena *arena);         /* Moves the bytes, plus a NUL, to the arena. */
void buffer_free(Buffer *buffer);

#endif
