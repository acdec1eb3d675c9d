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
    /* Of a transparent union: the fields of its branches that are structs, the first of each name. It has
     * none if a branch is recursive. */
    ViewMember *shared;
    uint32_t shared_count;

    bool has_no_level; /* An option, a pointer or a transparent type: it shows as one of its members. */
};

/* The types built so far; it starts zeroed. */
typedef struct ViewTypes {
    ViewType **types;
    uint32_t count;
} ViewTypes;

const ViewType *view_type_of(ViewTypes *known, const Ptype *type, Arena *arena);

/* The type whose children one with no level shows. At a transparent union that depends on the value, so
 * this goes no further. */
const ViewType *view_type_content(const ViewType *type);

/* All that a value may turn out to be, once the types with no level are followed. It starts zeroed. */
typedef struct ViewForms {
    const ViewType **types; /* Each once; NULL stands for a literal branch. */
    uint32_t count;
    bool may_be_absent;
} ViewForms;

void view_forms_add(ViewForms *forms, const ViewType *declared, Arena *arena);

/* A child that some of the forms have. */
typedef struct ViewField {
    const ViewMember *member; /* The first of that name. */
    const ViewType *owner;    /* Its type. */
    const char *doc;
    ViewForms forms;
} ViewField;

/* The forms' members merged by name, with all keyed elements as one. */
ViewField *view_forms_fields(const ViewForms *forms, Arena *arena, uint32_t *count);

const ViewMember *view_type_member(const ViewType *type, Bytes name); /* Or NULL. */
const ViewMember *view_type_branch(const ViewType *type,
                                   const void *rep); /* Of a union; NULL if none shows. */

/* Words why a struct that does not store exactly one field has no typed value. */
const char *view_type_no_value(const ViewType *type, Arena *arena);

static inline bool view_type_is_simple(const ViewType *type) {
    return type->kind == P_KIND_BASE || type->kind == P_KIND_ENUM;
}

/* An array whose elements are named by the data, and which has no `length`; see keys.h. */
static inline bool view_type_is_keyed(const ViewType *type) {
    return type->kind == P_KIND_ARRAY && type->members->type->layout->key;
}

/* A union's tag, or an enum's value. */
static inline int32_t rep_tag(const void *rep) { return *(const int32_t *)rep; }

static inline const Ptype *without_aliases(const Ptype *type) {
    while (type && type->kind == P_KIND_ALIAS)
        type = type->members[0].type;
    return type;
}

#endif
