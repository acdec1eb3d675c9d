#include "base/bytes.h"

int bytes_compare(Bytes a, Bytes b) {
    const size_t shared = a.length < b.length ? a.length : b.length;
    const int order = shared ? memcmp(a.data, b.data, shared) : 0;
    return order ? order : (a.length > b.length) - (a.length < b.length);
}

size_t bytes_find(Bytes haystack, Bytes needle) {
    if (needle.length == 0)
        return 0;
    if (needle.length > haystack.length)
        return BYTES_NOT_FOUND;
    const char *found = memmem(haystack.data, haystack.length, needle.data, needle.length);
    return found ? (size_t)(found - haystack.data) : BYTES_NOT_FOUND;
}

static bool is_space(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

Bytes bytes_trim(Bytes bytes) {
    size_t begin = 0;
    size_t end = bytes.length;
    while (begin < end && is_space(bytes.data[begin]))
        begin++;
    while (end > begin && is_space(bytes.data[end - 1]))
        end--;
    return bytes_slice(bytes, begin, end);
}
