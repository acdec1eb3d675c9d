/* library.c: the lifetimes of a C program's reps, parse descriptors and masks. */
#include "pads/library.h"

#include "pads/owners.h"
#include "pads/part.h"
#include "pads/routines.h"
#include "pads/show.h"

#include <inttypes.h>

void P_enter_read(P_t *pads, const Ptype *type, void *rep, void *pd) {
    Handle *handle = handle_of(pads);
    if (handle->read_nesting++ > 0)
        return;
    input_release(pads);
    handle->arena_before_read = pads->arena;
    handle_use_arena(pads, owners_renew(handle, type, rep, pd));
}

static void report(Handle *handle, const Pbase_pd *pd) {
    const PerrorRep detail = handle->disc.e_rep;
    if (detail == PerrorRep_None || !handle->disc.error_fn)
        return;
    Buffer line = {0};
    buffer_printf(&line, "%s:%" PRId64 ":%" PRId64 ": %s", handle->input_name, pd->loc.b.num, pd->loc.b.byte,
                  P_error_name(pd->errCode));
    if (detail != PerrorRep_Min) {
        buffer_append_text(&line, ": ");
        show_message(&line, pd, input_at_error(&handle->visible, pd), &handle->visible.settings);
    }
    if (detail == PerrorRep_Max && pd->nerr > 1)
        buffer_printf(&line, " (the first of %" PRIu32 " errors)", pd->nerr);
    handle->disc.error_fn(ERROR_WARNING, "%.*s", BYTES_ARG(buffer_bytes(&line)));
    buffer_free(&line);
}

Perror_t P_leave_read(P_t *pads, void *pd) {
    Handle *handle = handle_of(pads);
    const Pbase_pd *header = pd;
    if (--handle->read_nesting == 0) {
        pads->arena = handle->arena_before_read;
        if (header->nerr)
            report(handle, header);
    }
    return header->nerr ? P_ERR : P_OK;
}

/* The part holds either a rep or a pd. What it points to is replaced by copies in the arena. */
static void deepen(Arena *arena, Part part);

static void deepen_array(Arena *arena, Part array) {
    const Ptype *element = array.type->members->type;
    const size_t length = part_length(array);
    void **elements =
        array.rep ? &((Parray_rep *)(void *)array.rep)->elts : &((Parray_pd *)(void *)array.pd)->elts;
    *elements = arena_copy(arena, *elements,
                           memory_product(length, array.rep ? element->rep_size : element->pd_size));
    for (size_t i = 0; i < length; i++)
        deepen(arena, part_element(array, i));
}

static void deepen_pointer(Arena *arena, Part pointer) {
    const Pmember *body = pointer.type->members;
    void **target = (void **)(pointer.rep ? pointer.rep : pointer.pd + body->pd_offset);
    if (*target)
        *target = arena_copy(arena, *target, pointer.rep ? body->type->rep_size : body->type->pd_size);
    deepen(arena, part_body(pointer));
}

static void deepen(Arena *arena, Part part) {
    const Ptype *type = part.type;
    if (!type || (!part.rep && !part.pd))
        return;
    switch (type->kind) {
    case P_KIND_BASE:
        if (part.rep && (type->value_kind == P_VALUE_STRING || type->value_kind == P_VALUE_BYTES)) {
            Pstring *string = (void *)part.rep;
            string->str = arena_copy(arena, string->str, string->len);
        }
        break;
    case P_KIND_ENUM:
        break;
    case P_KIND_STRUCT:
    case P_KIND_ALIAS:
        for (uint32_t i = 0; i < type->member_count; i++)
            deepen(arena, part_member(part, &type->members[i]));
        break;
    case P_KIND_UNION:
    case P_KIND_OPTION:
        if (part_branch(part))
            deepen(arena, part_member(part, part_branch(part)));
        break;
    case P_KIND_ARRAY:
        deepen_array(arena, part);
        break;
    case P_KIND_POINTER:
        deepen_pointer(arena, part);
        break;
    }
}

/* The original may lie in what the copy's variable held, so that is let go last. */
static Perror_t copy(P_t *pads, Part part, void *to, const void *from, size_t size) {
    Arena arena = {0};
    memmove(to, from, size);
    deepen(&arena, part);
    owners_assign(handle_of(pads), part.type, to, arena);
    return P_OK;
}

static Perror_t empty(P_t *pads, const Ptype *type, void *variable, size_t size) {
    owners_let_go(handle_of(pads), type, variable);
    memset(variable, 0, size);
    return P_OK;
}

Perror_t P_rep_init(P_t *pads, const Ptype *type, void *rep) {
    return empty(pads, type, rep, type->rep_size);
}
Perror_t P_rep_cleanup(P_t *pads, const Ptype *type, void *rep) { return P_rep_init(pads, type, rep); }
Perror_t P_pd_init(P_t *pads, const Ptype *type, void *pd) { return empty(pads, type, pd, type->pd_size); }
Perror_t P_pd_cleanup(P_t *pads, const Ptype *type, void *pd) { return P_pd_init(pads, type, pd); }

Perror_t P_rep_copy(P_t *pads, const Ptype *type, void *to, const void *from) {
    return copy(pads, (Part){type, .rep = to}, to, from, type->rep_size);
}

Perror_t P_pd_copy(P_t *pads, const Ptype *type, void *to, const void *from) {
    return copy(pads, (Part){type, .pd = to}, to, from, type->pd_size);
}

/* The masks of the recursive types that enclose the one being set. */
typedef struct Enclosing {
    const struct Enclosing *outer;
    const Ptype *type;
    void *mask;
} Enclosing;

static void set_mask(Arena *arena, const Ptype *type, char *mask, Pbase_m flags, const Enclosing *enclosing) {
    if (type && type->kind == P_KIND_POINTER) {
        const Ptype *body = type->members->type;
        const Enclosing *known = enclosing;
        while (known && known->type != body)
            known = known->outer;
        void *target = *(void **)(void *)mask = known ? known->mask : arena_alloc(arena, body->mask_size);
        if (!known)
            set_mask(arena, body, target, flags, &(Enclosing){enclosing, body, target});
        return;
    }
    for (size_t at = 0; at < (type ? type->mask_size : sizeof flags); at += sizeof flags)
        memcpy(mask + at, &flags, sizeof flags);
    for (uint32_t i = 0; type && type->kind != P_KIND_ENUM && i < type->member_count; i++)
        if (type->members[i].mask_offset != P_NO_OFFSET)
            set_mask(arena, type->members[i].type, mask + type->members[i].mask_offset, flags, enclosing);
}

void P_mask_init(P_t *pads, const Ptype *type, void *mask, Pbase_m flags) {
    set_mask(arena_of(pads), type, mask, flags, NULL);
}
