#include "pads/in_memory.h"

#include "pads/filling.h"
#include "pads/input.h"
#include "pads/library.h"

#include <string.h>

const char *P_member_name(const Ptype *type, Pint64 tag) {
    for (Puint32 i = 0; i < type->member_count; i++) {
        if (type->members[i].tag == tag)
            return type->members[i].name;
    }
    return "*unknown*";
}

void P_begin_verify(P_t *pads, const Ptype *type, void *pd, void *rep) {
    Arena scratch = {0};
    Parena *const arena = pads->arena;
    handle_use_arena(pads, &scratch);
    /* Filling redirects the value's pointers, so it is given a copy. */
    void *clean_pd = arena_zeroed(&scratch, type->pd_size);
    fill_made(pads, type, &(Pbase_pd){.errCode = P_NO_ERR}, clean_pd,
              arena_copy(&scratch, rep, type->rep_size));
    pads->arena = arena;
    P_pd_copy(pads, type, pd, clean_pd);
    arena_free(&scratch);
}

void P_fail_verify(void *pd, PerrCode_t code, const char *expected) {
    P_note_child(pd, code, &(Pbase_pd){.expected = expected});
}

void P_end_verified_element(void *array_pd, const void *element_pd, Puint32 index) {
    Parray_pd *pd = array_pd;
    if (!((const Pbase_pd *)element_pd)->nerr || pd->neerr++)
        return;
    pd->firstError = index;
    P_note_child(pd, P_ARRAY_ELEM_ERR, element_pd);
}

void P_enter_element(P_t *pads, const Ptype *array, void *element_pd, void *element) {
    const Ptype *type = array->members->type;
    P_enter_read(pads, type, element, element_pd);
    memset(element_pd, 0, type->pd_size);
    memset(element, 0, type->rep_size);
}

Pread_res_t P_leave_element(P_t *pads, const Pwalk *walk) {
    Pbase_pd unreported = {.errCode = P_NO_ERR};
    P_leave_read(pads, walk->result == P_READ_ERR ? walk->element_pd : &unreported);
    return walk->result;
}

Perror_t P_begin_handing_out(void *pd) {
    Parray_pd *array = pd;
    array->numRead = 0;
    if (array->length)
        array->pstate |= P_Partial;
    return array->length || !array->nerr ? P_OK : P_ERR;
}

Pread_res_t P_hand_out(P_t *pads, const Ptype *array, void *pd, const void *rep, void *element_pd,
                       void *element) {
    const Ptype *type = array->members->type;
    Parray_pd *array_pd = pd;
    if (!P_PS_isPartial(array_pd))
        return P_READ_ALREADY_DONE_ERR;
    const size_t index = array_pd->numRead++;
    P_rep_copy(pads, type, element, (const char *)((const Parray_rep *)rep)->elts + index * type->rep_size);
    P_pd_copy(pads, type, element_pd, (const char *)array_pd->elts + index * type->pd_size);
    if (array_pd->numRead == array_pd->length)
        array_pd->pstate &= ~(Pflags_t)P_Partial;
    return ((const Pbase_pd *)element_pd)->nerr ? P_READ_ERR : P_READ_OK_DATA;
}
