/* binary.h: octets as hexadecimal or base64 text. The readers return false for malformed text. */
#ifndef GALAXLITE_XDM_BINARY_H
#define GALAXLITE_XDM_BINARY_H

#include "galaxlite/xdm/item.h"

static inline bool type_is_binary(ItemType type) {
    return type == TYPE_HEX_BINARY || type == TYPE_BASE64_BINARY;
}

bool hex_parse(Bytes text, Arena *arena, Bytes *octets);
bool base64_parse(Bytes text, Arena *arena, Bytes *octets); /* White space may stand anywhere. */

void hex_append(Buffer *out, Bytes octets);
void base64_append(Buffer *out, Bytes octets);

#endif
