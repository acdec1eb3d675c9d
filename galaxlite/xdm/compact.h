/* compact.h: the layout of a compact tree, shared by its builder and its node model.
 *
 * The nodes are one array in document order, with an element's attributes right after it, so a node is an
 * index and a subtree is a range. The characters of all text nodes are one string in the same order, so
 * the string value of any element is a slice of it.
 */
#ifndef GALAXLITE_XDM_COMPACT_H
#define GALAXLITE_XDM_COMPACT_H

#include "galaxlite/xdm/node.h"

/* The parts of a tag, from its lowest bits. */
enum {
    TAG_KIND_MASK = 7,
    TAG_DECLARES = 1 << 3, /* An element that has bindings. */
    TAG_ANY_TYPE = 1 << 4, /* An element that is not xs:untyped. */
    TAG_ID_ROLE_SHIFT = 3, /* An attribute has its IdRole in the same two bits. */
    TAG_NAME_SHIFT = 5,    /* The position of the name, from 1; 0 for none. */
};

typedef struct Entry {
    uint32_t tag;
    uint32_t parent;
    uint32_t text; /* How much of the tree's text comes before this node. */
    union {
        uint32_t end;   /* Of a document or an element: the entry after its last descendant. */
        uint32_t value; /* Of the other kinds but text: where its length and bytes are in `values`. */
    };
} Entry;

typedef struct CompactTree {
    Tree tree;
    const Entry *entries; /* One more than `count`; the last holds only the length of the text. */
    Bytes text, values;
    const QName *names;
    const NamespaceBinding *bindings;
    const uint32_t *binders; /* The element that makes each binding, in rising order. */
    uint32_t count, name_count, binding_count;
    bool is_lasting;
} CompactTree;

static inline NodeKind tag_kind(uint32_t tag) { return (NodeKind)(tag & TAG_KIND_MASK); }
static inline const CompactTree *compact_of(Node node) { return (const CompactTree *)node.tree; }

static inline const QName *compact_name(const CompactTree *tree, uint32_t tag) {
    const uint32_t position = tag >> TAG_NAME_SHIFT;
    return position ? &tree->names[position - 1] : NULL;
}

/* The entry after the node and its descendants. */
static inline uint32_t compact_end(const CompactTree *tree, uint32_t index) {
    const Entry *entry = &tree->entries[index];
    return tag_kind(entry->tag) <= NODE_ELEMENT ? entry->end : index + 1;
}

static inline Bytes compact_text(const CompactTree *tree, uint32_t index) {
    const Entry *entry = &tree->entries[index];
    const NodeKind kind = tag_kind(entry->tag);
    if (kind <= NODE_ELEMENT || kind == NODE_TEXT)
        return bytes_slice(tree->text, entry->text, tree->entries[compact_end(tree, index)].text);
    uint32_t length;
    memcpy(&length, tree->values.data + entry->value, sizeof length);
    return (Bytes){tree->values.data + entry->value + sizeof length, length};
}

extern const NodeModel compact_model;

/* For another process. It declines a node of a tree that lasts, which both may have. `compact_import` points
 * into the bytes, and writes to them. */
bool compact_export(Node node, Buffer *out);
Node compact_import(Bytes encoded, Arena *arena);

NodeCursor *compact_open(Node node, Axis axis, const NodeTest *test, Arena *arena);

#endif
