/* encoding.h: items and numbers as bytes, for operators that hold values beyond the round that made them.
 *
 * Atomic values, maps, arrays and the nodes of a model with `encode` are copied whole, so their memory may
 * be released. Anything else is written as a reference, which the caller must keep good with run_pin. The
 * bytes mean something only to this process, unless a Translator has spelled out the addresses in them.
 */
#ifndef GALAXLITE_SPILL_ENCODING_H
#define GALAXLITE_SPILL_ENCODING_H

#include "galaxlite/xdm/item.h"

enum { VARINT_MAX_LENGTH = 10 };

/* Seven bits to a byte, lowest first. These move the cursor past the number. */
static inline void varint_write(char **cursor, uint64_t value) {
    for (; value >= 0x80; value >>= 7)
        *(*cursor)++ = (char)(value | 0x80);
    *(*cursor)++ = (char)value;
}

static inline uint64_t varint_read(const char **cursor) {
    uint64_t value = 0;
    for (uint32_t shift = 0;; shift += 7) {
        const uint8_t byte = (uint8_t) * (*cursor)++;
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return value;
    }
}

static inline size_t varint_length(uint64_t value) { return (size_t)(70 - __builtin_clzll(value | 1)) / 7; }

static inline void varint_append(Buffer *out, uint64_t value) {
    char *cursor = buffer_reserve(out, VARINT_MAX_LENGTH);
    varint_write(&cursor, value);
    out->length = (size_t)(cursor - out->data);
}

/* Bytes after their length. Reading lends them. */
static inline void counted_append(Buffer *out, Bytes bytes) {
    varint_append(out, bytes.length);
    buffer_append(out, bytes);
}

static inline Bytes counted_read(const char **cursor) {
    const size_t length = varint_read(cursor);
    *cursor += length;
    return (Bytes){*cursor - length, length};
}

/* Writes and reads nodes and deferred errors, for another process. `read` finds the item's type set. */
typedef struct Translator Translator;
struct Translator {
    bool (*write)(Translator *translator, const Item *item, Buffer *out);
    bool (*read)(Translator *translator, Bytes encoded, Arena *arena, Item *item, Error *err);
};

/* These return false when they have written a reference. `scratch` is for garbage. Any translator may be
 * NULL. */
bool item_export(Buffer *out, const Item *item, Arena *scratch, Translator *translator);
bool seq_export(Buffer *out, Seq value, Arena *scratch, Translator *translator);

static inline bool item_encode(Buffer *out, const Item *item, Arena *scratch) {
    return item_export(out, item, scratch, NULL);
}

static inline bool seq_encode(Buffer *out, Seq value, Arena *scratch) {
    return seq_export(out, value, scratch, NULL);
}

/* These move the cursor past the value, and copy all that it needs into the arena. */
bool item_import(const char **cursor, Arena *arena, Translator *translator, Item *item, Error *err);
bool seq_import(const char **cursor, Arena *arena, Translator *translator, Seq *value, Error *err);

static inline bool item_decode(const char **cursor, Arena *arena, Item *item, Error *err) {
    return item_import(cursor, arena, NULL, item, err);
}

static inline bool seq_decode(const char **cursor, Arena *arena, Seq *value, Error *err) {
    return seq_import(cursor, arena, NULL, value, err);
}

#endif
