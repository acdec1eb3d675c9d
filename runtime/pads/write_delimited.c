/* write_delimited.c: the values that a mask selects, joined by delimiters. */
#include "pads/library.h"
#include "pads/part.h"
#include "pads/show.h"
#include "pads/state.h"

typedef struct Columns {
    Buffer *out;
    bool is_at_line_start; /* A record has just ended. */
} Columns;

/* Each of these returns whether it added a column. */

static bool put_part(Columns *columns, Part part, const char *delimiters, bool is_void);

static Pbase_m level_mask(Part part) {
    const uint32_t offset = part.type->level_mask_offset;
    return part.mask && offset != P_NO_OFFSET ? *(const Pbase_m *)(const void *)(part.mask + offset)
                                              : P_Write;
}

static const char *deeper(const char *delimiters) {
    return delimiters[0] && delimiters[1] ? delimiters + 1 : delimiters;
}

/* Adds a child, after a delimiter if a sibling came before and the child turns out to have columns. */
static bool put_child(Columns *columns, Part child, const char *delimiters, bool has_sibling, bool is_void) {
    const size_t before = columns->out->length;
    if (has_sibling && *delimiters && !columns->is_at_line_start)
        buffer_append_char(columns->out, *delimiters);
    if (put_part(columns, child, deeper(delimiters), is_void))
        return true;
    columns->out->length = before;
    return has_sibling;
}

static bool put_fields(Columns *columns, Part part, const char *delimiters, bool is_void) {
    bool has_any = false;
    for (const Pmember *field = part.type->members; field < part.type->members + part.type->member_count;
         field++)
        if (field->rep_offset != P_NO_OFFSET)
            has_any = put_child(columns, part_member(part, field), delimiters, has_any, is_void);
    return has_any;
}

static bool put_elements(Columns *columns, Part part, const char *delimiters, bool is_void) {
    bool has_any = level_mask(part) & P_WriteMeta;
    const size_t length = part.rep ? part_length(part) : 0;
    if (has_any) {
        buffer_printf(columns->out, "%zu", length);
        columns->is_at_line_start = false;
    }
    for (size_t i = 0; i < length; i++)
        has_any = put_child(columns, part_element(part, i), delimiters, has_any, is_void);
    return has_any;
}

/* A branch with no value leaves an empty column, so that the others keep their places. */
static bool put_branch(Columns *columns, Part part, const char *delimiters, bool is_void) {
    const Pmember *branch = part.rep ? part_branch(part) : NULL;
    const bool has_tag = level_mask(part) & P_WriteMeta;
    if (has_tag && branch)
        buffer_append_text(columns->out, branch->name);
    if (has_tag && *delimiters)
        buffer_append_char(columns->out, *delimiters);
    if (branch && branch->type && branch->rep_offset != P_NO_OFFSET &&
        put_part(columns, part_member(part, branch), delimiters, is_void))
        return true;
    return has_tag || (level_mask(part) & (P_Write | P_WriteVoid));
}

static bool put_content(Columns *columns, Part part, const char *delimiters, bool is_void) {
    switch (part.type->kind) {
    case P_KIND_BASE:
    case P_KIND_ENUM:
        if (part.rep && !is_void && !part_is_damaged(part) &&
            (level_mask(part) & (P_Write | P_WriteVoid)) == P_Write)
            show_value(columns->out, part.type, part.rep);
        return level_mask(part) & (P_Write | P_WriteVoid);
    case P_KIND_STRUCT:
        return put_fields(columns, part, delimiters, is_void);
    case P_KIND_ARRAY:
        return put_elements(columns, part, delimiters, is_void);
    case P_KIND_UNION:
        return put_branch(columns, part, delimiters, is_void);
    case P_KIND_POINTER:
        return part_body(part).rep && put_part(columns, part_body(part), delimiters, is_void);
    default:
        if (part.type->kind == P_KIND_OPTION && part.rep && !part_branch(part))
            part.rep = part.pd = NULL;
        return put_part(columns, part_member(part, part.type->members), delimiters, is_void);
    }
}

static bool put_part(Columns *columns, Part part, const char *delimiters, bool is_void) {
    if (!part.type)
        return false;
    const size_t before = columns->out->length;
    const bool is_leaf = part.type->kind == P_KIND_BASE || part.type->kind == P_KIND_ENUM;
    if (!put_content(columns, part, delimiters, is_void || (level_mask(part) & P_WriteVoid)))
        return false;
    if (is_leaf || columns->out->length == before)
        columns->is_at_line_start = false;
    if (part.type->is_record && !columns->is_at_line_start) {
        buffer_append_char(columns->out, '\n');
        columns->is_at_line_start = true;
    }
    return true;
}

void P_write_delimited(P_t *pads, const Ptype *type, int *requested_out, const char *delimiters,
                       const void *mask, const void *pd, const void *rep) {
    Columns columns = {&handle_of(pads)->output};
    const bool has_any =
        put_part(&columns, (Part){type, rep, pd, mask}, delimiters ? delimiters : "|", false);
    if (requested_out)
        *requested_out = has_any;
}
