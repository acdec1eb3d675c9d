#include "galaxlite/xdm/uri.h"

#include "base/ascii.h"

static bool is_among(char c, const char *set) { return c != '\0' && strchr(set, c); }

/* The offset of the first delimiter from `begin` on, or the length. */
static size_t find_delimiter(Bytes text, size_t begin, const char *delimiters) {
    while (begin < text.length && !is_among(text.data[begin], delimiters))
        begin++;
    return begin;
}

/* With its colon. */
static size_t scheme_length(Bytes reference) {
    for (size_t i = 0; i < reference.length; i++) {
        const char c = reference.data[i];
        if (!ascii_is_letter(c) && (i == 0 || !(ascii_is_digit(c) || is_among(c, "+-."))))
            return i > 0 && c == ':' ? i + 1 : 0;
    }
    return 0;
}

UriParts uri_split(Bytes reference) {
    const size_t authority = scheme_length(reference);
    const bool has_authority = bytes_starts_with(bytes_from(reference, authority), BYTES("//"));
    const size_t path = has_authority ? find_delimiter(reference, authority + 2, "/?#") : authority;
    const size_t query = find_delimiter(reference, path, "?#");
    const size_t fragment = find_delimiter(reference, query, "#");
    return (UriParts){bytes_slice(reference, 0, authority), bytes_slice(reference, authority, path),
                      bytes_slice(reference, path, query), bytes_slice(reference, query, fragment),
                      bytes_from(reference, fragment)};
}

/* The byte that a %XX at the offset stands for, or -1. */
static int escaped_byte(Bytes text, size_t offset) {
    if (text.data[offset] != '%' || text.length - offset < 3)
        return -1;
    const int high = ascii_hex_value(text.data[offset + 1]);
    const int low = ascii_hex_value(text.data[offset + 2]);
    return high < 0 || low < 0 ? -1 : high * 16 + low;
}

bool uri_is_valid(Bytes reference) {
    for (size_t i = 0; i < reference.length; i++)
        if (reference.data[i] == '%' && escaped_byte(reference, i) < 0)
            return false;
    const UriParts parts = uri_split(reference);
    if (find_delimiter(parts.fragment, 1, "#") < parts.fragment.length)
        return false;
    return parts.scheme.length > 0 ||
           find_delimiter(parts.path, 0, "/") <= find_delimiter(parts.path, 0, ":");
}

/* Through its last slash. */
static Bytes directory_of(Bytes path) {
    while (path.length > 0 && path.data[path.length - 1] != '/')
        path.length--;
    return path;
}

static void append_without_dot_segments(Buffer *out, Bytes path) {
    size_t begin = path.length > 0 && path.data[0] == '/';
    buffer_append(out, bytes_slice(path, 0, begin));
    size_t root = out->length;
    const bool keeps_parents = root == 0; /* A relative path has no top to stop at. */
    for (size_t end; begin < path.length; begin = end + 1) {
        end = find_delimiter(path, begin, "/");
        const Bytes segment = bytes_slice(path, begin, end);
        if (!bytes_is(segment, "..")) {
            if (!bytes_is(segment, "."))
                buffer_append(out, bytes_slice(path, begin, end + (end < path.length)));
        } else if (out->length > root) {
            out->length = root + directory_of(bytes_slice(buffer_bytes(out), root, out->length - 1)).length;
        } else if (keeps_parents) {
            buffer_append_text(out, "../");
            root = out->length;
        }
    }
}

static Bytes merge_paths(const UriParts *base, Bytes path, Arena *arena) {
    const Bytes directory =
        base->authority.length && !base->path.length ? BYTES("/") : directory_of(base->path);
    Buffer merged = {0};
    buffer_append(&merged, directory);
    buffer_append(&merged, path);
    return buffer_finish(&merged, arena);
}

Bytes uri_resolve(Bytes reference, Bytes base, Arena *arena) {
    UriParts target = uri_split(reference);
    if (target.scheme.length > 0 || base.length == 0)
        return reference;
    const UriParts from = uri_split(base);
    if (target.authority.length == 0) {
        target.authority = from.authority;
        if (target.path.length == 0) {
            target.path = from.path;
            target.query = target.query.length ? target.query : from.query;
        } else if (target.path.data[0] != '/') {
            target.path = merge_paths(&from, target.path, arena);
        }
    }
    Buffer out = {0};
    buffer_append(&out, from.scheme);
    buffer_append(&out, target.authority);
    append_without_dot_segments(&out, target.path);
    buffer_append(&out, target.query);
    buffer_append(&out, target.fragment);
    return buffer_finish(&out, arena);
}

Bytes uri_escape(Bytes text, const char *kept, Arena *arena) {
    static const char digits[] = "0123456789ABCDEF";
    Buffer out = {0};
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.data[i];
        if (ascii_is_alphanumeric(c) || is_among(c, kept))
            buffer_append_char(&out, c);
        else
            buffer_append(&out, (Bytes){(char[]){'%', digits[(uint8_t)c >> 4], digits[c & 15]}, 3});
    }
    return buffer_finish(&out, arena);
}

Bytes uri_unescape(Bytes text, Arena *arena) {
    Buffer out = {0};
    for (size_t i = 0; i < text.length; i++) {
        const int byte = escaped_byte(text, i);
        buffer_append_char(&out, (char)(byte < 0 ? text.data[i] : byte));
        i += byte < 0 ? 0 : 2;
    }
    return buffer_finish(&out, arena);
}
