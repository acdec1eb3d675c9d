/* builder.h: making a compact tree from events.
 *
 * Call tree_begin, describe one node, then call tree_finish. The builder copies all that it is given,
 * so the caller's arena may be rewound at any point in between. It joins adjacent text, drops empty
 * text, and declares the namespaces that names need. With nothing open, an attribute, namespace, text,
 * comment or instruction becomes a tree of its own.
 *
 * A builder keeps its buffers from one tree to the next, so reuse it. It belongs to one thread.
 */
#ifndef GALAXLITE_XDM_BUILDER_H
#define GALAXLITE_XDM_BUILDER_H

#include "galaxlite/xdm/node.h"

typedef struct TreeBuilder TreeBuilder;

/* The prolog's `construction` and `copy-namespaces`. Zero means strip, and preserve, inherit. */
typedef struct ConstructionMode {
    bool preserves_types, drops_unused_namespaces, blocks_inheritance;
} ConstructionMode;

TreeBuilder *tree_builder_new(void);
void tree_builder_free(TreeBuilder *builder);

void tree_begin(TreeBuilder *builder, ConstructionMode mode); /* Drops an unfinished tree. */

void tree_open_document(TreeBuilder *builder);                   /* Only as the root. */
void tree_open_element(TreeBuilder *builder, const QName *name); /* It inherits its parent's namespaces. */

/* The element just opened does not inherit the prefixes that this many of its nearest ancestors bind. */
void tree_disinherit(TreeBuilder *builder, uint32_t ancestor_count);

void tree_close(TreeBuilder *builder);

/* These fail after other content (XQTY0024), in a document (XPTY0004) and on a clash (XQDY0025, XQDY0102). */
bool tree_add_attribute(TreeBuilder *builder, const QName *name, Bytes value, Error *err);
bool tree_add_namespace(TreeBuilder *builder, NamespaceBinding binding, Error *err);

void tree_set_id_role(TreeBuilder *builder, IdRole role); /* Of the attribute just added. */
void tree_add_text(TreeBuilder *builder, Bytes text);
void tree_add_atomic(TreeBuilder *builder, const Item *value); /* As text. */
void tree_add_comment(TreeBuilder *builder, Bytes text);
void tree_add_instruction(TreeBuilder *builder, Bytes target, Bytes text);

/* Copies a node of any model; of a document, its children. `scratch` is left as it was found. */
bool tree_add_copy(TreeBuilder *builder, Node node, Arena *scratch, Error *err);

typedef struct TreeProgress {
    size_t size; /* In bytes. */
    uint32_t open_count;
    bool is_in_start_tag;
} TreeProgress;

TreeProgress tree_progress(const TreeBuilder *builder);

typedef struct TreeOrigin {
    TreeRank rank;
    Bytes base_uri, document_uri; /* Borrowed; they must last as long as the run. */
    bool is_lasting;              /* So will the tree, and its nodes can spill as mere references. */
} TreeOrigin;

/* Moves the tree into the arena. It fails when the tree has more than 4 GB of text or 4 billion nodes. */
bool tree_finish(TreeBuilder *builder, const TreeOrigin *origin, Arena *arena, Node *root, Error *err);

#endif
