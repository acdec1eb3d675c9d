#include "padx/node_codec.h"

#include "padx/children.h"
#include "padx/document.h"
#include "padx/fault.h"

enum { LARGEST_REPEATED_RECORD = 4096 };

static bool is_element(const ViewNode *node) {
    return node->role == ROLE_VALUE && node->parent->role == ROLE_MAIN_ARRAY;
}

/* Its element, or else the root of its tree. */
static const ViewNode *top_of(const ViewNode *node) {
    while (node->parent && !is_element(node))
        node = node->parent;
    return node;
}

static void encode_places(const ViewNode *node, const ViewNode *top, Buffer *out) {
    if (node == top)
        return;
    encode_places(node->parent, top, out);
    buffer_append(out, (Bytes){(const char *)&node->place, sizeof node->place});
}

/* From the top to the node. */
static bool follow_places(Bytes places, Arena *arena, Node *node, Error *err) {
    const ViewNode *view = node->pointer;
    for (size_t at = 0; at < places.length; at += sizeof(uint64_t))
        if (view_child(view, *(const uint64_t *)(places.data + at), arena, &view, err) == STEP_ERROR)
            return false;
    node->pointer = view;
    return true;
}

bool view_encode(Node node, Buffer *out) {
    const ViewNode *top = top_of(node.pointer);
    /* Nodes outside the main array are few, and bulk loading holds the others anyway. */
    if (!top->parent || top->record->document->strategy == STRATEGY_BULK ||
        top->record->frame.length > UINT32_MAX)
        return false;
    /* A large record is better held once than encoded again for each of its many nodes. */
    if (top != node.pointer && top->record->frame.length > LARGEST_REPEATED_RECORD)
        return false;
    element_encode((const Element *)top, out);
    encode_places(node.pointer, top, out);
    return true;
}

bool view_decode(Bytes encoded, Arena *arena, Node *node, Error *err) {
    if ((uintptr_t)encoded.data % sizeof(uint64_t))
        encoded = arena_copy_bytes(arena, encoded);
    *node = node_of_view(&element_decode(&encoded, arena)->node);
    return follow_places(encoded, arena, node, err);
}

/* The tree that padx:loc makes. */
typedef struct Location {
    TreeRank rank;
    Ploc_t loc;
} Location;

/* What damage.h makes for an error of the source's own cannot be found again from the root. */
static bool lies_in_bare_fault(const ViewNode *node) {
    while (node && !(node->role == ROLE_VALUE && !node->value.type && node->value.fault))
        node = node->parent;
    return node != NULL;
}

/* An export starts with the role of the node's top. */
bool view_export(Node node, Buffer *out) {
    const ViewNode *top = top_of(node.pointer);
    const uint64_t role = top->role;
    buffer_append(out, (Bytes){(const char *)&role, sizeof role});
    if (role == ROLE_VALUE) {
        element_export((const Element *)top, out);
    } else if (role == ROLE_FAULT) {
        const Location location = {node.tree->rank, top->value.fault->loc};
        buffer_append(out, (Bytes){(const char *)&location, sizeof location});
    }
    encode_places(node.pointer, top, out);
    return role != ROLE_DOCUMENT || !lies_in_bare_fault(node.pointer);
}

bool view_import(Bytes encoded, Document *document, Arena *arena, Node *node, Error *err) {
    const uint64_t role = *(const uint64_t *)encoded.data;
    encoded = bytes_from(encoded, sizeof role);
    if (role == ROLE_VALUE) {
        if (!document_head(document, err))
            return false;
        *node = node_of_view(&element_import(&encoded, document, arena)->node);
    } else if (role == ROLE_FAULT) {
        const Location *location = (const Location *)encoded.data;
        *node = location_tree(&document->nothing, location->loc, location->rank, arena);
        encoded = bytes_from(encoded, sizeof *location);
    } else {
        *node = node_of_view(&document->root);
    }
    return follow_places(encoded, arena, node, err);
}
