/* write_xml.c: a value as the text of its XML view. */
#include "base/utf8.h"
#include "pads/library.h"
#include "pads/part.h"
#include "pads/show.h"
#include "pads/state.h"

#include <inttypes.h>

enum { INDENT_STEP = 2 };

static bool is_xml_character(uint32_t character) {
    return character >= ' ' ? character != 0xFFFE && character != 0xFFFF && character != UTF8_INVALID
                            : character == '\t' || character == '\n';
}

/* Puts the handle's scratch text in an element. What XML cannot hold becomes U+FFFD. */
static void put_text_element(Handle *handle, const char *name) {
    Buffer *out = &handle->output;
    const Bytes text = buffer_bytes(&handle->scratch);
    buffer_printf(out, "<%s>", name);
    for (size_t at = 0; at < text.length;) {
        const uint32_t character = utf8_next(text, &at);
        const char *reference = character == '<'    ? "&lt;"
                                : character == '>'  ? "&gt;"
                                : character == '&'  ? "&amp;"
                                : character == '\r' ? "&#xD;"
                                                    : NULL;
        if (reference)
            buffer_append_text(out, reference);
        else
            utf8_append(out, is_xml_character(character) ? character : 0xFFFD);
    }
    buffer_printf(out, "</%s>", name);
    handle->scratch.length = 0;
}

static void put_pd(Handle *handle, const Pbase_pd *pd, bool is_array) {
    Buffer *out = &handle->output;
    const Ppos_t begin = pd->loc.b;
    const Bytes input = input_at_error(&handle->visible, pd);
    buffer_printf(out, "<pd><pstate>%s</pstate><nerr>%" PRIu32 "</nerr><errCode>%s</errCode><loc>",
                  P_PS_isPanic(pd)     ? "Panic"
                  : P_PS_isPartial(pd) ? "Partial"
                                       : "Normal",
                  pd->nerr, P_error_name(pd->errCode));
    buffer_append_text(&handle->scratch, handle->input_name);
    put_text_element(handle, "file");
    buffer_printf(out,
                  "<record>%" PRId64 "</record><byte>%" PRId64 "</byte><offset>%" PRId64
                  "</offset><length>%" PRId64 "</length></loc>",
                  begin.num, begin.byte, begin.offset,
                  show_located_length(pd, input, &handle->visible.settings));
    show_message(&handle->scratch, pd, input, &handle->visible.settings);
    put_text_element(handle, "message");
    const Parray_pd *array = (const Parray_pd *)pd;
    if (is_array)
        buffer_printf(out, "<neerr>%" PRIu64 "</neerr>", array->neerr);
    if (is_array && array->neerr)
        buffer_printf(out, "<firstError>%" PRIu64 "</firstError>", array->firstError + 1);
    buffer_append_text(out, "</pd>");
}

static void put_element(Handle *handle, Part part, const char *name, int indent);

static void put_children(Handle *handle, Part part, int indent) {
    const Ptype *type = part.type;
    if (type->kind == P_KIND_STRUCT) {
        for (uint32_t i = 0; i < type->member_count; i++)
            put_element(handle, part_member(part, &type->members[i]), type->members[i].name, indent);
    } else if (type->kind == P_KIND_ARRAY) {
        for (size_t i = 0; i < part_length(part); i++)
            put_element(handle, part_element(part, i), "elt", indent);
        buffer_printf(&handle->output, "%*s<length>%zu</length>\n", indent, "", part_length(part));
    } else {
        const Pmember *branch = part_branch(part);
        if (branch && branch->type && branch->rep_offset != P_NO_OFFSET)
            put_element(handle, part_member(part, branch), branch->name, indent);
        else if (branch)
            buffer_printf(&handle->output, "%*s<%s/>\n", indent, "", branch->name);
    }
}

static void put_element(Handle *handle, Part part, const char *name, int indent) {
    if (!part.type || !part.rep)
        return;
    const Pbase_pd *fault = part_is_damaged(part) ? (const void *)part.pd : NULL;
    const bool is_present = part_unwrap(&part);
    if (is_present && part_is_damaged(part))
        fault = (const void *)part.pd;
    if (!is_present && !fault)
        return;
    Buffer *out = &handle->output;
    const Pkind kind = is_present ? part.type->kind : P_KIND_BASE;
    const bool is_leaf = kind == P_KIND_BASE || kind == P_KIND_ENUM;
    buffer_printf(out, "%*s<%s>%s", indent, "", name, is_leaf ? "" : "\n");
    if (!is_leaf) {
        put_children(handle, part, indent + INDENT_STEP);
    } else if (!fault) {
        show_value(&handle->scratch, part.type, part.rep);
        put_text_element(handle, "rep");
    }
    if (fault) {
        buffer_printf(out, "%*s", is_leaf ? 0 : indent + INDENT_STEP, "");
        put_pd(handle, fault, kind == P_KIND_ARRAY && (const void *)fault == part.pd);
        buffer_append_text(out, is_leaf ? "" : "\n");
    }
    buffer_printf(out, "%*s</%s>\n", is_leaf ? 0 : indent, "", name);
}

void P_write_xml(P_t *pads, const Ptype *type, const void *pd, const void *rep, const char *tag, int indent) {
    handle_of(pads)->scratch.length = 0;
    put_element(handle_of(pads), (Part){type, rep, pd}, tag ? tag : type->name, indent > 0 ? indent : 0);
}
