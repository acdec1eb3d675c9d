/* bytes.h: a borrowed run of bytes. It need not end in a NUL and may contain one. */
#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct Bytes {
    const char *data; /* May be NULL when length is 0. */
    size_t length;
} Bytes;

#define BYTES(literal) ((Bytes){"" literal, sizeof(literal) - 1})
#define BYTES_INIT(literal) \
    { "" literal, sizeof(literal) - 1 }
/* The arguments for a "%.*s" conversion. */
#define BYTES_ARG(bytes) (int)(bytes).length, (bytes).data ? (bytes).data : ""
#define BYTES_NOT_FOUND SIZE_MAX

static inline Bytes bytes_of(const char *text) { return (Bytes){text, strlen(text)}; }

static inline Bytes bytes_slice(Bytes bytes, size_t begin, size_t end) {
    return (Bytes){begin ? bytes.data + begin : bytes.data, end - begin};
}

static inline Bytes bytes_from(Bytes bytes, size_t begin) { return bytes_slice(bytes, begin, bytes.length); }

static inline bool bytes_equal(Bytes a, Bytes b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

static inline bool bytes_is(Bytes bytes, const char *text) { return bytes_equal(bytes, bytes_of(text)); }

static inline bool bytes_starts_with(Bytes bytes, Bytes prefix) {
    return bytes.length >= prefix.length && bytes_equal(bytes_slice(bytes, 0, prefix.length), prefix);
}

static inline bool bytes_ends_with(Bytes bytes, Bytes suffix) {
    return bytes.length >= suffix.length &&
           bytes_equal(bytes_from(bytes, bytes.length - suffix.length), suffix);
}

int bytes_compare(Bytes a, Bytes b);             /* Negative, zero or positive, by byte value. */
size_t bytes_find(Bytes haystack, Bytes needle); /* The first offset, or BYTES_NOT_FOUND. */
Bytes bytes_trim(Bytes bytes);                   /* Without outer blanks, tabs, CRs and LFs. */

#endif
