/* view_type.h: a description's types as the XML view shows them.
 *
 * A ViewType is a node rep with its aliases passed over, its hidden members left out and its names made
 * into QNames. It is read-only once built.
 */
#ifndef PADX_VIEW_TYPE_H
#define PADX_VIEW_TYPE_H

#include "galaxlite/xdm/item.h"
#include "pads/type.h"

typedef struct ViewType ViewType;

typedef struct ViewMember {
    QName name;
    const ViewType *type; /* NULL for a literal branch. */
    const Pmember *layout;
} ViewMember;

struct ViewType {
    Pkind kind; /* Never P_KIND_ALIAS. */
    const Ptype *layout;
    ItemType item_type; /* Of a base type or an enum. */
    ViewMember *members;
    uint32_t member_count;
};

/* The types built so far; it starts zeroed. */
typedef struct ViewTypes {
    ViewType **types;
    uint32_t count;
} ViewTypes;

const ViewType *view_type_of(ViewTypes *known, const Ptype *type, Arena *arena);

/* Options and pointers have no level in the view: this is the type whose children they show. */
const ViewType *view_type_content(const ViewType *type);

const ViewMember *view_type_member(const ViewType *type, Bytes name); /* Or NULL. */
const ViewMember *view_type_branch(const ViewType *type, const void *rep); /* Of a union; NULL if none shows. */

/* Words why a struct that does not store exactly one field has no typed value. */
const char *view_type_no_value(const ViewType *type, Arena *arena);

static inline bool view_type_is_simple(const ViewType *type) {
    return type->kind == P_KIND_BASE || type->kind == P_KIND_ENUM;
}

/* A union's tag, or an enum's value. */
static inline int32_t rep_tag(const void *rep) { return *(const int32_t *)rep; }

#endif
