/* builder_state.h: the inside of a TreeBuilder, shared by builder.c and builder_names.c. */
#ifndef GALAXLITE_XDM_BUILDER_STATE_H
#define GALAXLITE_XDM_BUILDER_STATE_H

#include "galaxlite/xdm/builder.h"
#include "galaxlite/xdm/compact.h"

enum { MOST_UNHASHED_NAMES = 8 };

/* The distinct names of a tree. Two that differ only in their prefixes are distinct. */
typedef struct NameTable {
    QName *names;
    uint32_t *last_holders; /* For each name: the last element to get an attribute of it, plus 1. */
    uint32_t count;
    uint32_t *slots; /* Once there are more than a few: their positions, by hash. */
    uint32_t slot_mask;
    uint64_t seed;
} NameTable;

typedef struct Namespaces {
    NamespaceBinding *bindings;
    uint32_t *binders;
    uint32_t *in_scope; /* Those of the open elements, outermost first. */
    uint32_t count, capacity, scope_depth;
} Namespaces;

struct TreeBuilder {
    Buffer entries, text, values;
    Arena arena; /* For the names and namespaces of the current tree. */
    NameTable names;
    QName first_names[MOST_UNHASHED_NAMES]; /* The table starts out in these. */
    uint32_t first_holders[MOST_UNHASHED_NAMES];
    Namespaces namespaces;
    ConstructionMode mode;
    uint32_t tag_disinherits; /* See tree_disinherit. */
    uint32_t count;
    uint32_t depth, parent; /* How many nodes are open, and the innermost. */
    bool in_start_tag;      /* That is an element with no children yet. */
    bool tag_has_namespaces, tag_inherits;
};

static inline Entry *builder_entry(const TreeBuilder *builder, uint32_t index) {
    return (Entry *)builder->entries.data + index;
}

uint32_t builder_intern(TreeBuilder *builder, const QName *name); /* Its position, from 1. */

/* These concern the open start tag. */
bool builder_declare(TreeBuilder *builder, NamespaceBinding binding, Error *err);
void builder_settle_namespaces(TreeBuilder *builder); /* Once all its attributes and bindings are in. */

void builder_leave_scope(TreeBuilder *builder); /* Of the innermost open element. */

#endif
