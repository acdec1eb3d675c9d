#include "padx/keys.h"

#include "base/utf8.h"
#include "galaxlite/xdm/atomic.h"
#include "pads/show.h"
#include "padx/fault.h"

static bool is_plain(char byte) {
    return ascii_is_alphanumeric(byte) || byte == '_' || byte == '-' || byte == '.';
}

static bool starts_plainly(Pstring key) {
    return key.len && (ascii_is_letter(key.str[0]) || key.str[0] == '_');
}

bool key_may_give(Bytes name) { return !bytes_equal(name, fault_element.name.local); }

Bytes value_key_text(const Value *array, uint64_t index, Arena *arena) {
    return show_string(value_key(array, index), arena);
}

static Bytes converted(Bytes text, Arena *arena) {
    Buffer name = {0};
    bool follows_unfit = false;
    for (size_t at = 0; at < text.length;) {
        const uint32_t character = utf8_next(text, &at);
        const bool is_fit = is_ncname_char(character);
        if (is_fit && (follows_unfit || (!name.length && !is_ncname_start(character))))
            buffer_append_char(&name, '_');
        if (is_fit)
            utf8_append(&name, character);
        follows_unfit = !is_fit;
    }
    if (!name.length || !key_may_give(buffer_bytes(&name)))
        buffer_append_char(&name, '_');
    return buffer_finish(&name, arena);
}

Bytes key_name(Pstring key, Arena *arena) {
    const Bytes text = {key.str, key.len};
    size_t length = 0;
    while (length < key.len && is_plain(key.str[length]))
        length++;
    if (length == key.len && starts_plainly(key) && key_may_give(text))
        return text;
    return converted(bytes_trim(show_string(key, arena)), arena);
}

const QName *key_qname(Pstring key, Arena *arena) {
    const QName name = {.local = key_name(key, arena)};
    return arena_copy(arena, &name, sizeof name);
}

bool key_converts_to(Pstring key, Bytes name) {
    if (starts_plainly(key) && key_may_give((Bytes){key.str, key.len})) {
        size_t at = 0;
        while (at < key.len && at < name.length && key.str[at] == name.data[at] && is_plain(key.str[at]))
            at++;
        if (at == key.len || is_plain(key.str[at]))
            return at == key.len && at == name.length;
    }
    Arena scratch = {0};
    const bool is_same = bytes_equal(key_name(key, &scratch), name);
    arena_free(&scratch);
    return is_same;
}
