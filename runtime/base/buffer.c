#include "base/buffer.h"

#include "base/read_files.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

enum { FIRST_CAPACITY = 128, READ_SIZE = 1 << 16, LARGEST_DOUBLED = 1 << 28 };

void buffer_grow(Buffer *buffer, size_t extra) {
    size_t capacity = buffer->capacity ? buffer->capacity : FIRST_CAPACITY;
    while (extra >= capacity - buffer->length)
        capacity = capacity <= LARGEST_DOUBLED ? 2 * capacity : memory_product(capacity / 8, 9);
    buffer->data = memory_resize(buffer->data, capacity);
    buffer->capacity = capacity;
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    va_start(arguments, format);
    vsnprintf(buffer_reserve(buffer, length + 1), length + 1, format, arguments);
    va_end(arguments);
    buffer->length += length;
}

bool buffer_append_file(Buffer *buffer, const char *path) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    read_files_add(fileno(file));
    size_t count;
    while ((count = fread(buffer_reserve(buffer, READ_SIZE), 1, READ_SIZE, file)) > 0)
        buffer->length += count;
    const bool ok = !ferror(file);
    const int cause = errno;
    fclose(file);
    errno = cause;
    return ok;
}

Bytes buffer_finish(Buffer *buffer, Arena *arena) {
    const Bytes bytes = {arena_string(arena, buffer_bytes(buffer)), buffer->length};
    buffer_free(buffer);
    return bytes;
}

void buffer_free(Buffer *buffer) {
    memory_free(buffer->data);
    *buffer = (Buffer){0};
}
