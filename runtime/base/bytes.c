#include "base/bytes.h"

#include "base/ascii.h"

int bytes_compare(Bytes a, Bytes b) {
    const size_t shared = a.length < b.length ? a.length : b.length;
    const int order = shared ? memcmp(a.data, b.data, shared) : 0;
    return order ? order : (a.length > b.length) - (a.length < b.length);
}

/* The compiler turns these into SSE2 or NEON, which every processor of those families has. */
typedef char Vector __attribute__((vector_size(16)));
typedef uint64_t VectorWords __attribute__((vector_size(16)));

/* Above this length memmem repays its setup, and its worst case is linear. */
enum { LONG_HAYSTACK = 1024 };

static Vector load_vector(const char *at) {
    Vector vector;
    memcpy(&vector, at, sizeof vector);
    return vector;
}

static size_t find_one_by_one(Bytes haystack, Bytes needle, size_t begin, size_t end) {
    const size_t last = needle.length - 1;
    for (size_t at = begin; at < end; at++)
        if (haystack.data[at] == needle.data[0] && haystack.data[at + last] == needle.data[last] &&
            memcmp(haystack.data + at, needle.data, last) == 0)
            return at;
    return BYTES_NOT_FOUND;
}

/* Tries sixteen places at once for the needle's first and last byte. The final block overlaps the
 * one before it, so that nothing past the haystack is read. */
static size_t find_by_blocks(Bytes haystack, Bytes needle, size_t places) {
    const size_t last = needle.length - 1;
    const size_t final_block = places - sizeof(Vector);
    for (size_t next = 0; next < places; next += sizeof(Vector)) {
        const size_t at = next < final_block ? next : final_block;
        const VectorWords hits = (VectorWords)((load_vector(haystack.data + at) == needle.data[0]) &
                                               (load_vector(haystack.data + at + last) == needle.data[last]));
        if ((hits[0] | hits[1]) == 0)
            continue;
        const size_t found = find_one_by_one(haystack, needle, hits[0] ? at : at + 8, at + sizeof(Vector));
        if (found != BYTES_NOT_FOUND)
            return found;
    }
    return BYTES_NOT_FOUND;
}

size_t bytes_find(Bytes haystack, Bytes needle) {
    if (needle.length == 0)
        return 0;
    if (needle.length > haystack.length)
        return BYTES_NOT_FOUND;
    if (needle.length == 1 || haystack.length > LONG_HAYSTACK) {
        const char *found = needle.length == 1
                                ? memchr(haystack.data, needle.data[0], haystack.length)
                                : memmem(haystack.data, haystack.length, needle.data, needle.length);
        return found ? (size_t)(found - haystack.data) : BYTES_NOT_FOUND;
    }
    const size_t places = haystack.length - needle.length + 1;
    return places < sizeof(Vector) ? find_one_by_one(haystack, needle, 0, places)
                                   : find_by_blocks(haystack, needle, places);
}

Bytes bytes_trim(Bytes bytes) {
    size_t begin = 0;
    size_t end = bytes.length;
    while (begin < end && ascii_is_space(bytes.data[begin]))
        begin++;
    while (end > begin && ascii_is_space(bytes.data[end - 1]))
        end--;
    return bytes_slice(bytes, begin, end);
}
