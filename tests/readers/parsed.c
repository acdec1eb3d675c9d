#include "tests/readers/probe.h"

#include "pads/input.h"

void probe_open(Probe *probe) {
    const Ptype *source = probe->format->source;
    const Pmark start = mark_at_record(0, 1);
    handle_use_arena(probe->pads, probe->arena);
    input_from_bytes(probe->pads, probe->input, 0, &start);
    probe->mask = P_full_mask(probe->pads, source);
    probe->pd = arena_zeroed(probe->arena, source->pd_size);
    probe->rep = arena_zeroed(probe->arena, source->rep_size);
    probe->format->open(probe->pads, probe->mask, probe->pd, probe->rep);
}

Pread_res_t probe_next(Probe *probe, Parsed *element) {
    if (probe->format->framing == P_FRAMING_WHOLE)
        return P_READ_ALREADY_DONE_ERR;
    /* A reader must not rely on what its memory held. */
    const Ptype *type = probe->format->array->members->type;
    *element = (Parsed){type, memset(arena_alloc(probe->arena, type->pd_size), 0xA5, type->pd_size),
                        memset(arena_alloc(probe->arena, type->rep_size), 0xA5, type->rep_size)};
    return probe->format->next(probe->pads, probe->mask, probe->pd, probe->rep, element->pd, element->rep);
}

Parsed parsed_member(Parsed value, uint32_t index) {
    const Pmember *member = &value.type->members[index];
    return (Parsed){member->type, value.pd ? value.pd + member->pd_offset : NULL,
                    member->rep_offset == P_NO_OFFSET ? NULL : value.rep + member->rep_offset};
}

Parsed parsed_unwrapped(Parsed value) {
    while (value.rep && (value.type->kind == P_KIND_ALIAS || value.type->kind == P_KIND_POINTER)) {
        const bool is_pointer = value.type->kind == P_KIND_POINTER;
        value = parsed_member(value, 0);
        if (is_pointer)
            value = (Parsed){value.type, value.pd ? *(char **)value.pd : NULL, *(char **)value.rep};
    }
    return value;
}

Parsed parsed_element(Parsed array, size_t index) {
    const Ptype *type = array.type->members->type;
    return (Parsed){type, array.pd ? (char *)((Parray_pd *)array.pd)->elts + index * type->pd_size : NULL,
                    (char *)((Parray_rep *)array.rep)->elts + index * type->rep_size};
}

uint32_t parsed_branch(Parsed value) {
    uint32_t index = 0;
    while (index < value.type->member_count && value.type->members[index].tag != *(uint32_t *)value.rep)
        index++;
    return index;
}
