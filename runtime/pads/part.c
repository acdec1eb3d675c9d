#include "pads/part.h"

#include "pads/steps.h"

static const char *at_offset(const char *whole, size_t offset) {
    return whole && offset != P_NO_OFFSET ? whole + offset : NULL;
}
static const char *pointed_to(const char *pointer) {
    return pointer ? *(const char *const *)(const void *)pointer : NULL;
}

static bool is_choice(const Ptype *type) { return type->kind == P_KIND_UNION || type->kind == P_KIND_OPTION; }

/* A program may have changed the rep since the read, and then the pd does not describe this part. */
Part part_member(Part whole, const Pmember *member) {
    const bool has_pd = whole.pd && (!is_choice(whole.type) ||
                                     ((const Punion_pd *)(const void *)whole.pd)->tag == member->tag);
    return (Part){member->type, at_offset(whole.rep, member->rep_offset),
                  has_pd ? at_offset(whole.pd, member->pd_offset) : NULL,
                  at_offset(whole.mask, member->mask_offset)};
}

Part part_element(Part array, size_t index) {
    const Pmember *element = array.type->members;
    const Parray_rep *rep = (const void *)array.rep;
    const Parray_pd *pd = (const void *)array.pd;
    return (Part){element->type, rep ? (const char *)rep->elts + index * element->type->rep_size : NULL,
                  pd && index < pd->length ? (const char *)pd->elts + index * element->type->pd_size : NULL,
                  at_offset(array.mask, element->mask_offset)};
}

Part part_body(Part pointer) {
    const Pmember *body = pointer.type->members;
    return (Part){body->type, pointed_to(pointer.rep), pointed_to(at_offset(pointer.pd, body->pd_offset)),
                  pointed_to(pointer.mask)};
}

const Pmember *part_branch(Part choice) {
    const Puint32 tag = choice.rep ? *(const Puint32 *)(const void *)choice.rep
                                   : ((const Punion_pd *)(const void *)choice.pd)->tag;
    for (Puint32 i = 0; i < choice.type->member_count; i++)
        if (choice.type->members[i].tag == tag)
            return &choice.type->members[i];
    return NULL;
}

size_t part_length(Part array) {
    return array.rep ? ((const Parray_rep *)(const void *)array.rep)->length
                     : ((const Parray_pd *)(const void *)array.pd)->length;
}

bool part_unwrap(Part *part) {
    while (part->type && part->rep) {
        const Pkind kind = part->type->kind;
        if (kind == P_KIND_POINTER)
            *part = part_body(*part);
        else if (kind == P_KIND_ALIAS || (kind == P_KIND_OPTION && part_branch(*part)))
            *part = part_member(*part, part->type->members);
        else
            return kind != P_KIND_OPTION;
    }
    return false;
}
