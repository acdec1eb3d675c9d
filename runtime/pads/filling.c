#include "pads/filling.h"

#include "base/memory.h"
#include "pads/steps.h"

#include <string.h>

static void *zeroed(P_t *pads, size_t size) { return memset(P_alloc(pads, size), 0, size); }

static void *copied(P_t *pads, const void *block, size_t size) {
    return block ? memcpy(P_alloc(pads, size), block, size) : zeroed(pads, size);
}

static void *part_at(void *whole, Puint32 offset) {
    return offset == P_NO_OFFSET || !whole ? NULL : (char *)whole + offset;
}

/* `rep` is NULL within an omitted field. A type may hold a pointer to itself, so only the outermost
 * pointers get a body. */
static void mark_skipped(P_t *pads, const Ptype *type, const Pbase_pd *skipped, void *pd, void *rep,
                         _Bool is_in_body) {
    *(Pbase_pd *)pd = *skipped;
    if (type->kind == P_KIND_STRUCT || type->kind == P_KIND_ALIAS) {
        for (const Pmember *field = type->members; field < type->members + type->member_count; field++) {
            if (field->type)
                mark_skipped(pads, field->type, skipped, part_at(pd, field->pd_offset),
                             part_at(rep, field->rep_offset), is_in_body);
        }
    } else if (type->kind == P_KIND_ARRAY && rep) {
        ((Parray_rep *)rep)->elts = P_no_elements(pads, type->members->type->rep_size);
    } else if (type->kind == P_KIND_POINTER && rep && !is_in_body) {
        const Ptype *body = type->members->type;
        Ppointer_pd *pointer = pd;
        pointer->val = zeroed(pads, body->pd_size);
        *(void **)rep = zeroed(pads, body->rep_size);
        mark_skipped(pads, body, skipped, pointer->val, *(void **)rep, 1);
    }
}

void fill_skipped(P_t *pads, const Ptype *type, void *pd, void *rep) {
    Pbase_pd skipped;
    P_note_skipped(pads, &skipped);
    memset(pd, 0, type->pd_size);
    memset(rep, 0, type->rep_size);
    mark_skipped(pads, type, &skipped, pd, rep, 0);
}

static void fill_member(P_t *pads, const Pmember *member, const Pbase_pd *clean, void *pd, void *rep) {
    if (member->type && member->rep_offset != P_NO_OFFSET)
        fill_made(pads, member->type, clean, part_at(pd, member->pd_offset),
                  part_at(rep, member->rep_offset));
    else
        *(Pbase_pd *)part_at(pd, member->pd_offset) = *clean;
}

static void fill_union(P_t *pads, const Ptype *type, const Pbase_pd *clean, Punion_pd *pd, void *rep) {
    memcpy(&pd->tag, rep, sizeof pd->tag);
    for (Puint32 i = 0; i < type->member_count; i++) {
        if (type->members[i].tag == pd->tag)
            fill_member(pads, &type->members[i], clean, pd, rep);
    }
}

static void fill_array(P_t *pads, const Ptype *element, const Pbase_pd *clean, Parray_pd *pd,
                       Parray_rep *rep) {
    const size_t room = rep->length ? rep->length : 1;
    rep->elts = copied(pads, rep->length ? rep->elts : NULL, memory_product(room, element->rep_size));
    pd->elts = copied(pads, rep->length && pd->length == rep->length ? pd->elts : NULL,
                      memory_product(room, element->pd_size));
    pd->numRead = pd->length = rep->length;
    for (size_t i = 0; i < rep->length; i++)
        fill_made(pads, element, clean, (char *)pd->elts + i * element->pd_size,
                  (char *)rep->elts + i * element->rep_size);
}

static void fill_pointer(P_t *pads, const Ptype *body, const Pbase_pd *clean, Ppointer_pd *pd, void **rep) {
    if (!*rep)
        return;
    *rep = copied(pads, *rep, body->rep_size);
    pd->val = copied(pads, pd->val, body->pd_size);
    fill_made(pads, body, clean, pd->val, *rep);
}

void fill_made(P_t *pads, const Ptype *type, const Pbase_pd *clean, void *pd, void *rep) {
    Pbase_pd *header = pd;
    if (!header->nerr)
        *header = *clean;
    switch (type->kind) {
    case P_KIND_BASE:
        if (type->value_kind == P_VALUE_STRING || type->value_kind == P_VALUE_BYTES) {
            Pstring *string = rep;
            string->str = copied(pads, string->str, string->len);
        }
        break;
    case P_KIND_ENUM:
        break;
    case P_KIND_STRUCT:
    case P_KIND_ALIAS:
        for (Puint32 i = 0; i < type->member_count; i++)
            fill_member(pads, &type->members[i], clean, pd, rep);
        break;
    case P_KIND_UNION:
    case P_KIND_OPTION:
        fill_union(pads, type, clean, pd, rep);
        break;
    case P_KIND_ARRAY:
        fill_array(pads, type->members->type, clean, pd, rep);
        break;
    case P_KIND_POINTER:
        fill_pointer(pads, type->members->type, clean, pd, rep);
        break;
    }
}
