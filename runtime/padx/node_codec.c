#include "padx/node_codec.h"

#include "padx/children.h"
#include "padx/document.h"

enum { LARGEST_REPEATED_RECORD = 4096 };

static bool is_element(const ViewNode *node) {
    return node->role == ROLE_VALUE && node->parent->role == ROLE_MAIN_ARRAY;
}

static void encode_from(const ViewNode *node, const ViewNode *top, Buffer *out) {
    if (node == top) {
        element_encode((const Element *)top, out);
        return;
    }
    encode_from(node->parent, top, out);
    buffer_append(out, (Bytes){(const char *)&node->place, sizeof node->place});
}

bool view_encode(Node node, Buffer *out) {
    const ViewNode *top = node.pointer;
    while (top && !is_element(top))
        top = top->parent;
    /* Nodes outside the main array are few, and bulk loading holds the others anyway. */
    if (!top || top->record->document->strategy == STRATEGY_BULK || top->record->frame.length > UINT32_MAX)
        return false;
    /* A large record is better held once than encoded again for each of its many nodes. */
    if (top != node.pointer && top->record->frame.length > LARGEST_REPEATED_RECORD)
        return false;
    encode_from(node.pointer, top, out);
    return true;
}

bool view_decode(Bytes encoded, Arena *arena, Node *node, Error *err) {
    if ((uintptr_t)encoded.data % sizeof(uint64_t))
        encoded = arena_copy_bytes(arena, encoded);
    const ViewNode *view = &element_decode(&encoded, arena)->node;
    for (size_t at = 0; at < encoded.length; at += sizeof(uint64_t))
        if (view_child(view, *(const uint64_t *)(encoded.data + at), arena, &view, err) == STEP_ERROR)
            return false;
    *node = node_of_view(view);
    return true;
}
