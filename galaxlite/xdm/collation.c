#include "galaxlite/xdm/collation.h"

#include "base/text_reader.h"
#include "galaxlite/xdm/uca.h"
#include "galaxlite/xdm/uri.h"

struct Collation {
    bool only_folds_ascii;
    UcaOptions uca; /* Otherwise. */
};

bool collation_find(Bytes uri, Bytes base_uri, Arena *arena, const Collation **collation) {
    static const Collation ascii_case_insensitive = {.only_folds_ascii = true};
    uri = uri_resolve(uri, base_uri, arena);
    *collation = NULL;
    if (bytes_is(uri, COLLATION_CODEPOINT))
        return true;
    if (bytes_is(uri, NAMESPACE_FN "/collation/html-ascii-case-insensitive")) {
        *collation = &ascii_case_insensitive;
        return true;
    }
    /* The W3C's name for a collation that ignores case and nothing else. */
    if (bytes_is(uri, "http://www.w3.org/2010/09/qt-fots-catalog/collation/caseblind"))
        uri = BYTES("?strength=secondary");
    else if (!take_text(&uri, BYTES("http://www.w3.org/2013/collation/UCA")))
        return false;
    Collation *found = ARENA_NEW(arena, Collation);
    *collation = found;
    return (uri.length == 0 || take_char(&uri, '?')) && uca_parse_options(uri, &found->uca);
}

static void append_key(Buffer *key, const Collation *collation, Bytes text) {
    if (!collation->only_folds_ascii)
        uca_append_key(key, &collation->uca, text);
    else
        for (size_t i = 0; i < text.length; i++)
            buffer_append_char(key, ascii_to_lower(text.data[i]));
}

int collation_compare(const Collation *collation, Bytes a, Bytes b) {
    if (!collation)
        return bytes_compare(a, b);
    Buffer keys = {0};
    append_key(&keys, collation, a);
    const size_t middle = keys.length;
    append_key(&keys, collation, b);
    const Bytes both = buffer_bytes(&keys);
    const int order = bytes_compare(bytes_slice(both, 0, middle), bytes_from(both, middle));
    buffer_free(&keys);
    return order;
}

Bytes collation_key(const Collation *collation, Bytes text, Arena *arena) {
    if (!collation)
        return text;
    Buffer key = {0};
    append_key(&key, collation, text);
    return buffer_finish(&key, arena);
}

bool collation_search(const Collation *collation, Bytes text, Bytes part, Anchor anchor, Arena *arena,
                      Bytes *match) {
    if (collation && !collation->only_folds_ascii)
        return uca_search(&collation->uca, text, part, anchor, arena, match);
    const size_t offset =
        find_anchored(collation_key(collation, text, arena), collation_key(collation, part, arena), anchor);
    if (offset == BYTES_NOT_FOUND)
        return false;
    *match = bytes_slice(text, offset, offset + part.length);
    return true;
}
